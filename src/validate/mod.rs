//! Validates a document, and explains each error once.
//!
//! The validator's errors become [`violation`]s; [`union`] picks the branch that the author meant;
//! [`prune`] drops what only follows from another violation; [`describe`] puts the rest into words.

mod conditions;
mod describe;
mod explain;
mod explainer;
mod keys;
mod keywords;
mod opaque;
mod prune;
mod samples;
mod union;
mod violation;

use explain::explain;
pub use samples::check_sample;

use crate::{
    diagnostic::{Finding, Levels},
    document::{Node, steps},
    schema::Schema,
};

/// What is wrong with a document that has no repeated keys. `levels` drop nothing here: they only
/// keep a violation that is turned down from standing in for one that is not.
pub fn validate(root: Node<'_>, schema: &Schema, levels: &Levels) -> Vec<Finding> {
    match schema.try_accepts(root) {
        Some(true) => Vec::new(),
        Some(false) => explain(root, schema, schema.graph().root, levels, "the document"),
        None => vec![steps::limit_finding(root, "validating this document")],
    }
}
