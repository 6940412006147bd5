//! Finds repeated ids and references that lead nowhere, in linear time.

use ahash::AHashMap;

use super::gather::{Gathered, Occurrence, Spot};
use crate::{
    diagnostic::{Code, wording},
    workspace::Relations,
};

/// How many ids are compared in all to suggest the nearest.
const COMPARISONS: usize = 2_000_000;

pub struct BrokenRelation {
    pub code: Code,
    pub spot: Spot,
    pub other: Option<Spot>,
    pub message: String,
    pub help: String,
}

/// A broken relation is reported if one of the files that the run named has a part in it.
pub fn verify(relations: &Relations, files: &[Gathered], is_named: &[bool]) -> Vec<BrokenRelation> {
    let of = |selection: usize| {
        files
            .iter()
            .flat_map(|file| &file.occurrences)
            .filter(move |own| own.selection == selection)
    };
    // An id's first place, in a file that was not named if there is one, so that the others are blamed.
    let index = |selection| {
        let mut first: AHashMap<&str, Spot> = AHashMap::new();
        for Occurrence { value, spot, .. } in of(selection) {
            first
                .entry(value)
                .and_modify(|known| {
                    if is_named[known.file] && !is_named[spot.file] {
                        *known = *spot
                    }
                })
                .or_insert(*spot);
        }
        first
    };
    let mut broken = Vec::new();
    for &selection in &relations.unique {
        let first = index(selection);
        for Occurrence { value, spot, .. } in
            of(selection).filter(|own| is_named[own.spot.file] && first[&*own.value] != own.spot)
        {
            let help = format!(
                "`{}` must be unique; change or remove one of them",
                relations.selections[selection].written
            );
            broken.push(BrokenRelation {
                code: Code::DuplicateId,
                spot: *spot,
                other: Some(first[&**value]),
                message: format!("duplicate id {}", shown(value)),
                help,
            });
        }
    }
    let mut comparisons = COMPARISONS;
    for &(source, target) in &relations.references {
        let holders =
            || files.iter().zip(is_named).filter(|(file, _)| file.selections.contains(&target));
        if holders().any(|(file, _)| file.unread.is_some()) {
            continue;
        }
        let (ids, is_target_named, name) = (
            index(target),
            holders().any(|(_, is_named)| *is_named),
            &relations.selections[target],
        );
        for Occurrence { value, spot, .. } in of(source).filter(|own| {
            (is_target_named || is_named[own.spot.file]) && !ids.contains_key(&*own.value)
        }) {
            let affordable = comparisons.checked_sub(ids.len()).inspect(|left| comparisons = *left);
            let retyped = [format!("\"{value}\""), value.trim_matches('"').to_owned()]
                .into_iter()
                .find(|other| ids.contains_key(other.as_str()));
            let nearest = retyped.as_deref().or_else(|| {
                affordable
                    .and_then(|_| wording::nearest(value, of(target).map(|own| &*own.value)))
                    .filter(|_| value.len() > 4)
            });
            let help = nearest.map_or("add it there, or fix the reference".to_owned(), |id| {
                format!("did you mean {}?", shown(id))
            });
            let message = format!(
                "{} has no {} at `{}`",
                wording::name(&name.set),
                shown(value),
                name.written
            );
            broken.push(BrokenRelation {
                code: Code::DanglingReference,
                spot: *spot,
                other: None,
                message,
                help,
            });
        }
    }
    broken
}

fn shown(identity: &str) -> String {
    wording::shorten(identity, 60)
}
