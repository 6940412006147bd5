//! Confirms a witness with the validators, and makes it look like real data.

use serde_json::Value;

use crate::{
    diagnostic::Span,
    document::{Document, pointer},
    schema::{Graph, Id, Schema},
};

/// The most values of a witness that are replaced by the schema's own samples.
const MOST_SAMPLES: usize = 40;

/// The candidate, if the first schema accepts it and the second rejects it.
pub fn confirmed(mut candidate: Value, [first, second]: [&Schema; 2]) -> Option<Value> {
    let separates = |value: &Value| {
        let document = Document::of_value(value, "", Span::default());
        first.accepts(document.root()) && second.try_accepts(document.root()) == Some(false)
    };
    if !separates(&candidate) {
        return None;
    }
    let mut samples = Vec::new();
    order_and_sample(&mut candidate, "", &[first.graph().root], first.graph(), &mut samples);
    for (at, sample) in samples.into_iter().take(MOST_SAMPLES) {
        let mut other = candidate.clone();
        other.pointer_mut(&at).into_iter().for_each(|value| *value = sample.clone());
        if separates(&other) {
            candidate = other;
        }
    }
    Some(candidate)
}

/// Puts keys in the schema's order, and gathers a sample for each scalar that has one.
fn order_and_sample<'g>(
    value: &mut Value,
    at: &str,
    schemas: &[Id],
    graph: &'g Graph,
    samples: &mut Vec<(String, &'g Value)>,
) {
    let parts = graph.in_place(schemas.iter().copied());
    match value {
        Value::Object(members) => {
            let mut entries: Vec<_> = std::mem::take(members).into_iter().collect();
            entries.sort_by_cached_key(|(key, _)| {
                parts
                    .iter()
                    .find_map(|&part| graph[part].properties.get_index_of(key))
                    .unwrap_or(usize::MAX)
            });
            for (key, mut member) in entries {
                order_and_sample(
                    &mut member,
                    &pointer::join(at, &key),
                    &graph.member_schemas(&parts, &key),
                    graph,
                    samples,
                );
                members.insert(key, member);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate().take(MOST_SAMPLES) {
                order_and_sample(
                    item,
                    &pointer::join(at, index),
                    &graph.item_schemas(&parts, index),
                    graph,
                    samples,
                );
            }
        }
        _ => {
            let own = parts.iter().flat_map(|&part| {
                [
                    graph[part].keywords.get("examples").and_then(|list| list.get(0)),
                    graph[part].keywords.get("default"),
                ]
            });
            let is_alike = |sample: &&Value| {
                std::mem::discriminant(*sample) == std::mem::discriminant(value) && **sample != ""
            };
            samples.extend(own.flatten().find(is_alike).map(|sample| (at.to_owned(), sample)));
        }
    }
}
