//! `jsonmodel convert`.

use std::{io, path::PathBuf};

use super::{
    Status,
    choices::choice,
    console::{Console, Stream},
    flags::{self, FileFlags, FixFlags, LayoutFlags, SchemaFlags, ValueFlags},
    progress::while_showing,
    report_flags::ReportFlags,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::CellSeparator,
    jobs::convert::{Convert, Forms, Target, destinations},
    paths,
    workspace::{Outcome, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel convert config.yaml -o config.json
  jsonmodel convert export.csv --to jsonl --schema orders.model.json    typed, canonical records
  jsonmodel convert users/ --out-dir public/ --to json -s users.model.json --role db --to-role response";

/// Convert between formats, and between the forms of a model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, or `-` for standard input; with --out-dir, any files, folders or globs
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The format to write [default: that of the output file]
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Target>())]
    to: Option<Target>,
    /// Write this file instead of printing
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir")]
    output: Option<PathBuf>,
    /// Write a file here for each input, keeping their tree
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// What separates the cells of a table that is written: one character, or `tab`
    #[arg(long, value_name = "CHAR", hide_short_help = true)]
    out_separator: Option<CellSeparator>,
    /// From the stored form to field names and ISO dates
    #[arg(long, conflicts_with = "encode", help_heading = "Forms")]
    decode: bool,
    /// From field names and ISO dates to the stored form
    #[arg(long, help_heading = "Forms")]
    encode: bool,
    /// Drop the fields that this role does not have
    #[arg(long, value_name = "ROLE", help_heading = "Forms")]
    to_role: Option<String>,
    /// Drop the keys that the schema does not allow, instead of reporting them
    #[arg(long, help_heading = "Forms")]
    drop_unknown: bool,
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
        let usage = |message: &str, help: &str| {
            console.fail(&[Diagnostic::general(Code::Usage, message).help(help)])
        };
        let Some(target) = self.to.or_else(|| Target::of(self.output.as_ref()?)) else {
            return usage(
                "the format to write is not known",
                "add `--to` with json, jsonl, yaml, toml, csv or tsv",
            );
        };
        if self.out_separator.is_some() && !target.is_table() {
            return usage(
                "`--out-separator` is for tables",
                "convert to csv or tsv, or leave it out",
            );
        }
        if self.schemas.picks_by_itself() {
            return usage(
                "`convert` applies only a schema that it is given",
                "name it with `--schema`",
            );
        }
        let mut options =
            flags::options(&self.files, &self.schemas, &self.values, &self.report.ignore);
        options.overrides.layout = self.layout.choices();
        if options.overrides.layout.is_kept() {
            return usage(
                "`convert` writes a new text, so it has no layout to keep",
                "pick another style",
            );
        }
        options.walks_all_formats = true;
        options.excess = self.report.excess();
        let workspace = Workspace::new(options);
        let job = Convert {
            workspace: &workspace,
            allowances: self.fixes.allowances(),
            target,
            separator: self.out_separator,
            forms: Forms {
                encodes: self.encode,
                decodes: self.decode,
                to_role: self.to_role.clone(),
                drops_unknown: self.drop_unknown,
            },
            denies_warnings: self.report.deny_warnings,
            makes_folders: self.out_dir.is_some(),
        };

        let mut outcome = Outcome::default();
        let inputs = workspace.sorted_inputs(&self.paths, &mut outcome);
        if inputs.len() > 1 && self.out_dir.is_none() {
            return usage("several files cannot become one", "add `--out-dir DIR` to convert each");
        }
        let is_quiet = self.report.quiet || inputs.iter().any(|input| input.is_stdin);
        let destinations = match (&self.out_dir, &self.output) {
            (Some(folder), _) => destinations(
                &inputs,
                &paths::common_folder(&self.paths),
                folder,
                target,
                &mut outcome,
            ),
            (None, Some(path)) if path != "-" => {
                inputs.iter().map(|input| (input, path.clone())).collect()
            }
            (None, _) => {
                let output = while_showing(&workspace, is_quiet, console, || {
                    job.output_of(inputs.first()?, &mut outcome)
                });
                if let Some(output) = output {
                    console.write(Stream::Out, |out| output.write(out))?;
                }
                workspace.report_notices(&mut outcome);
                return self.report.finish(outcome, "", Stream::Error, console);
            }
        };
        while_showing(&workspace, is_quiet, console, || {
            job.write_all(&destinations, &mut outcome)
        })?;
        workspace.report_notices(&mut outcome);
        let lead =
            format!("Wrote {} of {}", outcome.changes.len(), wording::count(inputs.len(), "file"));
        self.report.finish(outcome, &lead, Stream::Out, console)
    }
}
