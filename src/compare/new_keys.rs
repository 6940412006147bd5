//! Keys that a schema says nothing about, which alone can make a break `conditional`.

use serde_json::Value;

use crate::schema::{Graph, Id, Subschema};

/// The subschemas, and all that are asked about the same value with them.
fn around(graph: &Graph, schemas: &[Id]) -> Vec<Id> {
    let next =
        |part| Subschema::conjuncts(part).chain(part.cases()).chain(part.not).chain(part.condition);
    graph.reach(schemas.iter().copied(), next)
}

/// Whether the subschemas, or any of their branches, name the key or have a pattern for it.
pub fn is_mentioned(graph: &Graph, schemas: &[Id], key: &str) -> bool {
    around(graph, schemas).into_iter().map(|id| &graph[id]).any(|part| {
        part.declarations(key).next().is_some()
            || part.required.iter().any(|own| own == key)
            || part.dependent_schemas.iter().any(|(own, _)| own == key)
            || part
                .dependent_required
                .iter()
                .any(|(own, needed)| own == key || needed.iter().any(|other| other == key))
    })
}

/// Whether the value has, at any depth, a key that is not mentioned for its place.
pub fn occur_in(value: &Value, graph: &Graph, schemas: &[Id]) -> bool {
    let parts = around(graph, schemas);
    match value {
        Value::Object(members) => members.iter().any(|(key, member)| {
            !is_mentioned(graph, schemas, key)
                || occur_in(member, graph, &graph.member_schemas(&parts, key))
        }),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .any(|(index, item)| occur_in(item, graph, &graph.item_schemas(&parts, index))),
        _ => false,
    }
}
