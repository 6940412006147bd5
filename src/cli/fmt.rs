//! `jsonmodel fmt`.

use std::{io, mem::ManuallyDrop, path::PathBuf, sync::Mutex};

use super::{
    Status,
    console::{Console, Stream},
    flags::{self, FileFlags, FixFlags, LayoutFlags, ReportFlags, SchemaFlags, ValueFlags},
    progress::while_showing,
};
use crate::{
    diagnostic::{Code, Diagnostic, Severity, wording},
    jobs::fmt::{Fmt, Mode},
    report,
    workspace::{Change, Outcome, Spool, Workspace},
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
        let mut options = flags::options(&self.files, &self.schemas, &self.values, &self.report);
        options.layout = self.layout.choices();
        let workspace = ManuallyDrop::new(Workspace::new(options));
        let job = |mode| {
            Fmt { rewriter: self.fixes.rewriter(&workspace), mode }
                .run(&self.schemas.with_stray_folder(&self.paths))
        };
        let run = |mode| while_showing(&workspace, self.report.quiet, console, || job(mode));

        if self.paths.iter().any(|path| path == "-") && !self.check && !self.diff {
            return self.print(&workspace, console);
        }
        let is_for_people = self.report.output_format.is_for_people();
        let mut outcome = run(match self.write {
            true => Mode::Write,
            false if self.check || !is_for_people => Mode::Check,
            false => Mode::Diff,
        });
        outcome.sort();
        let lead = self.lead(&outcome);
        let would_change = !self.write && !outcome.changes.is_empty();
        if would_change && is_for_people {
            let (paint, is_terminal) =
                (console.paint(Stream::Out), console.is_terminal(Stream::Out));
            console.write(Stream::Out, |out| {
                report::changes::write(&outcome.changes, paint, is_terminal, out)
            })?;
        } else if would_change {
            outcome.diagnostics.extend(outcome.changes.iter().map(unformatted));
        }
        self.mention_skipped(&outcome, console)?;
        let status = self.report.finish(outcome, &lead, Stream::Out, console)?;
        Ok(status.max(if would_change { Status::Findings } else { Status::Clean }))
    }

    /// Formats standard input to standard output.
    fn print(&self, workspace: &Workspace, console: &Console) -> io::Result<Status> {
        if self.paths.len() > 1 {
            let reason = Diagnostic::general(
                Code::Usage,
                "`-` prints the result, so it cannot be mixed with files",
            );
            return console.fail(&[
                reason.help("run the command once for each, or add `--check` or `--diff`")
            ]);
        }
        let held = Mutex::new(Some(Spool::default()));
        let outcome = Fmt { rewriter: self.fixes.rewriter(workspace), mode: Mode::Print(&held) }
            .run(&self.paths);
        if let Ok(Some(spool)) = held.into_inner() {
            console.write(Stream::Out, |out| io::copy(&mut spool.into_reader()?, out).map(drop))?;
        }
        // An editor replaces its text with the output, so what is not formatted must come back.
        if outcome.files == 0 && outcome.failures.is_empty() {
            console.write(Stream::Out, |out| io::copy(&mut io::stdin(), out).map(drop))?;
        }
        self.mention_skipped(&outcome, console)?;
        self.report.finish(outcome, "", Stream::Error, console)
    }

    fn lead(&self, outcome: &Outcome) -> String {
        let files = wording::count(outcome.files, "file");
        match outcome.changes.len() {
            0 if outcome.failures.is_empty() && outcome.count(Severity::Error) == 0 => {
                format!("Nothing to change in {files}")
            }
            changed if self.write => format!("Changed {changed} of {files}"),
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
            &format!("note: `fmt` does not rewrite JSON5, YAML, TOML or CSV, and skipped {names}"),
        )
    }
}

fn unformatted(change: &Change) -> Diagnostic {
    let diagnostic =
        Diagnostic::in_file(Code::Unformatted, &change.file, "the file is not formatted");
    Diagnostic { fixable: true, ..diagnostic.help("run `jsonmodel fmt --write`") }
}
