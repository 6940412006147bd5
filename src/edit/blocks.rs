//! Takes children out of a container that is made by its lines, and puts them in: a block of YAML
//! or a table of TOML.

use super::{
    extents::Extent,
    insertion::{Manner, NewChild},
    text::Text,
};
use crate::{
    diagnostic::Edit,
    document::{Format, Kind, Node},
};

/// Removes a child's lines. Its comments stay, unless they have moved with it.
pub fn remove(
    text: Text<'_>,
    extents: &[Extent],
    index: usize,
    is_kept: &[bool],
    takes_comments: bool,
) -> Vec<Edit> {
    let extent = &extents[index];
    let first_kept = is_kept.iter().position(|is_kept| *is_kept);
    // After the dash of `- a: 1`, the next child that stays takes the place of the first.
    if !text.starts_line(extents[0].own.start)
        && let Some(kept) = first_kept.filter(|kept| index < *kept)
    {
        let mut comments = String::new();
        for removed in extents[..kept].iter().filter(|_| !takes_comments) {
            let (above, after) = text.comments_of(removed);
            for comment in
                above.into_iter().chain([after.trim()]).filter(|comment| !comment.is_empty())
            {
                comments.extend([comment, text.newline(), text.indentation(extents[kept].start)]);
            }
        }
        return vec![Edit::replace(extents[0].own.start..extents[kept].start, comments)];
    }
    let start = if takes_comments { extent.start } else { extent.own.start };
    let comment = text.comments_of(extent).1.trim_start();
    if !takes_comments && let Some(tail) = extent.tail.as_ref().filter(|_| !comment.is_empty()) {
        return vec![Edit::delete(
            start..tail.start + text.text[tail.clone()].find(comment).unwrap_or(0),
        )];
    }
    let is_followed = is_kept[index..].contains(&true);
    if is_followed
        || text.line_start(start) == 0
        || (first_kept.is_none() && text.line_start(extents[0].start) == 0)
    {
        vec![Edit::delete(text.line_start(start)..text.start_of_line_below(extent.own.end))]
    } else {
        vec![Edit::delete(text.end_of_line_above(start)..text.line_end(extent.own.end))]
    }
}

/// Replaces all children of a YAML block, which cannot be empty.
pub fn replace_all(
    text: Text<'_>,
    container: Node<'_>,
    extents: &[Extent],
    new: &[NewChild],
    manner: &Manner<'_>,
    takes_comments: bool,
) -> Option<Edit> {
    let (first, last) = (extents.first()?, extents.last()?);
    let range = if takes_comments {
        first.start..text.line_end(last.own.end)
    } else {
        first.own.start..last.own.end
    };
    if new.is_empty() {
        let is_beside_its_key =
            container.kind() == Kind::Array && text.starts_line(first.own.start);
        let empty = if container.kind() == Kind::Array { "[]" } else { "{}" };
        return Some(Edit::replace(
            range,
            [if is_beside_its_key { "  " } else { "" }, empty].concat(),
        ));
    }
    let lines: Vec<String> = new.iter().map(|new| [&*new.body, &new.tail].concat()).collect();
    Some(Edit::replace(
        range,
        lines.join(&[text.newline(), manner.indentation.as_deref()?].concat()),
    ))
}

/// Lines that were to follow a line which is removed take its place.
pub fn clear_of<'e>(
    mut removals: impl Iterator<Item = &'e Edit>,
    appended: Edit,
    text: Text<'_>,
) -> Edit {
    let at = appended.span.start;
    let around = removals.find(|removal| removal.span.start < at && at < removal.span.end);
    match (around, appended.text.strip_prefix(text.newline())) {
        (Some(removal), Some(lines)) => {
            let end = removal.span.end as usize;
            Edit::replace(end..end, [lines, text.newline()].concat())
        }
        _ => appended,
    }
}

/// Adds children after the last. In TOML that is the last which has no header.
pub fn append(
    text: Text<'_>,
    container: Node<'_>,
    extents: &[Extent],
    new: &[NewChild],
    manner: &Manner<'_>,
) -> Option<Edit> {
    let (mut indentation, mut prefix) = (manner.indentation.as_deref()?, "");
    let own = container.span().start as usize;
    let mut after = extents.last().map(|last| last.own.end);
    if text.format == Format::Toml {
        let pairs =
            extents.iter().zip(container.members()).filter(|(extent, _)| !has_header(text, extent));
        after = match pairs.max_by_key(|(extent, _)| extent.own.end) {
            Some((extent, member)) => {
                indentation = text.indentation(extent.own.start);
                prefix = text.text.get(extent.own.start..member.key.span().start as usize)?;
                Some(extent.own.end)
            }
            None if container.id() == 0 => None,
            None => Some(own),
        };
    }
    let lines = new.iter().map(|NewChild { body, tail }| {
        // Comments stand above the dotted start of a key.
        let key = if body.starts_with('#') {
            body.rfind('\n').map_or(0, |end| end + 1 + indentation.len())
        } else {
            0
        };
        let (comments, pair) = body.split_at_checked(key).unwrap_or(("", body));
        [indentation, comments, prefix, pair, tail].concat()
    });
    let lines = lines.collect::<Vec<_>>().join(text.newline());
    Some(match after.map(|after| text.line_end(after)) {
        Some(at) => Edit::replace(at..at, text.newline().to_owned() + &lines),
        None => {
            let at =
                extents.first().map_or(text.text.len(), |first| text.line_start(first.own.start));
            let opening = if text.starts_line(at) { "" } else { text.newline() };
            Edit::replace(at..at, [opening, &lines, text.newline()].concat())
        }
    })
}

pub fn has_header(text: Text<'_>, extent: &Extent) -> bool {
    text.format == Format::Toml && text.text[extent.own.start..].starts_with('[')
}

/// The header line of a YAML block scalar, and the lines below it.
fn scalar_parts<'t>(text: Text<'t>, node: Node<'_>) -> Option<(&'t str, &'t str)> {
    let written = &text.text[node.span().range()];
    let is_block = text.format == Format::Yaml
        && node.kind() == Kind::String
        && written.starts_with(['|', '>']);
    is_block.then(|| written.split_at(written.find(['\r', '\n']).unwrap_or(written.len())))
}

/// Writes a string of one line below the `|-` or `>-` of the one that it replaces.
pub fn rewrite_scalar(text: Text<'_>, old: Node<'_>, new: Node<'_>) -> Option<Edit> {
    let (header, lines) = scalar_parts(text, old)?;
    let line = new.text();
    let fits = new.kind() == Kind::String
        && !line.is_empty()
        && line.trim() == line
        && !line.contains(char::is_control);
    let (start, end) =
        (old.span().end as usize - lines.trim_start().len(), old.span().end as usize);
    (fits && header[1..].starts_with('-') && start < end).then(|| Edit::replace(start..end, line))
}

/// The comment after the `|` or `>` of a block scalar, with the space before it.
pub fn header_comment<'t>(text: Text<'t>, node: Node<'_>) -> &'t str {
    let header = scalar_parts(text, node).map_or("", |(header, _)| header);
    header.find([' ', '\t']).filter(|_| header.contains('#')).map_or("", |space| &header[space..])
}
