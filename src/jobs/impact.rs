//! Finds the documents that an old schema accepts and a new one rejects.

use std::{path::PathBuf, sync::Mutex};

use serde_json::Value;

use super::instance::Instance;
use crate::{
    canonical::LoadedSchema,
    workspace::{Chunk, Outcome, Workspace},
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
    old: &LoadedSchema,
    new: &LoadedSchema,
) -> Impact {
    let tally = Mutex::new((None::<(usize, String)>, 0, 0));
    let tally_of = || tally.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let work = |chunk: Chunk<'_>| {
        let (mut outcome, mut findings) = (Outcome::default(), Vec::new());
        chunk.each_document(|parsed| {
            outcome.documents += 1;
            let document = parsed.ok().map(|document| document.without_repeated_keys());
            // A document's `$schema` names one of the two, and is then no data for either.
            let instances = document.iter().flat_map(|document| {
                [old, new].map(|loaded| Instance::new(document, loaded, chunk.input.folder()))
            });
            let bare = instances.min_by_key(|instance| instance.root().len());
            let root = bare.as_ref().map(Instance::root);
            let typed = [old, new].map(|loaded| chunk.typed(root?, &loaded.schema));
            let [before, after] =
                [0, 1].map(|side| typed[side].as_ref().map(|row| row.document.root()).or(root));
            let Some(root) =
                after.filter(|_| before.is_some_and(|before| old.schema.accepts(before)))
            else {
                tally_of().2 += 1;
                return;
            };
            let errors = crate::validate::validate(root, &new.schema);
            if !errors.is_empty() {
                let (text, mut tally) = (root.to_value().to_string(), tally_of());
                (tally.0, tally.1) =
                    (tally.0.take().into_iter().chain([(text.len(), text)]).min(), tally.1 + 1);
                findings.extend(errors);
            }
        });
        outcome.add(&chunk, findings);
        outcome
    };
    let outcome = workspace.run(arguments, |input, buffer, total| {
        total.files += 1;
        workspace.read(input, buffer, work, |read| match read {
            Ok(part) => total.merge(part),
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
