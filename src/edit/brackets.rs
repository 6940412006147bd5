//! Takes children out of a container with brackets and commas, and puts them in.

use super::{
    insertion::{Manner, NewMember},
    slots::{Slot, Text},
};
use crate::diagnostic::{Edit, Span};

/// Removes a child with one comma: its own if a sibling stays after it, else the one before it.
/// Its comments stay, unless they have moved with it.
pub fn remove(
    text: Text<'_>,
    slots: &[Slot],
    index: usize,
    last_kept: Option<usize>,
    takes_comments: bool,
) -> Vec<Edit> {
    let slot = &slots[index];
    let mut own = slot.own.clone();
    let mut edits = Vec::new();
    if takes_comments {
        own.start = slot.start;
    }
    if Some(index) < last_kept
        && let Some(comma) = slot.comma
    {
        let after =
            slot.tail.as_ref().filter(|_| takes_comments).map_or(comma + 1, |tail| tail.end);
        let end = text.text.len() - text.text[after..].trim_ascii_start().len();
        if text.text[own.end..comma].trim_ascii().is_empty() {
            return vec![Edit::delete(own.start..end)];
        }
        return vec![Edit::delete(own), Edit::delete(comma..end)];
    }
    let before = text.text[..own.start].trim_ascii_end();
    let follows_comment = text.starts_line(own.start)
        && before[text.line_start(before.len())..].contains(text.comment_mark());
    let keeps_comment = !takes_comments && !text.comments_of(slot).1.is_empty();
    // The line break that ends a comment has to stay, unless another follows.
    if !keeps_comment && (!follows_comment || slot.tail.is_some()) {
        own.start = before.len();
    }
    let is_trailing = index + 1 == slots.len();
    let previous = index.checked_sub(1).and_then(|previous| slots[previous].comma);
    let comma = if slots[slots.len() - 1].comma.is_some() { slot.comma } else { previous };
    edits.extend(comma.map(|comma| Edit::delete(comma..comma + 1)));
    edits.push(Edit::delete(own));
    if takes_comments
        && let Some(tail) = slot.tail.clone().filter(|tail| is_trailing || !tail.is_empty())
    {
        edits.push(Edit::delete(tail));
    }
    edits
}

/// Adds children after the last.
pub fn append(
    text: Text<'_>,
    container: Span,
    slots: &[Slot],
    last_kept: Option<usize>,
    new: &[NewMember],
    manner: &Manner<'_>,
) -> Vec<Edit> {
    let has_trailing_comma = slots.last().is_some_and(|last| last.comma.is_some());
    let mut edits = Vec::new();
    if !has_trailing_comma && let Some(kept) = last_kept {
        edits.push(Edit::replace(slots[kept].own.end..slots[kept].own.end, ","));
    }
    let mut added = String::new();
    for (index, NewMember { body, tail }) in new.iter().enumerate() {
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
    let at = match slots.last() {
        Some(Slot { tail: Some(tail), .. }) if manner.indentation.is_some() => tail.end,
        Some(last) => last.comma.map_or(last.own.end, |comma| comma + 1),
        None => container.start as usize + 1,
    };
    // A bracket on the same line must not end up in a comment.
    if slots.last().is_some_and(|last| last.tail.is_none())
        && new.last().is_some_and(|last| !last.tail.is_empty())
    {
        added += text.newline();
    }
    edits.push(Edit::replace(at..at, added));
    edits
}
