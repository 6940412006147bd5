//! `jsonmodel init`.

use std::{
    io,
    path::{Path, PathBuf},
};

use indexmap::IndexMap;

use super::{
    Status,
    console::{Console, Stream},
    deliver::deliver,
};
use crate::{
    diagnostic::{Code, Diagnostic, Severity, wording},
    jobs::{
        baseline,
        check::Check,
        init::{Proposal, propose_config},
    },
    paths,
    workspace::{CONFIG_NAME, ConfigChoice, Options, Outcome, Workspace},
};

const BASELINE: &str = "known-errors.json";
/// Of longer lists, the report names only the first.
const MOST_NAMED: usize = 5;

const EXAMPLES: &str = "\
Examples:
  jsonmodel infer data/ -o data.model.json && jsonmodel init    then `jsonmodel check` works";

/// Write a jsonmodel.toml that pairs the data here with the schemas and models here
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        let path = Path::new(CONFIG_NAME);
        if path.symlink_metadata().is_ok() {
            let reason = Diagnostic::in_file(Code::Usage, CONFIG_NAME, "already exists");
            return console.fail(&[reason.help("edit it, or remove it first")]);
        }
        let mut options = Options { allow_empty: true, ..Options::default() };
        options.schemas.network.is_offline = true;
        let workspace = Workspace::new(Options {
            config: ConfigChoice::Isolated,
            walks_all_formats: true,
            ..options.clone()
        });
        let proposal = propose_config(&workspace);
        let mut status = deliver(&proposal.text(None), Some(path), &workspace, console)?;
        if status != Status::Clean {
            return Ok(status);
        }
        let outcome = Check::plain(&Workspace::new(options)).run(&[]);
        // With an empty baseline in place, one command accepts the errors that are left.
        let has_baseline =
            outcome.count(Severity::Error) > 0 && Path::new(BASELINE).symlink_metadata().is_err();
        if has_baseline {
            status = deliver(&baseline::empty(), Some(BASELINE.as_ref()), &workspace, console)?;
        }
        if has_baseline && status == Status::Clean {
            status = deliver(&proposal.text(Some(BASELINE)), Some(path), &workspace, console)?;
        }
        let mut lines = vec![format!(
            "Wrote {CONFIG_NAME}{}.",
            if has_baseline {
                format!(" and an empty baseline, {BASELINE}")
            } else {
                String::new()
            }
        )];
        lines.extend(pairings(&proposal));
        lines.extend(next_steps(&proposal, &outcome, has_baseline));
        let lines: Vec<String> = lines.into_iter().map(wording::showable).collect();
        console.say(Stream::Error, &lines.join("\n"))?;
        Ok(status)
    }
}

/// What was paired, and what was not.
fn pairings(proposal: &Proposal) -> Vec<String> {
    let mut lines = Vec::new();
    for entry in &proposal.entries {
        lines.push(format!(
            "  paired     {} with {} ({})",
            some_of(entry.include.clone()),
            entry.schema,
            wording::count(entry.files, "file")
        ));
    }
    if proposal.self_described > 0 {
        lines.push(format!(
            "  left alone {} whose own `$schema` applies",
            wording::count(proposal.self_described, "file")
        ));
    }
    if !proposal.unguarded.is_empty() {
        lines.push(format!("  unguarded  {}", some_of(by_folder(&proposal.unguarded))));
    }
    lines.extend(
        proposal
            .broken
            .iter()
            .take(MOST_NAMED)
            .map(|reason| format!("  not loaded {}: {}", reason.file, reason.message)),
    );
    lines
}

fn next_steps(proposal: &Proposal, outcome: &Outcome, has_baseline: bool) -> Vec<String> {
    let errors = outcome.count(Severity::Error);
    if let Some(reason) = outcome.failures.first() {
        return vec![format!(
            "`check` cannot finish yet: {}. Next, run `jsonmodel check` for the details.",
            reason.message
        )];
    }
    if errors > 0 {
        let flag = if has_baseline { String::new() } else { "--baseline FILE ".to_owned() };
        return vec![
            format!(
                "Next, run `jsonmodel check`, which finds {}.",
                wording::count(errors, "error")
            ),
            format!(
                "To accept those that you do not fix now, run `jsonmodel check {flag}--update-baseline`."
            ),
        ];
    }
    if proposal.entries.is_empty() && proposal.self_described == 0 {
        return vec![format!(
            "No schema here fits any data. Next, write one with `jsonmodel infer FOLDER -o data.model.json`, and name it in {CONFIG_NAME}."
        )];
    }
    vec!["Next, run `jsonmodel check`, which finds no errors today.".to_owned()]
}

/// A folder stands for its files, where it has several.
fn by_folder(files: &[PathBuf]) -> Vec<String> {
    let mut folders: IndexMap<&Path, Vec<&PathBuf>> = IndexMap::new();
    for file in files {
        let top = file.ancestors().filter(|part| !part.as_os_str().is_empty()).last();
        folders.entry(top.unwrap_or(file)).or_default().push(file);
    }
    let shown = |(folder, files): (&&Path, &Vec<&PathBuf>)| match files[..] {
        [only] => paths::with_slashes(only),
        _ => format!("{} in {}/", wording::count(files.len(), "file"), paths::with_slashes(folder)),
    };
    folders.iter().map(shown).collect()
}

fn some_of(mut names: Vec<String>) -> String {
    if names.len() > MOST_NAMED {
        let rest = names.split_off(MOST_NAMED - 1);
        names.push(format!("{} more", rest.len()));
    }
    wording::all_of(names)
}
