//! Validates a document, and explains each mistake once.
//!
//! The validator's errors become [`fault`]s; [`union`] picks the branch that the author meant;
//! [`thin`] drops what only follows from another fault; [`describe`] puts the rest into words.

mod describe;
mod fault;
mod fixes;
mod keys;
mod keywords;
mod samples;
mod schemas;
mod thin;
mod union;

pub use fixes::add_fixes;
pub use samples::misfit;
pub use schemas::{Loaded, Schemas};

use crate::{
    diagnostic::Finding,
    document::{Node, pointer::Paths, steps},
    schema::{Graph, Id, Schema},
};

/// What is known while one document is explained.
struct Scene<'a> {
    graph: &'a Graph,
    paths: Paths<'a>,
}

/// The mistakes in a document that has no repeated keys.
pub fn validate(root: Node<'_>, schema: &Schema) -> Vec<Finding> {
    match schema.judge(root) {
        Some(true) => Vec::new(),
        Some(false) => validate_part(root, schema, schema.graph().root),
        None => vec![steps::limit_finding(root, "validating this document")],
    }
}

fn validate_part(root: Node<'_>, schema: &Schema, part: Id) -> Vec<Finding> {
    let Some(errors) = schema.errors(part, root) else {
        return vec![steps::limit_finding(root, "this document is not valid, but saying why")];
    };
    let scene = Scene { graph: schema.graph(), paths: Paths::new(root) };
    let faults = scene.faults(&errors);
    let mut findings: Vec<_> = faults.iter().map(|fault| scene.describe(fault)).collect();
    findings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    findings.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    findings
}
