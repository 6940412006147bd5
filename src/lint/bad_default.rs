//! `bad-default`: a `default` that its own subschema rejects.

use serde_json::Value;

use super::{
    context::Context,
    samples::{self, Sample},
};
use crate::{
    diagnostic::{Code, Diagnostic},
    schema::Id,
};

pub fn check(context: &mut Context<'_>, id: Id) -> Vec<Diagnostic> {
    let Some(value) = context.graph[id].keywords.get("default") else { return Vec::new() };
    if is_placeholder(value) {
        return Vec::new();
    }
    let sample = Sample { value, path: &["default"], noun: "default" };
    Vec::from_iter(samples::check(context, id, &sample, Code::BadDefault))
}

/// Authors write these to say that there is no default.
fn is_placeholder(default: &Value) -> bool {
    match default {
        Value::Null => true,
        Value::String(text) => text.is_empty(),
        Value::Array(items) => items.is_empty(),
        Value::Object(members) => members.is_empty(),
        Value::Bool(_) | Value::Number(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn a_default_must_be_valid_or_a_placeholder() {
        let found = reported(r#"{"type": "string", "default": 1}"#);
        assert_eq!(found, ["bad-default: the default 1 is not valid here"]);
        let found = reported(r#"{"type": "string", "default": null}"#);
        assert!(found.is_empty(), "{found:?}");
    }

    #[test]
    fn a_default_is_not_blamed_for_a_contradiction() {
        let found = reported(r#"{"type": "integer", "minimum": 2, "maximum": 1, "default": 1}"#);
        assert_eq!(found, ["unsatisfiable: no value can meet this schema"]);
    }
}
