//! `jsonmodel infer`.

use std::{io, path::PathBuf};

use super::{Status, console::Console, deliver::deliver, flags::FileFlags};
use crate::{
    diagnostic::{Code, Diagnostic, Severity},
    document::{Format, Source},
    emit, infer,
    jobs::survey::survey,
    model, paths,
    workspace::{Options, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel infer data/people/ > people.model.json
  jsonmodel infer orders.csv --as schema -o order.schema.json";

/// Write a model that accepts some sample data
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, folders or globs of samples; `-` is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// What to write
    #[arg(long = "as", value_name = "KIND", default_value = "model")]
    kind: Kind,
    /// Write this file instead of printing
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: FileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    Model,
    Schema,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let (samples, mut outcome) = survey(
            &Workspace::new(Options { walks_all_formats: true, ..self.files.options() }),
            &self.paths,
        );
        outcome.sort();
        console.tell(&outcome.diagnostics[..outcome.diagnostics.len().min(100)])?;
        if !outcome.failures.is_empty() {
            return console.fail(&outcome.failures);
        } else if outcome.count(Severity::Error) > 0 {
            return Ok(Status::Findings);
        } else if outcome.documents == 0 {
            return console.fail(&[Diagnostic::general(Code::NoFiles, "there are no samples")
                .help("name files that hold data")]);
        }
        let text = emit::json::of_value(&infer::model_file(samples, &self.root_name()));
        if self.kind == Kind::Model {
            return deliver(&text, self.output.as_deref(), console);
        }
        match Source::parse("", text.as_bytes(), Format::Json) {
            Ok(source) => {
                let compiled = model::compile(
                    "urn:jsonmodel:inferred",
                    source,
                    "",
                    model::DEFAULT_ROLE,
                    &|_| Err(Default::default()),
                );
                deliver(
                    &emit::json::of_value(&compiled.schema.value),
                    self.output.as_deref(),
                    console,
                )
            }
            Err(failure) => console.fail(&failure.0),
        }
    }

    /// What the samples are: the name of their file, or of the folder that holds them.
    fn root_name(&self) -> String {
        let named = match self.paths.as_slice() {
            [only] if only.is_file() => paths::absolute(only),
            several => paths::common_folder(several),
        };
        named.file_prefix().map_or("record".to_owned(), |name| name.to_string_lossy().into_owned())
    }
}
