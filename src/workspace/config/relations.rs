//! The `unique` and `references` of a config.

use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Node, pointer},
};

/// The values at one pointer in one set of files.
#[derive(PartialEq)]
pub struct Selection {
    /// The set's name. Entries that share a name are one set.
    pub set: String,
    /// The places of those entries in the config.
    pub entries: Vec<usize>,
    pub written: String,
    pub way: Vec<String>,
}

/// Rules name selections by their places in the list.
#[derive(Default)]
pub struct Relations {
    pub selections: Vec<Selection>,
    pub unique: Vec<usize>,
    pub references: Vec<(usize, usize)>,
}

impl Relations {
    /// The pointers have their form already, which the config's schema sees to.
    pub(super) fn read(entries: &[Node<'_>], errors: &mut Vec<Finding>) -> Self {
        let names: Vec<&str> =
            entries.iter().map(|entry| entry.get("name").map_or("", Node::text)).collect();
        let named = |name: &str| {
            (0..names.len())
                .filter(|&entry| !name.is_empty() && names[entry] == name)
                .collect::<Vec<_>>()
        };
        let mut relations = Self::default();
        for (position, entry) in entries.iter().enumerate() {
            let set =
                if names[position].is_empty() { vec![position] } else { named(names[position]) };
            for written in entry.get("unique").into_iter().flat_map(Node::items) {
                let selection = relations.select(names[position], set.clone(), written.text());
                relations
                    .unique
                    .extend((!relations.unique.contains(&selection)).then_some(selection));
            }
            for reference in entry.get("references").into_iter().flat_map(Node::members) {
                let (name, written) = reference.value.text().split_once('#').unwrap_or_default();
                if named(name).is_empty() {
                    let help = wording::did_you_mean(name, names.iter().copied())
                        .unwrap_or("give that entry a `name`".to_owned());
                    errors.push(
                        Finding::new(
                            Code::BadConfig,
                            reference.value.span(),
                            format!("no entry is named {}", wording::name(name)),
                        )
                        .help(help),
                    );
                }
                let pair = (
                    relations.select(names[position], vec![position], reference.name()),
                    relations.select(name, named(name), written),
                );
                relations.references.push(pair);
            }
        }
        relations
    }

    /// The selections that take a file which these entries include.
    pub fn selections_for(&self, entries: &[usize]) -> Vec<usize> {
        let takes =
            |selection: &Selection| selection.entries.iter().any(|entry| entries.contains(entry));
        (0..self.selections.len()).filter(|&selection| takes(&self.selections[selection])).collect()
    }

    fn select(&mut self, set: &str, entries: Vec<usize>, written: &str) -> usize {
        let selection = Selection {
            set: set.to_owned(),
            entries,
            written: written.to_owned(),
            way: pointer::segments(written).map(String::from).collect(),
        };
        self.selections.iter().position(|known| *known == selection).unwrap_or_else(|| {
            self.selections.push(selection);
            self.selections.len() - 1
        })
    }
}
