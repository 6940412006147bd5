//! The one way from text to findings, which every command and the API take.
//!
//! [`analyze`] reads the documents of a [`Chunk`], has a [`Binder`] name the schema of each, types
//! a table's cells, and does what the [`Task`] asks. It reads no file and prints nothing.

mod amend;
mod binding;
mod chunk;
mod columns;
mod document;
mod fixes;
mod instance;
mod original;
mod request;
mod store;

pub use binding::{Binder, Binding};
pub use chunk::Chunk;
pub use document::{Analysis, add_unexplained, analyze_document};
pub use instance::without_schema_key;
pub use original::Original;
pub use request::{Request, Task};
pub use store::{Lookup, SchemaStore};

use crate::diagnostic::Finding;

/// What was found in one chunk.
#[derive(Default)]
pub struct Summary {
    pub findings: Vec<Finding>,
    pub documents: usize,
    /// Whether nothing named a schema for some document.
    pub lacks_schema: bool,
    /// Whether some document could not be read, or its schema could not.
    pub is_incomplete: bool,
}

/// Analyses each document of a chunk. `visit` sees its analysis, or else its syntax error, and may
/// change the findings before they are collected.
pub fn analyze(
    chunk: &Chunk<'_>,
    binder: &mut impl Binder,
    request: &Request<'_>,
    mut visit: impl FnMut(Result<&mut Analysis<'_>, &mut Finding>),
) -> Summary {
    let mut summary = Summary { findings: chunk.notices(request), ..Summary::default() };
    let mut in_header: Option<columns::HeaderMistakes> = None;
    let warnings = chunk.each_document(|parsed| {
        summary.documents += 1;
        let document = match parsed {
            Ok(document) => document,
            Err(mut error) => {
                summary.is_incomplete = true;
                visit(Err(&mut error));
                summary.findings.push(*error);
                return;
            }
        };
        summary.findings.extend_from_slice(document.warnings());
        let binding = binder.bind(document);
        summary.lacks_schema |= matches!(binding, Binding::Nothing);
        summary.is_incomplete |= matches!(binding, Binding::Unavailable);
        let mut analysis = analyze_document(document, binding, chunk, request);
        visit(Ok(&mut analysis));
        if let (Some(table), Some(loaded)) = (chunk.table, binding.loaded()) {
            in_header.get_or_insert_default().collect(&mut analysis.findings, table, loaded);
        }
        if !analysis.findings.is_empty() {
            summary.findings.append(&mut analysis.findings);
        }
    });
    summary.findings.extend(warnings);
    summary
}
