//! Fits text to the width of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::diagnostic::Mark;

/// With less room than this, nothing could be read anyway.
const LEAST_ROOM: usize = 16;
/// The most columns that a tab is drawn in.
const TAB: usize = 4;

/// Breaks a text between words into lines of `room` columns, of which the first has `taken` less.
/// A longer word stays whole, so that a path or a URL can be copied.
pub fn wrap(text: &str, taken: usize, room: usize, indent: &str) -> String {
    let room = room.max(LEAST_ROOM);
    let (mut wrapped, mut column) = (String::new(), taken);
    for (index, word) in text.split(' ').enumerate() {
        if index > 0 && !word.is_empty() && column + 1 + word.width() > room {
            wrapped.extend(["\n", indent]);
            column = indent.len();
        } else if index > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped.push_str(word);
        column += word.width();
    }
    wrapped
}

fn width_of(character: char) -> usize {
    if character == '\t' { TAB } else { character.width().unwrap_or(0) }
}

fn width(text: &str) -> usize {
    text.chars().map(width_of).sum()
}

/// The bytes that those of the characters take which fit in `room` columns.
fn fitting(characters: impl Iterator<Item = char>, room: usize) -> usize {
    let mut used = 0;
    let fits = |character: &char| {
        used += width_of(*character);
        used <= room
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

/// The mark with its line cut to `room` columns, around what is marked and the label after it.
pub fn cut(mark: &Mark, label: &str, room: usize) -> Mark {
    let room = room.max(LEAST_ROOM);
    let (before, rest) = mark.excerpt.split_at(mark.marked.start);
    let label = if label.is_empty() { 0 } else { 1 + label.width() };
    // One column is for the `…` at the end, or for a caret just past it.
    let needed = width(&mark.excerpt[mark.marked.clone()]) + 1 + label;
    let room_before = room.saturating_sub(needed).max(room / 4);
    let is_short = label == 0 && width(&mark.excerpt) < room;
    let mut excerpt = before.to_owned();
    if !is_short && width(before) > room_before {
        let kept = fitting(before.chars().rev(), room_before - 1);
        excerpt = format!("…{}", &before[before.len() - kept..]);
    }
    let (start, room_after) = (excerpt.len(), room - width(&excerpt));
    if width(rest) <= room_after {
        excerpt.push_str(rest);
        return Mark { excerpt, marked: start..start + mark.marked.len(), ..*mark };
    }
    let kept = fitting(rest.chars(), room_after - 1);
    excerpt.extend([&rest[..kept], "…"]);
    Mark { excerpt, marked: start..start + mark.marked.len().min(kept), ..*mark }
}
