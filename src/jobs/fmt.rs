//! Formats files and makes their values canonical.

use std::path::PathBuf;

use super::rewrite::{Allowances, rewrite};
use crate::{
    analysis::Chunk,
    diagnostic::{Code, Diagnostic},
    disk::{Replacement, Spool},
    document::Format,
    emit::Patch,
    paths,
    workspace::{Change, Input, Outcome, Workspace},
};

/// What becomes of a file that is not formatted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Diff,
    Check,
    Write,
}

/// The job of `fmt`.
pub struct Fmt<'a> {
    pub workspace: &'a Workspace,
    pub allowances: Allowances,
}

/// What stands for standard input on standard output.
pub enum Printed {
    Formatted(Spool),
    /// It is not for `fmt`, and has not been read.
    Skipped,
    /// Some of it is no text. The outcome has an error for that, whatever the levels.
    Withheld,
}

/// How the rewriting of one file went.
struct Rewriting {
    outcome: Outcome,
    is_changed: bool,
    is_refused: bool,
    /// Why some of the file could not be read.
    unread: Vec<Diagnostic>,
}

impl Fmt<'_> {
    pub fn run(&self, arguments: &[PathBuf], mode: Mode) -> Outcome {
        self.workspace.run(arguments, |input, buffer, total| {
            if !self.skips(input, total) {
                total.merge(self.file(input, buffer, mode));
            }
        })
    }

    /// Formats standard input. What cannot be formatted comes back as it was.
    pub fn standard_input(&self) -> (Outcome, Printed) {
        let (mut outcome, mut inputs) = (Outcome::default(), Vec::new());
        outcome.fail(&self.workspace.discover(&["-".into()], |input| inputs.push(input)).failures);
        if !outcome.failures.is_empty() {
            return (outcome, Printed::Withheld);
        }
        let Some(input) = inputs.pop().filter(|input| !self.skips(input, &mut outcome)) else {
            return (outcome, Printed::Skipped);
        };
        let mut spool = Spool::default();
        let Rewriting { mut outcome, unread, .. } =
            self.rewrite_file(&input, &mut Vec::new(), false, |_, new| spool.push(new.as_bytes()));
        self.workspace.report_notices(&mut outcome);
        let printed = if unread.is_empty() { Printed::Formatted(spool) } else { Printed::Withheld };
        for reason in unread {
            outcome.report_unread(input.levels(), reason.fatal());
        }
        (outcome, printed)
    }

    fn skips(&self, input: &Input, outcome: &mut Outcome) -> bool {
        if self.workspace.format_of(input).can_be_formatted() {
            return false;
        }
        log::info!("{}: skipped, as `fmt` does not rewrite its format", input.name());
        outcome.skipped.push(input.name().into_owned());
        true
    }

    fn file(&self, input: &Input, buffer: &mut Vec<u8>, mode: Mode) -> Outcome {
        let is_lines = self.workspace.format_of(input) == Format::JsonLines;
        let mut replacement = (mode == Mode::Write).then(|| Replacement::of(&input.path));
        let mut patch = (mode == Mode::Diff).then(Patch::default);
        let rewriting = self.rewrite_file(input, buffer, mode == Mode::Diff, |old, new| {
            if let Some(replacement) = &mut replacement {
                replacement.push(new.as_bytes());
            }
            match (&mut patch, old) {
                (Some(patch), Some(old)) if is_lines => patch.compare_records(old, new),
                (Some(patch), Some(old)) if old != new => patch.compare(old, new),
                // A patch cannot say that a file changes its encoding.
                (Some(_), None) => patch = None,
                _ => {}
            }
        });
        let Rewriting { mut outcome, is_changed, is_refused, unread } = rewriting;
        for reason in unread {
            outcome.report_unread(input.levels(), reason);
        }
        if is_refused || !is_changed {
            return outcome;
        }
        let file = input.name().into_owned();
        match replacement.map(|replacement| replacement.commit(&file)) {
            Some(Ok(warning)) => outcome.report(input.levels(), warning),
            Some(Err(reason)) => {
                outcome.failures.push(*reason);
                return outcome;
            }
            None => outcome.report(input.levels(), [unformatted(&file)]),
        }
        outcome.changes.push(Change { file, patch: patch.map(|patch| finished(patch, input)) });
        outcome
    }

    /// Hands `take` the new text of each chunk; with `wants_old`, also the old one if that is UTF-8.
    fn rewrite_file(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        wants_old: bool,
        mut take: impl FnMut(Option<&str>, &str),
    ) -> Rewriting {
        let mut file = Rewriting {
            outcome: Outcome::of_one_file(),
            is_changed: false,
            is_refused: false,
            unread: Vec::new(),
        };
        let work = |chunk: Chunk<'_>| {
            let old = if wants_old { chunk.as_stored() } else { None };
            (old, rewrite(self.workspace, input, &chunk, self.allowances))
        };
        self.workspace.read(input, buffer, work, |read| match read {
            Ok((old, rewritten)) => {
                file.is_changed |= rewritten.is_changed;
                file.is_refused |= rewritten.is_refused;
                file.outcome.merge(rewritten.outcome);
                take(old.as_deref(), &rewritten.text);
            }
            Err(reason) => {
                file.is_refused = true;
                file.unread.push(*reason);
            }
        });
        file.outcome.without_schema = file.outcome.without_schema.min(1);
        file
    }
}

/// A patch is for the file that a link leads to.
fn finished(patch: Patch, input: &Input) -> String {
    let name = paths::shown(&input.path.canonicalize().unwrap_or(input.absolute.clone()));
    patch.finish(&format!("a/{name}"), &format!("b/{name}"))
}

fn unformatted(file: &str) -> Diagnostic {
    let diagnostic = Diagnostic::in_file(Code::Unformatted, file, "the file is not formatted");
    Diagnostic { fixable: true, ..diagnostic.help("run `jsonmodel fmt --write`") }
}
