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
        let judge_of = |address: Option<&Address>| {
            let ([only], false) = (diff.pairs.as_slice(), diff.is_several) else {
                return judge_for(&diff.files, address);
            };
            if address.is_some_and(|address| names_a_part(address, first)) {
                return judge_for(&diff.files, address);
            }
            address.and_then(|address| referring_judge(address, first)).or_else(|| {
                let schemas =
                    only.schemas.clone().map(|own| own.map_or(Binding::Nothing, Binding::Schema));
                Some(Judge { name: only.name.clone(), schemas })
            })
        };
        let known = Mutex::new(AHashMap::new());
        let found = impact(workspace, &self.data, &|address| {
            let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
            known.entry(address).or_insert_with_key(|own| judge_of(own.as_ref())).clone()
        });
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

/// The judge of a document whose own schema refers to the one file that is compared with git.
fn referring_judge(address: &Address, files: &FilePair) -> Option<Judge> {
    if files.sides.revision.is_none() || address.path().is_none() || is_named_by(files, address) {
        return None;
    }
    let [old, new] = files.sides.workspaces.each_ref().map(|side| side.schema(address).ok());
    let (old, new) = (old?, new?);
    let mut parts = old.schema.files().iter().chain(new.schema.files());
    let refers = parts.any(|file| file.uri == files.addresses[1].uri);
    refers.then(|| Judge { name: String::new(), schemas: [old, new].map(Binding::Schema) })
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
