//! Changes in unions, conditionals and negations, whose parts have no names to be matched by.

use super::{
    keywords::is_same,
    kind::ChangeKind,
    pairing::{Profile, counterparts},
    walk::{Difference, Pair, Polarity, Walker},
};
use crate::{
    diagnostic::wording,
    document::Types,
    schema::{Id, Ids, Subschema},
    solver::{Answer, Claim},
};

/// Two branches that are taken for the same, or one that has no counterpart.
type Match = [Option<Id>; 2];

impl Walker<'_, '_> {
    /// Tells whether the rest of the two sides can be compared keyword by keyword.
    pub fn branches(&mut self, pair: &Pair) -> bool {
        let mut branches = self
            .gather(pair, |part| part.any_of.iter().chain(&part.one_of).copied())
            .map(|found| found.into_iter().map(|own| own.1).collect::<Vec<_>>());
        let wholes = self.wholes(pair);
        let is_reshaped = branches[0].is_empty() != branches[1].is_empty();
        let is_only_a_union = |side: usize| {
            !branches[side].is_empty()
                && self
                    .schemas(pair, side)
                    .all(|(_, part)| part.types == Types::ALL && part.properties.is_empty())
        };
        let is_wrapped = is_reshaped
            && (is_only_a_union(0) || is_only_a_union(1))
            && pair.parts.iter().all(|parts| !parts.is_empty());
        let general = |message: &str, kind| Difference {
            kind,
            message: message.to_owned(),
            at: [None, None],
            accepted: wholes,
            among: wholes,
        };
        if is_reshaped && !(0..2).any(|side| self.loses(wholes[side], wholes[1 - side])) {
            return false;
        }
        if is_reshaped && self.constants(pair, &branches) {
            return false;
        }
        if is_wrapped {
            (0..2)
                .filter(|&side| branches[side].is_empty())
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|side| branches[side].push(pair.parts[side][0]));
        } else if is_reshaped {
            let (kind, message) = if branches[0].is_empty() {
                (ChangeKind::ConstraintAdded, "it must now fit one of several alternatives")
            } else {
                (ChangeKind::ConstraintRemoved, "its alternatives were removed")
            };
            let at = [0, 1].map(|side| Some((*branches[side].first()?, Vec::new())));
            let found = Difference {
                at,
                ..self.of_keywords(pair, &["anyOf", "oneOf"], kind, message.to_owned())
            };
            self.report(pair, found);
            return true;
        }
        match self
            .gather(pair, |part| (!part.one_of.is_empty()).then_some(()))
            .map(|found| found.is_empty() || is_reshaped)
        {
            [true, false] => {
                _ = self.report(
                    pair,
                    general("only one alternative may fit now", ChangeKind::UnionChanged),
                )
            }
            [false, true] => {
                _ = self.report(
                    pair,
                    general("several alternatives may fit now", ChangeKind::UnionChanged),
                )
            }
            _ => {}
        }
        for matched in self.matched(branches, |_, id| id) {
            let (side, id) = match matched {
                [Some(old), Some(new)] => {
                    let mut outer = pair.clone();
                    if pair.polarity != Polarity::Unused && self.overlaps(pair, [old, new]) {
                        outer.polarity = Polarity::Mixed;
                    }
                    self.descend(&outer, [old, new].map(|id| Ids::from_iter([id])));
                    continue;
                }
                [Some(old), None] => (0, old),
                [None, Some(new)] => (1, new),
                [None, None] => continue,
            };
            let (kind, words) = [
                (ChangeKind::AlternativeRemoved, "removed"),
                (ChangeKind::AlternativeAdded, "added"),
            ][side];
            let branch = self.literal(side, &[id]);
            let among = wholes.map(|whole| self.solver.terms.all([whole, branch]));
            let message = format!(
                "the alternative {}was {words}",
                self.label(side, id).map(|label| label + " ").unwrap_or_default()
            );
            self.report(
                pair,
                Difference {
                    kind,
                    message,
                    at: matched.map(|id| Some((id?, Vec::new()))),
                    accepted: wholes,
                    among,
                },
            );
        }
        !is_wrapped
    }

    pub fn conditions(&mut self, pair: &Pair) {
        let owners = self
            .gather(pair, |part| part.condition)
            .map(|found| found.into_iter().map(|own| own.0).collect());
        let graphs = self.graphs;
        for matched in
            self.matched(owners, |side, owner| graphs[side][owner].condition.unwrap_or(owner))
        {
            let part = |pick: fn(&Subschema) -> Option<Id>| {
                [0, 1].map(|side| {
                    Ids::from_iter(matched[side].and_then(|id| pick(&graphs[side][id])))
                })
            };
            if let [Some(_), Some(_)] = matched {
                self.descend(
                    &Pair {
                        polarity: if pair.polarity == Polarity::Unused {
                            pair.polarity
                        } else {
                            Polarity::Mixed
                        },
                        ..pair.clone()
                    },
                    part(|part| part.condition),
                );
                self.descend(pair, part(|part| part.then));
                self.descend(pair, part(|part| part.otherwise));
                continue;
            }
            let (kind, words) = if matched[0].is_none() {
                (ChangeKind::ConditionAdded, "added")
            } else {
                (ChangeKind::ConditionRemoved, "removed")
            };
            let accepted = [0, 1].map(|side| {
                self.solver.terms.all(
                    matched[side]
                        .into_iter()
                        .flat_map(|id| self.translations[side].keyword(id, "if")),
                )
            });
            let (at, among) = (matched.map(|id| Some((id?, vec!["if"]))), self.wholes(pair));
            self.report(
                pair,
                Difference {
                    kind,
                    message: format!("a conditional rule was {words}"),
                    at,
                    accepted,
                    among,
                },
            );
        }

        let negated = self.ids(pair, |part| part.not);
        let polarity = match pair.polarity {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            other => other,
        };
        for matched in self.matched(negated.map(|ids| ids.to_vec()), |_, id| id) {
            if let [Some(old), Some(new)] = matched {
                self.descend(
                    &Pair { polarity, ..pair.clone() },
                    [old, new].map(|id| Ids::from_iter([id])),
                );

                continue;
            }
            let (kind, words) = if matched[0].is_none() {
                (ChangeKind::ConstraintAdded, "added")
            } else {
                (ChangeKind::ConstraintRemoved, "removed")
            };
            let found = Difference {
                at: matched.map(|id| Some((id?, Vec::new()))),
                ..self.of_keywords(pair, &["not"], kind, format!("`not` was {words}"))
            };
            self.report(pair, found);
        }
    }

    /// Pairs up what means the same, then what is most alike. `identity` gives the subschema by
    /// which an entry is recognized.
    fn matched(
        &self,
        [old, mut new]: [Vec<Id>; 2],
        identity: impl Fn(usize, Id) -> Id,
    ) -> Vec<Match> {
        let is_single = old.len() == 1 && new.len() == 1;
        let meaning = |side: usize, id| self.translations[side].literal(identity(side, id));
        let (mut matches, mut changed) = (Vec::new(), Vec::new());
        for id in old {
            let own = meaning(0, id);
            match new.iter().position(|&other| meaning(1, other) == own) {
                Some(position) => matches.push([Some(id), Some(new.remove(position))]),
                None => changed.push(id),
            }
        }
        let profiles = [(0, &changed), (1, &new)].map(|(side, ids)| {
            ids.iter().map(|&id| Profile::of(self.graphs[side], identity(side, id))).collect()
        });
        let mut new: Vec<Option<Id>> = new.into_iter().map(Some).collect();
        for (id, position) in changed.into_iter().zip(counterparts(&profiles, is_single)) {
            matches.push([Some(id), position.and_then(|position| new[position].take())]);
        }
        matches.extend(new.into_iter().flatten().map(|id| [None, Some(id)]));
        matches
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
    fn constants(&mut self, pair: &Pair, branches: &[Vec<Id>; 2]) -> bool {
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
        let wholes = self.wholes(pair);
        let mut differs = false;
        for (own, others, kind, words) in [
            (old, new, ChangeKind::EnumValueRemoved, "no longer"),
            (new, old, ChangeKind::EnumValueAdded, "now"),
        ] {
            for value in own.iter().filter(|own| !others.iter().any(|other| is_same(own, other))) {
                let only = self.solver.terms.one_of_values(std::slice::from_ref(value));
                let among =
                    wholes.map(|whole| self.solver.terms.all(only.into_iter().chain([whole])));
                let message = format!("{} is {words} allowed", wording::value(value));
                let found = Difference { kind, message, at: [None, None], accepted: wholes, among };
                self.report_about(pair, found, value.to_string());
                differs = true;
            }
        }
        differs
    }

    fn types(&self, side: usize, id: Id) -> Types {
        let graph = self.graphs[side];
        graph
            .conjunction(id)
            .into_iter()
            .fold(Types::ALL, |types, part| types & graph[part].possible_types())
    }

    /// The one value that a subschema allows, or that it allows for one of its keys.
    fn tag(&self, side: usize, id: Id) -> Option<String> {
        let graph = self.graphs[side];
        let only = |id| {
            graph
                .conjunction(id)
                .into_iter()
                .find_map(|part| graph[part].values.as_ref().filter(|values| values.len() == 1))
                .map(|only| wording::value(&only[0]))
        };
        let mut members =
            graph.conjunction(id).into_iter().flat_map(|part| &graph[part].properties);
        only(id).or_else(|| {
            members.find_map(|(key, &member)| {
                Some(format!("with {}: {}", wording::string(key), only(member)?))
            })
        })
    }

    fn label(&self, side: usize, id: Id) -> Option<String> {
        let types = Some(self.types(side, id))
            .filter(|types| *types != Types::ALL && *types != Types::NONE);
        let name = self.graphs[side].name_of(id).map(|name| wording::name(&name));
        name.or_else(|| self.tag(side, id))
            .or_else(|| Some(format!("of {}", wording::any_of(types?.nouns()))))
    }
}
