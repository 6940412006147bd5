//! The one place where edits become text.

use crate::diagnostic::{Edit, Span};

/// The text of `within` after the edits. Absent if they overlap, or reach outside it.
pub fn apply<'e>(
    text: &str,
    within: Span,
    edits: impl IntoIterator<Item = &'e Edit>,
) -> Option<String> {
    let mut edits: Vec<&Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.span);
    // Several changes may need the same edit.
    edits.dedup();
    let mut edited = String::with_capacity(within.range().len());
    let mut done = within.start as usize;
    for edit in edits {
        edited.push_str(text.get(done..edit.span.start as usize)?);
        edited.push_str(&edit.text);
        done = edit.span.end as usize;
    }
    edited.push_str(text.get(done..within.end as usize)?);
    Some(edited)
}

/// The whole text after the edits.
pub fn apply_all<'e>(text: &str, edits: impl IntoIterator<Item = &'e Edit>) -> Option<String> {
    apply(text, Span::new(0, text.len()), edits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_apply_in_any_order_but_never_overlap() {
        let whole = Span::new(0, 6);
        let edits = [Edit::delete(4..5), Edit::replace(1..3, "X"), Edit::replace(3..3, "+")];
        assert_eq!(apply("abcdef", whole, &edits).unwrap(), "aX+df");
        assert_eq!(apply("abcdef", whole, &[Edit::delete(1..4), Edit::delete(3..5)]), None);
        assert_eq!(apply("abcdef", Span::new(2, 4), &[Edit::delete(3..5)]), None);
        assert_eq!(apply("é", Span::new(0, 2), &[Edit::delete(1..2)]), None);
    }
}
