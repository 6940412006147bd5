//! Writes a loaded schema out again: as one file, in any draft.

mod drafts;
mod inline;
pub mod normal;
mod normal_text;

pub use normal_text::normal_text;
use serde_json::{Map, Value, json};

use crate::{
    diagnostic::{Code, Diagnostic, Failure},
    extension::objects,
    network::{self, Url},
    schema::{Draft, Schema},
};

/// One self-contained schema. Without `draft`, a plain schema keeps its own.
pub fn bundle(schema: &Schema, draft: Option<Draft>, inlines: bool) -> Result<Value, Failure> {
    let (root, graph) = (&schema.files()[0], schema.graph());
    let draft = draft.unwrap_or(schema.draft());
    let name = root.source.as_ref().map_or("", |source| &source.name);
    let error = |code, message: String, help| {
        Failure::from(Diagnostic::in_file(code, name, message).help(help))
    };
    let is_whole = schema.files().len() == 1 && graph.pointer(graph.root) == Some("");
    if is_whole && draft == schema.draft() && !inlines {
        return Ok(root.as_written());
    }
    let compiled = (is_whole && root.model.is_some()).then(|| root.as_written());
    let mut value = if let Some(mut compiled) = compiled
        && !would_lose_a_target(&mut compiled, inlines)
    {
        compiled
    } else if graph.has_dynamic_scope() {
        let message = "a schema whose dynamic references can be overridden cannot be rewritten";
        return Err(error(Code::Unrepresentable, message.to_owned(), "keep its files as they are"));
    } else {
        normal_with_id(schema)
    };
    if inlines {
        inline::definitions(&mut value)
            .map_err(|reason| error(Code::Limit, reason, "leave out `--inline`"))?;
    }
    drafts::respell(&mut value, draft)
        .map_err(|reason| error(Code::Unrepresentable, reason, "pick a later draft"))?;
    Ok(value)
}

/// The normal form, under the schema's own id unless that is only the place of its file.
fn normal_with_id(schema: &Schema) -> Value {
    let mut value = normal::document(schema.graph(), schema.graph().root);
    if let Some(keywords) = value.as_object_mut()
        && let Some(id) = schema.files()[0].id()
        && !id.starts_with("file:")
    {
        let id = if network::is_url(&id) { Url::parse(&id).without_credentials() } else { id };
        keywords.shift_insert(1, "$id".to_owned(), id.into());
    }
    value
}

/// Whether a reference leads to a place that copying, or an earlier draft, would move.
fn would_lose_a_target(schema: &mut Value, inlines: bool) -> bool {
    let id = schema["$id"].as_str().unwrap_or_default().to_owned();
    let mut would_lose = false;
    objects::each(schema, "", &mut |keywords, _| {
        let Some(reference) = keywords.get("$ref").and_then(Value::as_str) else { return };
        let own = reference.strip_prefix(&id).unwrap_or(reference);
        let is_whole =
            own == "#" || own.strip_prefix("#/$defs/").is_some_and(|name| !name.contains('/'));
        let is_renamed = |step| ["prefixItems", "items", "dependentSchemas"].contains(&step);
        would_lose |= !is_whole && (inlines || own.split('/').any(is_renamed));
    });
    would_lose
}

/// Adds a schema to the `allOf` among the keywords.
fn also_demand(keywords: &mut Map<String, Value>, schema: Value) {
    if let Value::Array(parts) = keywords.entry("allOf").or_insert(json!([])) {
        parts.push(schema);
    }
}
