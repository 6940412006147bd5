//! `jsonmodel server`.

use std::io;

use super::{
    flags::{self, ConfigFlags, SchemaFlags, ValueFlags},
    status::Status,
};
use crate::{
    diagnostic::Code,
    server::{self, Ending},
    workspace::Options,
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel server            as jsonmodel.toml and the files' own `$schema` keys say
  jsonmodel server --catalog  with SchemaStore's schemas for well-known files too";

/// Run the language server, which gives an editor diagnostics, fixes and completion
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Speak on standard input and output, which is the only way; some editors pass this
    #[arg(long)]
    stdio: bool,
    /// Turn these diagnostics off
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    ignore: Vec<Code>,
    #[command(flatten)]
    schemas: SchemaFlags,
    #[command(flatten)]
    values: ValueFlags,
    #[command(flatten)]
    config: ConfigFlags,
}

impl Arguments {
    pub(super) fn run(&self) -> io::Result<Status> {
        let options = Options { config: self.config.choice(), ..Options::default() };
        let options = flags::with_schemas(options, &self.schemas, &self.values, &self.ignore);
        match server::serve(options, io::stdin(), &mut io::stdout()) {
            Ok(Ending::Abrupt) => Ok(Status::Findings),
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(Status::Clean),
        }
    }
}
