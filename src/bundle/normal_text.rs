//! A schema as text in which only its meaning shows: not its draft, its order or its definitions.

use serde_json::{Map, Value};

use super::{inline, normal};
use crate::{emit, extension::objects, schema::Schema, vocabulary};

pub fn normal_text(schema: &Schema) -> String {
    let referring = normal::document(schema.graph(), schema.graph().root);
    let mut value = referring.clone();
    if inline::definitions(&mut value).is_err() {
        value = referring;
    }
    value.sort_all_objects();
    // Outer lists are sorted by the text of inner ones, so this is repeated until nothing moves.
    loop {
        let before = value.clone();
        objects::each(&mut value, "", &mut |keywords, _| sort_sets(keywords));
        if value == before {
            return emit::json::of_value(&value);
        }
    }
}

fn sort_sets(keywords: &mut Map<String, Value>) {
    for (name, value) in keywords {
        if let Value::Array(items) = value
            && vocabulary::keyword(name).is_some_and(|keyword| keyword.holds.is_set())
        {
            items.sort_by_cached_key(Value::to_string);
        }
    }
}
