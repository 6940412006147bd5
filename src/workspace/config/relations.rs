//! The `unique` and `references` of a config.

use super::{entry::selector_in, formula::Formula, selector::Selector};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node},
};

/// The values at one pointer in one set of files.
pub struct Selection {
    /// The set's name. Entries that share a name are one set.
    pub set: String,
    /// The places of those entries in the config.
    pub entries: Vec<usize>,
    pub at: Selector,
    /// What is compared, unless that is the value itself.
    pub by: Option<Formula>,
    pub when: Option<Formula>,
}

/// A selection whose values must differ.
#[derive(PartialEq)]
pub struct Unique {
    pub selection: usize,
    pub is_within_file: bool,
}

/// Rules name selections by their places in the list.
#[derive(Default)]
pub struct Relations {
    pub selections: Vec<Selection>,
    pub unique: Vec<Unique>,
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
        let plain = |set: &str, entries, at| Selection {
            set: set.to_owned(),
            entries,
            at,
            by: None,
            when: None,
        };
        let mut relations = Self::default();
        for (position, entry) in entries.iter().enumerate() {
            let name = names[position];
            let set = if name.is_empty() { vec![position] } else { named(name) };
            for rule in entry.get("unique").into_iter().flat_map(Node::items) {
                let at = if rule.kind() == Kind::String {
                    Selector::new(rule.text(), rule.span())
                } else {
                    selector_in(rule)
                };
                let (by, when) = (
                    Formula::read(rule.get("by"), errors),
                    Formula::read(rule.get("when"), errors),
                );
                let unique = Unique {
                    selection: relations.add(Selection {
                        by,
                        when,
                        ..plain(name, set.clone(), at)
                    }),
                    is_within_file: rule
                        .get("within")
                        .is_some_and(|within| within.text() == "file"),
                };
                if !relations.unique.contains(&unique) {
                    relations.unique.push(unique);
                }
            }
            for reference in entry.get("references").into_iter().flat_map(Node::members) {
                let (target, written) = reference.value.text().split_once('#').unwrap_or_default();
                if named(target).is_empty() {
                    let help = wording::did_you_mean(target, names.iter().copied())
                        .unwrap_or("give that entry a `name`".to_owned());
                    let message = format!("no entry is named {}", wording::name(target));
                    errors.push(
                        Finding::new(Code::BadConfig, reference.value.span(), message).help(help),
                    );
                }
                let source = relations.add(plain(
                    name,
                    vec![position],
                    Selector::new(reference.name(), reference.key.span()),
                ));
                let target = relations.add(plain(
                    target,
                    named(target),
                    Selector::new(written, reference.value.span()),
                ));
                relations.references.push((source, target));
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

    /// Gives the place of the selection, or of the same one if that is there already.
    fn add(&mut self, new: Selection) -> usize {
        let sources = |own: &Selection| {
            [&own.by, &own.when]
                .map(|formula| formula.as_ref().map(|formula| formula.source.clone()))
        };
        let is_same = |known: &Selection| {
            known.entries == new.entries
                && known.at.written == new.at.written
                && sources(known) == sources(&new)
        };
        self.selections.iter().position(is_same).unwrap_or_else(|| {
            self.selections.push(new);
            self.selections.len() - 1
        })
    }
}
