//! Words for keys that are missing, unknown or badly named.

use super::{
    explainer::Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Document, Node, Types},
    schema::Id,
};

/// Up to this many allowed keys are listed when none is near.
const LISTED_KEYS: usize = 12;

impl<'a> Explainer<'a> {
    /// The schemas that `properties` gives a key, in and around these subschemas.
    pub fn declarations(&self, schemas: &[Id], key: &str) -> Vec<Id> {
        let parts = schemas.iter().flat_map(|&id| self.graph.conjunction(id));
        parts.filter_map(|part| self.graph[part].properties.get(key).copied()).collect()
    }

    /// " in `address`", or nothing at the root.
    fn within(&self, object: Node<'_>) -> String {
        if object.id() == 0 { String::new() } else { format!(" in {}", self.name_of(object)) }
    }

    pub fn missing_key(&self, violation: &Violation<'a>, key: &str) -> Finding {
        let object = violation.node;
        let schemas: Vec<Id> =
            violation.described_by.into_iter().chain(violation.origin.map(|r| r.schema)).collect();
        let needed_by = violation
            .origin
            .and_then(|rule| self.needed_by(rule.schema, rule.keyword, object, key));
        let reason =
            needed_by.map(|by| format!(", which {} needs", wording::name(by))).unwrap_or_default();
        let message = format!("missing key {}{}{reason}", wording::name(key), self.within(object));
        let mut finding = Finding::new(Code::MissingKey, object.span(), message);
        finding.missing_key = Some(key.to_owned());

        let names = object.members().map(|member| member.name());
        let stray = wording::nearest(key, names)
            .filter(|name| self.declarations(&schemas, name).is_empty());
        if let Some(stray) = stray.and_then(|name| object.member(name)) {
            let help = format!("if {} is a typo for it, rename that", wording::name(stray.name()));
            return finding.related(stray.key.span(), "a similar key").help(help);
        }
        let parts: Vec<Id> = self
            .declarations(&schemas, key)
            .iter()
            .flat_map(|&id| self.graph.conjunction(id))
            .collect();
        let default = parts.iter().find_map(|&part| self.graph[part].keywords.get("default"));
        if let Some(default) = default {
            let made = Document::of_value(default, "", Span::default());
            if parts.iter().all(|&part| self.schema.part_accepts(part, made.root())) {
                return finding.help(format!(
                    "add it, or let `--fill-defaults` write {}",
                    wording::value(default)
                ));
            }
        }
        let types = parts.iter().fold(Types::ALL, |types, &part| types & self.graph[part].types);
        finding.help(match parts.iter().find_map(|&part| self.graph[part].values.as_ref()) {
            Some(values) => {
                format!("add it, with {}", wording::any_of(values.iter().map(wording::value)))
            }
            None if types == Types::ALL || types == Types::NONE => "add it".to_owned(),
            None => format!("add it, with {}", wording::any_of(types.nouns())),
        })
    }

    /// The key whose presence makes `key` required.
    fn needed_by(
        &self,
        schema: Id,
        keyword: Option<&str>,
        object: Node<'_>,
        key: &str,
    ) -> Option<&'a str> {
        let dependencies =
            self.graph[schema].dependent_required.iter().filter(|_| keyword != Some("required"));
        let mut needing =
            dependencies.filter(|(_, needed)| needed.iter().any(|needed| needed == key));
        needing.find(|(by, _)| object.get(by).is_some()).map(|(by, _)| by.as_str())
    }

    pub fn missing_keys(&self, violation: &Violation<'a>, sets: &[Vec<&str>]) -> Finding {
        let mut options: Vec<String> = Vec::new();
        for set in sets {
            let option = set.iter().map(|key| wording::name(key)).collect::<Vec<_>>().join(" + ");
            if !options.contains(&option) {
                options.push(option);
            }
        }
        let message =
            format!("missing key {}{}", wording::any_of(options), self.within(violation.node));
        Finding::new(Code::MissingKey, violation.node.span(), message).help("add one of them")
    }

    pub fn unknown_key(&self, violation: &Violation<'a>, object: Node<'a>) -> Finding {
        let key = violation.node;
        let schema = violation.origin.map(|origin| origin.schema);
        let parts = match violation.kind {
            ViolationKind::UnevaluatedKey { .. } => self.graph.in_place(schema),
            _ => schema.into_iter().collect(),
        };
        let mut declared: Vec<&str> = Vec::new();
        for (name, &id) in parts.iter().flat_map(|&part| &self.graph[part].properties) {
            if self.graph[id].types != Types::NONE
                && (parts.len() == 1 || !declared.contains(&name.as_str()))
            {
                declared.push(name);
            }
        }
        let absent = declared.iter().copied().filter(|name| self.paths.key(object, name).is_none());
        if let Some(meant) = wording::nearest(key.text(), absent) {
            return misspelt(key, meant);
        }
        let patterns = parts.iter().flat_map(|&part| &self.graph[part].pattern_properties);
        let patterns = patterns
            .map(|(pattern, _)| format!("those that match {}", wording::name(&pattern.source)));
        let allowed: Vec<String> =
            declared.iter().map(|name| wording::name(name)).chain(patterns).collect();
        let home =
            parts.iter().flat_map(|&part| &self.graph[part].properties).find_map(|(name, &id)| {
                (!self.declarations(&[id], key.text()).is_empty()).then_some(name)
            });
        unknown(key).help(match (home, allowed.len()) {
            _ if declared.contains(&key.text()) => {
                "the schema allows it only together with other values".to_owned()
            }
            (Some(home), _) => format!("does it belong inside {}?", wording::name(home)),
            (_, 0) => "remove it; no keys are allowed here".to_owned(),
            (_, 1) if declared.len() == 1 => format!("the only key allowed here is {}", allowed[0]),
            (_, ..=LISTED_KEYS) => {
                format!("the keys allowed here are {}", wording::all_of(allowed))
            }
            _ => "remove it, or add it to the schema".to_owned(),
        })
    }

    pub fn bad_key(&self, violation: &Violation<'a>, reasons: &[Violation<'a>]) -> Finding {
        let finding = match reasons.first() {
            Some(reason) => self.state(reason, "a key here"),
            None => unknown(violation.node),
        };
        Finding { code: Code::BadKey, span: violation.node.span(), ..finding }
    }
}

fn unknown(key: Node<'_>) -> Finding {
    Finding::new(Code::UnknownKey, key.span(), format!("unknown key {}", wording::name(key.text())))
}

pub fn misspelt(key: Node<'_>, meant: &str) -> Finding {
    unknown(key).help(format!("did you mean {}?", wording::name(meant)))
}
