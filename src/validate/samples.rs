//! Checks the values that a schema itself holds, such as defaults, against their subschemas.

use serde_json::Value;

use super::explain::explain;
use crate::{
    diagnostic::{Code, Diagnostic, Finding, Levels, Span, wording},
    document::Document,
    schema::{Id, Schema},
};

/// Says why a subschema rejects a value that stands at `way` below it, if it does.
pub fn check_sample(
    schema: &Schema,
    id: Id,
    noun: &str,
    (value, way): (&Value, &[&str]),
    code: Code,
) -> Option<Diagnostic> {
    let sample = Document::of_value(value, "", Span::default());
    let reason = explain(sample.root(), schema, id, &Levels::default(), "it").into_iter().next()?;

    let finding = Finding::new(
        code,
        Span::default(),
        format!("the {noun} {} is not valid here", wording::value(value)),
    );
    let is_in_model = schema.graph().file_of(id).is_some_and(|file| file.model.is_some());
    let way_out =
        if is_in_model && value.is_null() { "; `\"nullable\": true` allows that" } else { "" };
    Some(schema.graph().place(id, way)?.locate(finding.help(reason.message + way_out)))
}
