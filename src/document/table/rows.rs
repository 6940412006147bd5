//! Rows and cells, with their places. The `csv` crate takes any quoting and says nothing, and
//! what is wrong with the quotes is half of what has to be reported.

use std::{borrow::Cow, ops::Range};

use crate::{diagnostic::Span, document::scan};

/// How the cells of one table are told apart.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    pub has_quotes: bool,
    /// Whether a space follows each separator.
    pub is_spaced: bool,
}

/// One cell, as it is written.
#[derive(Clone, Copy)]
pub struct Cell {
    /// With its quotes.
    pub span: Span,
    pub is_quoted: bool,
}

/// A cell that starts with a quote, and does not end with the one that closes it.
#[derive(Clone, Copy)]
pub enum BadQuote {
    /// Holds the offset of the opening quote.
    Open(usize),
    /// Holds the offset of a quote that has text after it.
    Undoubled(usize),
}

/// The cells of one row of a text.
#[derive(Clone, Default)]
pub struct Row<'t> {
    source: &'t str,
    pub cells: Vec<Cell>,
    pub bad_quote: Option<BadQuote>,
    /// Where the next row may begin.
    pub end: usize,
}

impl<'t> Row<'t> {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell without its quotes.
    #[inline(always)]
    pub fn text(&self, index: usize) -> Cow<'t, str> {
        let cell = self.cells[index];
        let written = &self.source[cell.span.range()];
        if !cell.is_quoted {
            return written.into();
        }
        unquoted(written)
    }

    pub fn texts(&self) -> impl DoubleEndedIterator<Item = Cow<'t, str>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.text(index))
    }

    /// How many cells hold more than space.
    pub fn filled(&self) -> usize {
        self.texts().filter(|text| !text.trim().is_empty()).count()
    }

    pub fn is_blank(&self) -> bool {
        self.texts().all(|text| text.trim().is_empty())
    }

    /// Whether a blank row is meant as a record: its first cell is quoted, though no other is, or a
    /// cell needs its quotes.
    pub fn is_deliberate(&self) -> bool {
        let needs_quotes = |cell: &Cell| {
            cell.is_quoted && self.source[cell.span.range()].contains(['\t', '\r', '\n'])
        };
        (self.cells[0].is_quoted && self.cells[1..].iter().all(|cell| !cell.is_quoted))
            || self.cells.iter().any(needs_quotes)
    }

    pub fn span(&self) -> Span {
        Span { start: self.cells[0].span.start, end: self.cells[self.len() - 1].span.end }
    }

    pub fn written(&self) -> &'t str {
        &self.source[self.span().range()]
    }
}

/// Reads one row after another.
pub struct Rows<'t> {
    text: &'t str,
    at: usize,
    dialect: Dialect,
}

impl<'t> Rows<'t> {
    pub fn new(text: &'t str, at: usize, dialect: Dialect) -> Self {
        Self { text, at, dialect }
    }

    /// Tells whether there was another row. An empty line is none.
    pub fn next_into(&mut self, row: &mut Row<'t>) -> bool {
        let bytes = self.text.as_bytes();
        self.at += bytes[self.at..].iter().take_while(|byte| is_line_end(**byte)).count();
        if self.at == bytes.len() {
            return false;
        }
        (row.source, row.bad_quote) = (self.text, None);
        row.cells.clear();
        loop {
            let cell = self.cell(row);
            row.cells.push(cell);
            if bytes.get(self.at) != Some(&self.dialect.separator) {
                row.end = self.at;
                return true;
            }
            self.at += 1;
        }
    }

    fn cell(&mut self, row: &mut Row<'_>) -> Cell {
        let (bytes, separator) = (self.text.as_bytes(), self.dialect.separator);
        let mut start = self.at;
        if self.dialect.is_spaced && !row.cells.is_empty() {
            let text_start = after_spaces(bytes, start);
            start = if bytes.get(text_start) == Some(&b'"') {
                text_start
            } else {
                text_start.min(start + 1)
            };
        }
        if self.dialect.has_quotes && bytes.get(start) == Some(&b'"') {
            match quoted(bytes, start, separator) {
                Ok(cell) => {
                    self.at =
                        if separator == b' ' { cell.end } else { after_spaces(bytes, cell.end) };
                    return Cell { span: cell.into(), is_quoted: true };
                }
                // Most programs that write tabs know no quoting, so there a quote may be just text.
                Err(BadQuote::Undoubled(_)) if separator == b'\t' => {}
                Err(bad) => row.bad_quote = row.bad_quote.or(Some(bad)),
            }
        }
        self.at = scan::past_bare_cell(bytes, start, separator);
        Cell { span: Span::new(start, self.at), is_quoted: false }
    }
}

fn unquoted(cell: &str) -> Cow<'_, str> {
    let inside = &cell[1..cell.len() - 1];
    if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn after_spaces(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|byte| **byte == b' ').count()
}

/// The cell that the quote at `start` opens.
fn quoted(bytes: &[u8], start: usize, separator: u8) -> Result<Range<usize>, BadQuote> {
    let mut at = start + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..]).ok_or(BadQuote::Open(start))? + 1;
        if bytes.get(at) == Some(&b'"') {
            at += 1;
            continue;
        }
        let ends_cell =
            |at: usize| bytes.get(at).is_none_or(|&next| next == separator || is_line_end(next));
        if ends_cell(at) || ends_cell(after_spaces(bytes, at)) {
            return Ok(start..at);
        }
        // A quote some lines on more likely opens another cell than belongs to this one.
        let is_far = separator != b'\t' && bytes[start..at].iter().copied().any(is_line_end);
        return Err(if is_far { BadQuote::Open(start) } else { BadQuote::Undoubled(at - 1) });
    }
}

impl Dialect {
    /// The offset after the last line feed that is known not to be inside a quoted cell.
    pub fn last_row_end(self, bytes: &[u8]) -> Option<usize> {
        let (mut at, mut end) = (0, None);
        // A quote that is text is told by the next one, so both must be on one side of the end.
        let mut telling_quote = 0;
        let last_in = |range: Range<usize>, beyond: usize| {
            let end = range.start + memchr::memrchr(b'\n', &bytes[range])? + 1;
            (end > beyond).then_some(end)
        };
        while self.has_quotes
            && let Some(quote) = memchr::memchr(b'"', &bytes[at..]).map(|offset| at + offset)
        {
            end = last_in(at..quote, telling_quote).or(end);
            at = quote + 1;
            let spaces = bytes[..quote]
                .iter()
                .rev()
                .take_while(|byte| self.is_spaced && **byte == b' ')
                .count();
            let starts_cell = match bytes[..quote - spaces].last() {
                Some(&before) if before == self.separator => true,
                before => spaces == 0 && before.is_none_or(|&before| is_line_end(before)),
            };
            if starts_cell {
                match quoted(bytes, quote, self.separator) {
                    Ok(cell) => at = cell.end,
                    Err(BadQuote::Undoubled(next)) => telling_quote = telling_quote.max(next),
                    Err(_) if is_unfinished(&bytes[at..]) => return end,
                    Err(_) => {}
                }
            }
        }
        last_in(at..bytes.len(), telling_quote).or(end)
    }
}

/// Whether the inside of a quoted cell has only doubled quotes so far.
fn is_unfinished(inside: &[u8]) -> bool {
    inside
        .chunk_by(|a, b| (*a == b'"') == (*b == b'"'))
        .all(|run| run[0] != b'"' || run.len() % 2 == 0)
}

/// Whether a spreadsheet would run the text, or would once its leading `'`s are gone.
pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}
