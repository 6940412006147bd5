//! Which branch of the old schema became which of the new one.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use serde_json::Value;

use crate::{
    document::Types,
    schema::{Graph, Id},
};

/// What a branch is recognized by.
pub struct Profile<'g> {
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

impl<'g> Profile<'g> {
    pub fn of(graph: &'g Graph, id: Id) -> Self {
        let only = |id| {
            graph.conjunction(id).into_iter().find_map(|part| match graph[part].values.as_deref() {
                Some([only]) => Some(only),
                _ => None,
            })
        };
        let mut profile = Self {
            types: graph.possible_types(id, &mut Default::default()),
            constant: only(id),
            tags: BTreeMap::new(),
            keys: BTreeSet::new(),
            name: graph.name_of(id),
        };
        for part in graph.conjunction(id) {
            profile.keys.extend(graph[part].named_keys());
            for (key, &member) in &graph[part].properties {
                profile.tags.extend(only(member).map(|value| (key.as_str(), value)));
            }
        }
        profile
    }

    /// Absent if they cannot be the same branch. `is_last` is that neither has another to pair with.
    fn likeness(&self, other: &Self, is_last: bool) -> Option<Likeness> {
        if !self.types.meets(other.types) || (self.constant != other.constant && !is_last) {
            return None;
        }
        let common_tags =
            self.tags.iter().filter_map(|(key, own)| Some(own == other.tags.get(key)?));
        let has_no_other_tag = common_tags.clone().all(|is_same| is_same);
        let common_keys = self.keys.intersection(&other.keys).count();
        let has_same_name = self.name.is_some() && self.name == other.name;
        let has_same_types = self.types == other.types;
        let is_related = if self.keys.is_empty() || other.keys.is_empty() {
            has_same_types || has_same_name || is_last
        } else if has_no_other_tag {
            common_keys > 0 || (has_same_name && has_same_types)
        } else {
            has_same_name || is_last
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
pub fn counterparts([old, new]: &[Vec<Profile<'_>>; 2], is_single: bool) -> Vec<Option<usize>> {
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
