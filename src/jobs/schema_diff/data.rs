//! Finds, for each document of `--data`, the two versions of the schema that it has.

use std::sync::{Mutex, PoisonError};

use ahash::AHashMap;
use percent_encoding::percent_decode_str;

use super::{Diff, Policy, SchemaDiff, files::FilePair};
use crate::{
    analysis::Binding,
    compare::Direction,
    diagnostic::Level,
    jobs::impact::{Judge, impact},
    schema::Address,
};

impl SchemaDiff {
    pub(super) fn judge_data(&self, diff: &mut Diff) {
        let Some(first) = diff.files.first() else { return };
        let workspace = &first.sides.workspaces[1];
        let known = Mutex::new(AHashMap::new());
        let by_address = |address: Option<Address>| {
            let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
            let judge = |own: &Option<Address>| judge_for(&diff.files, own.as_ref());
            known.entry(address).or_insert_with_key(judge).clone()
        };
        let found = match (diff.pairs.as_slice(), diff.is_several) {
            ([only], false) => {
                let schemas =
                    only.schemas.clone().map(|own| own.map_or(Binding::Nothing, Binding::Schema));
                let judge = Judge { name: only.name.clone(), schemas };
                impact(workspace, &self.data, &|address| match address {
                    Some(address) if names_a_part(&address, first) => by_address(Some(address)),
                    _ => Some(judge.clone()),
                })
            }
            _ => impact(workspace, &self.data, &by_address),
        };
        for pair in &mut diff.pairs {
            if let Some(document) = found.witness_against(&pair.name) {
                pair.comparison.break_backward(document);
            }
        }
        diff.fails_on_data = found.broken > 0
            && self.policy != Policy::None
            && self.policy.directions().contains(&Direction::Backward)
            && diff.files.iter().all(|files| files.level == Level::Error);
        diff.impact = Some(found);
    }
}

/// Whether a document has a part or a role of files that the command line names as wholes.
fn names_a_part(address: &Address, files: &FilePair) -> bool {
    let is_whole = |address: &Address| address.fragment.is_empty() && address.role.is_none();
    !is_whole(address) && files.addresses.iter().all(is_whole) && is_named_by(files, address)
}

fn is_named_by(files: &FilePair, address: &Address) -> bool {
    files.wholes.iter().flatten().any(|own| own.schema.is_named_by(address))
}

/// A document that names no schema gets the one that a single file stands for, if there is one.
fn judge_for(all: &[FilePair], address: Option<&Address>) -> Option<Judge> {
    let (files, fragment) = match (address, all) {
        (Some(address), _) => {
            (all.iter().find(|files| is_named_by(files, address))?, address.fragment.as_str())
        }
        (None, [only]) => (only, ""),
        (None, _) => return None,
    };
    let old = &files.wholes[0].as_ref()?.schema;
    let decoded = percent_decode_str(fragment).decode_utf8_lossy();
    // The place of a CRD's version may differ between the files, and its name does not.
    let collections = files
        .wholes
        .iter()
        .rev()
        .flatten()
        .filter_map(|own| own.schema.files()[0].collection.as_ref());
    let member = collections.filter_map(|own| own.named_by(&decoded)).next();
    if fragment.is_empty() && member.is_none() && old.collection().is_some() {
        return None;
    }
    let fragment = member.map_or(fragment.to_owned(), |member| member.name.replace('%', "%25"));
    let role = address.and_then(|address| address.role.as_deref());
    let before = Binding::Schema(files.load(0, &fragment, role).ok()?);
    let now = files.load(1, &fragment, role).map_or(Binding::Unavailable, Binding::Schema);
    let part = member.map_or(&*decoded, |member| &member.name);
    // In another role than the one compared, a document is no witness against the pair.
    let is_compared = role.is_none() || files.addresses[1].role.is_some();
    let name = if is_compared { files.name_of(part) } else { String::new() };
    Some(Judge { name, schemas: [before, now] })
}
