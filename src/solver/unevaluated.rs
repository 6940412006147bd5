//! `unevaluatedProperties` and `unevaluatedItems`, whose reach depends on which branches hold.

use indexmap::IndexMap;

use super::{Literal, terms::Term, translate::Translator};
use crate::schema::{Id, Subschema};

/// Beyond this many branches, at any depth, the keyword counts as opaque.
const MOST_BRANCHES: usize = 5000;

/// A subschema that may evaluate parts of the same value.
#[derive(Clone, Copy)]
struct Branch {
    id: Id,
    /// The values for which it does.
    when: Literal,
}

impl Translator<'_, '_> {
    /// The subschema itself comes first. Absent if they are too many, or cannot be known.
    fn evaluating_branches(&mut self, id: Id) -> Option<Vec<Branch>> {
        let mut found = vec![Branch { id, when: Literal::TRUE }];
        let mut done = 0;
        while let Some(&Branch { id, when }) = found.get(done) {
            let part = &self.graph[id];
            if found.len() > MOST_BRANCHES || part.dynamic_reference.is_some() {
                return None;
            }
            let mut next: Vec<_> = part.conjuncts().map(|id| (id, Literal::TRUE)).collect();
            for &branch in part.any_of.iter().chain(&part.one_of).chain(&part.condition) {
                next.push((branch, self.subschema(branch)));
            }
            if let Some(condition) = part.condition.map(|condition| self.subschema(condition)) {
                next.extend(part.then.map(|then| (then, condition)));
                next.extend(part.otherwise.map(|otherwise| (otherwise, !condition)));
            }
            for (key, needed) in &part.dependent_schemas {
                next.push((*needed, self.terms.has(key)));
            }
            for (id, own) in next {
                found.push(Branch { id, when: self.terms.all([when, own]) });
            }
            done += 1;
        }
        Some(found)
    }

    pub fn unevaluated_members(&mut self, id: Id, rest: Id) -> Literal {
        let (graph, rest) = (self.graph, self.subschema(rest));
        let is_plain = |branch: &Branch| {
            branch.when == Literal::TRUE || graph[branch.id].pattern_properties.is_empty()
        };
        let Some(branches) = self.evaluating_branches(id).filter(|all| all.iter().all(is_plain))
        else {
            return self.opaque_in_context(id, "unevaluatedProperties");
        };
        let mut whens_by_key: IndexMap<&str, Vec<Literal>> = IndexMap::new();
        for branch in &branches {
            for key in graph[branch.id].properties.keys() {
                whens_by_key.entry(key).or_default().push(branch.when);
            }
        }
        let parts: Vec<&Subschema> = branches.iter().map(|branch| &graph[branch.id]).collect();
        let others = self.undeclared(&parts);
        let mut demands = vec![self.for_keys(others, rest)];
        for (key, mut whens) in whens_by_key {
            let mut patterns = parts.iter().flat_map(|part| &part.pattern_properties);
            if !patterns.any(|(pattern, _)| pattern.matches(key)) {
                whens.push(self.terms.add(Term::Member(key.to_owned(), rest)));
                demands.push(self.terms.any(whens));
            }
        }
        let takes_all = |branch: &&Branch| {
            let part = &graph[branch.id];
            part.additional_properties.is_some()
                || (branch.id != id && part.unevaluated_properties.is_some())
        };
        let mut choices: Vec<Literal> =
            branches.iter().filter(takes_all).map(|branch| branch.when).collect();
        choices.push(self.terms.all(demands));
        self.terms.any(choices)
    }

    pub fn unevaluated_items(&mut self, id: Id, rest: Id) -> Literal {
        let (graph, rest) = (self.graph, self.subschema(rest));
        let is_plain = |branch: &Branch| graph[branch.id].contains.is_none();
        let Some(branches) = self.evaluating_branches(id).filter(|all| all.iter().all(is_plain))
        else {
            return self.opaque_in_context(id, "unevaluatedItems");
        };
        let mut choices = Vec::new();
        for branch in branches {
            let part = &graph[branch.id];
            let takes_all =
                part.items.is_some() || (branch.id != id && part.unevaluated_items.is_some());
            let items = if takes_all { Literal::TRUE } else { rest };
            let after = self.items_from(part.prefix_items.len(), items);
            choices.push(self.terms.all([branch.when, after]));
        }
        self.terms.any(choices)
    }
}
