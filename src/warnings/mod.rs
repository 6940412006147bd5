//! What a schema lets through and still has a word on: keys that look like typos, and deprecations.
//!
//! Every valid document comes here, so [`screen`] first rules out all that it can. Only what is
//! left is looked at by [`similar`] and [`deprecated`].

mod deprecated;
mod screen;
mod similar;

use crate::{diagnostic::Finding, document::Node, schema::Schema};

/// The warnings on a document without repeated keys, valid or not.
pub fn warnings(root: Node<'_>, schema: &Schema) -> Vec<Finding> {
    let mut findings = Vec::new();
    let suspects = screen::suspects(root, schema);
    // The lints say more about a schema than its meta-schema can.
    if (suspects.typos.is_empty() && !suspects.may_be_deprecated) || schema.is_meta_schema() {
        return findings;
    }
    findings.extend(similar::similar_keys(root, schema.graph(), &suspects.typos));
    if suspects.may_be_deprecated {
        findings.extend(deprecated::deprecations(root, schema));
    }
    findings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Format, read};

    #[test]
    fn a_clean_document_needs_no_graph() {
        let schema = r##"{"properties": {"title": {}, "old": {"$ref": "#/$defs/gone"}},
            "$defs": {"gone": {"deprecated": true}}}"##;
        let schema = Schema::built_in(schema).unwrap();
        let count = |text| warnings(read(text, Format::Json).unwrap().root(), &schema).len();
        assert_eq!(count(r#"{"title": 1, "other": {"title": 2}}"#), 0);
        assert!(!schema.has_built_graph());
        for _ in 0..2 {
            assert_eq!(count(r#"{"other": {"titel": 1, "old": 1}}"#), 0);
            assert_eq!(count(r#"{"title": 1, "titel": 1}"#), 0);
            assert_eq!(count(r#"{"titel": 1, "old": 1}"#), 2);
        }
    }
}
