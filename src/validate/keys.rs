//! Words for keys that are missing, unknown or badly named.

use indexmap::IndexSet;

use super::{
    explainer::Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    diagnostic::{Code, Finding, Span, typo::Typo, wording},
    document::{Document, Kind, Node, Types},
    schema::Id,
};

/// Up to this many allowed keys are listed when none is near.
const LISTED_KEYS: usize = 12;
const NO_HINT: &str = "remove it, or add it to the schema";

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

        if let Some(stray) = self.stray_for(object, key, &schemas) {
            return self.blame(finding, stray, key, object, &schemas);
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
                    "add it, or let `fmt --fill-defaults` write {}",
                    wording::value(default)
                ));
            }
        }
        let branches = self
            .branches_of(violation)
            .iter()
            .filter(|_| violation.origin.is_some_and(|rule| rule.keyword == Some("oneOf")));
        let tags = branches.filter_map(|&branch| self.graph.tag_values(branch, key));
        let tags: IndexSet<String> = tags.flatten().map(wording::value).collect();
        if !tags.is_empty() {
            return finding.help(format!("add it, with {}", wording::any_of(tags)));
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

    /// The undeclared key of an object that is most like a missing one.
    fn stray_for(&self, object: Node<'a>, missing: &str, schemas: &[Id]) -> Option<Node<'a>> {
        if !self.may_compare(object.len()) {
            return None;
        }
        let name = wording::nearest(missing, object.members().map(|member| member.name()))?;
        self.paths.key(object, name).filter(|_| self.declarations(schemas, name).is_empty())
    }

    /// Marks the stray key if it is plainly a typo of the missing one, and else only mentions it.
    fn blame(
        &self,
        finding: Finding,
        stray: Node<'a>,
        missing: &str,
        object: Node<'a>,
        schemas: &[Id],
    ) -> Finding {
        let written = stray.text();
        let parts = self.graph.in_place(schemas.iter().copied());
        let declared = parts.iter().flat_map(|&part| self.graph[part].named_keys());
        let absent = declared.chain([missing]).filter(|key| self.paths.key(object, key).is_none());
        if self.schema.key_index().may_be_typo(written)
            && Typo::between(written, missing).is_some()
            && wording::only_nearest(written, absent) == Some(missing)
        {
            let help =
                format!("did you mean {} for {}?", wording::name(missing), wording::name(written));
            return Finding {
                span: stray.span(),
                meant: Some(missing.to_owned()),
                ..finding.help(help)
            };
        }
        let help = format!("if {} is a typo for it, rename that", wording::name(written));
        finding.related(stray.span(), "a similar key").help(help)
    }

    /// Names the declared keys that an object with too few could be given.
    pub fn keys_to_add(
        &self,
        object: Node<'a>,
        schemas: impl IntoIterator<Item = Id>,
    ) -> Option<String> {
        let parts = self.graph.in_place(schemas);
        let declared = parts.iter().flat_map(|&part| self.graph[part].named_keys());
        let absent: IndexSet<&str> = declared.filter(|key| object.get(key).is_none()).collect();
        (object.kind() == Kind::Object && !absent.is_empty())
            .then(|| format!("add {}", wording::any_of(absent.into_iter().map(wording::name))))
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
        let object = violation.node;
        let finding = Finding::new(Code::MissingKey, object.span(), message);
        let schemas: Vec<Id> = violation.origin.map(|rule| rule.schema).into_iter().collect();
        for missing in sets.iter().flatten() {
            if let Some(stray) = self.stray_for(object, missing, &schemas)
                && Typo::between(stray.text(), missing).is_some()
            {
                return self.blame(finding, stray, missing, object, &schemas);
            }
        }
        finding.help("add one of them")
    }

    pub fn unknown_key(&self, violation: &Violation<'a>, object: Node<'a>) -> Finding {
        let key = violation.node;
        let schema = violation.origin.map(|origin| origin.schema);
        let parts = match violation.kind {
            ViolationKind::UnevaluatedKey { .. } => self.graph.in_place(schema),
            _ => schema.into_iter().collect(),
        };
        if !self.may_compare(parts.iter().map(|&part| self.graph[part].properties.len()).sum()) {
            return unknown(key).help(NO_HINT);
        }
        let mut declared: Vec<&str> = Vec::new();
        for (name, &id) in parts.iter().flat_map(|&part| &self.graph[part].properties) {
            if self.graph[id].types != Types::NONE
                && (parts.len() == 1 || !declared.contains(&name.as_str()))
            {
                declared.push(name);
            }
        }
        let absent = declared.iter().copied().filter(|name| self.paths.key(object, name).is_none());
        if let Some(meant) = wording::nearest(key.text(), absent.clone()) {
            return misspelt(key, meant, wording::only_nearest(key.text(), absent).is_some());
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
            (_, count) if count <= LISTED_KEYS || self.schema.is_built_in() => {
                format!("the keys allowed here are {}", wording::all_of(allowed))
            }
            _ => NO_HINT.to_owned(),
        })
    }

    pub fn bad_key(&self, violation: &Violation<'a>, reasons: &[Violation<'a>]) -> Finding {
        let finding = match reasons.first() {
            Some(reason) => self.state(reason, "a key here"),
            None => unknown(violation.node),
        };
        let object = self.paths.pointer_to(violation.node);
        let object = self.paths.nearest(object.rsplit_once('/').unwrap_or_default().0);
        let meant = finding.meant.clone().filter(|meant| self.paths.key(object, meant).is_none());
        Finding { code: Code::BadKey, span: violation.node.span(), meant, ..finding }
    }
}

fn unknown(key: Node<'_>) -> Finding {
    Finding::new(Code::UnknownKey, key.span(), format!("unknown key {}", wording::name(key.text())))
}

pub fn misspelt(key: Node<'_>, meant: &str, is_sure: bool) -> Finding {
    let finding = unknown(key).help(format!("did you mean {}?", wording::name(meant)));
    Finding { meant: is_sure.then(|| meant.to_owned()), ..finding }
}
