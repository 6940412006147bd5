//! Validates a document, and explains each error once.
//!
//! The validator's errors become [`violation`]s; [`union`] picks the branch that the author meant;
//! [`prune`] drops what only follows from another violation; [`describe`] puts the rest into words.

mod describe;
mod fixes;
mod keys;
mod keywords;
mod prune;
mod samples;
mod store;
mod union;
mod violation;

pub use fixes::add_fixes;
pub use samples::check_sample;
pub use store::{Loaded, SchemaStore};

use crate::{
    diagnostic::Finding,
    document::{Node, pointer::Paths, steps},
    schema::{Graph, Id, Schema},
};

/// What is known while one document is explained.
struct Explainer<'a> {
    graph: &'a Graph,
    paths: Paths<'a>,
}

/// The errors in a document that has no repeated keys.
pub fn validate(root: Node<'_>, schema: &Schema) -> Vec<Finding> {
    match schema.try_accepts(root) {
        Some(true) => Vec::new(),
        Some(false) => validate_part(root, schema, schema.graph().root),
        None => vec![steps::limit_finding(root, "validating this document")],
    }
}

fn validate_part(root: Node<'_>, schema: &Schema, part: Id) -> Vec<Finding> {
    let Some(errors) = schema.errors(part, root) else {
        return vec![steps::limit_finding(root, "this document is not valid, but saying why")];
    };
    let explainer = Explainer { graph: schema.graph(), paths: Paths::new(root) };
    let violations = explainer.violations(&errors);
    let mut findings: Vec<_> =
        violations.iter().map(|violation| explainer.describe(violation)).collect();
    findings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    findings.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    findings
}
