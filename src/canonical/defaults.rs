//! The defaults of absent keys, where it is plain that they are absent and what they are.

use serde_json::Value;

use super::{
    options::not_overridden,
    pass::{Pass, Rewrite},
    plan::MergedSchema,
};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Document, Node},
    extension::Omit,
    schema::{Id, Subschema},
};

impl<'p, 'a> Pass<'p, 'a> {
    pub fn missing_defaults(
        &mut self,
        object: Node<'a>,
        present: &[&str],
        merged: &MergedSchema,
        rewrite: &mut Rewrite<'a>,
    ) -> Vec<(&'p str, Document<'a>)> {
        let graph = self.graph;
        let (mut defaults, mut seen) = (Vec::new(), Vec::new());
        for (name, &id) in merged.parts.iter().flat_map(|&part| &graph[part].properties) {
            if present.contains(&name.as_str())
                || seen.contains(&name)
                || self.default_of(id, merged).is_none()
            {
                continue;
            }
            seen.push(name);
            let schemas = graph.member_schemas(&merged.parts, name);
            let made = |default| Document::of_value(default, object.source(), end_of(object));
            let mut valid: Vec<Document<'a>> =
                self.rival_defaults(name, merged).into_iter().map(made).collect();
            valid
                .retain(|made| schemas.iter().all(|&id| self.schema.part_accepts(id, made.root())));
            let Some(first) = valid.first().map(Document::root) else { continue };
            if let Some(typo) = self.typo_of(name, object, &merged.parts) {
                let message = format!(
                    "{} may be a typo for {}, so its default is not filled in",
                    wording::name(typo.text()),
                    wording::name(name)
                );
                let finding = Finding::new(Code::AmbiguousValue, typo.span(), message);
                rewrite
                    .errors
                    .push((typo, finding.help("rename it, or add the other key by hand")));
            } else if let Some(other) = valid.iter().find(|other| !other.root().equals(first)) {
                let [first, other] =
                    [first, other.root()].map(|default| wording::value(&default.to_value()));
                let message =
                    format!("{} has two defaults, {first} and {other}", wording::name(name));
                let finding = Finding::new(Code::AmbiguousValue, object.span(), message);
                rewrite.errors.push((
                    object,
                    finding.help("add the key by hand, or keep one default in the schema"),
                ));
            } else {
                defaults.push((name.as_str(), valid.swap_remove(0)));
            }
        }
        self.needs_another_pass |= !defaults.is_empty();
        defaults
    }

    /// The defaults of a key that no other overrides.
    fn rival_defaults(&self, name: &str, object: &MergedSchema) -> Vec<&'p Value> {
        let graph = self.graph;
        let mut by_object = Vec::new();
        for &part in &object.parts {
            let Some(&member) = graph[part].properties.get(name) else { continue };
            if self.default_of(member, object).is_none() {
                continue;
            }
            let own = |id: Id| Some((id, graph[id].keywords.get("default")?));
            let given: Vec<_> = graph.conjunction(member).into_iter().filter_map(own).collect();
            by_object.extend(not_overridden(graph, &given).into_iter().map(|value| (part, value)));
        }
        not_overridden(graph, &by_object)
    }

    /// A default, unless it would be omitted again or be filled with itself for ever.
    pub fn default_of(&self, id: Id, object: &MergedSchema) -> Option<&'p Value> {
        let default = self.graph.annotation(id, "default")?;
        let is_recursive = || {
            self.graph
                .reach([id], Subschema::children)
                .iter()
                .any(|part| object.parts.contains(part))
        };
        let is_wanted = match default {
            Value::Null => self.merged(&[id]).options.omit == Omit::Never,
            _ if ["\"\"", "[]", "{}"].contains(&default.to_string().as_str())
                && self.merged(&[id]).options.omit == Omit::IfEmpty =>
            {
                false
            }
            _ => {
                !(default.is_object() || default.get(0).is_some_and(Value::is_object))
                    || !is_recursive()
            }
        };
        is_wanted.then_some(default)
    }
}

/// The span of what the source does not have.
pub fn end_of(object: Node<'_>) -> Span {
    Span { start: object.span().end, end: object.span().end }
}
