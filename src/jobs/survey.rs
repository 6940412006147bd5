//! Tallies sample data, for a model to be inferred from.

use std::path::{Path, PathBuf};

use crate::{
    analysis::{Binding, Chunk, Task, analyze},
    diagnostic::Failure,
    document::{Format, Source},
    emit,
    infer::{Origin, Tally},
    model,
    workspace::{Input, Outcome, Workspace},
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
    outcome.fail(&workspace.discover(arguments, |input| inputs.push(input)).failures);
    inputs.sort_by(|a, b| a.path.cmp(&b.path));
    inputs
}

/// `output` is where the model will go, which must be none of the samples.
pub fn survey(
    workspace: &Workspace,
    arguments: &[PathBuf],
    output: Option<&Path>,
) -> (Tally, Outcome) {
    let (mut samples, mut outcome, mut buffer) = (Tally::default(), Outcome::default(), Vec::new());
    let inputs = sorted_inputs(workspace, arguments, &mut outcome);
    for input in &inputs {
        if is_named_like_a_schema(&input.path) && !arguments.contains(&input.path) {
            log::info!("{}: skipped, as it is named like a schema", input.name());
            continue;
        }
        if let Some(output) = output
            && let Err(failure) =
                workspace.protect_sources(output, std::slice::from_ref(&input.path))
        {
            outcome.fail(&failure.0);
        }
        outcome.files += 1;
        workspace.read(
            input,
            &mut buffer,
            |chunk| tally(input, &chunk),
            |read| match read {
                Ok((seen, part)) => {
                    samples.merge(seen);
                    outcome.merge(part);
                }
                Err(reason) => outcome.report_unread(input.levels(), *reason),
            },
        );
    }
    (samples, outcome)
}

fn tally(input: &Input, chunk: &Chunk<'_>) -> (Tally, Outcome) {
    let (mut seen, mut outcome) = (Tally::default(), Outcome::default());
    let origin = chunk.table.map_or(Origin::Document, |table| Origin::Row { table, header: "" });
    let summary = analyze(chunk, &mut Binding::Nothing, &input.request(Task::Read), |analysis| {
        if let Ok(analysis) = analysis {
            outcome.documents += 1;
            seen.add(analysis.root(), origin);
        }
    });
    outcome.report(input.levels(), chunk.locate(summary.findings));
    (seen, outcome)
}

/// The JSON Schema of an inferred model, which imports nothing.
pub fn as_schema(model: &str) -> Result<String, Failure> {
    let source = Source::parse("", model.as_bytes(), Format::Json)?;
    let import = |_: &str| Err(Failure::default());
    let compiled =
        model::compile("urn:jsonmodel:inferred", source, "", model::DEFAULT_ROLE, &import);
    Ok(emit::json::of_value(&compiled.schema.value))
}
