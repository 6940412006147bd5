//! Validates a document, and explains each mistake once.
//!
//! The validator's errors become [`fault`]s; [`union`] picks the branch that the author meant;
//! [`thin`] drops what only follows from another fault; [`describe`] puts the rest into words.

mod describe;
mod fault;
mod formats;
mod keys;
mod schemas;
mod thin;
mod union;

pub use schemas::{Loaded, Schemas};

use crate::{
    diagnostic::Finding,
    document::{Document, Node, pointer::Paths},
    schema::{Address, Graph, Schema},
};

/// What is known while one document is explained.
struct Scene<'a> {
    graph: &'a Graph,
    paths: Paths<'a>,
}

/// The mistakes in a document. `named` gives the schema that the document's `$schema` key names.
pub fn validate(
    document: &Document<'_>,
    schema: &Schema,
    named: impl FnOnce() -> Option<Address>,
) -> Vec<Finding> {
    if !document.has_repeated_keys() && schema.accepts(document.root()) {
        return Vec::new();
    }
    let document = document.without_repeated_keys();
    match document.root().member("$schema") {
        Some(own)
            if named().is_some_and(|a| schema.is_named_by(&a)) && !declares_schema_key(schema) =>
        {
            explain(document.without(&|key| key.id() == own.key.id()).root(), schema)
        }
        _ => explain(document.root(), schema),
    }
}

fn declares_schema_key(schema: &Schema) -> bool {
    let graph = schema.graph();
    graph.in_place([graph.root]).into_iter().any(|id| {
        graph[id].properties.contains_key("$schema")
            || graph[id].required.iter().any(|k| k == "$schema")
    })
}

fn explain(root: Node<'_>, schema: &Schema) -> Vec<Finding> {
    if schema.accepts(root) {
        return Vec::new();
    }
    let errors: Vec<_> = schema.errors(root).collect();
    let scene = Scene { graph: schema.graph(), paths: Paths::new(root) };
    let faults = scene.faults(&errors);
    let mut findings: Vec<_> = faults.iter().map(|fault| scene.describe(fault)).collect();
    findings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    findings.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    findings
}
