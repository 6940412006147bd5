//! Changes in unions, whose branches have no names to be matched by.

use super::{
    difference::{Difference, places},
    keywords::is_same,
    kind::ChangeKind,
    pairing::only_value,
    walk::{Pair, Polarity, Walker},
};
use crate::{
    diagnostic::wording,
    document::Types,
    schema::{Graph, Id},
    solver::{Answer, Claim, Literal},
};

impl Walker<'_, '_> {
    /// Tells whether the rest of the two sides can be compared keyword by keyword.
    pub fn branches(&mut self, pair: &Pair) -> bool {
        let mut branches = self
            .gather(pair, |part| part.any_of.iter().chain(&part.one_of).copied())
            .map(|found| found.into_iter().map(|(_, branch)| branch).collect::<Vec<_>>());
        let wholes = self.wholes(pair);
        if branches[0].is_empty() == branches[1].is_empty() {
            self.exclusiveness(pair, wholes);
            self.alternatives(pair, wholes, branches);
            return true;
        }
        // Only one side is a union.
        let is_equivalent = !(0..2).any(|side| self.loses(wholes[side], wholes[1 - side]));
        if is_equivalent || self.constants(pair, wholes, &branches) {
            return false;
        }
        let plain = usize::from(branches[1].is_empty());
        let is_only_a_union = self
            .schemas(pair, 1 - plain)
            .all(|(_, part)| part.types == Types::ALL && part.properties.is_empty());
        if is_only_a_union && let Some(&as_branch) = pair.parts[plain].first() {
            branches[plain].push(as_branch);
            self.alternatives(pair, wholes, branches);
            return false;
        }
        let (kind, message) = if plain == 0 {
            (ChangeKind::ConstraintAdded, "it must now fit one of several alternatives")
        } else {
            (ChangeKind::ConstraintRemoved, "its alternatives were removed")
        };
        let at = places(branches.map(|own| own.first().copied()));
        let found = self.of_keywords(pair, &["anyOf", "oneOf"], kind, message.to_owned());
        self.report(pair, found.at(at));
        true
    }

    /// A change between `anyOf` and `oneOf`.
    fn exclusiveness(&mut self, pair: &Pair, wholes: [Literal; 2]) {
        let is_exclusive =
            [0, 1].map(|side| self.schemas(pair, side).any(|(_, part)| !part.one_of.is_empty()));
        let message = match is_exclusive {
            [false, true] => "only one alternative may fit now".to_owned(),
            [true, false] => "several alternatives may fit now".to_owned(),
            _ => return,
        };
        let kind = ChangeKind::UnionChanged;
        let found = Difference { kind, message, at: [None, None], accepted: wholes, among: wholes };
        self.report(pair, found);
    }

    fn alternatives(&mut self, pair: &Pair, wholes: [Literal; 2], branches: [Vec<Id>; 2]) {
        for matched in self.matched(branches, |_, id| id) {
            let (side, id, kind, words) = match matched {
                [Some(old), Some(new)] => {
                    let mut outer = pair.clone();
                    if pair.polarity != Polarity::Unused && self.overlaps(pair, [old, new]) {
                        outer.polarity = Polarity::Mixed;
                    }
                    self.descend_into(&outer, [old, new]);
                    continue;
                }
                [Some(old), None] => (0, old, ChangeKind::AlternativeRemoved, "removed"),
                [None, Some(new)] => (1, new, ChangeKind::AlternativeAdded, "added"),
                [None, None] => continue,
            };
            let message = match label(self.graphs[side], id) {
                Some(label) => format!("the alternative {label} was {words}"),
                None => format!("the alternative was {words}"),
            };
            let branch = self.literal(side, &[id]);
            let among = wholes.map(|whole| self.solver.terms.all([whole, branch]));
            let found = Difference { kind, message, at: places(matched), accepted: wholes, among };
            self.report(pair, found);
        }
    }

    /// Whether a branch of a `oneOf` takes in values that the whole then rejects, as they fit two.
    fn overlaps(&mut self, pair: &Pair, branch: [Id; 2]) -> bool {
        let wholes = self.wholes(pair);
        let own = [0, 1].map(|side| self.translations[side].literal(branch[side]));
        (0..2).any(|side| {
            let claims = [own[side], !own[1 - side], !wholes[side], wholes[1 - side]];
            own[0] != own[1]
                && self.schemas(pair, side).any(|(_, part)| part.one_of.contains(&branch[side]))
                && matches!(self.solver.solve(&claims.map(Claim::first)), Answer::Found(_))
        })
    }

    /// Compares an `enum` with a union of constants. Tells whether it is that, and values differ.
    fn constants(&mut self, pair: &Pair, wholes: [Literal; 2], branches: &[Vec<Id>; 2]) -> bool {
        let lists = [0, 1].map(|side| {
            let graph = self.graphs[side];
            let listed = |parts: &[Id]| parts.iter().find_map(|&id| graph[id].values.as_ref());
            if branches[side].is_empty() {
                return listed(&pair.parts[side]).cloned();
            }
            let mut values = Vec::new();
            for &branch in &branches[side] {
                values.extend_from_slice(listed(&graph.conjunction(branch))?);
            }
            Some(values)
        });
        let [Some(old), Some(new)] = &lists else { return false };
        let mut differs = false;
        for (side, own, others) in [(0, old, new), (1, new, old)] {
            for value in own.iter().filter(|own| !others.iter().any(|other| is_same(own, other))) {
                self.report_value(pair, side, value, [None, None], wholes);
                differs = true;
            }
        }
        differs
    }
}

/// What a message calls a branch: its name, or else its tag, or else its types.
fn label(graph: &Graph, id: Id) -> Option<String> {
    if let Some(name) = graph.name_of(id) {
        return Some(wording::name(&name));
    }
    if let Some(only) = only_value(graph, id) {
        return Some(wording::value(only));
    }
    let parts = graph.conjunction(id);
    for (key, &member) in parts.iter().flat_map(|&part| &graph[part].properties) {
        if let Some(tag) = only_value(graph, member) {
            return Some(format!("with {}: {}", wording::string(key), wording::value(tag)));
        }
    }
    match parts.iter().fold(Types::ALL, |types, &part| types & graph[part].possible_types()) {
        Types::ALL | Types::NONE => None,
        types => Some(format!("of {}", wording::any_of(types.nouns()))),
    }
}
