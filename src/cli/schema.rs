//! `jsonmodel schema`.

use std::{
    io,
    path::{Path, PathBuf},
};

use serde_json::Value;

use super::{
    Status,
    console::Console,
    deliver,
    flags::{ConfigFlags, ReferenceFlags, choice},
};
use crate::{
    bundle,
    diagnostic::{Code, Diagnostic, Failure},
    document::{Format, Source},
    emit, paths,
    schema::{Address, Draft},
    workspace::{Options, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel schema 'shop.model.json#Order' --role db -o order.schema.json
  jsonmodel schema shop.model.json --check -o shop.schema.json    fail if the file is stale
  jsonmodel schema api.schema.json --draft 7                      bundle a plain schema";

/// Compile a model to JSON Schema, or bundle a schema into one file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A model, with an optional #Name; or a JSON Schema
    #[arg(value_name = "FILE")]
    source: String,
    /// The role to compile
    #[arg(long)]
    role: Option<String>,
    /// The draft to write [default: 2020-12, or a schema's own]
    #[arg(long, value_parser = choice::<Draft>())]
    draft: Option<Draft>,
    /// Copy in every definition that does not contain itself
    #[arg(long)]
    inline: bool,
    /// Write this file instead of printing
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the output file is stale
    #[arg(long, requires = "output")]
    check: bool,
    #[command(flatten)]
    references: ReferenceFlags,
    #[command(flatten)]
    config: ConfigFlags,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let workspace = Workspace::new(Options {
            schemas: self.references.settings(),
            config: self.config.choice(),
            ..Options::default()
        });
        let address = Address::parse(&self.source, "".as_ref()).in_role(self.role.as_deref());
        let exported = workspace
            .schema(&address)
            .and_then(|loaded| bundle::bundle(&loaded.schema, self.draft, self.inline));
        console.tell(&workspace.take_notices())?;
        match (exported, &self.output) {
            (Err(Failure(reasons)), _) => console.fail(&reasons),
            (Ok(_), Some(path))
                if address.path().is_some_and(|own| paths::is_same_file(&own, path)) =>
            {
                let reason = Diagnostic::in_file(
                    Code::Usage,
                    &paths::as_given(path),
                    "the output would replace its own source",
                );
                console.fail(&[reason.help("give `--output` another name")])
            }
            (Ok(schema), Some(path)) if self.check => check(&schema, path, console),
            (Ok(schema), path) => {
                deliver::deliver(&emit::json::of_value(&schema), path.as_deref(), console)
            }
        }
    }
}

/// Layout does not count, so that a formatter may have its way with the file.
fn check(schema: &Value, path: &Path, console: &Console) -> io::Result<Status> {
    let name = paths::as_given(path);
    let present =
        std::fs::read(path).ok().and_then(|bytes| Source::parse(&name, &bytes, Format::Jsonc).ok());
    if present.is_some_and(|present| present.root().equals_value(schema)) {
        return Ok(Status::Clean);
    }
    let stale = Diagnostic::in_file(
        Code::Stale,
        &name,
        if path.exists() { "the schema is stale" } else { "the schema has not been written" },
    );
    console.tell(&[stale.help("run this command without `--check`")]).map(|()| Status::Findings)
}
