//! Cuts a stream into runs of whole records.

use std::io::{self, Read};

use memchr::memmem;

use crate::{
    document::{
        Header, MAX_BYTES, Table, TableDialect, TableOptions,
        encoding::{Decoder, Encoding},
    },
    memory,
};

const CHUNK_BYTES: usize = 256 * 1024;
/// About the most lines in a chunk. Each may bring a diagnostic, which is far larger than it.
const CHUNK_LINES: usize = 4096;
/// Rows below the header that are read before it is looked for, however long they are.
const LEAST_ROWS: usize = 20;

/// A run of whole lines, not yet decoded.
pub struct Lines {
    pub first_line: usize,
    pub bytes: Vec<u8>,
    pub is_last: bool,
}

/// The chunks of one stream.
pub struct Chunks {
    reader: Box<dyn Read + Send>,
    pub decoder: Decoder,
    pending: Vec<u8>,
    has_ended: bool,
    /// For a table, whose rows may hold line breaks.
    dialect: Option<TableDialect>,
    /// The fewest lines of the next chunk. A table's first one holds its header.
    least_lines: usize,
    /// The number of the first pending line, or 0 after the last chunk.
    line: usize,
}

impl Chunks {
    pub fn new(reader: Box<dyn Read + Send>, declared: Option<Encoding>) -> io::Result<Self> {
        let mut chunks = Self {
            reader,
            decoder: Decoder::detect(&[], declared),
            pending: Vec::new(),
            has_ended: false,
            dialect: None,
            least_lines: 0,
            line: 1,
        };
        chunks.read_more()?;
        chunks.decoder = Decoder::detect(&chunks.pending, declared);
        chunks.pending.drain(..chunks.decoder.mark);
        Ok(chunks)
    }

    pub fn are_several(&self) -> bool {
        !self.has_ended || self.is_crowded()
    }

    /// Whole lines from the start: enough of them to hold the header and some rows.
    pub fn start_of_table(&mut self, options: &TableOptions) -> io::Result<&[u8]> {
        let above = if let Some(Header::Line(line)) = options.header { line.get() } else { 1 };
        while !self.has_ended {
            let ends = line_ends(&self.pending, self.decoder.newline());
            if let Some(end) = ends.skip(above.saturating_add(LEAST_ROWS)).last() {
                return Ok(&self.pending[..end]);
            }
            self.read_more()?;
        }
        Ok(&self.pending)
    }

    pub fn cut_as_rows_of(&mut self, table: &Table) {
        self.dialect = Some(table.dialect);
        self.least_lines = count_lines(&table.start.as_bytes()[..table.body], b"\n");
    }

    /// An empty stream has one chunk, too.
    pub fn next(&mut self) -> io::Result<Option<Lines>> {
        while !self.has_ended || self.is_crowded() {
            match self.next_end() {
                Some((end, lines)) if !self.has_ended || end < self.pending.len() => {
                    let bytes = self.take(end)?;
                    let is_last = self.has_ended && self.pending.is_empty();
                    let first_line = self.line;
                    (self.line, self.least_lines) = (first_line + lines, 0);
                    return Ok(Some(Lines { first_line, bytes, is_last }));
                }
                _ if self.has_ended => break,
                _ => self.read_more()?,
            }
        }
        let first_line = std::mem::take(&mut self.line);
        let bytes = std::mem::take(&mut self.pending);
        Ok((first_line > 0).then_some(Lines { first_line, bytes, is_last: true }))
    }

    fn is_crowded(&self) -> bool {
        count_lines(&self.pending, self.decoder.newline()) > 2 * self.most_lines()
    }

    /// After a very long line much is pending, and cutting that finely would take quadratic time.
    fn most_lines(&self) -> usize {
        self.least_lines + CHUNK_LINES * (self.pending.len() / CHUNK_BYTES).max(1)
    }

    /// Where the next chunk ends, and how many lines it has.
    fn next_end(&self) -> Option<(usize, usize)> {
        let newline = self.decoder.newline();
        let mut end = self.last_record_end(self.pending.len())?;
        let mut lines = count_lines(&self.pending[..end], newline);
        let most = self.most_lines();
        if lines > 2 * most
            && let Some(limit) = line_ends(&self.pending, newline).nth(most)
            && let Some(earlier) = self.last_record_end(limit)
        {
            (end, lines) = (earlier, count_lines(&self.pending[..earlier], newline));
        }
        Some((end, lines))
    }

    fn last_record_end(&self, limit: usize) -> Option<usize> {
        let bytes = &self.pending[..limit];
        match (self.dialect, self.decoder.newline()) {
            // Quotes can be told only in single bytes, so a table in UTF-16 is one chunk.
            (Some(dialect), _) => {
                dialect.last_row_end(bytes).filter(|_| self.decoder.keeps_ascii())
            }
            (None, [byte]) => memchr::memrchr(*byte, bytes).map(|at| at + 1),
            (None, newline) => line_ends(bytes, newline).last(),
        }
    }

    /// Gives the first bytes, and reads on if few are left.
    fn take(&mut self, length: usize) -> io::Result<Vec<u8>> {
        let left = self.pending.len() - length;
        if self.has_ended || left > CHUNK_BYTES / 2 {
            return Ok(self.pending.drain(..length).collect());
        }
        let mut rest = Vec::with_capacity(left + CHUNK_BYTES);
        rest.extend_from_slice(&self.pending[length..]);
        let mut bytes = std::mem::replace(&mut self.pending, rest);
        bytes.truncate(length);
        self.read_more()?;
        Ok(bytes)
    }

    /// Reads at least as much again, so that one long line takes linear time.
    fn read_more(&mut self) -> io::Result<()> {
        let room = (MAX_BYTES + 1).saturating_sub(self.pending.len());
        let wanted = CHUNK_BYTES.max(self.pending.len()).min(room);
        if wanted == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        memory::fallibly(|| self.pending.try_reserve_exact(wanted))?;
        self.has_ended =
            (&mut self.reader).take(wanted as u64).read_to_end(&mut self.pending)? < wanted;
        Ok(())
    }
}

/// The offset after each line break.
pub fn line_ends<'a>(bytes: &'a [u8], newline: &'a [u8]) -> impl Iterator<Item = usize> {
    let width = newline.len();
    memmem::find_iter(bytes, newline).filter(move |at| at % width == 0).map(move |at| at + width)
}

fn count_lines(bytes: &[u8], newline: &[u8]) -> usize {
    match newline {
        [byte] => memchr::memchr_iter(*byte, bytes).count(),
        _ => line_ends(bytes, newline).count(),
    }
}
