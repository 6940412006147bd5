//! Finds the mistakes that would send a value down the wrong side of an `if`, or a wrong branch.

use super::{
    pass::Pass,
    plan::{MergedSchema, listed_strings},
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node},
    schema::{Case, Id, Subschema},
    values::may_be_literal,
};

impl<'p> Pass<'p, '_> {
    /// A key that `conditions` look at, and that is missing, misspelt or has a mistaken value.
    /// `parts` are what holds for the object on either side.
    pub fn mistaken_tag(
        &self,
        object: Node<'_>,
        parts: &[Id],
        conditions: &[Id],
    ) -> Option<&'p str> {
        if object.kind() != Kind::Object {
            return None;
        }
        let graph = self.graph;
        let inner = |part: &'p Subschema| part.conjuncts().chain(part.cases()).chain(part.not);
        for test in graph.reach(conditions.iter().copied(), inner) {
            for key in graph[test].properties.keys().chain(&graph[test].required) {
                let is_mistaken = match (object.get(key), graph[test].properties.get(key)) {
                    (None, _) => {
                        parts.iter().any(|&part| graph[part].required.contains(key))
                            || self.typo_of(key, object, parts).is_some()
                    }
                    (Some(value), Some(&wanted)) => {
                        self.is_mistaken(value, &graph.member_schemas(parts, key), wanted)
                    }
                    (Some(_), None) => false,
                };
                if is_mistaken {
                    return Some(key);
                }
            }
        }
        None
    }

    /// A tag of a union that is misspelt or mistyped, so that a branch without it would catch the object.
    pub fn mistaken_union_tag<'m>(
        &self,
        object: Node<'_>,
        case: Case,
        merged: &'m MergedSchema,
    ) -> Option<&'m str> {
        for tag in merged.tags.iter().filter(|tag| tag.case == case) {
            let is_mistaken = match object.get(&tag.key).map(Node::as_str) {
                None => self.typo_of(&tag.key, object, &merged.parts).is_some(),
                Some(Some(text))
                    if !tag.names.iter().any(|name| name == text) && !may_be_literal(text) =>
                {
                    let schemas = self.graph.member_schemas(&merged.parts, &tag.key);
                    tag.names.iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
                        || schemas.iter().any(|&id| {
                            object.get(&tag.key).is_some_and(|value| !self.accepts(id, value))
                        })
                }
                Some(_) => false,
            };
            if is_mistaken {
                return Some(&tag.key);
            }
        }
        None
    }

    /// `wanted` is what the condition asks of the value, and `schemas` what it must meet anyway.
    fn is_mistaken(&self, value: Node<'_>, schemas: &[Id], wanted: Id) -> bool {
        let graph = self.graph;
        if value.kind() == Kind::Object {
            return self.mistaken_tag(value, &graph.conjunction_of(schemas), &[wanted]).is_some();
        }
        if !schemas.iter().all(|&id| self.accepts(id, value)) {
            return true;
        }
        let Some(text) = value.as_str() else { return false };

        // Where any string is valid, only its case or its spaces give a typo away.
        let names = listed_strings(graph, &[wanted]);
        !names.contains(&text)
            && names.iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
            && !listed_strings(graph, schemas).contains(&text)
    }

    /// A key of the object that is nearly `name`, and that the schema does not know.
    pub fn typo_of<'n>(&self, name: &str, object: Node<'n>, parts: &[Id]) -> Option<Node<'n>> {
        let is_known = |key: &str| {
            let mut all = self.graph.in_place(parts.iter().copied()).into_iter();
            all.any(|part| self.graph[part].declarations(key).next().is_some())
                || self.merged(parts).aliases.iter().any(|(old, _)| old == key)
        };
        let mut keys = object.members().map(|member| member.key);
        keys.find(|key| wording::nearest(name, [key.text()]).is_some() && !is_known(key.text()))
    }
}
