//! The JSON parser, for RFC 8259 and its looser dialects. It only finds where a text goes wrong;
//! `syntax_errors` works out why, and `recovery` how to repair it.

mod json5;
mod recovery;
mod scan;
mod strings;
mod syntax_errors;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, ops::Range};

use super::{
    Document, Kind, MAX_DEPTH, Parsed,
    tree::{Slot, key_head},
};
use crate::diagnostic::Span;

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
    _ = document.slots.try_reserve(range.len() / 8);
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
        let first = self.next_token()?;
        self.value(first, 0)?;
        self.next_token()?;
        if self.at == self.bytes.len() { Ok(()) } else { Err(Stop::WantedEnd) }
    }

    /// The byte under the cursor; 0 at the end, which no token starts with.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    /// Moves to the next token, and gives its first byte.
    #[inline(always)]
    fn next_token(&mut self) -> Result<u8, Stop> {
        let starts_token = |byte: u8| byte.cast_signed() > b' '.cast_signed() && byte != b'/';
        let mut byte = self.peek();
        if starts_token(byte) {
            return Ok(byte);
        }
        // Most gaps are one space, or a line break with its indentation.
        if byte == b' ' {
            self.at += 1;
        } else if byte == b'\n' {
            self.at = scan::past_spaces(self.bytes, self.at + 1);
        }
        byte = self.peek();
        if starts_token(byte) { Ok(byte) } else { self.token_after_any_gap() }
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

    #[inline(always)]
    fn push(&mut self, kind: Kind, payload: u32, start: usize, link: u32) {
        self.document.slots.push(Slot::new(kind, payload, Span::new(start, self.at), link));
    }

    #[inline(always)]
    fn value(&mut self, first: u8, depth: usize) -> Progress {
        let start = self.at;
        if first == b'"' {
            let link = self.string(b'"')?;
            self.push(Kind::String, 0, start, link);
            return Ok(());
        }
        match first {
            b'{' => self.object(depth),
            b'[' => self.array(depth),
            b't' => self.word(b"true", Kind::Boolean, 1),
            b'f' => self.word(b"false", Kind::Boolean, 0),
            b'n' => self.word(b"null", Kind::Null, 0),
            _ if self.dialect == Dialect::Json5 => self.json5_value(),
            b'-' | b'0'..=b'9' => {
                self.at = scan::past_number(self.bytes, start).ok_or(Stop::BadNumber)?;
                self.push(Kind::Number, 0, start, 0);
                Ok(())
            }
            _ => Err(Stop::WantedValue),
        }
    }

    #[inline(always)]
    fn word(&mut self, word: &[u8], kind: Kind, payload: u32) -> Progress {
        if !self.bytes[self.at..].starts_with(word) {
            return Err(Stop::WantedValue);
        }
        self.at += word.len();
        self.push(kind, payload, self.at - word.len(), 0);
        Ok(())
    }

    fn array(&mut self, depth: usize) -> Progress {
        let slot = self.open(Kind::Array, depth)?;
        let (mut length, mut token) = (0, self.next_token()?);
        while token != b']' {
            self.value(token, depth + 1)?;
            length += 1;
            token = self.past_separator(b']')?;
        }
        self.close(slot, Kind::Array, length);
        Ok(())
    }

    fn object(&mut self, depth: usize) -> Progress {
        let slot = self.open(Kind::Object, depth)?;
        let (mut length, mut token) = (0, self.next_token()?);
        // One bit for each key's fingerprint: only when two keys share a bit can they be equal.
        let (mut seen, mut shared) = (0_u128, 0_u128);
        while token != b'}' {
            let bit = 1 << (self.key(token)? >> 25);
            shared |= seen & bit;
            seen |= bit;
            if self.peek() != b':' && self.next_token()? != b':' {
                return Err(Stop::WantedColon);
            }
            self.at += 1;
            token = self.next_token()?;
            self.value(token, depth + 1)?;
            length += 1;
            token = self.past_separator(b'}')?;
        }
        self.close(slot, Kind::Object, length);
        if shared != 0 {
            self.document.note_repeated_keys(slot);
        }
        Ok(())
    }

    /// Reads a key, and gives its fingerprint.
    #[inline(always)]
    fn key(&mut self, first: u8) -> Result<u32, Stop> {
        let start = self.at;
        let link = match first {
            b'"' => self.string(b'"')?,
            _ if self.dialect == Dialect::Json5 => self.json5_key()?,
            _ => return Err(Stop::WantedKey),
        };
        let span = Span::new(start, self.at);
        let head = key_head(match link {
            0 => &self.bytes[start + 1..self.at - 1],
            _ => self.document.text_of(Slot::new(Kind::String, 0, span, link)).as_bytes(),
        });
        self.document.slots.push(Slot { span, head, link });
        Ok(head)
    }

    /// Moves to the next item or member, or to `closer`, and gives the first byte there.
    #[inline(always)]
    fn past_separator(&mut self, closer: u8) -> Result<u8, Stop> {
        let token = if self.peek() == b',' { b',' } else { self.next_token()? };
        match token {
            b',' => {
                let comma = self.at;
                self.at += 1;
                let token = self.next_token()?;
                if token == closer && self.dialect.is_strict() {
                    return Err(Stop::TrailingComma { comma });
                }
                Ok(token)
            }
            token if token == closer => Ok(token),
            _ => Err(Stop::WantedSeparator),
        }
    }

    /// A container's span stays empty until it is closed.
    #[inline(always)]
    fn open(&mut self, kind: Kind, depth: usize) -> Result<usize, Stop> {
        if depth == MAX_DEPTH {
            return Err(Stop::TooDeep);
        }
        self.push(kind, 0, self.at, 0);
        self.at += 1;
        Ok(self.document.slots.len() - 1)
    }

    #[inline(always)]
    fn close(&mut self, slot: usize, kind: Kind, length: u32) {
        self.at += 1;
        let slots = &mut self.document.slots;
        let span = Span { start: slots[slot].span.start, end: self.at as u32 };
        slots[slot] = Slot::new(kind, length, span, (slots.len() - slot - 1) as u32);
    }
}
