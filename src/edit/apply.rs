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

/// Where a span of the edited text was before the edits, which are in order.
pub fn span_before(span: Span, edits: &[Edit]) -> Span {
    let (mut before, mut shift) = (span, 0_i64);
    let unshifted = |at: u32, shift: i64| (i64::from(at) - shift) as u32;
    for edit in edits {
        let start = (i64::from(edit.span.start) + shift) as u32;
        let end = start + edit.text.len() as u32;
        if start > span.end {
            break;
        }
        shift += edit.text.len() as i64 - edit.span.range().len() as i64;
        if span.start >= start {
            before.start =
                if span.start < end { edit.span.start } else { unshifted(span.start, shift) };
        }
        if span.end > start {
            before.end = if span.end < end { edit.span.end } else { unshifted(span.end, shift) };
        }
    }
    Span { end: before.end.max(before.start), ..before }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_is_traced_back_through_edits() {
        // "ab,cd,ef" has become "cd,XYZ,new".
        let edits = [Edit::delete(0..3), Edit::replace(6..8, "XYZ"), Edit::replace(8..8, ",new")];
        let before = |start, end| span_before(Span::new(start, end), &edits).range();
        assert_eq!([before(0, 2), before(3, 6), before(7, 10)], [3..5, 6..8, 8..8]);
    }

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
