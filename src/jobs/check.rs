//! Lints and validates files.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    changed::Changed,
    fix::Fixer,
    output::{self, Mode, Output, Printed},
    relations, rewrite,
};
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
    pub fixing: Option<Fixing>,
}

/// How `--fix` works.
#[derive(Clone, Copy)]
pub struct Fixing {
    pub mode: Mode,
    pub allows_unsafe: bool,
}

impl Check<'_> {
    pub fn run(&self, arguments: &[PathBuf]) -> Outcome {
        let related = Mutex::new(Vec::new());
        let mut outcome = self.workspace.run(arguments, |input, buffer, outcome| {
            let Some(own) = self.file(input, buffer) else {
                return log::info!(
                    "{}: skipped, as nothing that it depends on has changed",
                    input.name()
                );
            };
            outcome.merge(own);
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

    /// Fixes standard input, for printing.
    pub fn standard_input(&self, fixing: Fixing) -> (Outcome, Printed) {
        output::print(self.workspace, |input, _| Some(self.fixed(input, &mut Vec::new(), fixing)))
    }

    /// Absent if what has changed does not concern the file.
    fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> Option<Outcome> {
        let is_concerned = |file: &Analyzed| {
            self.changed.as_ref().is_none_or(|changed| changed.concerns(input, &file.dependencies))
        };
        if let Some(fixing) = self.fixing {
            let output = self.fixed(input, buffer, fixing);
            return is_concerned(&output.analyzed).then(|| output.finish(input));
        }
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
        self.conclude(input, &mut file);
        is_concerned(&file).then_some(file.outcome)
    }

    fn fixed(&self, input: &Input, buffer: &mut Vec<u8>, fixing: Fixing) -> Output {
        let fixer = Fixer {
            input,
            allows_unsafe: fixing.allows_unsafe,
            check: &|chunk| self.chunk(input, chunk),
        };
        let mut output =
            Output::of(self.workspace, input, buffer, fixing.mode, |chunk| fixer.fix(chunk));
        // The fixes that are left would bring new errors.
        for diagnostic in output.analyzed.outcome.diagnostics_mut() {
            if diagnostic.fix.take_if(|fix| fix.is_safe || fixing.allows_unsafe).is_some() {
                diagnostic
                    .notes
                    .push("its fix was left out, as it would bring a new error".to_owned());
            }
        }
        self.conclude(input, &mut output.analyzed);
        output
    }

    /// What can be said only of a whole file.
    fn conclude(&self, input: &Input, file: &mut Analyzed) {
        if file.is_incomplete {
            // `fmt` leaves such a file alone, so it fixes nothing in it.
            for diagnostic in file.outcome.diagnostics_mut() {
                diagnostic.fixable = false;
            }
        }
        if self.require_schema && file.outcome.without_schema > 0 {
            let lack = Diagnostic::in_file(
                Code::NoSchema,
                &input.name(),
                "no schema applies to this file",
            );
            let help = "name one with `--schema`, a `[[files]]` entry in jsonmodel.toml, or a `$schema` key";
            file.outcome.report(input.levels(), [lack.help(help)]);
        }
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
