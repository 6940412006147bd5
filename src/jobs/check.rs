//! Lints and validates files.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use super::{changed::Changed, relations, rewrite};
use crate::{
    analysis::{Analysis, Binding, Chunk, Task},
    diagnostic::{Code, Diagnostic},
    document::Source,
    lint,
    schema::{Address, Draft},
    workspace::{Analyzed, Input, Outcome, Workspace},
};

/// The job of `check`.
pub struct Check<'a> {
    pub workspace: &'a Workspace,
    pub require_schema: bool,
    /// Report only on the files that this concerns.
    pub changed: Option<Changed>,
}

impl Check<'_> {
    pub fn run(&self, arguments: &[PathBuf]) -> Outcome {
        let related = Mutex::new(Vec::new());
        let mut outcome = self.workspace.run(arguments, |input, buffer, outcome| {
            let checked = self.file(input, buffer);
            if let Some(changed) = &self.changed
                && !changed.concerns(input, &checked.dependencies)
            {
                log::info!("{}: skipped, as nothing that it depends on has changed", input.name());
                return;
            }
            outcome.merge(checked.outcome);
            if !input.selections().is_empty() {
                related.lock().unwrap_or_else(PoisonError::into_inner).push(input.clone());
            }
        });
        let related = related.into_inner().unwrap_or_else(PoisonError::into_inner);
        let deleted = self.changed.iter().flat_map(Changed::deleted);
        let deleted = deleted.filter_map(|path| self.workspace.named(path).ok()).collect();
        outcome.merge(relations::check(self.workspace, related, deleted));
        outcome
    }

    fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> Analyzed {
        let mut file = Analyzed { outcome: Outcome::of_one_file(), ..Analyzed::default() };
        self.workspace.read(
            input,
            buffer,
            |chunk| self.chunk(input, &chunk),
            |read| match read {
                Ok(chunk) => file.merge(chunk),
                Err(reason) => {
                    file.is_incomplete = true;
                    file.outcome.report_unread(input.levels(), *reason);
                }
            },
        );
        let outcome = &mut file.outcome;
        if file.is_incomplete {
            // `fmt` leaves such a file alone, so it fixes nothing in it.
            for diagnostic in outcome.diagnostics_mut() {
                diagnostic.fixable = false;
            }
        }
        if self.require_schema && outcome.without_schema > 0 {
            let lack = Diagnostic::in_file(Code::NoSchema, &input.name(), "no schema applies to this file")
                .help("name one with `--schema`, a `[[files]]` entry in jsonmodel.toml, or a `$schema` key");
            outcome.report(input.levels(), [lack]);
        }
        file
    }

    fn chunk(&self, input: &Input, chunk: &Chunk<'_>) -> Analyzed {
        let mut besides = Analyzed::default();
        let mut analyzed =
            self.workspace.analyze(input, chunk, &input.request(Task::Check), |analysis| {
                let Ok(analysis) = analysis else { return };
                besides.is_incomplete |= rewrite::would_refuse(analysis, input);
                if matches!(analysis.binding, Binding::Model) {
                    compile_model(analysis, input, &mut besides);
                } else if analysis.findings.is_empty()
                    && input.settings.schema.is_none()
                    && !chunk.format.has_records()
                {
                    lint_if_schema(analysis, input, &mut besides);
                }
            });
        analyzed.merge(besides);
        analyzed
    }
}

fn compile_model(analysis: &Analysis<'_>, input: &Input, analyzed: &mut Analyzed) {
    let source = Source::of(&input.name(), analysis.parsed);
    let lookup = input.project.schemas.load_source(source, &own_address(input));
    analyzed.depend_on(lookup.dependencies);
    if let Err(failure) = lookup.schema {
        analyzed.outcome.report(input.levels(), failure.0);
    }
}

/// A document is a schema if it names a meta-schema.
fn lint_if_schema(analysis: &Analysis<'_>, input: &Input, analyzed: &mut Analyzed) {
    let Some((written, _)) = analysis.parsed.own_schema() else { return };
    if Draft::from_uri(written).is_none() {
        return;
    }
    let draft = Draft::named_by(written).unwrap_or(input.project.schemas.settings.draft);
    let source = Source::of(&input.name(), analysis.parsed);
    let settings = input.project.schemas.settings.recording();
    analyzed
        .outcome
        .report(input.levels(), lint::lint(&source, &own_address(input), draft, &settings));
    analyzed.depend_on(Arc::new(settings.disk.dependencies()));
}

fn own_address(input: &Input) -> Address {
    Address::of_file(&input.absolute).in_role(input.settings.role.as_deref())
}
