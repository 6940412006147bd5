//! Proposes a `jsonmodel.toml` that pairs the data of a tree with the schemas in it.
//!
//! The [`census`] tells data from schemas, and [`candidates`] loads each way to read a schema.
//! [`pairing`] picks one for each file by its [`fit`], [`globs`] covers the files of each with few
//! patterns, and [`layout`] finds how they are laid out.

mod candidates;
mod census;
mod fit;
mod globs;
mod layout;
mod pairing;

use std::{fmt::Write, path::PathBuf};

use candidates::Label;
use census::Purpose;
use globs::{Cover, Want};
use indexmap::IndexSet;
use pairing::Pair;

use crate::{
    choice::Choice,
    diagnostic::Diagnostic,
    schema::Draft,
    workspace::{Input, Outcome, Workspace},
};

const HEAD: &str =
    "# Settings for the files at and below this folder. Paths and globs are relative to it.\n";
const EXAMPLE: &str = r#"
# Give files a schema or model. `jsonmodel infer data/ -o data.model.json` writes one from samples.
# [[files]]
# include = ["data/**/*.json"]
# schema = "data.model.json"
"#;

/// A config that has not been written yet, and what is to be said of it.
pub struct Proposal {
    pub entries: Vec<Entry>,
    /// The lines of `[format]`.
    layout: Vec<String>,
    /// How many files name their own schema.
    pub self_described: usize,
    /// The data files that no schema fits.
    pub unguarded: Vec<PathBuf>,
    /// The first reason for each schema that cannot be loaded.
    pub broken: Vec<Diagnostic>,
}

/// One `[[files]]`.
pub struct Entry {
    pub include: Vec<String>,
    exclude: Vec<String>,
    pub schema: String,
    draft: Option<Draft>,
    pub files: usize,
}

pub fn propose_config(workspace: &Workspace) -> Proposal {
    let inputs = workspace.sorted_inputs(&[], &mut Outcome::default());
    let purposes = workspace.map(&inputs, |_, input| census::purpose_of(workspace, input));
    let files = || inputs.iter().zip(&purposes);
    let (candidates, broken) = candidates::load(files());
    let data: Vec<Input> = files()
        .filter(|(_, purpose)| matches!(purpose, Purpose::Data))
        .map(|(input, _)| input.clone())
        .collect();
    let pairs = pairing::pair(workspace, &data, &candidates);

    let labels: IndexSet<&Label> = pairs.iter().flatten().map(|pair| &pair.label).collect();
    let entries = labels.into_iter().map(|label| entry_for(label, files(), &pairs)).collect();
    Proposal {
        entries,
        layout: layout::of(workspace, &inputs),
        self_described: purposes
            .iter()
            .filter(|purpose| matches!(purpose, Purpose::SelfDescribed(_)))
            .count(),
        unguarded: data
            .iter()
            .zip(&pairs)
            .filter(|(_, pair)| pair.is_none())
            .map(|(input, _)| input.name().as_ref().into())
            .collect(),
        broken,
    }
}

/// `pairs` has a place for each of the `files` that holds data.
fn entry_for<'a>(
    label: &Label,
    files: impl Iterator<Item = (&'a Input, &'a Purpose)>,
    pairs: &[Option<Pair>],
) -> Entry {
    let (mut wants, mut paired) = (Vec::new(), pairs.iter());
    for (input, purpose) in files {
        let want = match purpose {
            Purpose::Data => match paired.next() {
                Some(Some(pair)) if pair.label == *label && pair.is_by_own_name => Want::ByName,
                Some(Some(pair)) if pair.label == *label => Want::In,
                _ => Want::Out,
            },
            Purpose::SelfDescribed(own) if own.to_string() == label.schema => Want::Either,
            _ => Want::Out,
        };
        wants.push((input.name().into_owned(), want));
    }
    let Cover { include, exclude } = globs::cover(&wants);
    let files = pairs.iter().flatten().filter(|pair| pair.label == *label).count();
    Entry { include, exclude, schema: label.schema.clone(), draft: label.draft, files }
}

impl Proposal {
    pub fn text(&self, baseline: Option<&str>) -> String {
        let quoted = |text: &str| serde_json::json!(text).to_string();
        let list =
            |globs: &[String]| globs.iter().map(|glob| quoted(glob)).collect::<Vec<_>>().join(", ");
        let mut text = HEAD.to_owned();
        if let Some(baseline) = baseline {
            _ = writeln!(text, "baseline = {}", quoted(baseline));
        }
        _ = writeln!(text, "\n[format]\n{}", self.layout.join("\n"));
        for entry in &self.entries {
            _ = writeln!(text, "\n[[files]]\ninclude = [{}]", list(&entry.include));
            if !entry.exclude.is_empty() {
                _ = writeln!(text, "exclude = [{}]", list(&entry.exclude));
            }
            _ = writeln!(text, "schema = {}", quoted(&entry.schema));
            if let Some(draft) = entry.draft {
                _ = writeln!(text, "draft = {}", quoted(draft.name()));
            }
        }
        if self.entries.is_empty() {
            text.push_str(EXAMPLE);
        }
        text
    }
}
