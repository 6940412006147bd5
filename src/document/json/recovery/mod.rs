//! Reads a text that the parser has refused, for its repairs and for as much of a tree as it has.
//!
//! `tokens` splits the text, `brackets` pairs the brackets, and `reader` fills the document. The
//! last two note each `SyntaxError` that they get past, and `repair` makes one finding of those.

mod brackets;
mod error;
mod quotes;
mod reader;
mod repair;
#[cfg(test)]
mod tests;
mod tokens;

use super::{Dialect, Parser};
use crate::{
    diagnostic::{Code, Finding},
    document::Document,
};
use error::SyntaxError;
use tokens::TokenKind;

/// The longest text that is read again for its repairs, which takes many times its size in memory.
const MAX_REPAIRED_BYTES: usize = 8 << 20;

/// What was wrong with a text.
pub(super) struct Damage {
    /// In the order of the text.
    errors: Vec<SyntaxError>,
    obstacle: Option<Obstacle>,
    /// Whether the text seems to be in another language.
    is_foreign: bool,
    /// Such a string may have swallowed brackets.
    has_unfinished_string: bool,
}

/// The first place that is not understood.
#[derive(Clone, Copy)]
struct Obstacle {
    at: u32,
    /// The start of the token before it, which may have been misread: `'it'` in `'it's'`.
    doubt_from: u32,
}

/// Fills `document` with what can be made out in `text` from `start` on.
pub(super) fn fill<'t>(
    document: &mut Document<'t>,
    text: &'t str,
    start: usize,
    dialect: Dialect,
) -> Damage {
    let tokens = tokens::split(text, start, dialect, &mut document.comments);
    let has_unfinished_string = tokens.iter().any(|token| token.kind == TokenKind::Unfinished);
    let has_foreign_tokens = tokens::are_foreign(&tokens, text);
    let paired = brackets::pair(tokens, text, &document.comments);
    let parser = Parser { text, bytes: text.as_bytes(), at: start, dialect, document };
    let reading = reader::read(parser, &paired.tokens);
    let mut errors = paired.errors;
    errors.extend(reading.errors);
    errors.sort_by_key(|error| error.span.start);
    let is_foreign = has_foreign_tokens || reading.is_like_yaml;
    Damage { errors, obstacle: reading.obstacle, is_foreign, has_unfinished_string }
}

/// Gives the parser's finding its fix, or replaces it with one that is nearer to the cause.
#[cold]
pub(super) fn improve(finding: Finding, stopped: &Parser<'_, '_>, start: usize) -> Finding {
    if finding.code != Code::Syntax || stopped.text.len() - start > MAX_REPAIRED_BYTES {
        return finding;
    }
    let damage = fill(&mut Document::new(stopped.text), stopped.text, start, stopped.dialect);
    repair::first_error(finding, stopped.at as u32, &damage, stopped.text)
}
