//! Loads a schema with all that it refers to, and compiles it once.

mod address;
mod compile;
mod draft;
mod file;
mod finder;
mod graph;
mod link;
mod pattern;
mod references;
mod subschema;
mod types;

use std::sync::{Arc, OnceLock};

pub use address::Address;
pub use compile::{LoadError, Settings};
pub use draft::Draft;
pub use file::SchemaFile;
pub use graph::Graph;
use jsonschema::Validator;
pub use subschema::{Id, Subschema};
pub use types::Types;

use crate::document::{Node, Tree};

pub struct Schema {
    /// Where validation starts: the first file's URI, and perhaps a fragment.
    uri: String,
    files: Vec<Arc<SchemaFile>>,
    draft: Draft,
    validator: Validator<Tree>,
    graph: OnceLock<Graph>,
}

impl Schema {
    pub fn accepts(&self, value: Node<'_>) -> bool {
        self.validator.is_valid(value)
    }

    pub fn errors<'a>(&'a self, value: Node<'a>) -> jsonschema::ErrorIterator<'a> {
        self.validator.iter_errors(value)
    }

    /// The schema's structure. A run in which every file is valid never needs it.
    pub fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(self))
    }

    /// Whether a document's `$schema` means this schema, by its place or by its `$id`.
    pub fn is_named_by(&self, address: &Address) -> bool {
        self.files.first().is_some_and(|file| {
            file.uri == address.uri || file.id().is_some_and(|id| id == address.uri)
        })
    }
}
