//! Which branch of the old schema became which of the new one.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use serde_json::Value;

use super::walk::Walker;
use crate::{
    document::Types,
    schema::{Graph, Id},
};

/// Two branches that are taken for the same, or one that has no counterpart.
type Match = [Option<Id>; 2];

/// What a branch is recognized by.
struct Profile<'g> {
    types: Types,
    /// The one value that it allows.
    constant: Option<&'g Value>,
    /// The keys for which it allows only one value.
    tags: BTreeMap<&'g str, &'g Value>,
    keys: BTreeSet<&'g str>,
    name: Option<String>,
}

/// How alike two branches are. The weightier fields come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    has_no_other_tag: bool,
    same_tags: usize,
    has_same_name_and_a_key: bool,
    percent_of_keys: usize,
    has_same_types: bool,
    has_same_name: bool,
}

impl Walker<'_, '_> {
    /// Pairs up what means the same, then what is most alike. `identity` gives the subschema by
    /// which an entry is recognized.
    pub fn matched(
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
}

/// The one value that a subschema allows.
pub fn only_value(graph: &Graph, id: Id) -> Option<&Value> {
    graph.conjunction(id).into_iter().find_map(|part| match graph[part].values.as_deref() {
        Some([only]) => Some(only),
        _ => None,
    })
}

impl<'g> Profile<'g> {
    fn of(graph: &'g Graph, id: Id) -> Self {
        let mut profile = Self {
            types: graph.possible_types(id, &mut Default::default()),
            constant: only_value(graph, id),
            tags: BTreeMap::new(),
            keys: BTreeSet::new(),
            name: graph.name_of(id),
        };
        for part in graph.conjunction(id) {
            profile.keys.extend(graph[part].named_keys());
            for (key, &member) in &graph[part].properties {
                profile.tags.extend(only_value(graph, member).map(|value| (key.as_str(), value)));
            }
        }
        profile
    }

    /// Absent if they cannot be the same branch. `is_single` is that each side has no other.
    fn likeness(&self, other: &Self, is_single: bool) -> Option<Likeness> {
        if !self.types.meets(other.types) || (self.constant != other.constant && !is_single) {
            return None;
        }
        let common_tags =
            self.tags.iter().filter_map(|(key, own)| Some(own == other.tags.get(key)?));
        let has_no_other_tag = common_tags.clone().all(|is_same| is_same);
        let common_keys = self.keys.intersection(&other.keys).count();
        let has_same_name = self.name.is_some() && self.name == other.name;
        let has_same_types = self.types == other.types;
        let is_related = if self.keys.is_empty() || other.keys.is_empty() {
            has_same_types || has_same_name || is_single
        } else if has_no_other_tag {
            common_keys > 0 || (has_same_name && has_same_types)
        } else {
            has_same_name || is_single
        };
        let all_keys = self.keys.len() + other.keys.len() - common_keys;
        is_related.then(|| Likeness {
            has_no_other_tag,
            same_tags: common_tags.filter(|is_same| *is_same).count(),
            has_same_name_and_a_key: has_same_name && common_keys > 0,
            percent_of_keys: 100 * common_keys / all_keys.max(1),
            has_same_types,
            has_same_name,
        })
    }
}

/// For each old branch, the position of its new one. `is_single` is that each side has only one in all.
fn counterparts([old, new]: &[Vec<Profile<'_>>; 2], is_single: bool) -> Vec<Option<usize>> {
    let mut candidates = Vec::new();
    for (from, own) in old.iter().enumerate() {
        for (to, other) in new.iter().enumerate() {
            candidates
                .extend(own.likeness(other, is_single).map(|found| (Reverse(found), from, to)));
        }
    }
    candidates.sort_unstable();
    let mut counterparts = vec![None; old.len()];
    let mut is_taken = vec![false; new.len()];
    for (_, from, to) in candidates {
        if counterparts[from].is_none() && !is_taken[to] {
            counterparts[from] = Some(to);
            is_taken[to] = true;
        }
    }
    counterparts
}
