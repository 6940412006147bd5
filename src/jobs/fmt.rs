//! Formats files and makes their values canonical.

use std::path::PathBuf;

use super::{
    keep::rewrite_in_place,
    output::{self, Mode, Output, Printed},
    rewrite::{Allowances, rewrite},
};
use crate::{
    diagnostic::{Code, Diagnostic},
    rules::Rules,
    workspace::{Input, Outcome, Workspace},
};

/// The job of `fmt`.
pub struct Fmt<'a> {
    pub workspace: &'a Workspace,
    pub allowances: Allowances,
    pub rules: Rules<'a>,
}

impl Fmt<'_> {
    pub fn run(&self, arguments: &[PathBuf], mode: Mode) -> Outcome {
        self.workspace.run(arguments, |input, buffer, total| {
            let Some(output) = self.output(input, buffer, mode, total) else { return };
            let mut outcome = output.finish(input);
            if mode != Mode::Write && !outcome.changes.is_empty() {
                outcome.report(input.levels(), [unformatted(&input.name())]);
            }
            total.merge(outcome);
        })
    }

    /// Formats standard input. What cannot be formatted comes back as it was.
    pub fn standard_input(&self) -> (Outcome, Printed) {
        output::print(self.workspace, |input, outcome| {
            self.output(input, &mut Vec::new(), Mode::Print, outcome)
        })
    }

    /// The formatted text of one file, unless it is skipped, refused or formatted already.
    pub fn new_text(&self, input: &Input) -> Option<String> {
        self.output(input, &mut Vec::new(), Mode::Print, &mut Outcome::default())?.into_new_text()
    }

    /// Absent if the file is skipped, which `outcome` then says.
    fn output(
        &self,
        input: &Input,
        buffer: &mut Vec<u8>,
        mode: Mode,
        outcome: &mut Outcome,
    ) -> Option<Output> {
        let layout = input.settings.layout;
        if input.is_opaque() || input.project.config.baseline.as_ref() == Some(&input.absolute) {
            return None;
        }
        if !layout.takes(self.workspace.format_of(input)) {
            log::info!(
                "{}: skipped, as `fmt` takes its format only in the `keep` style",
                input.name()
            );
            outcome.skipped.push(input.name().into_owned());
            return None;
        }
        let rewrite = if layout.is_kept() { rewrite_in_place } else { rewrite };
        Some(Output::of(self.workspace, input, buffer, mode, |chunk| {
            let rules = input.settings.has_rules.then(|| self.rules.for_file(input));
            rewrite(self.workspace, input, chunk, self.allowances, rules.as_ref())
        }))
    }
}

fn unformatted(file: &str) -> Diagnostic {
    let diagnostic = Diagnostic::in_file(Code::Unformatted, file, "the file is not formatted");
    Diagnostic { fixable: true, ..diagnostic.help("run `jsonmodel fmt --write`") }
}
