//! Finds repeated ids and references that lead nowhere, in linear time.

use ahash::AHashMap;

use super::gather::{Gathered, Occurrence, Spot};
use crate::{
    diagnostic::{Code, Severity, wording},
    workspace::config::{Relations, Unique},
};

/// How many ids are compared in all to suggest the nearest.
const COMPARISONS: usize = 2_000_000;

/// A repeated id or a dangling reference, in words but not yet located.
pub struct BrokenRelation {
    pub code: Code,
    pub spot: Spot,
    pub other: Option<Spot>,
    pub message: String,
    pub help: String,
    pub severity: Severity,
}

/// A broken relation is reported if a file that the run named has a part in it, or if it leads
/// into one of the `shrunk` selections.
pub fn verify(
    relations: &Relations,
    files: &[Gathered],
    is_named: &[bool],
    shrunk: &[usize],
) -> Vec<BrokenRelation> {
    let mut verifier =
        Verifier { relations, files, is_named, comparisons: COMPARISONS, broken: Vec::new() };
    for &Unique { selection, is_within_file } in &relations.unique {
        if is_within_file {
            files.chunks(1).for_each(|file| verifier.unique(selection, file));
        } else {
            verifier.unique(selection, files);
        }
    }
    for &(source, target) in &relations.references {
        verifier.references(source, target, shrunk.contains(&target));
    }
    verifier.broken
}

struct Verifier<'a> {
    relations: &'a Relations,
    files: &'a [Gathered],
    is_named: &'a [bool],
    /// How many are left for suggestions.
    comparisons: usize,
    broken: Vec<BrokenRelation>,
}

impl<'a> Verifier<'a> {
    /// Each id's first place, in a file that was not named if there is one, so that the others are blamed.
    fn index(&self, selection: usize, files: &'a [Gathered]) -> AHashMap<&'a str, &'a Spot> {
        let mut first = AHashMap::with_capacity(occurrences(files, selection).count());
        for Occurrence { value, spot, .. } in occurrences(files, selection) {
            let known = first.entry(&**value).or_insert(spot);
            if self.is_named[known.file] && !self.is_named[spot.file] {
                *known = spot;
            }
        }
        first
    }

    fn unique(&mut self, selection: usize, files: &'a [Gathered]) {
        let (first, own) = (self.index(selection, files), &self.relations.selections[selection]);
        if first.len() == occurrences(files, selection).count() {
            return;
        }
        let written = own.by.as_ref().map_or(&own.at.written, |by| &by.source);
        for Occurrence { value, spot, .. } in occurrences(files, selection) {
            if self.is_named[spot.file] && first[&**value] != spot {
                self.broken.push(BrokenRelation {
                    code: Code::DuplicateId,
                    spot: *spot,
                    other: Some(*first[&**value]),
                    message: format!("duplicate id {}", shown(value)),
                    help: format!("`{written}` must be unique; change or remove one of them"),
                    severity: Severity::Error,
                });
            }
        }
    }

    fn references(&mut self, source: usize, target: usize, has_shrunk: bool) {
        let (mut is_target_named, mut is_in_doubt) = (has_shrunk, false);
        for (file, is_named) in self.files.iter().zip(self.is_named) {
            if file.selections.contains(&target) {
                if file.unread.is_some() && !file.is_unread_allowed {
                    return;
                }
                is_in_doubt |= file.is_unread_allowed;
                is_target_named |= is_named;
            }
        }
        let (ids, name) = (self.index(target, self.files), &self.relations.selections[target]);
        for Occurrence { value, spot, .. } in occurrences(self.files, source) {
            if !(is_target_named || self.is_named[spot.file]) || ids.contains_key(&**value) {
                continue;
            }
            let help = match self.nearest(value, &ids, target) {
                Some(id) => format!("did you mean {}?", shown(&id)),
                None if is_in_doubt => {
                    "it may be in a file of that entry that cannot be read".to_owned()
                }
                None => "add it there, or fix the reference".to_owned(),
            };
            let message = format!(
                "{} has no {} at `{}`",
                wording::name(&name.set),
                shown(value),
                name.at.written
            );
            self.broken.push(BrokenRelation {
                code: Code::DanglingReference,
                spot: *spot,
                other: None,
                message,
                help,
                severity: if is_in_doubt { Severity::Warning } else { Severity::Error },
            });
        }
    }

    fn nearest(
        &mut self,
        value: &str,
        ids: &AHashMap<&str, &Spot>,
        target: usize,
    ) -> Option<String> {
        for retyped in [format!("\"{value}\""), value.trim_matches('"').to_owned()] {
            if ids.contains_key(retyped.as_str()) {
                return Some(retyped);
            }
        }
        if value.len() <= 4 {
            return None;
        }
        self.comparisons = self.comparisons.checked_sub(ids.len())?;
        wording::nearest(value, occurrences(self.files, target).map(|own| &*own.value))
            .map(str::to_owned)
    }
}

fn occurrences(files: &[Gathered], selection: usize) -> impl Iterator<Item = &Occurrence> {
    files.iter().flat_map(move |file| file.occurrences(selection))
}

fn shown(identity: &str) -> String {
    wording::shorten(identity, 60)
}
