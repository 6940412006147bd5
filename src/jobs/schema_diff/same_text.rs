//! Tells from their text alone that two schemas are the same, which spares compiling them.

use ahash::AHashSet;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::schema::{Draft, Schema};

/// Whether the schemas at two pointers into the first files, and all that they refer to, are
/// written alike. False also if that would take more than following pointers.
pub fn is_same(schemas: [&Schema; 2], pointers: [&str; 2]) -> bool {
    let [old, new] = schemas;
    if old.draft() != new.draft()
        || old.settings().ignored_formats != new.settings().ignored_formats
    {
        return false;
    }
    let files = schemas.map(|schema| &schema.files()[0].value);
    if files[0].get("$schema") != files[1].get("$schema") {
        return false;
    }
    let id = if old.draft() == Draft::V4 { "id" } else { "$id" };
    let (mut seen, mut next) = (AHashSet::new(), vec![pointers.map(str::to_owned)]);
    while let Some(at) = next.pop() {
        let (Some(old), Some(new)) = (files[0].pointer(&at[0]), files[1].pointer(&at[1])) else {
            return false;
        };
        let mut targets = Vec::new();
        if old != new || !has_only_pointers(old, id, &mut targets) {
            return false;
        }
        for target in targets.into_iter().filter(|target| seen.insert(*target)) {
            let at = percent_decode_str(target).decode_utf8_lossy().into_owned();
            next.push([at.clone(), at]);
        }
    }
    true
}

/// Whether each reference in a value is a pointer into its file. Adds those to `targets`.
fn has_only_pointers<'v>(value: &'v Value, id: &str, targets: &mut Vec<&'v str>) -> bool {
    match value {
        Value::Array(items) => items.iter().all(|item| has_only_pointers(item, id, targets)),
        Value::Object(members) => members.iter().all(|(key, member)| match member.as_str() {
            Some(reference) if key == "$ref" && reference.starts_with("#/") => {
                targets.push(&reference[1..]);
                true
            }
            Some(_) => !["$ref", "$dynamicRef", "$recursiveRef", id].contains(&key.as_str()),
            None => has_only_pointers(member, id, targets),
        }),
        _ => true,
    }
}
