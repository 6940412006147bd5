//! YAML and TOML are read with sound spans, and what is written of them reads back the same.

use crate::{
    document::{Document, Format, Kind, Node, read, read_each},
    emit,
    oracles::{are_identical, check_document, check_finding, check_nesting},
};

/// Aliases can make a short text so large that it would take up the run.
const MOST_NODES: usize = 5000;
/// Deeper values are over the limit of the TOML parser.
const TOML_DEPTH: usize = 79;

pub fn run(text: &str) {
    for format in [Format::Yaml, Format::Toml] {
        read_each(text, format, |parsed| match parsed {
            Ok(document) if document.root().descendants().len() > MOST_NODES => {}
            Ok(document) => check(document, format),
            Err(finding) => check_finding(&finding, text),
        });
    }
    // No parser has to accept this one first, so any text reaches the writers.
    let value = serde_json::json!({text: [text, {"key": text}]});
    check_writers(Document::of_value(&value, "", Default::default()).root());
}

fn check(document: &Document<'_>, format: Format) {
    let text = document.source();
    check_document(document);
    assert!(document.comments().iter().all(|comment| text[comment.range()].starts_with('#')));
    // What an alias repeats keeps the spans of its anchor.
    if format == Format::Yaml && !text.contains('*') {
        check_nesting(document.root());
    }
    check_writers(document.without_repeated_keys().root());
}

fn check_writers(root: Node<'_>) {
    let mut yaml = String::new();
    emit::yaml::write(root, &mut yaml);
    let back = read(&yaml, Format::Yaml).unwrap_or_else(|error| panic!("{yaml:?}: {error:?}"));
    assert!(are_identical(back.root(), root), "{yaml:?}");

    let is_finite =
        |node: Node<'_>| node.kind() != Kind::Number || !node.text().ends_with(['f', 'n']);
    if root.descendants().all(is_finite) {
        let mut json = String::new();
        emit::json::write_compact(root, &mut json);
        let back = read(&json, Format::Json).unwrap_or_else(|error| panic!("{json:?}: {error:?}"));
        assert!(are_identical(back.root(), root), "{json:?}");
    }

    let fits_toml = root.descendants().all(|node| emit::toml::violation(node).is_none());
    if root.kind() == Kind::Object && fits_toml && depth(root) <= TOML_DEPTH {
        let mut toml = String::new();
        emit::toml::write(root, &mut toml);
        let back = read(&toml, Format::Toml).unwrap_or_else(|error| panic!("{toml:?}: {error:?}"));
        // TOML's integers have no `-0`.
        let has_negative_zero = root.descendants().any(|node| node.as_number() == Some("-0"));
        assert!(back.root().equals(root), "{toml:?}");
        assert!(are_identical(back.root(), root) || has_negative_zero, "{toml:?}");
    }
}

fn depth(node: Node<'_>) -> usize {
    node.children().map(|child| 1 + depth(child.value)).max().unwrap_or(0)
}
