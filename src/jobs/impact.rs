//! Finds the documents that an old schema accepts and a new one rejects.

use std::{path::PathBuf, sync::Mutex};

use serde_json::Value;

use super::subject::Subject;
use crate::{
    canonical::Rulebook,
    workspace::{Outcome, Piece, Workspace},
};

pub struct Impact {
    pub outcome: Outcome,
    /// The smallest of the documents that break.
    pub witness: Option<Value>,
    pub broken: usize,
    /// Documents that cannot be read, or that the old schema rejects too.
    pub invalid_before: usize,
}

pub fn impact(
    workspace: &Workspace,
    arguments: &[PathBuf],
    old: &Rulebook,
    new: &Rulebook,
) -> Impact {
    let tally = Mutex::new((None::<(usize, String)>, 0, 0));
    let tally_of = || tally.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let work = |piece: Piece<'_>| {
        let (mut outcome, mut findings) = (Outcome::default(), Vec::new());
        piece.each_document(|parsed| {
            outcome.documents += 1;
            let document = parsed.ok().map(|document| document.without_repeated_keys());
            // A document's `$schema` names one of the two, and is then no data for either.
            let subjects = document.iter().flat_map(|document| {
                [old, new].map(|rulebook| Subject::new(document, rulebook, piece.input.folder()))
            });
            let bare = subjects.min_by_key(|subject| subject.root().len());
            let root = bare.as_ref().map(Subject::root);
            let typed = [old, new].map(|rulebook| piece.typed(root?, &rulebook.schema));
            let [before, after] =
                [0, 1].map(|side| typed[side].as_ref().map(|row| row.document.root()).or(root));
            let Some(root) =
                after.filter(|_| before.is_some_and(|before| old.schema.accepts(before)))
            else {
                tally_of().2 += 1;
                return;
            };
            let mistakes = crate::validate::validate(root, &new.schema);
            if !mistakes.is_empty() {
                let (text, mut tally) = (root.to_value().to_string(), tally_of());
                (tally.0, tally.1) =
                    (tally.0.take().into_iter().chain([(text.len(), text)]).min(), tally.1 + 1);
                findings.extend(mistakes);
            }
        });
        outcome.add(&piece, findings);
        outcome
    };
    let outcome = workspace.run(arguments, |input, buffer, total| {
        total.files += 1;
        workspace.read(input, buffer, work, |read| match read {
            Ok(part) => total.absorb(part),
            Err(reason) if reason.code == crate::diagnostic::Code::Io => {
                total.failures.push(*reason)
            }
            Err(_) => tally_of().2 += 1,
        });
    });
    let (smallest, broken, invalid_before) = std::mem::take(&mut *tally_of());
    Impact {
        outcome,
        witness: smallest.and_then(|(_, text)| serde_json::from_str(&text).ok()),
        broken,
        invalid_before,
    }
}
