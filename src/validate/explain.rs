//! From the validator's errors to findings.

use super::explainer::Explainer;
use crate::{
    diagnostic::{Finding, Levels},
    document::{Node, pointer::Paths, steps},
    schema::{Id, Schema},
};

/// Why a subschema rejects a value, in the order of the text.
pub fn explain(
    root: Node<'_>,
    schema: &Schema,
    part: Id,
    levels: &Levels,
    root_name: &str,
) -> Vec<Finding> {
    let Some(errors) = schema.errors(part, root) else {
        return vec![steps::limit_finding(root, "this document is not valid, but saying why")];
    };
    let explainer = Explainer {
        schema,
        graph: schema.graph(),
        start: part,
        paths: Paths::new(root),
        opaque: root.opaque_values(),
        levels,
        root_name,
        comparisons: 0.into(),
    };
    let violations = explainer.violations(&errors);
    let mut findings: Vec<_> =
        violations.iter().map(|violation| explainer.describe(violation)).collect();
    findings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
    findings.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
    findings
}
