//! Changes in conditionals and negations, under which to accept more can be to accept less.

use super::{
    difference::{Difference, places},
    kind::ChangeKind,
    walk::{Pair, Polarity, Walker},
};
use crate::schema::{Id, Ids, Subschema};

impl Walker<'_, '_> {
    pub fn conditions(&mut self, pair: &Pair) {
        let graphs = self.graphs;
        let owners = self
            .gather(pair, |part| part.condition)
            .map(|found| found.into_iter().map(|(owner, _)| owner).collect());
        let condition_of = |side: usize, owner: Id| graphs[side][owner].condition.unwrap_or(owner);
        for matched in self.matched(owners, condition_of) {
            let [Some(old), Some(new)] = matched else {
                self.lone_condition(pair, matched);
                continue;
            };
            let both = |pick: fn(&Subschema) -> Option<Id>| {
                [&graphs[0][old], &graphs[1][new]].map(|owner| Ids::from_iter(pick(owner)))
            };
            let polarity = match pair.polarity {
                Polarity::Unused => Polarity::Unused,
                _ => Polarity::Mixed,
            };
            self.descend(&Pair { polarity, ..pair.clone() }, both(|part| part.condition));
            self.descend(pair, both(|part| part.then));
            self.descend(pair, both(|part| part.otherwise));
        }
    }

    /// `owners` has the subschema with the `if`, on the one side that has it.
    fn lone_condition(&mut self, pair: &Pair, owners: [Option<Id>; 2]) {
        let (kind, words) = if owners[0].is_none() {
            (ChangeKind::ConditionAdded, "added")
        } else {
            (ChangeKind::ConditionRemoved, "removed")
        };
        let accepted = [0, 1].map(|side| {
            let own = owners[side].into_iter();
            self.solver.terms.all(own.flat_map(|id| self.translations[side].keyword(id, "if")))
        });
        let found = Difference {
            kind,
            message: format!("a conditional rule was {words}"),
            at: owners.map(|id| Some((id?, vec!["if"]))),
            accepted,
            among: self.wholes(pair),
        };
        self.report(pair, found);
    }

    pub fn negations(&mut self, pair: &Pair) {
        let negated = self.ids(pair, |part| part.not).map(|ids| ids.to_vec());
        let polarity = match pair.polarity {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            other => other,
        };
        for matched in self.matched(negated, |_, id| id) {
            if let [Some(old), Some(new)] = matched {
                self.descend_into(&Pair { polarity, ..pair.clone() }, [old, new]);
            } else {
                let found = self.of_lone_keyword(pair, "not", places(matched));
                self.report(pair, found);
            }
        }
    }
}
