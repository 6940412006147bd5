//! What the schema says of the key or value under the cursor.

use std::ops::Range;

use ahash::AHashSet;
use serde_json::Value;

use super::{
    cursor::{Cursor, Question},
    probe,
};
use crate::{
    diagnostic::wording,
    document::Types,
    schema::{Graph, Id},
};

/// The keywords that are shown as they stand.
const BOUNDS: &[&str] = &[
    "minimum",
    "exclusiveMinimum",
    "maximum",
    "exclusiveMaximum",
    "multipleOf",
    "minLength",
    "maxLength",
    "pattern",
    "minItems",
    "maxItems",
    "uniqueItems",
    "minProperties",
    "maxProperties",
    "scale",
    "default",
];
const MOST_CHOICES: usize = 20;

/// Plain text, and the range that it is about. A schema's words are never made into markup.
pub fn hover(question: Question<'_>) -> Option<(String, Range<usize>)> {
    question.read(|chunk, offset| {
        let found = probe::written(chunk, offset)?;
        let cursor = Cursor::new(question, chunk, &found)?;
        let schema = cursor.schema()?;
        let graph = schema.graph();
        let (node, ids) = cursor.follow_all(schema);
        let parts = cursor.meant(schema, &ids, node);
        let title = parts.iter().find_map(|&id| graph[id].text("title")).map(str::to_owned);
        let facts = Some(facts(graph, &ids, &parts).join("\n")).filter(|facts| !facts.is_empty());
        let paragraphs: Vec<String> =
            [title, description(graph, &parts), facts].into_iter().flatten().collect();
        (!paragraphs.is_empty()).then(|| (paragraphs.join("\n\n"), found.range.clone()))
    })
}

pub fn description(graph: &Graph, parts: &[Id]) -> Option<String> {
    let own = |id: &Id| graph[*id].text("description").or(graph[*id].text("markdownDescription"));
    parts.iter().find_map(own).map(str::to_owned)
}

/// "string (date)", "integer or null". Absent if any value will do.
pub fn type_of(graph: &Graph, ids: &[Id]) -> Option<String> {
    let types: Types = ids
        .iter()
        .map(|&id| graph.possible_types(id, &mut AHashSet::new()))
        .filter(|types| *types != Types::ALL)
        .collect();
    types.names().next()?;
    let names = wording::any_of(types.names());
    let format = graph
        .in_place(ids.iter().copied())
        .into_iter()
        .find_map(|id| keyword(graph, id, "format")?.as_str());
    Some(format.map_or(names.clone(), |format| format!("{names} ({format})")))
}

fn facts(graph: &Graph, ids: &[Id], parts: &[Id]) -> Vec<String> {
    let mut facts: Vec<String> =
        type_of(graph, ids).map(|types| format!("type: {types}")).into_iter().collect();
    if let Some(values) = parts.iter().find_map(|&id| graph[id].values.as_ref()) {
        let mut shown: Vec<String> = values.iter().take(MOST_CHOICES).map(wording::value).collect();
        if values.len() > MOST_CHOICES {
            shown.push(format!("{} more", values.len() - MOST_CHOICES));
        }
        facts.push(format!("choices: {}", wording::any_of(shown)));
    }
    for name in BOUNDS {
        let value = parts.iter().find_map(|&id| keyword(graph, id, name));
        facts.extend(
            value.map(|value| format!("{name}: {}", wording::shorten(&value.to_string(), 200))),
        );
    }
    if parts.iter().any(|&id| graph[id].is_deprecated()) {
        facts.push("deprecated".to_owned());
    }
    facts
}

/// The tool's own option of that name, or else the keyword.
fn keyword<'g>(graph: &'g Graph, id: Id, name: &str) -> Option<&'g Value> {
    let keywords = &graph[id].keywords;
    keywords
        .get(crate::extension::KEYWORD)
        .and_then(|options| options.get(name))
        .or(keywords.get(name))
}
