//! `jsonmodel infer`.

use std::{io, path::PathBuf};

use super::{
    Status,
    console::{Console, Stream},
    deliver::deliver,
    flags::FileFlags,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    emit, infer,
    jobs::infer::{Survey, as_schema, left_out, survey},
    paths,
    report::Human,
    workspace::{Options, Workspace},
};

const MOST_SHOWN: usize = 100;

const EXAMPLES: &str = "\
Examples:
  jsonmodel infer data/people/ > people.model.json
  jsonmodel infer data/ --strict -o data.model.json    without its typos, and with its dates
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
    /// Describe the data as it was meant, and list the samples that this leaves out
    #[arg(long)]
    strict: bool,
    /// Write this file instead of printing
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: FileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// The short form, for people to edit
    Model,
    /// JSON Schema 2020-12
    Schema,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        if self.strict && self.paths.iter().any(|path| path == "-") {
            let reason = Diagnostic::general(
                Code::Usage,
                "`--strict` reads its samples twice, which standard input does not allow",
            );
            return console.fail(&[reason.help("save the samples to a file")]);
        }
        let workspace = Workspace::new(Options { walks_all_formats: true, ..self.files.options() });
        let Survey { inputs, kinds, mut outcome } =
            survey(&workspace, &self.paths, self.output.as_deref());
        outcome.sort();
        let diagnostics = outcome.diagnostics();
        console.tell(&diagnostics[..diagnostics.len().min(MOST_SHOWN)])?;
        if !outcome.is_sound() {
            console.tell(&outcome.failures)?;
            return Ok(Status::of(&outcome));
        }
        if outcome.documents == 0 {
            let reason = Diagnostic::general(Code::NoFiles, "there are no samples");
            return console.fail(&[reason.help("name files that hold data")]);
        }
        let write = |kinds, is_strict| {
            emit::json::of_value(&infer::model_file(kinds, &self.root_name(), is_strict))
        };
        let meant = write(kinds.clone(), true);
        let mut text = if self.strict { meant.clone() } else { write(kinds, false) };
        if self.strict {
            match left_out(&workspace, &inputs, &text) {
                Ok(found) => list_left_out(&found, console)?,
                Err(failure) => return console.fail(&failure.0),
            }
        } else if text != meant {
            console.say(Stream::Error, "Some samples look like slips, and this model accepts them. `--strict` leaves them out, and lists them.")?;
        }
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

fn list_left_out(found: &[Diagnostic], console: &Console) -> io::Result<()> {
    if found.is_empty() {
        return Ok(());
    }
    let human = Human { paint: console.paint(Stream::Error), limit: usize::MAX, width: None };
    console
        .write(Stream::Error, |out| human.concise(&found[..found.len().min(MOST_SHOWN)], out))?;
    let mut count = wording::count(found.len(), "value");
    if found.len() > MOST_SHOWN {
        count += ", all of which `jsonmodel check` lists";
    }
    console.say(Stream::Error, &format!("The model leaves out {count}. Fix the data, or widen the model where the data is right."))
}
