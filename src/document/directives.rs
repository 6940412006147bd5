//! The `#` comments of YAML and TOML, whose parsers drop them.

use super::{Document, Kind};
use crate::diagnostic::Span;

/// The first `#` that starts a comment, given the spans of all keys and scalars.
pub fn first_comment(document: &Document<'_>, within: Span) -> Option<Span> {
    let mut quoted: Vec<Span> = document
        .root()
        .descendants()
        .filter(|node| node.kind() == Kind::String)
        .map(|node| node.span())
        .collect();
    quoted.sort_unstable();
    let text = &document.source()[within.range()];
    let is_quoted = |at: u32| {
        quoted[..quoted.partition_point(|span| span.start <= at)]
            .last()
            .is_some_and(|span| at < span.end)
    };
    let start = memchr::memchr_iter(b'#', text.as_bytes())
        .find(|at| !is_quoted(within.start + *at as u32))?;
    let length = text[start..].find(['\r', '\n']).unwrap_or(text.len() - start);
    Some(Span::new(within.start as usize + start, within.start as usize + start + length))
}

/// The path or URL in a comment line that has these words, the last of which ends in its start.
pub fn schema_line(text: &str, words: &[&str]) -> Option<Span> {
    let offset_of = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    text.lines().find_map(|line| {
        let rest = words
            .iter()
            .try_fold(line.trim_start().strip_prefix('#')?, |rest, word| {
                rest.trim_start().strip_prefix(word)
            })?
            .trim();
        (!rest.is_empty()).then(|| Span::new(offset_of(rest), offset_of(rest) + rest.len()))
    })
}
