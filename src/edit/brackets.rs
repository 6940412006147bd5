//! Takes children out of a container with brackets and commas, and puts them in.

use super::{
    extents::Extent,
    insertion::{Manner, NewChild},
    text::Text,
};
use crate::diagnostic::{Edit, Span};

/// Removes a child with one comma: its own if a sibling stays after it, else the one before it.
/// Its comments stay, unless they have moved with it.
pub fn remove(
    text: Text<'_>,
    extents: &[Extent],
    index: usize,
    last_kept: Option<usize>,
    takes_comments: bool,
) -> Vec<Edit> {
    let extent = &extents[index];
    let mut own = extent.own.clone();
    let mut edits = Vec::new();
    if takes_comments {
        own.start = extent.start;
    }
    if Some(index) < last_kept
        && let Some(comma) = extent.comma
    {
        let after =
            extent.tail.as_ref().filter(|_| takes_comments).map_or(comma + 1, |tail| tail.end);
        let end = text.text.len() - text.text[after..].trim_ascii_start().len();
        if text.text[own.end..comma].trim_ascii().is_empty() {
            return vec![Edit::delete(own.start..end)];
        }
        return vec![Edit::delete(own), Edit::delete(comma..end)];
    }
    let before = text.text[..own.start].trim_ascii_end();
    let follows_comment = text.starts_line(own.start)
        && before[text.line_start(before.len())..].contains(text.comment_mark());
    let keeps_comment = !takes_comments && !text.comments_of(extent).1.is_empty();
    // The line break that ends a comment has to stay, unless another follows.
    if !keeps_comment && (!follows_comment || extent.tail.is_some()) {
        own.start = before.len();
    }
    let is_trailing = index + 1 == extents.len();
    let previous = index.checked_sub(1).and_then(|previous| extents[previous].comma);
    let comma = if extents[extents.len() - 1].comma.is_some() { extent.comma } else { previous };
    edits.extend(comma.map(|comma| Edit::delete(comma..comma + 1)));
    edits.push(Edit::delete(own));
    if takes_comments
        && let Some(tail) = extent.tail.clone().filter(|tail| is_trailing || !tail.is_empty())
    {
        edits.push(Edit::delete(tail));
    }
    edits
}

/// Adds children after the last.
pub fn append(
    text: Text<'_>,
    container: Span,
    extents: &[Extent],
    last_kept: Option<usize>,
    new: &[NewChild],
    manner: &Manner<'_>,
) -> Vec<Edit> {
    let has_trailing_comma = extents.last().is_some_and(|last| last.comma.is_some());
    let mut edits = Vec::new();
    if !has_trailing_comma && let Some(kept) = last_kept {
        edits.push(Edit::replace(extents[kept].own.end..extents[kept].own.end, ","));
    }
    let mut added = String::new();
    for (index, NewChild { body, tail }) in new.iter().enumerate() {
        match &manner.indentation {
            Some(indentation) => added.extend([text.newline(), indentation]),
            None if index > 0 || last_kept.is_some() => added += manner.space,
            None => {}
        }
        added.extend([
            body.as_str(),
            if has_trailing_comma || index + 1 < new.len() { "," } else { "" },
            tail,
        ]);
    }
    let at = match extents.last() {
        Some(Extent { tail: Some(tail), .. }) if manner.indentation.is_some() => tail.end,
        Some(last) => last.comma.map_or(last.own.end, |comma| comma + 1),
        None => container.start as usize + 1,
    };
    // A bracket on the same line must not end up in a comment.
    if extents.last().is_some_and(|last| last.tail.is_none())
        && new.last().is_some_and(|last| !last.tail.is_empty())
    {
        added += text.newline();
    }
    edits.push(Edit::replace(at..at, added));
    edits
}
