//! Finds what changed in two files outside the schemas that were compared.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::Pair;
use crate::{
    compare::{Change, ChangeKind},
    diagnostic::wording,
    document::{Place, pointer},
    schema::{CollectionKind, Schema, SchemaFile, Subschema},
};

/// How many keys a message names.
const MOST_NAMED: usize = 5;

pub fn note(path: String, message: &str) -> Change {
    Change { path, ..Change::of_whole(ChangeKind::NotCompared, message) }
}

/// Some names, and a count of the others.
pub fn few(names: &[impl AsRef<str>]) -> String {
    let shown = names.iter().take(MOST_NAMED).map(|name| wording::name(name.as_ref()));
    let rest = names.len().saturating_sub(MOST_NAMED);
    wording::all_of(shown.chain((rest > 0).then(|| format!("{rest} more"))))
}

/// False if the files of both schemas hold the same values, and no others belong to them.
pub fn may_differ(schemas: [&Schema; 2]) -> bool {
    let [old, new] = schemas.map(|schema| {
        let mut texts: Vec<Value> = schema.files().iter().map(|file| written(file)).collect();
        texts[1..].sort_by_cached_key(Value::to_string);
        texts
    });
    let first = &schemas[1].files()[0];
    // The files that the parts of a collection refer to are not loaded with the whole.
    old != new || (first.collection.is_some() && leads_outside(&new[0]))
}

fn leads_outside(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(leads_outside),
        Value::Object(members) => members.iter().any(|(key, member)| match member.as_str() {
            Some(reference) => key == "$ref" && !reference.starts_with('#'),
            None => leads_outside(member),
        }),
        _ => false,
    }
}

/// One change for each top-level key of two collections that differs apart from their schemas.
pub fn around_members(files: [&SchemaFile; 2]) -> Vec<Change> {
    let [old, new] = [0, 1].map(|side| without_members(files[side], files[1 - side]));
    let mut changes = Vec::new();
    for key in differing_keys(&old, &new) {
        let inner = differing_keys(&old[key], &new[key]);
        let detail = if inner.is_empty() { String::new() } else { format!(" at {}", few(&inner)) };
        let message = format!("{} changed{detail}, and was not compared", wording::name(key));
        changes.push(note_at(files, &pointer::join("", key), &message));
    }
    changes
}

fn without_members(file: &SchemaFile, other: &SchemaFile) -> Value {
    let mut value = written(file);
    match file.collection.as_ref().map(|collection| collection.kind) {
        Some(CollectionKind::Crd) => {
            remove(&mut value, "/spec/validation", "openAPIV3Schema");
            if let Some(Value::Array(versions)) = value.pointer_mut("/spec/versions") {
                // A version that came or went is listed as that.
                let has = |file: &SchemaFile, version: &Value| {
                    let name = version["name"].as_str().unwrap_or_default();
                    file.collection.as_ref().is_some_and(|own| own.get(name).is_some())
                };
                versions.retain(|version| has(file, version) == has(other, version));
                versions
                    .iter_mut()
                    .for_each(|version| remove(version, "/schema", "openAPIV3Schema"));
                versions.sort_by_cached_key(|version| version["name"].to_string());
            }
        }
        Some(CollectionKind::Definitions) => {
            remove(&mut value, "", "$defs");
            remove(&mut value, "", "definitions");
        }
        _ => {
            remove(&mut value, "/components", "schemas");
            if value["components"].as_object().is_some_and(Map::is_empty) {
                remove(&mut value, "", "components");
            }
        }
    }
    value
}

fn remove(value: &mut Value, object: &str, key: &str) {
    if let Some(Value::Object(members)) = value.pointer_mut(object) {
        members.shift_remove(key);
    }
}

/// One change for each definition that came, went or changed, and that no pair has looked at.
pub fn definitions(schemas: [&Schema; 2], pairs: &[Pair]) -> Vec<Change> {
    let files = schemas.map(|schema| &*schema.files()[0]);
    let is_model = files[0].model.is_some();
    if is_model != files[1].model.is_some() {
        return Vec::new();
    }
    let [old, new] = files.map(written);
    let mut changes = Vec::new();
    for section in if is_model { ["models", "types"] } else { ["$defs", "definitions"] } {
        for name in differing_keys(&old[section], &new[section]) {
            let own = pointer::join(&pointer::join("", section), name);
            let what = match [&old, &new].map(|file| file[section].get(name).is_some()) {
                [true, false] => "was removed",
                [false, true] => "was added",
                // The changes within an unused definition of a schema are listed with the root's.
                _ if !is_model => continue,
                _ => "changed",
            };
            let mut compared = pairs.iter().flat_map(|pair| pair.schemas.iter().flatten());
            if !compared.any(|loaded| uses(&loaded.schema, name, &own)) {
                let message = format!("{} {what}, and was not compared", wording::name(name));
                changes.push(note_at(files, &own, &message));
            }
        }
    }
    changes
}

/// Whether a schema leads to the definition with this name and pointer.
fn uses(schema: &Schema, name: &str, at: &str) -> bool {
    let file = &schema.files()[0];
    if let Some(model) = &file.model {
        return model.root == name || file.value["$defs"].get(name).is_some();
    }
    let graph = schema.graph();
    let reached = graph.reach([graph.root], Subschema::children);
    reached.into_iter().any(|id| graph.pointer(id) == Some(at))
}

pub fn differing_keys<'v>(old: &'v Value, new: &'v Value) -> Vec<&'v str> {
    let keys = [old, new].into_iter().filter_map(Value::as_object).flat_map(Map::keys);
    let keys: BTreeSet<&str> = keys.map(String::as_str).collect();
    keys.into_iter().filter(|key| old.get(key) != new.get(key)).collect()
}

fn written(file: &SchemaFile) -> Value {
    file.source.as_ref().map_or_else(|| file.uri.clone().into(), |source| source.root().to_value())
}

/// A note on what stands at a pointer into both files.
fn note_at(files: [&SchemaFile; 2], at: &str, message: &str) -> Change {
    let [old, new] = files.map(|file| {
        let source = file.source.clone()?;
        let span = pointer::Paths::new(source.root()).nearest(at).span();
        Some(Place { source, span })
    });
    Change { old, new, ..note(format!("#{at}"), message) }
}
