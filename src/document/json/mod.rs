//! The JSON parser, for RFC 8259 and its looser dialects. It only finds where a text goes wrong;
//! `syntax_errors` works out why, and `recovery` how to repair it.

mod json5;
mod recovery;
mod strings;
mod syntax_errors;
#[cfg(test)]
mod tests;
mod values;

use std::{borrow::Cow, ops::Range};

pub use strings::may_hold_surrogate;

use super::{Document, Kind, Parsed, scan, tree::Slot};
use crate::{diagnostic::Span, memory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Strict,
    /// Strict, and one line of JSON Lines.
    Line,
    /// With comments and trailing commas.
    Comments,
    Json5,
}

impl Dialect {
    fn is_strict(self) -> bool {
        matches!(self, Self::Strict | Self::Line)
    }
}

/// Why the parser stopped where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    WantedValue,
    WantedKey,
    WantedColon,
    WantedSeparator,
    WantedEnd,
    TrailingComma { comma: usize },
    OpenString { quote: usize },
    OpenComment,
    BadEscape,
    BadNumber,
    TooDeep,
}

type Progress = Result<(), Stop>;

/// Fills `document` with the value in this range of its source.
pub fn parse<'t>(document: &mut Document<'t>, range: Range<usize>, dialect: Dialect) -> Parsed<()> {
    let Cow::Borrowed::<'t, str>(source) = document.source else {
        unreachable!("only `Document::new` makes documents to fill, and it borrows");
    };
    document.clear();
    // Growing would hold two copies at once, and room that is never used costs no memory.
    let slots = range.len() / 8 + 32;
    if document.slots.capacity() < slots {
        _ = memory::fallibly(|| document.slots.try_reserve(slots));
    }
    let text = &source[..range.end];
    let mut parser = Parser { text, bytes: text.as_bytes(), at: range.start, dialect, document };
    parser.whole().map_err(|stop| {
        let finding = syntax_errors::explain(&parser, range.start, stop);
        Box::new(recovery::improve(finding, &parser, range.start))
    })
}

/// As much of a document as can be made out in a text.
pub fn recover(text: &str, dialect: Dialect) -> Document<'_> {
    let mut document = Document::new(text);
    let mut parser =
        Parser { text, bytes: text.as_bytes(), at: 0, dialect, document: &mut document };
    if parser.whole().is_err() {
        document.clear();
        recovery::fill(&mut document, text, 0, dialect);
    }
    document
}

struct Parser<'p, 't> {
    text: &'t str,
    bytes: &'t [u8],
    at: usize,
    dialect: Dialect,
    document: &'p mut Document<'t>,
}

impl Parser<'_, '_> {
    fn whole(&mut self) -> Progress {
        self.token_after_any_gap()?;
        self.value()?;
        self.token_after_any_gap()?;
        if self.at == self.bytes.len() { Ok(()) } else { Err(Stop::WantedEnd) }
    }

    /// The byte under the cursor.
    fn peek(&self) -> u8 {
        byte_at(self.bytes, self.at)
    }

    #[inline(never)]
    fn token_after_any_gap(&mut self) -> Result<u8, Stop> {
        loop {
            match self.peek() {
                byte @ b'0'..=0x7F | byte @ b'!'..=b'.' => return Ok(byte),
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => self.at = scan::past_spaces(self.bytes, self.at + 1),
                byte if self.dialect.is_strict() || !self.skip_loose_trivia()? => return Ok(byte),
                _ => {}
            }
        }
    }

    /// Skips one comment, or one of JSON5's further spaces, if that is what comes next.
    #[cold]
    fn skip_loose_trivia(&mut self) -> Result<bool, Stop> {
        let rest = &self.text[self.at..];
        let length = if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").ok_or(Stop::OpenComment)? + 4
        } else {
            let space = rest.chars().next().filter(|c| c.is_whitespace() || *c == '\u{FEFF}');
            let space = space.filter(|_| self.dialect == Dialect::Json5);
            self.at += space.map_or(0, char::len_utf8);
            return Ok(space.is_some());
        };
        self.document.comments.push(Span::new(self.at, self.at + length));
        self.at += length;
        Ok(true)
    }

    /// Adds a scalar that ends at the cursor.
    fn push(&mut self, kind: Kind, start: usize, link: u32) {
        self.document.slots.push(Slot::new(kind, 0, Span::new(start, self.at), link));
    }
}

/// 0 at the end, which no token starts with.
#[inline(always)]
fn byte_at(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(0)
}
