//! `unevaluatedProperties` and `unevaluatedItems`, whose reach depends on which branches hold.

use indexmap::IndexMap;

use super::{Literal, terms::Term, translate::Translator};
use crate::schema::{Id, Subschema};

/// Beyond this many branches through the branches, the keyword counts as opaque.
const MOST_WAYS: usize = 5000;

impl Translator<'_, '_> {
    /// Each subschema that may evaluate parts of the same value, with when it does.
    fn evaluators(&mut self, id: Id) -> Option<Vec<(Id, Literal)>> {
        let (mut found, mut done) = (vec![(id, Literal::TRUE)], 0);
        while let Some(&(id, when)) = found.get(done) {
            let part = &self.graph[id];
            if found.len() > MOST_WAYS || part.dynamic_reference.is_some() {
                return None;
            }
            let mut next: Vec<(Id, Literal)> =
                part.conjuncts().map(|id| (id, Literal::TRUE)).collect();
            next.extend(
                part.any_of
                    .iter()
                    .chain(&part.one_of)
                    .chain(&part.condition)
                    .map(|&branch| (branch, self.subschema(branch))),
            );
            if let Some(condition) = part.condition.map(|condition| self.subschema(condition)) {
                next.extend(
                    part.then
                        .map(|then| (then, condition))
                        .into_iter()
                        .chain(part.otherwise.map(|other| (other, !condition))),
                );
            }
            next.extend(
                part.dependent_schemas.iter().map(|(key, needed)| (*needed, self.terms.has(key))),
            );
            found.extend(next.into_iter().map(|(id, own)| (id, self.terms.all([when, own]))));
            done += 1;
        }
        Some(found)
    }

    pub fn unevaluated_members(&mut self, id: Id, rest: Id) -> Literal {
        let (graph, rest) = (self.graph, self.subschema(rest));
        let is_plain = |branches: &Vec<(Id, Literal)>| {
            branches
                .iter()
                .all(|&(id, when)| when == Literal::TRUE || graph[id].pattern_properties.is_empty())
        };
        let Some(branches) = self.evaluators(id).filter(is_plain) else {
            return self.opaque_in_context(id, "unevaluatedProperties");
        };

        let mut whens_by_key: IndexMap<&str, Vec<Literal>> = IndexMap::new();
        for &(part, when) in &branches {
            graph[part]
                .properties
                .keys()
                .for_each(|key| whens_by_key.entry(key).or_default().push(when));
        }
        let parts: Vec<&Subschema> = branches.iter().map(|way| &graph[way.0]).collect();
        let others = self.undeclared(&parts);
        let mut demands = vec![self.for_keys(others, rest)];
        for (key, mut whens) in whens_by_key {
            if !parts
                .iter()
                .flat_map(|part| &part.pattern_properties)
                .any(|(pattern, _)| pattern.matches(key))
            {
                whens.push(self.terms.add(Term::Member(key.to_owned(), rest)));
                demands.push(self.terms.any(whens));
            }
        }
        let takes_all = |part: Id| {
            graph[part].additional_properties.is_some()
                || (part != id && graph[part].unevaluated_properties.is_some())
        };
        let mut choices: Vec<Literal> =
            branches.iter().filter(|way| takes_all(way.0)).map(|way| way.1).collect();
        choices.push(self.terms.all(demands));
        self.terms.any(choices)
    }

    pub fn unevaluated_items(&mut self, id: Id, rest: Id) -> Literal {
        let (graph, rest) = (self.graph, self.subschema(rest));
        let is_plain = |branches: &Vec<(Id, Literal)>| {
            branches.iter().all(|way| graph[way.0].contains.is_none())
        };
        let Some(branches) = self.evaluators(id).filter(is_plain) else {
            return self.opaque_in_context(id, "unevaluatedItems");
        };
        let choice = |(part, when): (Id, Literal)| {
            let takes_all = graph[part].items.is_some()
                || (part != id && graph[part].unevaluated_items.is_some());
            let after = self.items_from(
                graph[part].prefix_items.len(),
                if takes_all { Literal::TRUE } else { rest },
            );
            self.terms.all([when, after])
        };
        let choices: Vec<Literal> = branches.into_iter().map(choice).collect();
        self.terms.any(choices)
    }
}
