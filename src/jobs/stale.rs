//! Tells whether a schema that was written earlier is still what its source gives.

use std::path::Path;

use serde_json::Value;

use crate::{
    diagnostic::{Code, Diagnostic},
    disk::Disk,
    document::{Format, Source},
    paths,
};

/// Absent if the file holds the schema. Layout does not count, so that a formatter may have its way.
pub fn staleness(schema: &Value, path: &Path, disk: &Disk) -> Option<Diagnostic> {
    let name = paths::as_given(path);
    let message = match disk.read(path) {
        Ok(bytes) => {
            let present = Source::parse(&name, &bytes, Format::Jsonc);
            if present.is_ok_and(|present| present.root().equals_value(schema)) {
                return None;
            }
            "the schema is stale"
        }
        Err(_) => "the schema has not been written",
    };
    Some(
        Diagnostic::in_file(Code::Stale, &name, message).help("run this command without `--check`"),
    )
}
