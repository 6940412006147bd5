//! `jsonmodel check`.

use std::{io, mem::ManuallyDrop, path::PathBuf};

use super::{
    Status,
    console::{Console, Stream},
    flags::{self, FileFlags, SchemaFlags, ValueFlags},
    progress::while_showing,
    report_flags::ReportFlags,
};
use crate::{
    choice::Choice,
    diagnostic::wording,
    document::Format,
    jobs::{changed::Changed, check::Check},
    workspace::Workspace,
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel check                                  all files here, as jsonmodel.toml says
  jsonmodel check data/ --schema user.schema.json  a folder against one schema
  jsonmodel check 'logs/**/*.jsonl' --output-format concise";

/// Lint files and validate them against their schemas
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders or globs; `-` is standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// For hooks: take the PATHs as changed, and check them and the files that depend on them
    #[arg(long)]
    changed: bool,
    #[command(flatten)]
    schemas: SchemaFlags,
    /// Make a file without a schema an error
    #[arg(long, help_heading = "Schemas")]
    require_schema: bool,
    #[command(flatten)]
    values: ValueFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let mut options =
            flags::options(&self.files, &self.schemas, &self.values, &self.report.ignore);
        options.allow_empty |= self.changed;
        // Freeing a large schema takes longer than checking a file, and the process ends anyway.
        let workspace = ManuallyDrop::new(Workspace::new(options));
        let job = Check {
            workspace: &workspace,
            require_schema: self.require_schema,
            changed: self.changed.then(|| Changed::new(&self.paths)),
        };
        let paths =
            if self.changed { Vec::new() } else { self.schemas.with_stray_folder(&self.paths) };
        let outcome = while_showing(&workspace, self.report.quiet, console, || job.run(&paths));

        let mut lead = format!("Checked {}", wording::count(outcome.files, "file"));
        if outcome.without_schema > 0 {
            lead += &format!(" ({} without a schema)", outcome.without_schema);
        }
        lead += &passed_over(&outcome.passed_over);
        if outcome.diagnostics().is_empty() && outcome.failures.is_empty() {
            lead += ": no problems";
        }
        self.report.finish(outcome, &lead, Stream::Out, console)
    }
}

/// What the summary says of the files that a walk left out, if there are any.
fn passed_over(formats: &[Format]) -> String {
    let mut counts = Vec::new();
    for (name, format) in Format::NAMES {
        let count = formats.iter().filter(|passed| *passed == format).count();
        if count > 0 {
            counts.push(wording::count(count, &format!("{} file", name.to_uppercase())));
        }
    }
    if counts.is_empty() {
        return String::new();
    }
    format!(
        ", but not {} (a folder gives only JSON; name others, or use a glob)",
        counts.join(", ")
    )
}
