//! Validates a document, and explains each error once.
//!
//! The validator's errors become [`violation`]s; [`union`] picks the branch that the author meant;
//! [`prune`] drops what only follows from another violation; [`describe`] puts the rest into words.

mod conditions;
mod describe;
mod explain;
mod explainer;
mod keys;
mod keywords;
mod opaque;
mod prune;
mod samples;
mod union;
mod violation;

use explain::explain;
pub use samples::check_sample;

use crate::{
    diagnostic::{Finding, Levels},
    document::{Node, steps},
    schema::Schema,
};

/// What is wrong with a document that has no repeated keys. `levels` drop nothing here: they only
/// keep a violation that is turned down from standing in for one that is not.
pub fn validate(root: Node<'_>, schema: &Schema, levels: &Levels) -> Vec<Finding> {
    match schema.try_accepts(root) {
        Some(true) => Vec::new(),
        Some(false) => explain(root, schema, schema.graph().root, levels, "the document"),
        None => vec![steps::limit_finding(root, "validating this document")],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Format, read};

    /// Each text that is marked as a typo, with what was meant.
    fn typos(schema: &str, text: &str) -> Vec<String> {
        let (schema, document) =
            (Schema::built_in(schema).unwrap(), read(text, Format::Json).unwrap());
        let findings = validate(document.root(), &schema, &Levels::default());
        assert!(!findings.is_empty());
        let typo = |found: Finding| Some(format!("{} {}", &text[found.span.range()], found.meant?));
        findings.into_iter().filter_map(typo).collect()
    }

    #[test]
    fn what_was_meant_is_given_only_if_nothing_else_is_as_near() {
        let closed = r#"{"properties": {"state": {"enum": ["open", "oven"]}, "stage": {}},
            "additionalProperties": false}"#;
        assert_eq!(typos(closed, r#"{"state": "opne"}"#), [r#""opne" open"#]);
        assert_eq!(typos(closed, r#"{"state": "oen", "stabe": 1}"#), [r#""stabe" stage"#]);
        assert_eq!(typos(closed, r#"{"stabe": 1}"#), [""; 0]);
        assert_eq!(typos(r#"{"required": ["email"]}"#, r#"{"emial": 1}"#), [r#""emial" email"#]);
        let named = r#"{"propertyNames": {"enum": ["email"]}}"#;
        assert_eq!(typos(named, r#"{"email": 1, "emial": 1}"#), [""; 0]);
    }
}
