//! Byte offsets to the protocol's positions, and back.

use std::{cell::Cell, ops, sync::Arc};

use serde_json::{Value, json};

use super::protocol::{Position, Range, Unit};
use crate::diagnostic::{self, Edit, Locator};

const BOM: char = '\u{FEFF}';

/// A text with the starts of its lines, which in the protocol end with LF, CRLF or CR.
pub struct Text<'a> {
    text: &'a str,
    unit: Unit,
    starts: Vec<usize>,
    /// The last offset that was asked for, since a minified file is one long line.
    latest: Cell<(usize, Position)>,
    locator: Locator<'a>,
}

impl<'a> Text<'a> {
    pub fn new(text: &'a str, unit: Unit) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self {
            text,
            unit,
            starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect(),
            latest: Cell::new((0, Position { line: 0, character: 0 })),
            locator: Locator::new("", text.strip_prefix(BOM).unwrap_or(text)),
        }
    }

    /// The length of the byte-order mark, which the rest of the tool does not count.
    pub fn bom_length(&self) -> usize {
        if self.text.starts_with(BOM) { BOM.len_utf8() } else { 0 }
    }

    fn width(&self, character: char) -> usize {
        if self.unit == Unit::Utf8 { character.len_utf8() } else { character.len_utf16() }
    }

    /// A position beyond its line is at the end of it.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return self.text.len() };
        let mut counted = 0;
        for (offset, character) in self.text[start..].char_indices() {
            counted += self.width(character);
            if counted > position.character || matches!(character, '\r' | '\n') {
                return start + offset;
            }
        }
        self.text.len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let (from, counted) = match self.latest.get() {
            (from, known) if known.line == line && from <= offset => (from, known.character),
            _ => (self.starts[line], 0),
        };
        let rest: usize =
            self.text[from..offset].chars().map(|character| self.width(character)).sum();
        let position = Position { line, character: counted + rest };
        self.latest.set((offset, position));
        position
    }

    pub fn range(&self, range: ops::Range<usize>) -> Range {
        let start = self.position(range.start);
        // The next range is likely to start here too.
        let latest = self.latest.get();
        let end = self.position(range.end);
        self.latest.set(latest);
        Range { start, end }
    }

    /// The range between two positions of a diagnostic.
    pub fn between(&self, start: diagnostic::Position, end: diagnostic::Position) -> Range {
        self.range(
            self.bom_length() + self.locator.offset(start)
                ..self.bom_length() + self.locator.offset(end),
        )
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<Value> {
        edits
            .iter()
            .map(|edit| json!({"range": self.range(edit.span.range()), "newText": edit.text}))
            .collect()
    }

    pub fn with_change(&self, range: Range, new: &str) -> Arc<str> {
        let (start, end) =
            (self.offset(range.start.min(range.end)), self.offset(range.start.max(range.end)));
        [&self.text[..start], new, &self.text[end..]].concat().into()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing;

    #[test]
    fn a_character_counts_in_the_unit_that_was_agreed() {
        let at = |unit| Text::new("a\r\n😀é!", unit).position(9);
        assert_eq!(at(Unit::Utf16), Position { line: 1, character: 3 });
        assert_eq!(at(Unit::Utf8), Position { line: 1, character: 6 });
        let beyond = Position { line: 0, character: 99 };
        assert_eq!(Text::new("a\r\nb", Unit::Utf16).offset(beyond), 1);
    }

    proptest! {
        #![proptest_config(testing::seeded(100))]

        #[test]
        fn every_offset_comes_back(text in "(a|😀|é|\n|\r\n|\r){0,400}") {
            let (own, locator) = (Text::new(&text, Unit::Utf16), Locator::new("", &*text));
            for (offset, _) in text.char_indices().filter(|&(at, _)| !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))) {
                prop_assert_eq!(own.offset(own.position(offset)), offset);
                prop_assert_eq!(locator.offset(locator.position(offset)), offset);
            }
        }
    }
}
