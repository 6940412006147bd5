//! The places where a key is written. TOML repeats it in each dotted key and header below it.

use super::text::Text;
use crate::{
    diagnostic::Span,
    document::{Format, Kind, Node},
};

pub fn of<'t>(text: Text<'t>, key: Node<'t>, value: Node<'t>) -> Vec<Span> {
    let mut found = vec![key.span()];
    if text.format == Format::Toml {
        collect(text.text, value, &mut vec![key], &mut found);
        found.sort_unstable();
        found.dedup();
    }
    found
}

/// `path` leads from the key in question to `value`.
fn collect<'t>(text: &str, value: Node<'t>, path: &mut Vec<Node<'t>>, found: &mut Vec<Span>) {
    let is_header = text[value.span().range()].starts_with('[') && value.kind() == Kind::Object;
    if is_header {
        let header = text[..value.span().end as usize].trim_end_matches([']', ' ', '\t']);
        found.extend(first_of(header, path));
    }
    for child in value.children() {
        let depth = path.len();
        if let Some(key) = child.key {
            path.push(key);
            found.extend(first_of(&text[..key.span().end as usize], path));
        }
        collect(text, child.value, path, found);
        path.truncate(depth);
    }
}

/// Where the first key of a path stands, if the text ends with all of it.
fn first_of(mut text: &str, path: &[Node<'_>]) -> Option<Span> {
    let (first, rest) = path.split_first()?;
    for key in rest.iter().rev() {
        let before = without(text, *key)?.trim_end_matches([' ', '\t']);
        text = before.strip_suffix('.')?.trim_end_matches([' ', '\t']);
    }
    Some(Span::new(without(text, *first)?.len(), text.len()))
}

fn without<'t>(text: &'t str, key: Node<'_>) -> Option<&'t str> {
    for quote in ["\"", "'", ""] {
        if let Some(before) = text.strip_suffix(&[quote, key.text(), quote].concat()) {
            return Some(before);
        }
    }
    text.strip_suffix(&key.source()[key.span().range()])
}
