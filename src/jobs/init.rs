//! Drafts a `jsonmodel.toml` that pairs each folder of data with the schema that fits it.

use std::{fmt::Write, sync::Arc};

use indexmap::IndexMap;

use super::survey::{is_named_like_a_schema, sorted_inputs};
use crate::{
    analysis::{Analysis, Binding, Chunk, Task, analyze},
    canonical::LoadedSchema,
    diagnostic::Code,
    paths,
    schema::{Address, Graph},
    workspace::{Input, Outcome, Workspace},
};

const SAMPLED_FILES: usize = 5;

const HEAD: &str = r#"# Settings for the files at and below this folder. Paths and globs are relative to it.

# exclude = ["vendor/**"]

[format]
# style = "expanded"    # or "prettier", "compact", "jcs"
# indent = 2            # or "tab"
# key-order = "keep"    # or "schema", "alpha"

[values]
# date-order = "dmy"    # how to read 03/04/2024
# assume-timezone = "UTC"

[rules]
# duplicate-key = "warn"
"#;
const EXAMPLE: &str = r#"
# Give files a schema or model. `jsonmodel infer data/ > data.model.json` writes one from samples.
# [[files]]
# include = ["data/**/*.json"]
# schema = "data.model.json"
"#;

/// A config that has not been written yet.
pub struct DraftConfig {
    pub text: String,
    pub entries: usize,
}

pub fn draft_config(workspace: &Workspace) -> DraftConfig {
    let mut schemas = Vec::new();
    let mut groups: IndexMap<String, Vec<Input>> = IndexMap::new();
    for input in sorted_inputs(workspace, &[], &mut Outcome::default()) {
        if !is_named_like_a_schema(&input.path) {
            groups.entry(pattern_for(workspace, &input)).or_default().push(input);
        } else if let Ok(loaded) = workspace.schema(&Address::of_file(&input.path)) {
            schemas.push((input.name().into_owned(), loaded));
        }
    }

    let mut entries: IndexMap<&str, Vec<String>> = IndexMap::new();
    for (pattern, inputs) in &groups {
        let (mut best, mut best_score) = (None, 1);
        for (name, loaded) in &schemas {
            let score =
                inputs.iter().take(SAMPLED_FILES).map(|input| fit(workspace, input, loaded)).sum();
            if score >= best_score {
                (best, best_score) = (Some(name), score);
            }
        }
        if let Some(name) = best {
            log::info!("{pattern}: schema {name}, which fits best");
            entries.entry(name).or_default().push(quoted(pattern));
        }
    }

    let mut text = HEAD.to_owned();
    for (schema, patterns) in &entries {
        _ = write!(
            text,
            "\n[[files]]\ninclude = [{}]\nschema = {}\n",
            patterns.join(", "),
            quoted(schema)
        );
    }
    if entries.is_empty() {
        text.push_str(EXAMPLE);
    }
    DraftConfig { text, entries: entries.len() }
}

fn quoted(text: &str) -> String {
    serde_json::json!(text).to_string()
}

/// Files at the top are mostly unrelated, and so are the tables and logs in one folder.
fn pattern_for(workspace: &Workspace, input: &Input) -> String {
    let folder = input.path.parent().map(paths::as_given).unwrap_or_default();
    match input.path.extension() {
        Some(extension)
            if !matches!(&*folder, "" | ".") && !workspace.format_of(input).has_records() =>
        {
            format!("{}/*.{}", globset::escape(&folder), extension.display())
        }
        _ => globset::escape(&input.name()),
    }
}

/// How well a schema fits the first document of a file.
fn fit(workspace: &Workspace, input: &Input, loaded: &Arc<LoadedSchema>) -> isize {
    let of_first = |chunk: Chunk<'_>| {
        let mut first = None;
        let mut binding = Binding::Schema(loaded.clone());
        analyze(&chunk, &mut binding, &input.request(Task::Validate), |analysis| {
            if let (None, Ok(analysis)) = (first, analysis) {
                first = Some(score(analysis, loaded.schema.graph()));
            }
        });
        first
    };
    let mut first = None;
    workspace.read(input, &mut Vec::new(), of_first, |read| first = first.or(read.ok().flatten()));
    first.unwrap_or(0)
}

/// Counts the keys that the schema declares, against those that it does not or gets wrong.
fn score(analysis: &Analysis<'_>, graph: &Graph) -> isize {
    let root = analysis.root();
    let parts: Vec<_> = graph.in_place([graph.root]).into_iter().map(|id| &graph[id]).collect();
    let is_declared = |key: &str| parts.iter().any(|part| part.properties.contains_key(key));
    let declared = root.members().filter(|member| is_declared(member.name())).count();
    let is_wrong = |code| matches!(code, Code::UnknownKey | Code::MissingKey | Code::WrongType);
    let wrong = analysis.findings.iter().filter(|finding| is_wrong(finding.code)).count();
    let is_collection = analysis.findings.is_empty()
        && root.len() > 0
        && parts.iter().any(|part| part.items.or(part.additional_properties).is_some());
    let credit = 2 * declared.max(usize::from(is_collection));
    let debit = root.members().count().min(2 * declared) + 2 * wrong;
    credit as isize - debit as isize
}
