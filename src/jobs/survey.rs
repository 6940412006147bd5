//! Tallies sample data, for a model to be inferred from.

use std::path::{Path, PathBuf};

use crate::{
    infer::{Origin, Tally},
    workspace::{Chunk, Input, Outcome, Workspace},
};

/// Whether a file's name says that it describes data, rather than holds it.
pub fn is_named_like_a_schema(path: &Path) -> bool {
    path.file_stem()
        .and_then(|stem| stem.to_str()?.rsplit('.').next())
        .is_some_and(|last| ["model", "schema"].contains(&last))
}

/// In order of their paths, so that the result does not depend on the file system.
pub fn sorted_inputs(
    workspace: &Workspace,
    arguments: &[PathBuf],
    outcome: &mut Outcome,
) -> Vec<Input> {
    let mut inputs = Vec::new();
    outcome.fail(&workspace.discover(arguments, |input| inputs.push(input)));
    inputs.sort_by(|a, b| a.path.cmp(&b.path));
    inputs
}

pub fn survey(workspace: &Workspace, arguments: &[PathBuf]) -> (Tally, Outcome) {
    let (mut samples, mut outcome, mut buffer) = (Tally::default(), Outcome::default(), Vec::new());
    let inputs = sorted_inputs(workspace, arguments, &mut outcome);
    for input in inputs
        .iter()
        .filter(|input| arguments.contains(&input.path) || !is_named_like_a_schema(&input.path))
    {
        outcome.files += 1;
        workspace.read(input, &mut buffer, tally, |read| match read {
            Ok((seen, part)) => {
                samples.merge(seen);
                outcome.merge(part);
            }
            Err(reason) => outcome.add_unread(*reason),
        });
    }
    (samples, outcome)
}

fn tally(chunk: Chunk<'_>) -> (Tally, Outcome) {
    let (mut seen, mut outcome, mut findings) =
        (Tally::default(), Outcome::default(), Vec::from_iter(chunk.notice()));
    let origin = if chunk.format.is_table() { Origin::Row } else { Origin::Document };
    chunk.each_document(|parsed| match parsed {
        Ok(document) => {
            outcome.documents += 1;
            findings.extend(document.repeated_key_findings());
            seen.add(document.without_repeated_keys().root(), origin);
        }
        Err(finding) => findings.push(*finding),
    });
    outcome.add(&chunk, findings);
    (seen, outcome)
}
