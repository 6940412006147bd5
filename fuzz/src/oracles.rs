//! What must hold of every document and finding, whatever its format.

use crate::{
    diagnostic::{Finding, Locator, Span},
    document::{Document, Kind, Node},
};

#[track_caller]
pub fn assert_in_text(span: Span, text: &str) {
    assert!(text.get(span.range()).is_some(), "{span:?} is no part of the text");
}

/// A finding points into its text, and can be shown.
pub fn check_finding(finding: &Finding, text: &str) {
    assert!(text.get(finding.span.range()).is_some(), "{finding:?}");
    assert!(!finding.message.is_empty());
    for (span, _) in &finding.related {
        assert_in_text(*span, text);
    }
    Locator::new("", text).locate(finding.clone());
}

/// Every span is in the text, and every container has the children that it claims.
pub fn check_document(document: &Document<'_>) {
    let text = document.source();
    for node in document.root().descendants() {
        assert_in_text(node.span(), text);
        assert_eq!(node.children().count(), node.len());
        assert!(node.members().all(|member| member.key.kind() == Kind::String));
        assert!(node.kind() != Kind::Number || node.as_exact().is_some(), "{}", node.text());
    }
    for comment in document.comments() {
        assert_in_text(*comment, text);
    }
    for finding in document.warnings().iter().chain(&document.repeated_key_findings()) {
        check_finding(finding, text);
    }
}

/// Each child lies in its container.
pub fn check_nesting(root: Node<'_>) {
    for node in root.descendants() {
        for child in node.children() {
            let (outer, inner) = (node.span(), child.span());
            assert!(outer.contains(inner), "{inner:?} is outside {outer:?}");
        }
    }
}

/// Stricter than `equals`: the order of keys and the digits of numbers count.
pub fn are_identical(one: Node<'_>, other: Node<'_>) -> bool {
    let is_same = |(one, other): (Node<'_>, Node<'_>)| {
        (one.kind(), one.len(), one.text()) == (other.kind(), other.len(), other.text())
    };
    one.descendants().len() == other.descendants().len()
        && one.descendants().zip(other.descendants()).all(is_same)
}

/// Takes the first byte of an input as its settings.
pub fn split_settings(input: &str) -> Option<(usize, &str)> {
    let (first, rest) = input.split_at_checked(1)?;
    Some((first.as_bytes()[0].into(), rest))
}
