//! Tallies sample data for a model to be inferred from, and finds the samples that a model leaves out.

use std::path::{Path, PathBuf};

use crate::{
    analysis::{Binding, Chunk, Task, analyze},
    diagnostic::{Code, Diagnostic, Failure, Severity},
    document::{Format, Source},
    emit,
    infer::{Kinds, Origin, RecordKind, Tally},
    model, paths,
    schema::{Address, is_named_like_a_schema},
    workspace::{CONFIG_NAME, Input, Outcome, Workspace},
};

/// The sample files of a run, and what they hold.
pub struct Survey {
    pub inputs: Vec<Input>,
    pub kinds: Vec<RecordKind>,
    pub outcome: Outcome,
}

/// `output` is where the model will go, which must be none of the samples.
pub fn survey(workspace: &Workspace, arguments: &[PathBuf], output: Option<&Path>) -> Survey {
    let mut outcome = Outcome::default();
    let mut inputs = workspace.sorted_inputs(arguments, &mut outcome);
    inputs.retain(|input| {
        let is_data = arguments.contains(&input.path)
            || !(is_named_like_a_schema(&input.path) || input.path.ends_with(CONFIG_NAME));
        if !is_data {
            log::info!("{}: skipped, as it is named like a schema", input.name());
        }
        is_data
    });
    let mut kinds = Kinds::new(&inputs.iter().map(|input| &*input.absolute).collect::<Vec<_>>());
    let mut buffer = Vec::new();
    for input in &inputs {
        if let Some(output) = output
            && let Err(failure) =
                workspace.protect_sources(output, std::slice::from_ref(&input.path))
        {
            outcome.fail(&failure.0);
        }
        outcome.files += 1;
        let mut all = Tally::default();
        workspace.read(
            input,
            &mut buffer,
            |chunk| tally(input, &chunk),
            |read| match read {
                Ok((seen, part)) => {
                    all.merge(seen);
                    outcome.merge(part);
                }
                Err(reason) => outcome.report_unread(input.levels(), *reason),
            },
        );
        kinds.add(&input.absolute, all);
    }
    let kinds = kinds.finish(&paths::common_folder(arguments));
    Survey { inputs, kinds, outcome }
}

/// What `check` would say of the samples under a model, as warnings.
pub fn left_out(
    workspace: &Workspace,
    inputs: &[Input],
    model: &str,
) -> Result<Vec<Diagnostic>, Failure> {
    let Some(first) = inputs.first() else { return Ok(Vec::new()) };
    let source = Source::parse("the inferred model", model.as_bytes(), Format::Json)?;
    let address = Address::of_file("inferred.model.json".as_ref());
    let binding = Binding::Schema(first.settings.schemas.load_source(source, &address).schema?);
    let found = workspace.map(inputs, |_, input| {
        let check = |chunk: Chunk<'_>| {
            let summary =
                analyze(&chunk, &mut binding.clone(), &input.request(Task::Check), |_| {});
            let errors = chunk.locate(summary.findings).filter(|found| {
                found.severity == Severity::Error && found.code != Code::DuplicateKey
            });
            // The notes would point into a file that is not written yet.
            errors
                .map(|found| Diagnostic { severity: Severity::Warning, notes: Vec::new(), ..found })
                .collect::<Vec<_>>()
        };
        let mut found = Vec::new();
        workspace
            .read(input, &mut Vec::new(), check, |read| found.extend(read.unwrap_or_default()));
        found
    });
    Ok(found.concat())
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
