//! A schema as text in which only its meaning shows: not its draft, its order or its definitions.

use serde_json::Value;

use super::{inline, normal};
use crate::{emit, extension::objects, schema::Schema};

pub fn normal_text(schema: &Schema) -> String {
    let referring = normal::document(schema.graph(), schema.graph().root);
    let mut value = referring.clone();
    if inline::definitions(&mut value).is_err() {
        value = referring;
    }
    value.sort_all_objects();
    // Outer lists are sorted by the text of inner ones, so this is repeated until nothing moves.
    while {
        let before = value.clone();
        objects::each(&mut value, "", &mut |keywords, _| {
            let lists = keywords.iter_mut().filter(|(keyword, _)| {
                ["required", "enum", "allOf", "anyOf", "oneOf"].contains(&keyword.as_str())
            });
            lists
                .filter_map(|(_, list)| list.as_array_mut())
                .for_each(|list| list.sort_by_cached_key(Value::to_string));
        });
        value != before
    } {}
    emit::json::of_value(&value)
}
