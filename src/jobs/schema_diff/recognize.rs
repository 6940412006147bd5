//! Tells the schemas and models in a folder from its data.

use std::path::Path;

use serde_json::Value;

use crate::{
    document::{Format, Source, Types},
    model,
    schema::{Collection, Draft, describes_values},
    vocabulary,
};

pub fn holds_one_document(path: &Path) -> bool {
    Format::from_extension(path).is_some_and(|format| !format.has_records())
}

pub fn is_named_like_a_schema(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    holds_one_document(path) && matches!(name.rsplit('.').nth(1), Some("schema" | "model"))
}

pub fn is_schema(path: &Path, bytes: &[u8]) -> bool {
    let name = path.to_string_lossy();
    let Ok(source) = Source::parse(&name, bytes, Format::of(path)) else { return false };
    let value = source.root().to_value();
    if model::is_model(&name, source.root()) {
        return true;
    }
    if let Some(uri) = value["$schema"].as_str() {
        return Draft::from_uri(uri).is_some()
            || Draft::is_unversioned(uri)
            || value.get("openapi").is_some();
    }
    Collection::of(&value).is_some() || reads_like_a_schema(&value)
}

/// Data has keys such as `type` and `items` too, but seldom only such, and with fitting values.
fn reads_like_a_schema(value: &Value) -> bool {
    let Some(keys) = value.as_object() else { return false };
    let is_type =
        |name: &Value| name.as_str().is_some_and(|name| Types::named(name) != Types::NONE);
    let has_type = match keys.get("type") {
        Some(Value::Array(names)) => names.iter().all(is_type),
        Some(name) => is_type(name),
        None => false,
    };
    if keys.contains_key("type") != has_type {
        return false;
    }
    let is_keyword = |key: &String| key.starts_with("x-") || vocabulary::keyword(key).is_some();
    let is_telling = |key: &String| {
        describes_values(key) && !["items", "format", "dependencies"].contains(&key.as_str())
    };
    let telling = keys.keys().filter(|key| is_telling(key)).count();
    (telling > 0 && keys.keys().all(is_keyword))
        || (has_type && (telling > 1 || keys.contains_key("items")))
}
