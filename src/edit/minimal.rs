//! Small edits that turn one text into another, so that an editor keeps its cursor and marks.

use std::ops::Range;

use similar::{Algorithm, DiffTag};

use crate::diagnostic::Edit;

/// Comparing lines can take quadratic time, so longer texts get one edit.
const MOST_LINES: usize = 32_768;

/// The edits are in order, and split neither a character nor a CRLF.
pub fn edits_between(old: &str, new: &str) -> Vec<Edit> {
    let [old_lines, new_lines] =
        [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    if old_lines.len() != new_lines.len() && old_lines.len().max(new_lines.len()) > MOST_LINES {
        return trimmed(old, 0..old.len(), new).into_iter().collect();
    }
    let mut pairs: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    if old_lines.len() == new_lines.len() {
        pairs.extend((0..old_lines.len()).map(|line| (line..line + 1, line..line + 1)));
    } else {
        let changes = similar::capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines);
        let changes = changes.iter().filter(|change| change.tag() != DiffTag::Equal);
        pairs.extend(changes.map(|change| (change.old_range(), change.new_range())));
    }
    let mut starts = vec![0];
    for line in &old_lines {
        starts.push(starts[starts.len() - 1] + line.len());
    }
    let edit = |(removed, added): (Range<usize>, Range<usize>)| {
        trimmed(old, starts[removed.start]..starts[removed.end], &new_lines[added].concat())
    };
    pairs.into_iter().filter_map(edit).collect()
}

/// Replaces a range of `text`, but for what `new` starts and ends with too.
fn trimmed(text: &str, range: Range<usize>, new: &str) -> Option<Edit> {
    let old = &text[range.clone()];
    if old == new {
        return None;
    }
    let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let head = old[..old.floor_char_boundary(same)].trim_end_matches('\r').len();
    let (old, new) = (&old[head..], &new[head..]);
    let same = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    let mut end = old.ceil_char_boundary(old.len() - same);
    if old[..end].ends_with('\r') && old[end..].starts_with('\n') {
        end += 1;
    }
    let start = range.start + head;
    Some(Edit::replace(start..start + end, &new[..new.len() - (old.len() - end)]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{edit::apply_all, testing};

    #[test]
    fn only_what_differs_is_replaced() {
        let edits = edits_between("{\n\"é\":1,\n  \"b\": 2\n}\n", "{\n\"é\": 1,\n  \"b\": 2\n}\n");
        assert_eq!(edits, [Edit::replace(7..7, " ")]);
    }

    proptest! {
        #![proptest_config(testing::seeded(500))]

        #[test]
        fn the_edits_give_the_new_text(old in "(a|é|è|\n|\r\n){0,12}", new in "(a|é|è|\n|\r\n){0,12}") {
            let edits = edits_between(&old, &new);
            prop_assert_eq!(apply_all(&old, &edits), Some(new));
            for end in edits.iter().flat_map(|edit| [edit.span.start, edit.span.end]) {
                prop_assert!(!old[..end as usize].ends_with('\r'));
            }
        }
    }
}
