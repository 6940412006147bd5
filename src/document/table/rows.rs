//! Rows and cells, with their places.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::diagnostic::Span;

#[derive(Clone, Default)]
pub struct Row {
    texts: String,
    cells: Vec<(Range<usize>, Span)>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn cell(&self, index: usize) -> (&str, Span) {
        let (text, span) = &self.cells[index];
        (&self.texts[text.clone()], *span)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = (&str, Span)> + ExactSizeIterator {
        (0..self.len()).map(|index| self.cell(index))
    }

    pub fn is_blank(&self) -> bool {
        self.texts.trim().is_empty()
    }

    pub fn span(&self) -> Span {
        self.cells
            .first()
            .zip(self.cells.last())
            .map_or(Span::default(), |(first, last)| Span { start: first.1.start, end: last.1.end })
    }

    /// The parser takes any quoting, so a cell that swallowed its neighbours is looked for here.
    pub fn open_quote(&self, source: &str) -> Option<Span> {
        let is_open = |written: &str| {
            written.starts_with('"')
                && !(written.trim_end().ends_with('"')
                    && written.matches('"').count().is_multiple_of(2))
        };
        self.cells
            .iter()
            .map(|cell| cell.1)
            .find(|span| is_open(&source[span.range()]))
            .map(|span| Span { end: span.start + 1, ..span })
    }
}

pub struct Rows<'t> {
    text: &'t str,
    pub at: usize,
    reader: Reader,
    field: Vec<u8>,
}

impl<'t> Rows<'t> {
    pub fn new(text: &'t str, at: usize, separator: u8) -> Self {
        Self {
            text,
            at,
            reader: ReaderBuilder::new().delimiter(separator).build(),
            field: vec![0; 1024],
        }
    }

    /// Tells whether there was another row.
    pub fn next_into(&mut self, row: &mut Row) -> bool {
        row.texts.clear();
        row.cells.clear();
        let (bytes, mut filled) = (self.text.as_bytes(), 0);
        let mut start = self.at
            + bytes[self.at..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        loop {
            let (result, read, written) =
                self.reader.read_field(&bytes[self.at..], &mut self.field[filled..]);
            (self.at, filled) = (self.at + read, filled + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull => self.field.resize(2 * self.field.len(), 0),
                ReadFieldResult::End => return false,
                ReadFieldResult::Field { record_end } => {
                    let from = row.texts.len();
                    row.texts.push_str(&String::from_utf8_lossy(
                        &self.field[..std::mem::take(&mut filled)],
                    ));
                    // What was read ends with the separator or line break, except at the very end.
                    let end = (self.at - usize::from(read > 0)).max(start);
                    row.cells.push((
                        from..row.texts.len(),
                        Span::new(std::mem::replace(&mut start, self.at), end),
                    ));
                    if record_end {
                        return true;
                    }
                }
            }
        }
    }
}

/// The offset after the last line break that is not inside a quoted cell.
pub fn last_row_end(bytes: &[u8], separator: u8) -> Option<usize> {
    let (mut is_quoted, mut closed_at, mut end) = (false, None, None);
    for at in memchr::memchr2_iter(b'"', b'\n', bytes) {
        match bytes[at] {
            b'\n' => end = if is_quoted { end } else { Some(at + 1) },
            _ if is_quoted => (is_quoted, closed_at) = (false, Some(at)),
            _ => {
                is_quoted = at == 0
                    || [separator, b'\n', b'\r'].contains(&bytes[at - 1])
                    || closed_at == Some(at - 1)
            }
        }
    }
    end
}

/// Whether a spreadsheet would run the text, or would once its leading `'`s are gone.
pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}
