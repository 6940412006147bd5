//! Finds the schema objects in a file by their shape, without following references.

use serde_json::{Map, Value};

use crate::{
    document::pointer,
    extension::KEYWORD,
    vocabulary::{self, Holds},
};

/// Visits each with its pointer, outermost first. Unknown keywords may hold schemas too.
pub fn each(value: &mut Value, at: &str, visit: &mut impl FnMut(&mut Map<String, Value>, &str)) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                each(item, &pointer::join(at, index), visit);
            }
        }
        Value::Object(keywords) => {
            visit(keywords, at);
            for (keyword, value) in keywords {
                if !value.is_object() && !value.is_array() {
                    continue;
                }
                let holds = vocabulary::keyword(keyword).map(|keyword| keyword.holds);
                if keyword == KEYWORD || holds.is_some_and(Holds::is_instance_data) {
                    continue;
                }
                let at = pointer::join(at, keyword);
                match value {
                    Value::Object(named) if holds == Some(Holds::SchemaMap) => {
                        for (name, value) in named {
                            each(value, &pointer::join(&at, name), visit);
                        }
                    }
                    _ => each(value, &at, visit),
                }
            }
        }
        _ => {}
    }
}
