//! What a model has of its own, and what it inherits.

use std::rc::Rc;

use super::{
    compiler::Compiler,
    definition::{Definition, ResolvedModel},
    node::{ModelNode, OptionMap},
    options::model_options,
    roles::DEFAULT_ROLE,
};
use crate::{diagnostic::wording, document::Kind};

const NOT_INHERITED: &[&str] = &["id", "definitionId", "extends", "fields", "scopes"];
/// What a child takes over when its parents are referred to, and so keep their own constraints.
const INHERITED_BESIDE_REFERENCES: &[&str] =
    &["additionalProperties", "inheritance", "propagateRoles", "title", "description"];

impl<'a> Compiler<'a> {
    /// Absent while it is being worked out, which is how a cycle shows.
    pub fn resolve_model(&mut self, definition: Definition<'a>) -> Option<Rc<ResolvedModel<'a>>> {
        let definition = Definition { is_open: false, ..definition };
        if let Some(known) = self.resolved_models.get(&definition) {
            return known.clone();
        }
        self.resolved_models.insert(definition, None);
        let at = self.declaration(definition);
        let own = self
            .expect(at, Kind::Object, "an object with `fields`")
            .map(|at| self.options(at, &model_options()));
        let resolved = Rc::new(self.inherit(own.unwrap_or_default()));
        self.resolved_models.insert(definition, Some(resolved.clone()));
        Some(resolved)
    }

    /// Of several parents, the first wins.
    pub fn inherit(&mut self, own: OptionMap<'a>) -> ResolvedModel<'a> {
        let parents = own.get("extends").map(|&extends| self.parents(extends)).unwrap_or_default();
        let (mut all_options, mut all_fields) = (own.clone(), OptionMap::new());
        let mut all_patterns: Vec<&str> = own
            .get("patternProperties")
            .into_iter()
            .flat_map(|at| at.members())
            .map(ModelNode::name)
            .collect();
        for (_, parent) in &parents {
            for (&option, &at) in
                parent.all_options.iter().filter(|(option, _)| !NOT_INHERITED.contains(option))
            {
                all_options.entry(option).or_insert(at);
            }
            for (&name, &at) in &parent.all_fields {
                all_fields.entry(name).or_insert(at);
            }
            all_patterns.extend(
                parent
                    .all_patterns
                    .iter()
                    .filter(|pattern| !all_patterns.contains(pattern))
                    .collect::<Vec<_>>(),
            );
        }
        let own_fields = self.own_fields(&own);
        all_fields.extend(own_fields.clone());

        let combination = all_options
            .get("inheritance")
            .and_then(|&mode| self.combination(mode))
            .filter(|_| !parents.is_empty());
        let mut options = all_options.clone();
        let mut fields = all_fields.clone();
        if combination.is_some() {
            options.retain(|option, _| {
                own.contains_key(option) || INHERITED_BESIDE_REFERENCES.contains(option)
            });
            fields = own_fields;
        }
        if options
            .get("propagateRoles")
            .is_some_and(|&matcher| !self.takes_role(matcher, matcher.node))
        {
            fields
                .values_mut()
                .chain(options.values_mut())
                .for_each(|at| at.nested_role = DEFAULT_ROLE);
        }
        let parents = parents.into_iter().map(|(parent, _)| parent).collect();
        ResolvedModel {
            parents,
            combination,
            options,
            fields,
            all_options,
            all_fields,
            all_patterns,
        }
    }

    fn parents(&mut self, extends: ModelNode<'a>) -> Vec<(Definition<'a>, Rc<ResolvedModel<'a>>)> {
        let names: Vec<_> = if extends.node.kind() == Kind::Array {
            extends.node.items().collect()
        } else {
            vec![extends.node]
        };
        let parent = |name| {
            let at = self.chosen(extends.with(name)).and_then(|at| {
                self.expect(at, Kind::String, "a model's name, or a list of them")
            })?;
            let parent =
                Definition { role: at.role, ..self.find(at, at.node.text(), at.node.span())? };
            let shown = wording::name(parent.name);
            if !self.is_model(parent) {
                self.report(
                    at,
                    at.node,
                    format!("{shown} is a type, and only models can be extended"),
                    "move it to `models`",
                );
                return None;
            }
            let resolved = self.resolve_model(parent);
            if resolved.is_none() {
                let message = format!("extending {shown} makes an inheritance cycle");
                self.report(
                    at,
                    at.node,
                    message,
                    "move the shared fields to a third model, and extend that",
                );
            }
            Some((parent, resolved?))
        };
        names.into_iter().filter_map(parent).collect()
    }

    fn combination(&mut self, mode: ModelNode<'a>) -> Option<&'a str> {
        const MODES: [&str; 4] = ["inline", "allOf", "anyOf", "oneOf"];
        let written = mode.node.text();
        if !MODES.contains(&written) {
            self.report(
                mode,
                mode.node,
                format!("{} is no kind of inheritance", mode.node.shown()),
                wording::suggest(written, &MODES),
            );
        }
        MODES[1..].contains(&written).then_some(written)
    }

    /// A scope's field takes the place of a plain one, and the first scope that has it wins.
    fn own_fields(&mut self, own: &OptionMap<'a>) -> OptionMap<'a> {
        let mut object =
            |option| own.get(option).and_then(|&at| self.expect(at, Kind::Object, "an object"));
        let (plain, scopes) = (object("fields"), object("scopes"));
        let mut scoped = OptionMap::new();
        for scope in scopes.into_iter().flat_map(ModelNode::members) {
            if self.takes_role(scope, scope.key)
                && self.expect(scope, Kind::Object, "an object of fields").is_some()
            {
                for field in scope
                    .members()
                    .filter(|&field| self.chosen(field).is_some())
                    .collect::<Vec<_>>()
                {
                    scoped.entry(field.name()).or_insert(field);
                }
            }
        }
        plain
            .into_iter()
            .flat_map(ModelNode::members)
            .map(|field| (field.name(), field))
            .chain(scoped)
            .collect()
    }
}
