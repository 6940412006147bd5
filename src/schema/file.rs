//! One file of a schema: its value for the validator, and its text for diagnostics.

use std::{path::PathBuf, sync::Arc};

use serde_json::Value;

use crate::document::{Place, Source, pointer::Paths};

pub struct SchemaFile {
    /// The URI under which it was asked for.
    pub uri: String,
    /// Absent unless it came from disk.
    pub path: Option<PathBuf>,
    pub value: Arc<Value>,
    /// Absent for a meta-schema, which is built in.
    pub source: Option<Arc<Source>>,
}

impl SchemaFile {
    /// The absolute URI that the file gives itself.
    pub fn id(&self) -> Option<String> {
        let id = self.value.get("$id").or_else(|| self.value.get("id"))?.as_str()?;
        let base = referencing::uri::from_str(&self.uri).ok()?;
        let id =
            referencing::uri::resolve_against(&base.borrow(), id.trim_end_matches('#')).ok()?;
        Some(id.to_string())
    }

    /// Where the value at `pointer` was written, or else the nearest value around it.
    pub fn place(&self, pointer: &str) -> Option<Place> {
        let source = self.source.as_ref()?;
        Some(Place {
            source: source.clone(),
            span: Paths::new(source.root()).nearest(pointer).span(),
        })
    }
}
