//! Finds the schema objects in a file by their shape, without following references.

use serde_json::{Map, Value};

use crate::document::pointer;

/// Keywords whose values are data, however much they look like schemas.
const DATA: &[&str] = &["const", "enum", "default", "examples", crate::extension::KEYWORD];
/// Keywords whose keys are the user's own names.
const NAMING: &[&str] = &[
    "properties",
    "patternProperties",
    "$defs",
    "definitions",
    "dependencies",
    "dependentSchemas",
];

/// Visits each with its pointer, outermost first. Unknown keywords may hold schemas too.
pub fn each(value: &mut Value, at: &str, visit: &mut impl FnMut(&mut Map<String, Value>, &str)) {
    match value {
        Value::Array(items) => items
            .iter_mut()
            .enumerate()
            .for_each(|(index, item)| each(item, &pointer::join(at, index), visit)),
        Value::Object(keywords) => {
            visit(keywords, at);
            for (keyword, value) in
                keywords.iter_mut().filter(|(keyword, _)| !DATA.contains(&keyword.as_str()))
            {
                let at = pointer::join(at, keyword);
                match value {
                    Value::Object(named) if NAMING.contains(&keyword.as_str()) => {
                        named.iter_mut().for_each(|(name, value)| {
                            each(value, &pointer::join(&at, name), visit)
                        });
                    }
                    _ => each(value, &at, visit),
                }
            }
        }
        _ => {}
    }
}
