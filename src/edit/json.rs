//! Edits to JSON and its dialects.

use crate::{
    diagnostic::Edit,
    document::{Child, Node},
    emit,
};

pub fn replace(old: Node<'_>, new: Node<'_>) -> Edit {
    let mut text = String::new();
    emit::json::write_compact(new, &mut text);
    Edit::replace(old.span(), text)
}

/// Removes a child with one comma: its own if a sibling stays after it, else the one before it.
/// Comments stay.
pub fn remove(children: &[Child<'_>], index: usize, is_followed: bool) -> Vec<Edit> {
    let text = children[index].value.source();
    let own = children[index].span().range();
    if is_followed {
        let comma = next_token(text, own.end);
        let end = text.len() - text[comma + 1..].trim_ascii_start().len();
        return delete_both(text, own, comma..end);
    }
    let before = text[..own.start].trim_ascii_end();
    let last_line = before.rsplit('\n').next().unwrap_or_default();
    // The line break that ends a comment has to stay, unless another follows.
    let ends_line = text[own.end..].trim_start_matches([' ', '\t', ',']).starts_with(['\r', '\n']);
    let start = if last_line.contains("//") && !ends_line { own.start } else { before.len() };
    let Some(previous) = index.checked_sub(1) else { return vec![Edit::delete(start..own.end)] };
    let comma = next_token(text, children[previous].span().range().end);
    delete_both(text, comma..comma + 1, start..own.end)
}

type Range = std::ops::Range<usize>;

/// Deletes two ranges, and what is between them unless that is a comment.
fn delete_both(text: &str, first: Range, second: Range) -> Vec<Edit> {
    if text[first.end..second.start].trim_ascii().is_empty() {
        vec![Edit::delete(first.start..second.end)]
    } else {
        vec![Edit::delete(first), Edit::delete(second)]
    }
}

/// The offset of the first thing from `at` on that is neither space nor comment.
fn next_token(text: &str, at: usize) -> usize {
    let mut rest = &text[at..];
    loop {
        rest = rest.trim_start();
        if rest.starts_with("//") {
            rest = rest.trim_start_matches(|character| !matches!(character, '\n' | '\r'));
        } else if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
        } else {
            return text.len() - rest.len();
        }
    }
}
