//! Teaches the validator `x-jsonmodel`, and the formats that it lacks in some draft or in all.

use std::sync::Arc;

use jsonschema::{Keyword, Retrieve, ValidationError, ValidationOptions};
use serde_json::{Map, Value};

use super::objects;
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Node, Tree, pointer},
    extension::{KEYWORD, Options},
    values::ValueFormat,
};

pub type Building<'r> = ValidationOptions<'r, Arc<dyn Retrieve>, Tree>;

const ADDED_FORMATS: [ValueFormat; 5] = [
    ValueFormat::Decimal,
    ValueFormat::TimeLocal,
    ValueFormat::DateTimeLocal,
    ValueFormat::Time,
    ValueFormat::Uuid,
];

pub fn extend(mut building: Building<'_>) -> Building<'_> {
    for format in ADDED_FORMATS {
        building = building.with_format(format.name(), move |text: &str| format.accepts(text));
    }
    building.with_keyword(KEYWORD, |schema, _, _| Ok(Box::new(Demands(options_of(schema)))))
}

/// The options that one schema object has of its own.
pub fn options_of(schema: &Map<String, Value>) -> Options {
    let format = schema.get("format").and_then(Value::as_str);
    Options::read(schema.get(KEYWORD).and_then(Value::as_object).unwrap_or(&Map::new()), format).0
}

/// Readies a file for the validator, and gives the mistakes in its options, each with its pointer.
pub fn prepare(file: &mut Value) -> Vec<Finding> {
    let mut mistakes = Vec::new();
    objects::each(file, "", &mut |schema, at| {
        let format = schema.get("format").and_then(Value::as_str).map(str::to_owned);
        let at = pointer::join(at, KEYWORD);
        let mistake = |message| Finding::new(Code::BadSchema, Span::default(), message);
        match schema.get_mut(KEYWORD) {
            Some(Value::Object(options)) => {
                for found in Options::read(options, format.as_deref()).1 {
                    mistakes.push(
                        mistake(found.message)
                            .maybe_help(found.help)
                            .pointer(pointer::join(&at, found.option)),
                    );
                }
                // With `storedAs`, the format says what the value means, not how it is written.
                if let Some(format) = format.filter(|name| {
                    options.contains_key("storedAs") && ValueFormat::named(name).is_some()
                }) {
                    options.insert("format".to_owned(), format.into());
                    schema.shift_remove("format");
                }
            }
            Some(other) => {
                mistakes.push(
                    mistake(format!(
                        "`{KEYWORD}` must be an object of options, not {}",
                        wording::value(other)
                    ))
                    .pointer(at),
                );
            }
            None => {}
        }
    });
    mistakes
}

struct Demands(Options);

impl<'i> Keyword<'i, Tree> for Demands {
    /// The words are found later, from the same options.
    fn validate(&self, node: Node<'i>) -> Result<(), ValidationError<'i>> {
        if self.is_valid(node) { Ok(()) } else { Err(ValidationError::custom("")) }
    }

    fn is_valid(&self, node: Node<'i>) -> bool {
        self.0.breach(node).is_none()
    }
}
