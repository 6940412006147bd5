//! `jsonmodel migrate`.

use std::{io, mem::ManuallyDrop, path::PathBuf};

use clap::{ArgMatches, Args, FromArgMatches};

use super::{
    Status,
    console::{Console, Stream},
    flags::{self, FileFlags, SchemaFlags, ValueFlags},
    printed,
    progress::while_showing,
    report_flags::ReportFlags,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    jobs::{
        migrate::{Migrate, Migrated},
        output::Mode,
    },
    migration::{Step, StepKind},
    rules::Rules,
    workspace::{Outcome, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel migrate data/ --move /tel=/contact/phone          show the patch
  jsonmodel migrate data/ --default '/lines/*/qty=1' --write  fill a key of each line
  jsonmodel migrate data/ --set '/name=self.first + \" \" + self.last' --drop /first --drop /last";

/// Move, set and drop members in every document, after its schema has changed
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders or globs; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Rewrite the files, all or none; without it, print the patch
    #[arg(short, long)]
    write: bool,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    values: ValueFlags,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    report: ReportFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Steps, which run in the order given")]
#[group(required = true, multiple = true)]
struct StepFlags {
    /// Move or rename a member; each `*` of TO is what that of FROM matched
    #[arg(long, value_name = "FROM=TO")]
    r#move: Vec<String>,
    /// Set a member to a CEL value, where `self` is the object that holds it
    #[arg(long, value_name = "POINTER=EXPR")]
    set: Vec<String>,
    /// The same, only where the member is absent
    #[arg(long, value_name = "POINTER=EXPR")]
    default: Vec<String>,
    /// Remove a member
    #[arg(long, value_name = "POINTER")]
    drop: Vec<String>,
}

/// The steps of all four flags, in the order of the command line.
struct Steps(Vec<(StepKind, String)>);

impl FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let StepFlags { r#move, set, default, drop } = StepFlags::from_arg_matches(matches)?;
        let mut steps = Vec::new();
        for (kind, values) in [
            (StepKind::Move, r#move),
            (StepKind::Set, set),
            (StepKind::Default, default),
            (StepKind::Drop, drop),
        ] {
            let positions = matches.indices_of(kind.flag()).into_iter().flatten();
            steps.extend(positions.zip(values).map(|(position, value)| (position, kind, value)));
        }
        steps.sort_by_key(|(position, ..)| *position);
        Ok(Self(steps.into_iter().map(|(_, kind, value)| (kind, value)).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

impl Args for Steps {
    fn augment_args(command: clap::Command) -> clap::Command {
        StepFlags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        StepFlags::augment_args_for_update(command)
    }
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let mut steps = Vec::new();
        for (kind, written) in &self.steps.0 {
            match Step::parse(*kind, written) {
                Ok(step) => steps.push(step),
                Err(reason) => {
                    let message = format!("`--{} {written}` is no step", kind.flag());
                    return console.fail(&[Diagnostic::general(Code::Usage, message).help(reason)]);
                }
            }
        }
        let mut options =
            flags::options(&self.files, &self.schemas, &self.values, &self.report.ignore);
        options.walks_all_formats = true;
        let workspace = ManuallyDrop::new(Workspace::new(options));
        let job =
            Migrate { workspace: &workspace, steps: &steps, rules: Rules::new(&workspace, &[]) };
        if self.paths.iter().any(|path| path == "-") {
            if let Some(reason) = printed::misuse(&self.paths) {
                return console.fail(&[reason.help("run the command once for each")]);
            }
            let (outcome, text) = job.standard_input();
            printed::write(text, console)?;
            return self.report.finish(outcome, "", Stream::Error, console);
        }
        let mode = if self.write { Mode::Write } else { Mode::Diff };
        let paths = self.schemas.with_stray_folder(&self.paths);
        let Migrated { mut outcome, left } =
            while_showing(&workspace, self.report.quiet, console, || job.run(&paths, mode));
        outcome.sort();
        if outcome.is_sound() && !self.report.quiet {
            for step in steps.iter().filter(|step| !step.has_matched()) {
                let note = format!("note: `{step}` found nothing in any document");
                console.say(Stream::Error, &wording::printable(note))?;
            }
        }
        let lead = self.lead(&outcome);
        if !self.write && !outcome.changes.is_empty() {
            console.write_changes(&outcome.changes)?;
            let status = self.report.finish(outcome, &lead, Stream::Error, console)?;
            return Ok(status.max(Status::Findings));
        }
        let unfinished = (!left.is_empty()).then(|| unfinished(&outcome, &left));
        let status = self.report.finish(outcome, &lead, Stream::Out, console)?;
        if let Some(text) = unfinished {
            console.say(Stream::Error, &text)?;
        }
        Ok(status)
    }

    fn lead(&self, outcome: &Outcome) -> String {
        let mut files = wording::count(outcome.files, "file");
        if outcome.without_schema > 0 {
            files += &format!(" ({} without a schema)", outcome.without_schema);
        }
        match outcome.changes.len() {
            0 if outcome.is_sound() => format!("Nothing to change in {files}"),
            0 => format!("Read {files} and changed none"),
            changed if self.write => format!("Migrated {changed} of {files}"),
            changed => format!("{changed} of {files} would change with `--write`"),
        }
    }
}

/// Lists the files on each side of a failed write.
fn unfinished(outcome: &Outcome, left: &[String]) -> String {
    let line = |file: &String| format!("\n  {}", wording::printable(file.clone()));
    let done: String = outcome.changes.iter().map(|change| line(&change.file)).collect();
    let left: String = left.iter().map(line).collect();
    format!("These files were migrated:{done}\nTo finish, run the same steps on only these:{left}")
}
