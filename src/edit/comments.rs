//! Looks after the comments inside and after a child that is removed or moved.

use super::{blocks, extents::Extent, text::Text};
use crate::{
    diagnostic::Edit,
    document::{Format, Node},
};

/// Has the edit that removes an item leave the comments inside it, each on a line of its own.
pub fn keep_inner(text: Text<'_>, item: Node<'_>, extent: &Extent, edits: &mut [Edit]) {
    let comments = text.comments_inside(item, extent);
    let removal = edits.iter_mut().find(|edit| edit.span.range().contains(&extent.own.start));
    let Some(edit) = removal.filter(|_| !comments.is_empty()) else { return };
    let indentation = text.indentation(extent.own.start);
    let next_line = [text.newline(), indentation].concat();
    let (start, end) = (edit.span.start as usize, edit.span.end as usize);
    let opening = if start == text.line_start(start) {
        indentation
    } else if text.starts_line(start) {
        ""
    } else {
        &next_line
    };
    let closing = if end == text.line_start(end) {
        text.newline()
    } else if end == text.line_end(end) {
        ""
    } else {
        &next_line
    };
    edit.text = [opening, &comments.join(&next_line), closing, &edit.text].concat();
}

/// Where a child ends, with the comments after it that move with it. Between brackets, the one at
/// the end of its line is apart from that, since a comma may come between.
pub fn end_with_comments(text: Text<'_>, extent: &Extent, is_block: bool) -> usize {
    if !is_block {
        let rest = text.text[extent.own.end..].trim_start_matches([' ', '\t']);
        let after = rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/"));
        let is_tail = extent.comma.is_none() && extent.tail.is_some();
        return after
            .filter(|_| !is_tail)
            .map_or(extent.own.end, |(_, after)| text.text.len() - after.len());
    }
    let end = text.line_end(extent.own.end);
    if text.format == Format::Yaml {
        end_of_deeper_comments(text, end, text.column(extent.own.start))
    } else if blocks::has_header(text, extent) {
        end_of_closing_comments(text, end)
    } else {
        end
    }
}

/// In YAML, the comments below a child are about it if they are indented further.
fn end_of_deeper_comments(text: Text<'_>, mut end: usize, column: usize) -> usize {
    loop {
        let rest = text.text[end..].trim_ascii_start();
        let next = text.text.len() - rest.len();
        if !rest.starts_with('#') || text.indentation(next).len() <= column {
            return end;
        }
        end = text.line_end(next);
    }
}

/// The comments right below a TOML table are about it, unless they are right above the next.
fn end_of_closing_comments(text: Text<'_>, table_end: usize) -> usize {
    let mut end = table_end;
    loop {
        let below = text.start_of_line_below(end);
        match text.text[below..text.line_end(below)].trim_ascii_start().chars().next() {
            Some('#') => end = text.line_end(below),
            Some(_) => return table_end,
            None => return end,
        }
    }
}
