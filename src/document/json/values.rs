//! The parser's fast path: values, keys and the usual gaps between them.
//!
//! Here the offset is passed from step to step, so that it stays in a register. The cursor of the
//! [`Parser`] is set only for what is rare, and where the text goes wrong.

use super::{Dialect, Parser, Progress, Stop, byte_at, scan};
use crate::{
    diagnostic::Span,
    document::{
        Kind, MAX_DEPTH,
        tree::{Slot, key_head},
    },
};

/// The [`Reader`] has noted why.
struct Stopped;

type Step<T> = Result<T, Stopped>;

struct Reader<'r, 'p, 't> {
    parser: &'r mut Parser<'p, 't>,
    stop: Stop,
}

impl<'p, 't> Parser<'p, 't> {
    /// Reads the value under the cursor.
    pub(super) fn value(&mut self) -> Progress {
        self.read(|reader, bytes, at| reader.value(bytes, at, byte_at(bytes, at), 0))
    }

    /// Reads the key under the cursor.
    pub(super) fn key(&mut self) -> Progress {
        self.read(|reader, bytes, at| Ok(reader.key(bytes, at, byte_at(bytes, at))?.0))
    }

    fn read(
        &mut self,
        step: impl FnOnce(&mut Reader<'_, 'p, 't>, &[u8], usize) -> Step<usize>,
    ) -> Progress {
        let (bytes, at) = (self.bytes, self.at);
        let mut reader = Reader { parser: self, stop: Stop::WantedValue };
        let end = step(&mut reader, bytes, at).map_err(|Stopped| reader.stop)?;
        self.at = end;
        Ok(())
    }
}

impl<'p, 't> Reader<'_, 'p, 't> {
    #[cold]
    fn stop(&mut self, at: usize, why: Stop) -> Stopped {
        (self.parser.at, self.stop) = (at, why);
        Stopped
    }

    /// Has the parser take one step from `at`, and gives the offset after it too.
    #[inline(always)]
    fn slowly<T>(
        &mut self,
        at: usize,
        step: impl FnOnce(&mut Parser<'p, 't>) -> Result<T, Stop>,
    ) -> Step<(usize, T)> {
        self.parser.at = at;
        match step(self.parser) {
            Ok(result) => Ok((self.parser.at, result)),
            Err(why) => Err(self.stop(self.parser.at, why)),
        }
    }

    #[inline(always)]
    fn push(&mut self, slot: Slot) {
        self.parser.document.slots.push(slot);
    }

    /// The offset and the first byte of the next token.
    #[inline(always)]
    fn token(&mut self, bytes: &[u8], mut at: usize) -> Step<(usize, u8)> {
        let mut byte = byte_at(bytes, at);
        // Most gaps are a line break with its indentation, or one space.
        if byte == b'\n' {
            at = scan::past_spaces(bytes, at + 1);
            byte = byte_at(bytes, at);
        } else if byte == b' ' {
            at += 1;
            byte = byte_at(bytes, at);
        }
        if byte.cast_signed() > b'/'.cast_signed() || matches!(byte, b'"' | b',' | b'-') {
            return Ok((at, byte));
        }
        self.slowly(at, Parser::token_after_any_gap)
    }

    /// Each of these steps gives the offset after what it has read.
    #[inline(always)]
    fn value(&mut self, bytes: &[u8], at: usize, first: u8, depth: usize) -> Step<usize> {
        if first == b'"' {
            let (end, link) = self.string(bytes, at)?;
            self.push(Slot::new(Kind::String, 0, Span::new(at, end), link));
            return Ok(end);
        }
        match first {
            b'{' => self.object(bytes, at, depth),
            b'[' => self.array(bytes, at, depth),
            b't' => self.word(bytes, at, b"true", Kind::Boolean, 1),
            b'f' => self.word(bytes, at, b"false", Kind::Boolean, 0),
            b'n' => self.word(bytes, at, b"null", Kind::Null, 0),
            _ if self.parser.dialect == Dialect::Json5 => {
                Ok(self.slowly(at, Parser::json5_value)?.0)
            }
            b'-' | b'0'..=b'9' => {
                let end =
                    scan::past_number(bytes, at).ok_or_else(|| self.stop(at, Stop::BadNumber))?;
                self.push(Slot::new(Kind::Number, 0, Span::new(at, end), 0));
                Ok(end)
            }
            _ => Err(self.stop(at, Stop::WantedValue)),
        }
    }

    /// Gives the link for its slot too.
    #[inline(always)]
    fn string(&mut self, bytes: &[u8], opening: usize) -> Step<(usize, u32)> {
        let at = scan::past_plain_text(bytes, opening + 1, b'"');
        if byte_at(bytes, at) == b'"' {
            return Ok((at + 1, 0));
        }
        self.slowly(at, |parser| parser.escaped_string(opening, b'"'))
    }

    #[inline(always)]
    fn word(
        &mut self,
        bytes: &[u8],
        at: usize,
        word: &[u8],
        kind: Kind,
        payload: u32,
    ) -> Step<usize> {
        if !bytes[at..].starts_with(word) {
            return Err(self.stop(at, Stop::WantedValue));
        }
        self.push(Slot::new(kind, payload, Span::new(at, at + word.len()), 0));
        Ok(at + word.len())
    }

    fn array(&mut self, bytes: &[u8], start: usize, depth: usize) -> Step<usize> {
        let slot = self.open(Kind::Array, start, depth)?;
        let (mut length, (mut at, mut token)) = (0, self.token(bytes, start + 1)?);
        while token != b']' {
            at = self.value(bytes, at, token, depth + 1)?;
            length += 1;
            (at, token) = self.past_separator(bytes, at, b']')?;
        }
        Ok(self.close(slot, Kind::Array, length, at))
    }

    fn object(&mut self, bytes: &[u8], start: usize, depth: usize) -> Step<usize> {
        let slot = self.open(Kind::Object, start, depth)?;
        let (mut length, (mut at, mut token)) = (0, self.token(bytes, start + 1)?);
        // One bit for each key's fingerprint: only when two keys share a bit can they be equal.
        let (mut seen, mut shared) = ([0_u64; 4], 0);
        while token != b'}' {
            let (end, head) = self.key(bytes, at, token)?;
            let (bits, bit) = (&mut seen[head as usize >> 30], 1 << (head >> 24 & 63));
            shared |= *bits & bit;
            *bits |= bit;
            at = self.past_colon(bytes, end)?;
            (at, token) = self.token(bytes, at)?;
            at = self.value(bytes, at, token, depth + 1)?;
            length += 1;
            (at, token) = self.past_separator(bytes, at, b'}')?;
        }
        let end = self.close(slot, Kind::Object, length, at);
        if shared != 0 {
            self.parser.document.note_repeated_keys(slot);
        }
        Ok(end)
    }

    /// Gives the key's fingerprint too.
    #[inline(always)]
    fn key(&mut self, bytes: &[u8], at: usize, first: u8) -> Step<(usize, u32)> {
        let (end, link) = match first {
            b'"' => self.string(bytes, at)?,
            _ if self.parser.dialect == Dialect::Json5 => self.slowly(at, Parser::json5_key)?,
            _ => return Err(self.stop(at, Stop::WantedKey)),
        };
        let span = Span::new(at, end);
        let head = match link {
            0 => key_head(&bytes[at + 1..end - 1]),
            _ => key_head(self.parser.document.linked_text(link).as_bytes()),
        };
        self.push(Slot { span, head, link });
        Ok((end, head))
    }

    #[inline(always)]
    fn past_colon(&mut self, bytes: &[u8], at: usize) -> Step<usize> {
        if byte_at(bytes, at) == b':' {
            return Ok(at + 1);
        }
        match self.slowly(at, Parser::token_after_any_gap)? {
            (at, b':') => Ok(at + 1),
            (at, _) => Err(self.stop(at, Stop::WantedColon)),
        }
    }

    /// The offset and the first byte of the next item or member, or of `closer`.
    #[inline(always)]
    fn past_separator(&mut self, bytes: &[u8], at: usize, closer: u8) -> Step<(usize, u8)> {
        let (at, token) =
            if byte_at(bytes, at) == b',' { (at, b',') } else { self.token(bytes, at)? };
        if token == closer {
            return Ok((at, token));
        }
        if token != b',' {
            return Err(self.stop(at, Stop::WantedSeparator));
        }
        let (next, token) = self.token(bytes, at + 1)?;
        if token == closer && self.parser.dialect.is_strict() {
            return Err(self.stop(next, Stop::TrailingComma { comma: at }));
        }
        Ok((next, token))
    }

    /// Gives the container's slot, whose span stays empty until it is closed.
    #[inline(always)]
    fn open(&mut self, kind: Kind, at: usize, depth: usize) -> Step<usize> {
        if depth == MAX_DEPTH {
            return Err(self.stop(at, Stop::TooDeep));
        }
        self.push(Slot::new(kind, 0, Span::new(at, at), 0));
        Ok(self.parser.document.slots.len() - 1)
    }

    #[inline(always)]
    fn close(&mut self, slot: usize, kind: Kind, length: u32, closer: usize) -> usize {
        let slots = &mut self.parser.document.slots;
        let span = Span { start: slots[slot].span.start, end: closer as u32 + 1 };
        slots[slot] = Slot::new(kind, length, span, (slots.len() - slot - 1) as u32);
        closer + 1
    }
}
