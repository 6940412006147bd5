//! The `unique` and `references` of a config.

use super::{entry::selector_in, formula::Formula, selector::Selector};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Member, Node},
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
    /// Each selection that refers, with the one that it refers to.
    pub references: Vec<(usize, usize)>,
}

impl Relations {
    /// The pointers have their form already, which the config's schema sees to.
    pub(super) fn read(entries: &[Node<'_>], errors: &mut Vec<Finding>) -> Self {
        let names: Vec<&str> =
            entries.iter().map(|entry| entry.get("name").map_or("", Node::text)).collect();
        let mut relations = Self::default();
        for (position, entry) in entries.iter().enumerate() {
            for rule in entry.get("unique").into_iter().flat_map(Node::items) {
                relations.add_unique(rule, position, &names, errors);
            }
            for rule in entry.get("references").into_iter().flat_map(Node::members) {
                relations.add_reference(rule, position, &names, errors);
            }
        }
        relations
    }

    /// `names` are those of all entries, and empty for one that has none.
    fn add_unique(
        &mut self,
        rule: Node<'_>,
        entry: usize,
        names: &[&str],
        errors: &mut Vec<Finding>,
    ) {
        let name = names[entry];
        let selection = self.add(Selection {
            set: name.to_owned(),
            entries: if name.is_empty() { vec![entry] } else { entries_named(name, names) },
            at: match rule.kind() {
                Kind::String => Selector::new(rule.text(), rule.span()),
                _ => selector_in(rule),
            },
            by: Formula::read(rule.get("by"), errors),
            when: Formula::read(rule.get("when"), errors),
        });
        let is_within_file = rule.get("within").is_some_and(|within| within.text() == "file");
        let unique = Unique { selection, is_within_file };
        if !self.unique.contains(&unique) {
            self.unique.push(unique);
        }
    }

    fn add_reference(
        &mut self,
        rule: Member<'_>,
        entry: usize,
        names: &[&str],
        errors: &mut Vec<Finding>,
    ) {
        let (target, pointer) = rule.value.text().split_once('#').unwrap_or_default();
        let targets = entries_named(target, names);
        if targets.is_empty() {
            let help = wording::did_you_mean(target, names.iter().copied())
                .unwrap_or("give that entry a `name`".to_owned());
            let message = format!("no entry is named {}", wording::name(target));
            errors.push(Finding::new(Code::BadConfig, rule.value.span(), message).help(help));
        }
        let plain = |set: &str, entries, at| Selection {
            set: set.to_owned(),
            entries,
            at,
            by: None,
            when: None,
        };
        let source = plain(names[entry], vec![entry], Selector::new(rule.name(), rule.key.span()));
        let target = plain(target, targets, Selector::new(pointer, rule.value.span()));
        let reference = (self.add(source), self.add(target));
        self.references.push(reference);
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

fn entries_named(name: &str, names: &[&str]) -> Vec<usize> {
    (0..names.len()).filter(|&entry| !name.is_empty() && names[entry] == name).collect()
}
