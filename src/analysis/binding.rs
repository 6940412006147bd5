//! The schema of a document, as the analysis asks for it.

use std::sync::Arc;

use crate::{canonical::LoadedSchema, document::Document};

/// Which schema a document has.
#[derive(Clone)]
pub enum Binding {
    Schema(Arc<LoadedSchema>),
    /// Nothing names a schema.
    Nothing,
    /// The document is a model, which is compiled rather than validated.
    Model,
    /// A schema is named but cannot be had. The binder knows why.
    Unavailable,
}

impl Binding {
    pub fn loaded(&self) -> Option<&LoadedSchema> {
        match self {
            Self::Schema(loaded) => Some(loaded),
            _ => None,
        }
    }
}

/// Names the schema of each document in a chunk.
pub trait Binder {
    fn bind(&mut self, document: &Document<'_>) -> &Binding;
}

/// The same for every document.
impl Binder for Binding {
    fn bind(&mut self, _: &Document<'_>) -> &Binding {
        self
    }
}
