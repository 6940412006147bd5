//! Drafts a `jsonmodel.toml` that pairs each folder of data with the schema that fits it.

use std::fmt::Write;

use indexmap::IndexMap;

use super::survey::{is_named_like_a_schema, sorted_inputs};
use crate::{
    canonical::LoadedSchema,
    diagnostic::Code,
    paths,
    schema::Address,
    workspace::{Chunk, Input, Outcome, Workspace},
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

/// The config's text, and how many entries it has.
pub fn draft_config(workspace: &Workspace) -> (String, usize) {
    let (schemas, data): (Vec<Input>, Vec<Input>) =
        sorted_inputs(workspace, &[], &mut Outcome::default())
            .into_iter()
            .partition(|input| is_named_like_a_schema(&input.path));
    let schemas: Vec<_> = schemas
        .iter()
        .filter_map(|input| {
            Some((input.name(), workspace.schema(&Address::of_file(&input.path)).ok()?))
        })
        .collect();
    let mut groups: IndexMap<String, Vec<&Input>> = IndexMap::new();
    for input in &data {
        let folder = input
            .path
            .parent()
            .map(paths::as_given)
            .filter(|folder| !["", "."].contains(&&**folder));
        // Files at the top are mostly unrelated, and so are the tables and logs in one folder.
        let pattern = match (folder, input.path.extension()) {
            (Some(folder), Some(extension)) if !workspace.format_of(input).has_records() => {
                format!("{}/*.{}", globset::escape(&folder), extension.display())
            }
            _ => globset::escape(&input.name()),
        };
        groups.entry(pattern).or_default().push(input);
    }
    let mut entries: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for (pattern, inputs) in &groups {
        let scores = schemas.iter().map(|(name, loaded)| {
            (
                inputs
                    .iter()
                    .take(SAMPLED_FILES)
                    .map(|input| fit(workspace, input, loaded))
                    .sum::<isize>(),
                name,
            )
        });
        scores
            .filter(|(score, _)| *score > 0)
            .max_by_key(|(score, _)| *score)
            .into_iter()
            .for_each(|(_, name)| entries.entry(name).or_default().push(pattern));
    }
    let mut text = HEAD.to_owned();
    for (schema, patterns) in &entries {
        let patterns: Vec<String> =
            patterns.iter().map(|pattern| serde_json::json!(pattern).to_string()).collect();
        _ = write!(
            text,
            "\n[[files]]\ninclude = [{}]\nschema = {}\n",
            patterns.join(", "),
            serde_json::json!(schema)
        );
    }
    (if entries.is_empty() { text + EXAMPLE } else { text }, entries.len())
}

/// How many of a first document's keys the schema declares, less twice those that it gets wrong.
fn fit(workspace: &Workspace, input: &Input, loaded: &LoadedSchema) -> isize {
    let (graph, mut score) = (loaded.schema.graph(), None);
    let parts = graph.in_place([graph.root]);
    let of_first = |chunk: Chunk<'_>| {
        let mut score = None;
        chunk.each_document(|parsed| {
            if let (None, Ok(document)) = (score, parsed) {
                let typed = chunk.typed(document.root(), &loaded.schema);
                let root = typed.as_ref().map_or(document, |row| &row.document).root();
                let declared = root
                    .members()
                    .filter(|member| {
                        parts.iter().any(|&part| graph[part].properties.contains_key(member.name()))
                    })
                    .count();
                let errors = crate::validate::validate(root, &loaded.schema);
                let wrong = errors
                    .iter()
                    .filter(|error| {
                        matches!(error.code, Code::UnknownKey | Code::MissingKey | Code::WrongType)
                    })
                    .count();
                let is_collection = errors.is_empty()
                    && root.len() > 0
                    && parts.iter().any(|&part| {
                        graph[part].items.or(graph[part].additional_properties).is_some()
                    });
                score = Some(
                    declared.max(usize::from(is_collection)) as isize * 2
                        - root.members().count().min(2 * declared) as isize
                        - 2 * wrong as isize,
                );
            }
        });
        score
    };
    workspace.read(input, &mut Vec::new(), of_first, |read| score = score.or(read.ok().flatten()));
    score.unwrap_or(0)
}
