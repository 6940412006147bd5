//! `jsonmodel fmt`.

use std::{collections::BTreeSet, io, mem::ManuallyDrop, path::PathBuf};

use super::{
    Status,
    choices::choice,
    console::{Console, Stream},
    flags::{self, FileFlags, FixFlags, LayoutFlags, SchemaFlags, ValueFlags},
    printed,
    progress::while_showing,
    report_flags::ReportFlags,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    emit::{FinalNewline, LayoutChoices},
    jobs::{fmt::Fmt, output::Mode},
    report,
    rules::Rules,
    workspace::{Outcome, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel fmt                                   show what would change, as a diff
  jsonmodel fmt --write data/ --date-order dmy    rewrite, reading 03/04/2024 as 3 April
  jsonmodel fmt - --style compact < order.json    print the result";

/// Format files, and make their dates, decimals and sets canonical
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders or globs; `-` is standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Rewrite the files
    #[arg(short, long, group = "mode")]
    write: bool,
    /// List the files that would change
    #[arg(long, group = "mode")]
    check: bool,
    /// Print a unified diff; the default for files
    #[arg(long, group = "mode")]
    diff: bool,
    #[command(flatten)]
    layout: LayoutFlags,
    /// Whether a file ends with a line break [default: from .editorconfig, else by the style]
    #[arg(long, value_name = "WHEN", value_parser = choice::<FinalNewline>(), help_heading = "Layout", hide_short_help = true)]
    final_newline: Option<FinalNewline>,
    /// Rewrite no value, although a schema applies
    #[arg(long, conflicts_with_all = ["unsafe_fixes", "fill_defaults"], help_heading = "Layout", hide_short_help = true)]
    layout_only: bool,
    #[command(flatten)]
    values: ValueFlags,
    #[command(flatten)]
    fixes: FixFlags,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let mut options =
            flags::options(&self.files, &self.schemas, &self.values, &self.report.ignore);
        let layout = self.layout.choices();
        if layout.is_kept()
            && (layout.indent.is_some()
                || layout.line_width.is_some()
                || layout.line_ending.is_some())
        {
            let reason = Diagnostic::general(
                Code::Usage,
                "the `keep` style changes no indent, width or line ending",
            );
            return console.fail(&[reason.help("leave those flags out, or pick another style")]);
        }
        options.overrides.layout = LayoutChoices {
            final_newline: self.final_newline,
            layout_only: self.layout_only.then_some(true),
            ..layout
        };
        options.walks_kept_files = true;
        options.excess = self.report.excess();
        let workspace = ManuallyDrop::new(Workspace::new(options));
        let job = Fmt {
            workspace: &workspace,
            allowances: self.fixes.allowances(),
            rules: Rules::new(&workspace, &[]),
        };
        if self.paths.iter().any(|path| path == "-") && !self.check && !self.diff {
            return self.print(&job, console);
        }
        let is_for_people = self.report.output_format.is_for_people();
        let mode = if self.write {
            Mode::Write
        } else if self.check || !is_for_people {
            Mode::Check
        } else {
            Mode::Diff
        };
        let paths = self.schemas.with_stray_folder(&self.paths);
        let mut outcome =
            while_showing(&workspace, self.report.quiet, console, || job.run(&paths, mode));
        outcome.sort();
        let status = self.report.status(&outcome);
        if mode != Mode::Write && is_for_people {
            show_changes(&mut outcome, mode, console)?;
        }
        self.mention_skipped(&outcome, console)?;
        let lead = self.lead(&outcome);
        self.report.finish(outcome, &lead, Stream::Out, console)?;
        Ok(status)
    }

    /// Formats standard input to standard output.
    fn print(&self, job: &Fmt<'_>, console: &Console) -> io::Result<Status> {
        if let Some(reason) = printed::misuse(&self.paths) {
            return console.fail(&[reason]);
        }
        let (outcome, text) = job.standard_input();
        printed::write(text, console)?;
        self.mention_skipped(&outcome, console)?;
        self.report.finish(outcome, "", Stream::Error, console)
    }

    fn lead(&self, outcome: &Outcome) -> String {
        let files = wording::count(outcome.files, "file");
        match outcome.changes.len() {
            0 if outcome.is_sound() => {
                format!("Nothing to change in {files}")
            }
            changed if self.write => {
                format!("Changed {changed} of {files}{}", report::edits(outcome.edits))
            }
            changed => format!("{changed} of {files} would change with `--write`"),
        }
    }

    fn mention_skipped(&self, outcome: &Outcome, console: &Console) -> io::Result<()> {
        if outcome.skipped.is_empty() || self.report.quiet {
            return Ok(());
        }
        let names = wording::printable(wording::all_of(&outcome.skipped));
        console.say(
            Stream::Error,
            &format!("note: `fmt` takes JSON5, YAML, TOML and CSV only with `--style keep`, and skipped {names}"),
        )
    }
}

/// People get a diff or a list in place of the `unformatted` diagnostics.
fn show_changes(outcome: &mut Outcome, mode: Mode, console: &Console) -> io::Result<()> {
    let unformatted = outcome.take(|diagnostic| diagnostic.code == Code::Unformatted);
    if mode == Mode::Check {
        let reported: BTreeSet<&str> =
            unformatted.iter().map(|diagnostic| &*diagnostic.file).collect();
        outcome.changes.retain(|change| reported.contains(change.file.as_str()));
    }
    console.write_changes(&outcome.changes)
}
