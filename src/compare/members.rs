//! Changes in the keys of objects and the items of arrays.

use indexmap::{IndexMap, IndexSet};

use super::{
    kind::ChangeKind,
    new_keys,
    walk::{Difference, Pair, Walker},
};
use crate::{
    diagnostic::wording,
    schema::{Id, Ids, Subschema},
    solver::Literal,
};

impl<'a> Walker<'a, '_> {
    pub fn members(&mut self, pair: &Pair) {
        let first = self.changes.len();
        let mut lone = [Vec::new(), Vec::new()];
        for (key, declared) in by_name(
            self.gather(pair, |part| part.properties.iter().map(|(key, id)| (key.as_str(), *id))),
        ) {
            let is_declared_outside = |side: usize| {
                pair.outer
                    .iter()
                    .flat_map(|outer| &outer[side])
                    .any(|&id| self.graphs[side][id].properties.contains_key(key))
            };
            if (0..2).all(|side| !declared[side].is_empty() || is_declared_outside(side)) {
                self.descend(&pair.below(key), declared);
                continue;
            }
            let declaring = usize::from(declared[0].is_empty());
            lone[declaring].push(key);
            let silent = 1 - declaring;
            let mut around = pair.parts[silent].clone();
            around.extend(pair.outer.iter().flat_map(|outer| &outer[silent]));
            let is_mentioned = new_keys::is_mentioned(self.graphs[silent], &around, key);
            let applying =
                [0, 1].map(|side| self.graphs[side].member_schemas(&pair.parts[side], key));
            let (kind, words) = if declared[0].is_empty() {
                (ChangeKind::KeyAdded, "added")
            } else {
                (ChangeKind::KeyRemoved, "removed")
            };
            let found = self.of_subschemas(
                kind,
                format!("key {} was {words}", wording::string(key)),
                &declared,
                &applying,
            );
            let was_open = found.accepted[silent] == Literal::TRUE && !is_mentioned;
            self.report(&pair.below(key), found)
                .into_iter()
                .for_each(|change| change.is_conditional = was_open);
        }
        for (pattern, declared) in by_name(self.gather(pair, |part| {
            part.pattern_properties.iter().map(|(p, id)| (p.source.as_str(), *id))
        })) {
            if declared.iter().all(|ids| !ids.is_empty()) {
                self.descend(&pair.below("*"), declared);
                continue;
            }
            let (kind, words) = if declared[0].is_empty() {
                (ChangeKind::KeyPatternAdded, "added")
            } else {
                (ChangeKind::KeyPatternRemoved, "removed")
            };
            let message = format!("keys that match {} were {words}", wording::name(pattern));
            let keywords = ["patternProperties", "additionalProperties", "unevaluatedProperties"];
            let found = Difference {
                at: first_places(&declared),
                ..self.of_keywords(pair, &keywords, kind, message)
            };
            self.report(pair, found);
        }
        self.required(pair);
        let renames = self.renames(pair, &lone);
        self.join_changes(pair, first, &renames);
        self.note_actions(pair, &lone, &renames);
        for rename in &renames {
            let schemas = [(0, rename.from), (1, rename.to)]
                .map(|(side, key)| self.graphs[side].member_schemas(&pair.parts[side], key));
            self.descend(&pair.below(rename.to), schemas);
        }
        self.rest(pair, |part| part.additional_properties.or(part.unevaluated_properties), "keys");
        self.descend(
            &Pair { is_about_keys: true, ..pair.below("*") },
            self.ids(pair, |part| part.property_names),
        );
        for (key, needed) in by_name(self.gather(pair, |part| {
            part.dependent_schemas.iter().map(|(key, id)| (key.as_str(), *id))
        })) {
            if needed.iter().all(|ids| !ids.is_empty()) {
                self.descend(pair, needed);
                continue;
            }
            let (kind, words) = if needed[0].is_empty() {
                (ChangeKind::DependencyAdded, "now has")
            } else {
                (ChangeKind::DependencyRemoved, "no longer has")
            };
            let message = format!("key {} {words} a dependent schema", wording::string(key));
            let found = Difference {
                at: first_places(&needed),
                ..self.of_keywords(pair, &["dependentSchemas"], kind, message)
            };
            self.report(pair, found);
        }
    }

    fn required(&mut self, pair: &Pair) {
        let required = self.gather(pair, |part| part.required.iter().enumerate());
        let needs = self.gather(pair, |part| {
            part.dependent_required
                .iter()
                .flat_map(|(key, needed)| needed.iter().map(move |other| (key, other)))
        });
        for (side, kinds, words) in [
            (
                0,
                [ChangeKind::RequiredRemoved, ChangeKind::DependencyRemoved],
                ["is no longer", "no longer"],
            ),
            (1, [ChangeKind::RequiredAdded, ChangeKind::DependencyAdded], ["became", "now"]),
        ] {
            let others: IndexSet<&String> =
                required[1 - side].iter().map(|(_, (_, key))| *key).collect();
            for (id, (index, key)) in
                required[side].iter().filter(|(_, (_, key))| !others.contains(key))
            {
                let (index, mut at, mut accepted) =
                    (index.to_string(), [None, None], [Literal::TRUE; 2]);
                (at[side], accepted[side]) =
                    (Some((*id, vec!["required", &index])), self.solver.terms.required(key));
                let (message, among) = (
                    format!("key {} {} required", wording::string(key), words[0]),
                    self.wholes(pair),
                );
                let found = Difference { kind: kinds[0], message, at, accepted, among };
                self.report_about(&pair.below(key), found, (*key).clone());
            }
            for (_, (key, needed)) in needs[side]
                .iter()
                .filter(|own| !needs[1 - side].iter().any(|other| other.1 == own.1))
            {
                let message = format!(
                    "key {} {} needs {}",
                    wording::string(key),
                    words[1],
                    wording::string(needed)
                );
                let found = self.of_keywords(pair, &["dependentRequired"], kinds[1], message);
                self.report_about(pair, found, format!("{key:?} {needed:?}"));
            }
        }
    }

    pub fn items(&mut self, pair: &Pair) {
        let length = self
            .gather(pair, |part| [part.prefix_items.len()])
            .iter()
            .flatten()
            .map(|own| own.1)
            .max()
            .unwrap_or(0);
        for index in 0..length {
            self.descend(
                &pair.below(&index.to_string()),
                [0, 1].map(|side| self.graphs[side].item_schemas(&pair.parts[side], index)),
            );
        }
        self.rest(pair, |part| part.items.or(part.unevaluated_items), "items");
        let wanted = self.ids(pair, |part| part.contains);
        if wanted[0].is_empty() == wanted[1].is_empty() {
            return self.descend(&pair.below("*"), wanted);
        }
        let (kind, words) = if wanted[0].is_empty() {
            (ChangeKind::ConstraintAdded, "added")
        } else {
            (ChangeKind::ConstraintRemoved, "removed")
        };
        let found = Difference {
            at: first_places(&wanted),
            ..self.of_keywords(pair, &["contains"], kind, format!("`contains` was {words}"))
        };
        self.report(pair, found);
    }

    /// The keys or items that have no schema of their own.
    fn rest(&mut self, pair: &Pair, pick: impl Fn(&'a Subschema) -> Option<Id>, noun: &str) {
        let rest = self.ids(pair, pick);
        let (kind, words) =
            match [0, 1].map(|side| self.literal(side, &rest[side]) == Literal::FALSE) {
                [false, true] => (ChangeKind::Closed, "no longer"),
                [true, false] => (ChangeKind::Opened, "now"),
                _ => return self.descend(&pair.below("*"), rest),
            };
        let found =
            self.of_subschemas(kind, format!("other {noun} are {words} allowed"), &rest, &rest);
        self.report(pair, found);
    }

    pub fn ids(&self, pair: &Pair, pick: impl Fn(&'a Subschema) -> Option<Id>) -> [Ids; 2] {
        self.gather(pair, pick).map(|found| found.into_iter().map(|own| own.1).collect())
    }

    fn of_subschemas(
        &mut self,
        kind: ChangeKind,
        message: String,
        written: &[Ids; 2],
        applying: &[Ids; 2],
    ) -> Difference<'a> {
        let accepted = [0, 1].map(|side| self.literal(side, &applying[side]));
        Difference { kind, message, at: first_places(written), accepted, among: accepted }
    }
}

pub fn first_places<'a>(ids: &[Ids; 2]) -> [Option<(Id, Vec<&'a str>)>; 2] {
    [0, 1].map(|side| Some((*ids[side].first()?, Vec::new())))
}

fn by_name(named: [Vec<(Id, (&str, Id))>; 2]) -> IndexMap<&str, [Ids; 2], ahash::RandomState> {
    let mut joined = IndexMap::<_, [Ids; 2], _>::default();
    for (side, own) in named.into_iter().enumerate() {
        own.into_iter().for_each(|(_, (name, id))| joined.entry(name).or_default()[side].push(id));
    }
    joined
}
