//! Streams a file of lines through the threads, in order and in bounded memory.

use std::{
    collections::VecDeque,
    io::{self, Read},
    sync::{
        atomic::Ordering::Relaxed,
        mpsc::{self, Receiver},
    },
};

use memchr::memmem;

use super::{Input, Workspace, input::Decoded, tables::detect_table};
use crate::{
    analysis::Chunk,
    document::{Header, MAX_BYTES, TableDialect, TableOptions, encoding::Decoder},
};

const CHUNK_BYTES: usize = 256 * 1024;
/// How many chunks wait for each thread.
const BACKLOG: usize = 4;

/// Rows below the header that are read before it is looked for, however long they are.
const LEAST_ROWS: usize = 20;

type Results<T> = Vec<Decoded<T>>;

impl Workspace {
    pub(super) fn read_lines<T: Send>(
        &self,
        input: &Input,
        blank: Chunk<'_>,
        work: &(impl Fn(Chunk<'_>) -> T + Sync),
        gather: &mut impl FnMut(Decoded<T>),
    ) -> io::Result<()> {
        let reader = if input.is_stdin {
            Box::new(io::stdin())
        } else {
            self.options.disk.open(&input.path)?
        };
        let mut chunks = Chunks::new(reader)?;
        let decoder = Decoder::detect(&chunks.pending, self.options.encoding);
        chunks.pending.drain(..decoder.mark);
        let blank = Chunk { decoder, ..blank };
        let mut table = None;
        if blank.format.is_table() {
            let start = chunks.start_of_table(decoder, &input.settings.table)?;
            match blank.with_bytes(start, |chunk| detect_table(input, chunk)).flatten() {
                Ok(detected) => table = Some(detected),
                Err(reason) => {
                    gather(Err(reason));
                    return Ok(());
                }
            }
        }
        let blank = Chunk { table: table.as_ref(), ..blank };
        chunks.dialect = table.as_ref().map(|table| table.dialect);
        let process = |Lines { first_line, bytes, is_last }| {
            self.progress.streamed.fetch_add(bytes.len() as u64, Relaxed);
            process(Chunk { first_line, is_last, ..blank }, &bytes, work)
        };

        let Some(pool) = (!chunks.has_ended).then(|| self.pool()).flatten() else {
            while let Some(chunk) = chunks.next(decoder)? {
                process(chunk).into_iter().for_each(&mut *gather);
            }
            return Ok(());
        };
        pool.in_place_scope_fifo(|scope| {
            let mut waiting = VecDeque::new();
            while let Some(chunk) = chunks.next(decoder)? {
                let (sender, receiver) = mpsc::sync_channel(1);
                scope.spawn_fifo(move |_| _ = sender.send(process(chunk)));
                waiting.push_back(receiver);
                let due = waiting.len().saturating_sub(BACKLOG * pool.current_num_threads());
                waiting.drain(..due).flat_map(wait_for).for_each(&mut *gather);
            }
            waiting.into_iter().flat_map(wait_for).for_each(gather);
            Ok(())
        })
    }
}

/// A thread of the pool works on while it waits, or all of them might wait for each other.
fn wait_for<T>(results: Receiver<Results<T>>) -> Results<T> {
    loop {
        match results.try_recv() {
            Ok(results) => return results,
            Err(_) if rayon::yield_local() == Some(rayon::Yield::Executed) => {}
            Err(_) => return results.recv().unwrap_or_default(),
        }
    }
}

/// A chunk is split into lines if a bad byte in one would hide the others.
fn process<T>(blank: Chunk<'_>, bytes: &[u8], work: impl Fn(Chunk<'_>) -> T) -> Results<T> {
    match blank.with_bytes(bytes, &work) {
        Ok(result) => vec![Ok(result)],
        Err(reason)
            if blank.table.is_some()
                || (blank.decoder.newline().len() == 1 && bytes.contains(&0)) =>
        {
            vec![Err(reason)]
        }
        Err(_) => {
            let mut start = 0;
            let ends = line_ends(bytes, blank.decoder.newline()).chain([bytes.len()]);
            let lines = ends.map(|end| &bytes[std::mem::replace(&mut start, end)..end]);
            let numbered = lines.zip(blank.first_line..);
            numbered
                .map(|(line, first_line)| {
                    Chunk { first_line, is_last: false, ..blank }.with_bytes(line, &work)
                })
                .collect()
        }
    }
}

/// The offset after each line break.
fn line_ends<'a>(bytes: &'a [u8], newline: &'a [u8]) -> impl Iterator<Item = usize> {
    let width = newline.len();
    memmem::find_iter(bytes, newline).filter(move |at| at % width == 0).map(move |at| at + width)
}

fn last_line_end(bytes: &[u8], newline: &[u8]) -> Option<usize> {
    match newline {
        [byte] => memchr::memrchr(*byte, bytes).map(|at| at + 1),
        _ => line_ends(bytes, newline).last(),
    }
}

fn count_lines(bytes: &[u8], newline: &[u8]) -> usize {
    match newline {
        [byte] => memchr::memchr_iter(*byte, bytes).count(),
        _ => line_ends(bytes, newline).count(),
    }
}

/// A run of whole lines, not yet decoded.
struct Lines {
    first_line: usize,
    bytes: Vec<u8>,
    is_last: bool,
}

/// Cuts a stream into runs of whole lines.
struct Chunks {
    reader: Box<dyn Read + Send>,
    pending: Vec<u8>,
    has_ended: bool,
    /// For a table, whose rows may hold line breaks.
    dialect: Option<TableDialect>,
    /// The number of the first pending line, or 0 after the last chunk.
    line: usize,
}

impl Chunks {
    fn new(reader: Box<dyn Read + Send>) -> io::Result<Self> {
        let mut chunks =
            Self { reader, pending: Vec::new(), has_ended: false, dialect: None, line: 1 };
        chunks.read_more()?;
        Ok(chunks)
    }

    /// Whole lines from the start: enough of them to hold the header and some rows.
    fn start_of_table(&mut self, decoder: Decoder, options: &TableOptions) -> io::Result<&[u8]> {
        let above = if let Some(Header::Line(line)) = options.header { line.get() } else { 1 };
        while !self.has_ended {
            let last = line_ends(&self.pending, decoder.newline())
                .skip(above.saturating_add(LEAST_ROWS))
                .last();
            if let Some(end) = last {
                return Ok(&self.pending[..end]);
            }
            self.read_more()?;
        }
        Ok(&self.pending)
    }

    /// Reads at least as much again, so that one long line takes linear time.
    fn read_more(&mut self) -> io::Result<()> {
        let room = (MAX_BYTES + 1).saturating_sub(self.pending.len());
        let wanted = CHUNK_BYTES.max(self.pending.len()).min(room);
        if wanted == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.pending.reserve_exact(wanted);
        self.has_ended =
            (&mut self.reader).take(wanted as u64).read_to_end(&mut self.pending)? < wanted;
        Ok(())
    }

    /// An empty stream has one chunk, too.
    fn next(&mut self, decoder: Decoder) -> io::Result<Option<Lines>> {
        let newline = decoder.newline();
        while !self.has_ended {
            let end = match self.dialect {
                None => last_line_end(&self.pending, newline),
                // Quotes can be told only in single bytes, so a table in UTF-16 is one chunk.
                Some(dialect) => {
                    dialect.last_row_end(&self.pending).filter(|_| decoder.keeps_ascii())
                }
            };
            if let Some(end) = end {
                let rest = self.pending.split_off(end);
                let (first_line, bytes) = (self.line, std::mem::replace(&mut self.pending, rest));
                self.line += count_lines(&bytes, newline);
                self.read_more()?;
                return Ok(Some(Lines {
                    first_line,
                    bytes,
                    is_last: self.has_ended && self.pending.is_empty(),
                }));
            }
            self.read_more()?;
        }
        let line = std::mem::take(&mut self.line);
        Ok((line > 0).then(|| Lines {
            first_line: line,
            bytes: std::mem::take(&mut self.pending),
            is_last: true,
        }))
    }
}
