//! `jsonmodel convert`.

use std::{
    io,
    path::{Path, PathBuf},
    sync::atomic::Ordering::Relaxed,
};

use ahash::AHashMap;

use super::{
    Status,
    console::{Console, Stream},
    flags::{self, FileFlags, FixFlags, LayoutFlags, ReportFlags, SchemaFlags, ValueFlags, choice},
    progress::while_showing,
};
use crate::{
    choice::Choice,
    diagnostic::{Code, Diagnostic, wording},
    jobs::{
        convert::{Assembly, Convert, Forms, Target},
        survey::sorted_inputs,
    },
    paths,
    workspace::{Change, Input, Outcome, Replacement, Workspace},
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
    /// From the stored form to field names and ISO dates
    #[arg(long, conflicts_with = "encode", help_heading = "Forms")]
    decode: bool,
    /// From field names and ISO dates to the stored form
    #[arg(long, help_heading = "Forms")]
    encode: bool,
    /// Drop the fields that this role does not have
    #[arg(long, value_name = "ROLE", help_heading = "Forms")]
    to_role: Option<String>,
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
        if self.schemas.picks_by_itself() {
            return usage(
                "`convert` applies only a schema that it is given",
                "name it with `--schema`",
            );
        }
        let mut options = flags::options(&self.files, &self.schemas, &self.values, &self.report);
        options.layout = self.layout.choices();
        options.walks_all_formats = true;
        let workspace = Workspace::new(options);
        let forms =
            Forms { encodes: self.encode, decodes: self.decode, to_role: self.to_role.clone() };
        let (job, mut outcome) = (
            Convert { rewriter: self.fixes.rewriter(&workspace), target, forms },
            Outcome::default(),
        );
        let inputs = sorted_inputs(&workspace, &self.paths, &mut outcome);

        let destinations = match &self.out_dir {
            Some(folder) => self.destinations(&inputs, folder, target, &mut outcome),
            None if inputs.len() > 1 => {
                return usage(
                    "several files cannot become one",
                    "add `--out-dir DIR` to convert each",
                );
            }
            None => inputs
                .iter()
                .map(|input| (input, self.output.clone().filter(|path| path != "-")))
                .collect(),
        };
        let is_printing =
            self.out_dir.is_none() && self.output.as_ref().is_none_or(|path| path == "-");
        for (input, destination) in destinations {
            let replacement = destination.as_deref().map(Replacement::of);
            let (own, assembly) =
                while_showing(&workspace, self.report.quiet || input.is_stdin, console, || {
                    job.file(input, &mut Vec::new())
                });
            workspace.progress.done.fetch_add(1, Relaxed);
            let is_denied = self.report.deny_warnings && !own.diagnostics.is_empty();
            outcome.merge(own);
            match (assembly.filter(|_| !is_denied), destination.zip(replacement)) {
                (None, _) => {}
                (Some(assembly), None) => console.write(Stream::Out, |out| assembly.write(out))?,
                (Some(assembly), Some((path, replacement))) => {
                    self.store(assembly, &path, replacement, &mut outcome)?
                }
            }
        }
        outcome.diagnostics.extend(workspace.take_notices());
        let lead = if is_printing {
            String::new()
        } else {
            format!("Wrote {} of {}", outcome.changes.len(), wording::count(inputs.len(), "file"))
        };
        self.report.finish(
            outcome,
            &lead,
            if is_printing { Stream::Error } else { Stream::Out },
            console,
        )
    }

    /// Leaves out the inputs whose output would replace an input, or another's output.
    fn destinations<'i>(
        &self,
        inputs: &'i [Input],
        folder: &Path,
        target: Target,
        outcome: &mut Outcome,
    ) -> Vec<(&'i Input, Option<PathBuf>)> {
        let (base, output_folder) = (paths::common_folder(&self.paths), paths::absolute(folder));
        let is_earlier_output = |input: &&Input| {
            output_folder != base
                && output_folder.starts_with(&base)
                && input.absolute.starts_with(&output_folder)
        };
        let inputs = inputs.iter().filter(|input| !is_earlier_output(input));
        let mut taken: AHashMap<PathBuf, &Input> =
            inputs.clone().map(|input| (input.absolute.clone(), input)).collect();
        let destination = |input: &'i Input| {
            let inside =
                input.absolute.strip_prefix(&base).unwrap_or(input.absolute.file_name()?.as_ref());
            let path = folder.join(inside).with_extension(target.name());
            let Some(rival) = taken.insert(paths::absolute(&path), input) else {
                return Some((input, Some(path)));
            };
            let message = format!(
                "its output `{}` would replace `{}`, or what that becomes",
                paths::as_given(&path),
                rival.name()
            );
            outcome.fail(&[Diagnostic::in_file(Code::Usage, &input.name(), message)
                .help("rename one of them, or pick another folder")]);
            None
        };
        inputs.filter_map(destination).collect()
    }

    fn store(
        &self,
        assembly: Assembly,
        path: &Path,
        mut replacement: Replacement,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        // If the folder cannot be made, writing the file says why.
        self.out_dir
            .as_ref()
            .and(path.parent())
            .into_iter()
            .for_each(|folder| _ = std::fs::create_dir_all(folder));
        assembly.write(&mut replacement)?;
        let file = paths::as_given(path).into_owned();
        match replacement.commit(&file) {
            Ok(warning) => {
                outcome.diagnostics.extend(warning);
                outcome.changes.push(Change { file, patch: None });
            }
            Err(reason) => outcome.failures.push(*reason),
        }
        Ok(())
    }
}
