//! Changes in the keys of objects and the items of arrays.

use indexmap::{IndexMap, IndexSet};

use super::{
    difference::{Difference, first_places},
    kind::ChangeKind,
    new_keys,
    walk::{Pair, Walker},
};
use crate::{
    diagnostic::wording,
    schema::{Id, Ids, Subschema},
    solver::Literal,
};

impl<'a> Walker<'a, '_> {
    pub fn members(&mut self, pair: &Pair) {
        let first = self.changes.len();
        let lone = self.properties(pair);
        self.pattern_properties(pair);
        for side in [0, 1] {
            self.required(pair, side);
            self.dependent_required(pair, side);
        }
        let mut moves = self.shifted_fields(pair, &lone);
        let renames = self.renames(pair, &lone, &moves);
        self.join_changes(pair, first, &renames);
        moves.extend(&renames);
        self.note_actions(pair, &lone, &moves);
        for rename in &renames {
            let schemas = [(0, rename.from), (1, rename.to)]
                .map(|(side, key)| self.graphs[side].member_schemas(&pair.parts[side], key));
            self.descend(&pair.below(rename.to), schemas);
        }
        self.rest(pair, |part| part.additional_properties.or(part.unevaluated_properties), "keys");
        let names = self.ids(pair, |part| part.property_names);
        self.descend(&Pair { is_about_keys: true, ..pair.below("*") }, names);
        self.dependent_schemas(pair);
    }

    /// Gives the keys that only that side declares.
    fn properties(&mut self, pair: &Pair) -> [Vec<&'a str>; 2] {
        let mut lone = [Vec::new(), Vec::new()];
        let properties =
            self.gather(pair, |part| part.properties.iter().map(|(key, id)| (key.as_str(), *id)));
        for (key, declared) in by_name(properties) {
            let is_declared_outside = |side: usize| {
                pair.enclosing(side)
                    .iter()
                    .any(|&id| self.graphs[side][id].properties.contains_key(key))
            };
            if (0..2).all(|side| !declared[side].is_empty() || is_declared_outside(side)) {
                self.descend(&pair.below(key), declared);
            } else {
                lone[usize::from(declared[0].is_empty())].push(key);
                self.lone_property(pair, key, &declared);
            }
        }
        lone
    }

    /// `declared` is empty on one side.
    fn lone_property(&mut self, pair: &Pair, key: &str, declared: &[Ids; 2]) {
        let (silent, kind, words) = if declared[0].is_empty() {
            (0, ChangeKind::KeyAdded, "added")
        } else {
            (1, ChangeKind::KeyRemoved, "removed")
        };
        let message = format!("key {} was {words}", wording::string(key));
        let applying = [0, 1].map(|side| self.graphs[side].member_schemas(&pair.parts[side], key));
        let found = self.of_subschemas(&applying, kind, message).at(first_places(declared));
        let around = [&pair.parts[silent][..], pair.enclosing(silent)].concat();
        let was_open = found.accepted[silent] == Literal::TRUE
            && !new_keys::is_mentioned(self.graphs[silent], &around, key);
        if let Some(change) = self.report(&pair.below(key), found) {
            change.is_conditional = was_open;
        }
    }

    fn pattern_properties(&mut self, pair: &Pair) {
        let patterns = self.gather(pair, |part| {
            part.pattern_properties.iter().map(|(pattern, id)| (pattern.source.as_str(), *id))
        });
        for (pattern, declared) in by_name(patterns) {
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
            let found = self.of_keywords(pair, &keywords, kind, message);
            self.report(pair, found.at(first_places(&declared)));
        }
    }

    fn dependent_schemas(&mut self, pair: &Pair) {
        let dependent = self.gather(pair, |part| {
            part.dependent_schemas.iter().map(|(key, id)| (key.as_str(), *id))
        });
        for (key, needed) in by_name(dependent) {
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
            let found = self.of_keywords(pair, &["dependentSchemas"], kind, message);
            self.report(pair, found.at(first_places(&needed)));
        }
    }

    /// Reports the keys that only this side requires.
    fn required(&mut self, pair: &Pair, side: usize) {
        let (kind, words) = if side == 0 {
            (ChangeKind::RequiredRemoved, "is no longer")
        } else {
            (ChangeKind::RequiredAdded, "became")
        };
        let required = self.gather(pair, |part| part.required.iter().enumerate());
        let others: IndexSet<&String> =
            required[1 - side].iter().map(|(_, (_, key))| *key).collect();
        for &(id, (index, key)) in &required[side] {
            if others.contains(key) {
                continue;
            }
            let index = index.to_string();
            let mut at = [None, None];
            at[side] = Some((id, vec!["required", &index]));
            let mut accepted = [Literal::TRUE; 2];
            accepted[side] = self.solver.terms.required(key);
            let message = format!("key {} {words} required", wording::string(key));
            let found = Difference { kind, message, at, accepted, among: self.wholes(pair) };
            self.report_about(&pair.below(key), found, key.clone());
        }
    }

    /// Reports the keys that another key needs only on this side.
    fn dependent_required(&mut self, pair: &Pair, side: usize) {
        let (kind, words) = if side == 0 {
            (ChangeKind::DependencyRemoved, "no longer")
        } else {
            (ChangeKind::DependencyAdded, "now")
        };
        let needs = self.gather(pair, |part| {
            part.dependent_required
                .iter()
                .flat_map(|(key, needed)| needed.iter().map(move |other| (key, other)))
        });
        for &(_, (key, needed)) in &needs[side] {
            if needs[1 - side].iter().any(|(_, other)| *other == (key, needed)) {
                continue;
            }
            let message =
                format!("key {} {words} needs {}", wording::string(key), wording::string(needed));
            let found = self.of_keywords(pair, &["dependentRequired"], kind, message);
            self.report_about(pair, found, format!("{key:?} {needed:?}"));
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
        let found = self.of_lone_keyword(pair, "contains", first_places(&wanted));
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
        let found = self.of_subschemas(&rest, kind, format!("other {noun} are {words} allowed"));
        self.report(pair, found);
    }
}

fn by_name(named: [Vec<(Id, (&str, Id))>; 2]) -> IndexMap<&str, [Ids; 2], ahash::RandomState> {
    let mut joined = IndexMap::<_, [Ids; 2], _>::default();
    for (side, own) in named.into_iter().enumerate() {
        own.into_iter().for_each(|(_, (name, id))| joined.entry(name).or_default()[side].push(id));
    }
    joined
}
