//! Reads an edited text again, to see that it holds what it should.

use super::{apply::apply, change::Changes, text::Text};
use crate::{
    diagnostic::Span,
    document::{self, Format, Node},
};

pub fn reads_as(changes: &Changes, text: Text<'_>, old: Node<'_>, expected: Node<'_>) -> bool {
    let mut within = changes.edits().fold(old.span(), |all, edit| Span {
        start: all.start.min(edit.span.start),
        end: all.end.max(edit.span.end),
    });
    match text.format {
        Format::Toml => within = Span::new(0, text.text.len()),
        Format::Yaml => {
            within = Span::new(
                start_with_handles(text, start_of_document(text, within.start as usize)),
                end_of_document(text, within.end as usize),
            )
        }
        _ => {}
    }
    let Some(edited) = apply(text.text, within, changes.edits()) else { return false };
    let Ok(document) = document::read(&edited, text.format) else { return false };
    let had_repeats = || {
        let before = document::read(&text.text[within.range()], text.format);
        before.is_ok_and(|before| before.has_repeated_keys())
    };
    document.root().equals(expected)
        && (!document.has_repeated_keys() || had_repeats())
        && tagged(document.root()) == tagged(expected)
        && (text.format != Format::Yaml || unended_block(old) == unended_block(document.root()))
}

/// The values under custom tags. No edit may pass a tag on to another.
fn tagged(root: Node<'_>) -> Vec<String> {
    let mut values: Vec<_> = root.opaque_values().into_iter().map(Node::identity).collect();
    values.sort_unstable();
    values
}

/// The start of a YAML document's first line, or of the `%TAG` lines that it needs.
fn start_with_handles(text: Text<'_>, at: usize) -> usize {
    let mut start = text.line_start(at);
    let mut line = start;
    while line > 0 {
        line = text.line_start(text.end_of_line_above(line));
        let written = text.text[line..text.line_end(line)].trim();
        if written.starts_with("%TAG") {
            start = line;
        } else if !(written.is_empty() || written == "---" || written.starts_with(['%', '#'])) {
            break;
        }
    }
    start
}

/// The lines above a YAML document's root can hold its tag.
fn start_of_document(text: Text<'_>, at: usize) -> usize {
    let mut start = text.line_start(at);
    while start > 0 && !is_marker(&text.text[start..], "---") {
        let above = text.line_start(text.end_of_line_above(start));
        if is_marker(&text.text[above..], "...") {
            break;
        }
        start = above;
    }
    start
}

/// The lines below a YAML document's last value can still belong to it: the tag of a value that is
/// left out, or the empty lines that `|+` keeps.
fn end_of_document(text: Text<'_>, at: usize) -> usize {
    let is_end = |rest: &str| rest.is_empty() || is_marker(rest, "---") || is_marker(rest, "...");
    let mut end = text.start_of_line_below(at);
    while !is_end(&text.text[end..]) {
        end = text.start_of_line_below(end);
    }
    end
}

fn is_marker(line: &str, marker: &str) -> bool {
    let rest = line.strip_prefix(marker);
    rest.is_some_and(|rest| rest.bytes().next().is_none_or(|next| next.is_ascii_whitespace()))
}

/// The block scalar that ends a text without a final newline. Readers disagree on whether its
/// value has a last line break, so no edit may put one there or take one away.
fn unended_block(root: Node<'_>) -> Option<&str> {
    let (text, last) = (root.source(), root.descendants().last()?);
    let (written, after) = (&text[last.span().range()], &text[last.span().end as usize..]);
    let is_unended = !written.ends_with(['\r', '\n']) && !after.contains(['\r', '\n']);
    (is_unended && written.starts_with(['|', '>']) && last.text().ends_with('\n'))
        .then_some(written)
}
