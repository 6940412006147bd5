//! Drafts a `jsonmodel.toml` that pairs the data of a tree with the schemas in it.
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

use census::Role;
use indexmap::IndexSet;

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
pub struct DraftConfig {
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

pub fn draft_config(workspace: &Workspace) -> DraftConfig {
    let inputs = workspace.sorted_inputs(&[], &mut Outcome::default());
    let roles = workspace.map(&inputs, |_, input| census::role_of(workspace, input));
    let files = || inputs.iter().zip(&roles);
    let (candidates, broken) = candidates::load(files());
    let data: Vec<Input> = files()
        .filter(|(_, role)| matches!(role, Role::Data))
        .map(|(input, _)| input.clone())
        .collect();
    let pairs = pairing::pair(workspace, &data, &candidates);

    let mut entries = Vec::new();
    for label in pairs.iter().flatten().map(|pair| &pair.label).collect::<IndexSet<_>>() {
        let mut paired = pairs.iter();
        let subject = |(input, role): (&Input, &Role)| {
            let pair = matches!(role, Role::Data).then(|| paired.next()?.as_ref()).flatten();
            let want = match (pair, role) {
                (Some(pair), _) if pair.label == *label && pair.is_by_own_name => {
                    globs::Want::ByName
                }
                (Some(pair), _) if pair.label == *label => globs::Want::In,
                (_, Role::SelfDescribed(own)) if own.to_string() == label.schema => {
                    globs::Want::Either
                }
                _ => globs::Want::Out,
            };
            (input.name().into_owned(), want)
        };
        let globs::Cover { include, exclude } =
            globs::cover(&files().map(subject).collect::<Vec<_>>());
        let files = pairs.iter().flatten().filter(|pair| pair.label == *label).count();
        entries.push(Entry {
            include,
            exclude,
            schema: label.schema.clone(),
            draft: label.draft,
            files,
        });
    }
    DraftConfig {
        entries,
        layout: layout::of(workspace, &inputs),
        self_described: roles.iter().filter(|role| matches!(role, Role::SelfDescribed(_))).count(),
        unguarded: data
            .iter()
            .zip(&pairs)
            .filter(|(_, pair)| pair.is_none())
            .map(|(input, _)| input.name().as_ref().into())
            .collect(),
        broken,
    }
}

impl DraftConfig {
    pub fn text(&self, baseline: Option<&str>) -> String {
        let quoted = |text: &str| serde_json::json!(text).to_string();
        let list =
            |globs: &[String]| globs.iter().map(|glob| quoted(glob)).collect::<Vec<_>>().join(", ");
        let mut text = HEAD.to_owned();
        if let Some(baseline) = baseline {
            _ = writeln!(text, "baseline = {}", quoted(baseline));
        }
        if !self.layout.is_empty() {
            _ = writeln!(text, "\n[format]\n{}", self.layout.join("\n"));
        }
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
