//! `jsonmodel infer`.

use std::{io, path::PathBuf};

use super::{Status, console::Console, deliver::deliver, flags::FileFlags};
use crate::{
    diagnostic::{Code, Diagnostic},
    emit, infer,
    jobs::survey::{as_schema, survey},
    paths,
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
        let workspace = Workspace::new(Options { walks_all_formats: true, ..self.files.options() });
        let (samples, mut outcome) = survey(&workspace, &self.paths, self.output.as_deref());
        outcome.sort();
        let diagnostics = outcome.diagnostics();
        console.tell(&diagnostics[..diagnostics.len().min(100)])?;
        if !outcome.is_sound() {
            console.tell(&outcome.failures)?;
            return Ok(Status::of(&outcome));
        }
        if outcome.documents == 0 {
            let reason = Diagnostic::general(Code::NoFiles, "there are no samples");
            return console.fail(&[reason.help("name files that hold data")]);
        }
        let mut text = emit::json::of_value(&infer::model_file(samples, &self.root_name()));
        if self.kind == Kind::Schema {
            text = match as_schema(&text) {
                Ok(schema) => schema,
                Err(failure) => return console.fail(&failure.0),
            };
        }
        deliver(&text, self.output.as_deref(), &workspace, console)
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
