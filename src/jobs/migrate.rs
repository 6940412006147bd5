//! Applies the steps of a migration to every file, and writes all of them or none.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use super::{
    output::{self, Mode, Output, Printed, Rewritten},
    schema_like::looks_like_a_schema,
    whole_run::{BaselineChoice, WholeRun},
};
use crate::{
    analysis::{Binding, Chunk, Task},
    diagnostic::{Code, Diagnostic},
    disk::{self, Prepared},
    document, edit,
    migration::{Migration, Step},
    model,
    rules::Rules,
    schema::{Draft, is_named_like_a_schema},
    workspace::{Change, Input, Outcome, Workspace},
};

/// The job of `migrate`.
pub struct Migrate<'a> {
    pub workspace: &'a Workspace,
    pub steps: &'a [Step],
    pub rules: Rules<'a>,
}

/// What came of a migration.
pub struct Migrated {
    /// Its changes are those that were written, or in a patch those that would be.
    pub outcome: Outcome,
    /// The files that are still to be migrated, after a write failed that was not the first.
    pub left: Vec<String>,
}

/// A file whose new contents wait for all the others.
struct Waiting {
    input: Input,
    contents: Prepared,
}

impl Migrate<'_> {
    pub fn run(&self, arguments: &[PathBuf], mode: Mode) -> Migrated {
        let waiting = Mutex::new(Vec::new());
        let mut outcome = self.workspace.run(arguments, |input, buffer, total| {
            let is_named = arguments.contains(&input.path);
            if input.is_opaque() || (!is_named && self.is_no_data(input)) {
                return log::info!("{}: skipped, as it holds no data", input.name());
            }
            let (outcome, contents) = self.output(input, buffer, mode).prepare(input);
            total.merge(outcome);
            let own = contents.map(|contents| Waiting { input: input.clone(), contents });
            waiting.lock().unwrap_or_else(PoisonError::into_inner).extend(own);
        });
        self.excuse_known_errors(&mut outcome);
        let mut waiting = waiting.into_inner().unwrap_or_else(PoisonError::into_inner);
        waiting.sort_by(|a, b| a.input.path.cmp(&b.input.path));
        for file in &waiting {
            outcome.failures.extend(file.contents.check(&file.input.name()).err().map(|own| *own));
        }
        if !outcome.is_sound() {
            outcome.changes.clear();
            return Migrated { outcome, left: Vec::new() };
        }
        disk::without_interruption(|| write_all(waiting, outcome))
    }

    /// Migrates standard input, for printing.
    pub fn standard_input(&self) -> (Outcome, Printed) {
        let (outcome, text) = output::print(self.workspace, |input, _| {
            Some(self.output(input, &mut Vec::new(), Mode::Print))
        });
        if outcome.is_sound() { (outcome, text) } else { (outcome, Printed::Withheld) }
    }

    /// What a baseline lists does not hold up a migration, unless it keeps a file from having one.
    fn excuse_known_errors(&self, outcome: &mut Outcome) {
        let fatal = outcome.take(|found| found.is_fatal);
        let whole = WholeRun { workspace: self.workspace, folders: Vec::new(), inputs: &[] };
        if let Err(failure) = whole.apply_baselines(&BaselineChoice::default(), outcome) {
            outcome.fail(&failure.0);
        }
        outcome.report(&Default::default(), fatal);
    }

    /// A walk comes upon schemas, models and the baseline too.
    fn is_no_data(&self, input: &Input) -> bool {
        let settings = &input.settings;
        let is_of_schema = settings.schema.as_ref().is_some_and(|assigned| {
            assigned.lookup(&settings.schemas).dependencies.contains(&input.absolute)
        });
        if is_of_schema || input.project.config.baseline.as_ref() == Some(&input.absolute) {
            return true;
        }
        if self.workspace.format_of(input).has_records() {
            return false;
        }
        let describes_data = |chunk: Chunk<'_>| {
            document::read(chunk.text, chunk.format).is_ok_and(|document| {
                model::is_model(chunk.name, document.root())
                    || document.own_schema().is_some_and(|(own, _)| Draft::from_uri(own).is_some())
                    || (is_named_like_a_schema(&input.path) && looks_like_a_schema(document.root()))
            })
        };
        self.workspace.read_alone(input, describes_data) == Ok(true)
    }

    fn output(&self, input: &Input, buffer: &mut Vec<u8>, mode: Mode) -> Output {
        let mut output =
            Output::of(self.workspace, input, buffer, mode, |chunk| self.chunk(input, chunk));
        // A file that is left behind must stop the run, whatever the levels.
        if output.analyzed.is_incomplete && output.analyzed.outcome.is_sound() {
            let reason = Diagnostic::in_file(
                Code::FailedStep,
                &input.name(),
                "the file cannot be read in full",
            );
            output
                .analyzed
                .outcome
                .report(input.levels(), [reason.help("`jsonmodel check` says why").fatal()]);
        }
        output
    }

    fn chunk(&self, input: &Input, chunk: &Chunk<'_>) -> Rewritten {
        let rules = self.rules.for_file(input);
        let migration = Migration { steps: self.steps, rules: &rules };
        let (mut edits, mut binding, mut is_readable) = (Vec::new(), Binding::Nothing, true);
        let request = input.request(Task::Read);
        let mut analyzed =
            self.workspace.analyze(input, chunk, &request, |analysis| match analysis {
                Ok(analysis) if matches!(analysis.binding, Binding::Unavailable) => {
                    is_readable = false
                }
                Ok(analysis) if analysis.parsed.has_repeated_keys() => {
                    analysis.findings.iter_mut().for_each(|finding| finding.is_fatal = true);
                    is_readable = false;
                }
                Ok(analysis) if chunk.table.is_some() => {
                    // Its cells are validated when they are in their new columns.
                    analysis.findings.clear();
                    binding = analysis.binding.clone();
                }
                Ok(analysis) => edits.extend(migration.edits(analysis, chunk)),
                Err(error) => (error.is_fatal, is_readable) = (true, false),
            });
        let mut text = edit::apply_all(chunk.text, &edits);
        if chunk.table.is_some() && is_readable {
            let (migrated, findings) = migration.table(chunk, &binding);
            analyzed.outcome.report(input.levels(), chunk.locate(findings));
            text = migrated;
        }
        analyzed.is_incomplete |= !is_readable || text.is_none();
        let is_refused = analyzed.is_incomplete;
        let text = text.unwrap_or_else(|| chunk.text.to_owned());
        Rewritten { analyzed, text, keeps_encoding: true, is_refused }
    }
}

/// Stops at the first file that cannot be replaced.
fn write_all(waiting: Vec<Waiting>, mut outcome: Outcome) -> Migrated {
    let mut left = Vec::new();
    for Waiting { input, contents } in waiting {
        let file = input.name().into_owned();
        if !left.is_empty() {
            left.push(file);
            continue;
        }
        match contents.commit(&file) {
            Ok(warning) => {
                outcome.report(input.levels(), warning);
                outcome.changes.push(Change { file, patch: None });
            }
            Err(reason) => {
                outcome.failures.push(*reason);
                left.push(file);
            }
        }
    }
    if outcome.changes.is_empty() {
        left.clear();
    }
    Migrated { outcome, left }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::{disk::Replacement, workspace::Options};

    #[test]
    fn a_write_that_fails_midway_names_the_files_on_each_side() {
        let (folder, workspace) =
            (tempfile::tempdir().unwrap(), Workspace::new(Options::default()));
        let paths = ["a.json", "b.json", "c.json"].map(|name| folder.path().join(name));
        let waiting = paths.each_ref().map(|path| {
            fs::write(path, "old").unwrap();
            let mut replacement = Replacement::of(path);
            replacement.push(b"new");
            Waiting {
                input: workspace.named(path).unwrap(),
                contents: replacement.prepare("").unwrap(),
            }
        });
        let names = waiting.each_ref().map(|file| file.input.name().into_owned());
        fs::write(&paths[1], "another's").unwrap();
        let Migrated { outcome, left } = write_all(waiting.into(), Outcome::default());
        assert!(outcome.changes.iter().map(|change| &change.file).eq(&names[..1]));
        assert_eq!(left, names[1..]);
        assert_eq!(
            paths.map(|path| fs::read_to_string(path).unwrap()),
            ["new", "another's", "old"]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
