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

use super::{Input, Workspace, input::Decoded};
use crate::{
    analysis::Chunk,
    document::{Format, MAX_BYTES, Table, encoding::Decoder, last_row_end},
};

const CHUNK_BYTES: usize = 256 * 1024;
/// How many chunks wait for each thread.
const BACKLOG: usize = 4;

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
        let table =
            match blank.format.is_table().then(|| self.table(blank, &chunks.pending)).transpose() {
                Ok(table) => table,
                Err(reason) => {
                    gather(Err(reason));
                    return Ok(());
                }
            };
        let blank = Chunk { table: table.as_ref(), ..blank };
        chunks.separator = table.as_ref().map(|table| table.separator);
        let process = |(first_line, bytes): (usize, Vec<u8>)| {
            self.progress.streamed.fetch_add(bytes.len() as u64, Relaxed);
            process(Chunk { first_line, ..blank }, &bytes, work)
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

    /// Reads the header from the start of a file, which may end in the middle of a character.
    fn table(&self, blank: Chunk<'_>, start: &[u8]) -> Decoded<Table> {
        let whole_lines = line_ends(start, blank.decoder.newline())
            .last()
            .filter(|_| start.len() >= CHUNK_BYTES / 2)
            .unwrap_or(start.len());
        let usual = if blank.format == Format::Tsv { b'\t' } else { b',' };
        let detect = |chunk: Chunk<'_>| {
            Table::detect(chunk.text, usual, self.options.cells)
                .map_err(|finding| Box::new(chunk.locator().locate(*finding)))
        };
        blank.with_bytes(&start[..whole_lines], detect)?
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
                .map(|(line, first_line)| Chunk { first_line, ..blank }.with_bytes(line, &work))
                .collect()
        }
    }
}

/// The offset after each line break.
fn line_ends<'a>(bytes: &'a [u8], newline: &'a [u8]) -> impl Iterator<Item = usize> {
    let width = newline.len();
    memmem::find_iter(bytes, newline).filter(move |at| at % width == 0).map(move |at| at + width)
}

/// Cuts a stream into runs of whole lines.
struct Chunks {
    reader: Box<dyn Read + Send>,
    pending: Vec<u8>,
    has_ended: bool,
    /// For a table, whose rows may hold line breaks.
    separator: Option<u8>,
    /// The number of the first pending line, or 0 after the last chunk.
    line: usize,
}

impl Chunks {
    fn new(reader: Box<dyn Read + Send>) -> io::Result<Self> {
        let mut chunks =
            Self { reader, pending: Vec::new(), has_ended: false, separator: None, line: 1 };
        chunks.read_more()?;
        Ok(chunks)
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

    /// The next chunk, with the number of its first line. An empty stream has one, too.
    fn next(&mut self, decoder: Decoder) -> io::Result<Option<(usize, Vec<u8>)>> {
        let newline = decoder.newline();
        while !self.has_ended {
            let end = match self.separator {
                None => line_ends(&self.pending, newline).last(),
                // Quotes can be told only in single bytes, so a table in UTF-16 is one chunk.
                Some(separator) => {
                    last_row_end(&self.pending, separator).filter(|_| decoder.keeps_ascii())
                }
            };
            if let Some(end) = end {
                let rest = self.pending.split_off(end);
                let chunk = (self.line, std::mem::replace(&mut self.pending, rest));
                self.line += line_ends(&chunk.1, newline).count();
                self.read_more()?;
                return Ok(Some(chunk));
            }
            self.read_more()?;
        }
        let line = std::mem::take(&mut self.line);
        Ok((line > 0).then(|| (line, std::mem::take(&mut self.pending))))
    }
}
