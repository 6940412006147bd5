//! `jsonmodel schema`.

use std::{io, path::PathBuf};

use super::{
    Status,
    choices::choice,
    console::Console,
    deliver::deliver,
    flags::{ConfigFlags, ReferenceFlags},
};
use crate::{
    bundle, emit,
    jobs::stale::staleness,
    schema::{Address, Draft},
    workspace::{Options, Outcome, Workspace},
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
        let bundled = workspace
            .schema(&address)
            .and_then(|loaded| bundle::bundle(&loaded.schema, self.draft, self.inline));
        let mut outcome = Outcome::default();
        workspace.report_notices(&mut outcome);
        outcome.sort();
        let schema = match bundled {
            Ok(schema) => schema,
            Err(failure) => {
                outcome.failures = failure.0;
                return console.tell_outcome(&outcome);
            }
        };
        if let Some(path) = &self.output {
            if let Err(failure) = workspace.protect_sources(path, &[]) {
                return console.fail(&failure.0);
            }
            if self.check {
                outcome.report(
                    &workspace.levels_at(path),
                    staleness(&schema, path, &workspace.options.disk),
                );
                return console.tell_outcome(&outcome);
            }
        }
        let status = console.tell_outcome(&outcome)?;
        let text = emit::json::of_value(&schema);
        Ok(status.max(deliver(&text, self.output.as_deref(), &workspace, console)?))
    }
}
