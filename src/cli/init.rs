//! `jsonmodel init`.

use std::{io, path::Path};

use super::{
    Status,
    console::{Console, Stream},
    deliver::deliver,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    jobs::init::draft_config,
    workspace::{CONFIG_NAME, ConfigChoice, Options, Workspace},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel infer data/ > data.model.json && jsonmodel init    then `jsonmodel check` works";

/// Write a jsonmodel.toml that pairs the data here with the schemas and models here
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let path = Path::new(CONFIG_NAME);
        if path.symlink_metadata().is_ok() {
            return console.fail(&[Diagnostic::in_file(
                Code::Usage,
                CONFIG_NAME,
                "already exists",
            )
            .help("edit it, or remove it first")]);
        }
        let mut options = Options {
            config: ConfigChoice::Isolated,
            walks_all_formats: true,
            ..Options::default()
        };
        options.schemas.network.is_offline = true;
        let workspace = Workspace::new(options);
        let draft = draft_config(&workspace);
        let status = deliver(&draft.text, Some(path), &workspace, console)?;
        let next = match draft.entries {
            0 => "No schema here fits any data yet; its last lines say how to add one.".to_owned(),
            entries => format!(
                "It pairs data with {}; run `jsonmodel check`.",
                wording::count(entries, "schema")
            ),
        };
        if status == Status::Clean {
            console.say(Stream::Error, &format!("Wrote {CONFIG_NAME}. {next}"))?;
        }
        Ok(status)
    }
}
