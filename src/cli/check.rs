//! `jsonmodel check`.

use std::{io, mem::ManuallyDrop, path::PathBuf};

use super::{
    Status,
    console::{Console, Stream},
    flags::{self, FileFlags, SchemaFlags, ValueFlags},
    printed,
    progress::while_showing,
    report_flags::ReportFlags,
    watch,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    jobs::{
        changed::Changed,
        check::{Check, Fixing},
        output::Mode,
        whole_run::BaselineChoice,
    },
    paths, report,
    rules::Rules,
    workspace::{Excess, Options, Outcome, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel check                                  all files here, as jsonmodel.toml says
  jsonmodel check data/ --schema user.schema.json  a folder against one schema
  jsonmodel check --fix                            fix what is wrong, and touch nothing else
  jsonmodel check 'logs/**/*.jsonl' --output-format concise";

/// Lint files and validate them against their schemas
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders or globs; `-` is standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// For hooks: take the PATHs as changed, and check them and the files that depend on them
    #[arg(long, hide_short_help = true)]
    changed: bool,
    /// Check again whenever a file, schema or config changes, until Ctrl-C
    #[arg(short, long, conflicts_with_all = ["changed", "fix", "update_baseline"])]
    watch: bool,
    /// Apply the safe fixes, and report what is left
    #[arg(long, help_heading = "Fixes")]
    fix: bool,
    /// Also apply fixes that guess or drop something, such as that of a misspelt key
    #[arg(long, requires = "fix", help_heading = "Fixes")]
    unsafe_fixes: bool,
    /// Print the fixes as a patch, and write nothing
    #[arg(long, requires = "fix", help_heading = "Fixes")]
    diff: bool,
    /// Do not report the diagnostics that this file lists
    #[arg(long, value_name = "FILE", help_heading = "Baseline")]
    baseline: Option<PathBuf>,
    /// Record today's diagnostics in the baseline, and exit with 0
    #[arg(long, conflicts_with = "diff", help_heading = "Baseline")]
    update_baseline: bool,
    #[command(flatten)]
    schemas: SchemaFlags,
    /// Make a file without a schema an error
    #[arg(long, help_heading = "Schemas", hide_short_help = true)]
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
        options.walks_opaque_files = true;
        let has_baseline = self.baseline.is_some() || self.update_baseline;
        options.excess = if has_baseline { Excess::Shelved } else { self.report.excess() };
        if self.watch {
            return self.keep_watching(&options, console);
        }
        // Freeing a large schema takes longer than checking a file, and the process ends anyway.
        let workspace = ManuallyDrop::new(Workspace::new(options));
        let mode = if self.diff {
            Mode::Diff
        } else if self.paths.iter().any(|path| path == "-") {
            Mode::Print
        } else {
            Mode::Write
        };
        let changed = self.changed.then(|| Changed::new(&self.paths, &workspace));
        let job = Check {
            changed: changed.as_ref(),
            rules: Rules::new(&workspace, changed.as_ref().map_or(&[], |changed| &changed.deleted)),
            fixing: self.fix.then_some(Fixing { mode, allows_unsafe: self.unsafe_fixes }),
            ..self.job(&workspace)
        };
        if mode == Mode::Print
            && let Some(fixing) = job.fixing
        {
            if let Some(reason) = printed::misuse(&self.paths) {
                return console.fail(&[reason]);
            }
            let (outcome, text) = job.standard_input(fixing);
            printed::write(text, console)?;
            return self.report.finish(outcome, "", Stream::Error, console);
        }
        let paths = changed
            .as_ref()
            .map_or_else(|| self.schemas.with_stray_folder(&self.paths), Changed::roots);
        let mut outcome = while_showing(&workspace, self.report.quiet, console, || job.run(&paths));
        let skips_relations = paths.iter().any(|path| path == "-")
            && workspace.named("-".as_ref()).is_ok_and(|stdin| stdin.is_spared_relations());
        let lead = self.lead(&outcome, skips_relations);
        if !self.diff {
            return self.report.finish(outcome, &lead, Stream::Out, console);
        }
        outcome.sort();
        console.write_changes(&outcome.changes)?;
        let status = if outcome.changes.is_empty() { Status::Clean } else { Status::Findings };
        Ok(status.max(self.report.finish(outcome, &lead, Stream::Error, console)?))
    }

    fn job<'w>(&self, workspace: &'w Workspace) -> Check<'w> {
        let file = self.baseline.as_deref().map(paths::absolute);
        let baseline = BaselineChoice::new(file, self.update_baseline);
        Check { require_schema: self.require_schema, baseline, ..Check::plain(workspace) }
    }

    fn keep_watching(&self, options: &Options, console: &Console) -> io::Result<Status> {
        if self.paths.iter().any(|path| path == "-") {
            let reason = Diagnostic::general(Code::Usage, "standard input cannot be watched");
            return console.fail(&[reason.help("name files or folders, or leave `--watch` out")]);
        }
        let paths = self.schemas.with_stray_folder(&self.paths);
        let report = |outcome| {
            let lead = self.lead(&outcome, false);
            self.report.finish(outcome, &lead, Stream::Out, console)
        };
        watch::watch(options, console, |workspace| self.job(workspace).run(&paths), report)
    }

    fn lead(&self, outcome: &Outcome, skips_relations: bool) -> String {
        let mut lead = format!("Checked {}", wording::count(outcome.files, "file"));
        if outcome.without_schema > 0 {
            lead += &format!(" ({} without a schema)", outcome.without_schema);
        }
        if let Some(files) = report::passed_over(&outcome.passed_over) {
            lead += &format!(", but not {files}");
        }
        if skips_relations {
            lead += ", but not `unique` or `references` on standard input";
        }
        let has_changes = !outcome.changes.is_empty();
        if has_changes {
            let verb = if self.diff { "would fix" } else { "fixed" };
            lead +=
                &format!(" and {verb} {}{}", outcome.changes.len(), report::edits(outcome.edits));
        }
        if self.update_baseline && outcome.failures.is_empty() {
            return format!(
                "{lead} and recorded {} in the baseline",
                wording::count(outcome.baselined, "diagnostic")
            );
        }
        if outcome.baselined > 0 {
            lead += &format!(
                ", apart from {} in the baseline",
                wording::count(outcome.baselined, "diagnostic")
            );
        }
        if !outcome.has_diagnostics() && outcome.failures.is_empty() {
            lead += if has_changes { ": no problems left" } else { ": no problems" };
        }
        lead
    }
}
