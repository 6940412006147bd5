//! Streams a file of lines through the threads, in order and in bounded memory.

use std::{
    collections::VecDeque,
    io,
    sync::mpsc::{self, Receiver},
};

use super::{
    Input, Workspace,
    chunks::{Chunks, Lines, line_ends},
    input::Decoded,
    tables::detect_table,
};
use crate::analysis::Chunk;

/// How many chunks wait for each thread.
const BACKLOG: usize = 4;

type Results<T> = Vec<Decoded<T>>;

impl Workspace {
    pub(super) fn read_lines<T: Send>(
        &self,
        input: &Input,
        blank: Chunk<'_>,
        work: &(dyn Fn(Chunk<'_>) -> T + Sync),
        gather: &mut dyn FnMut(Decoded<T>),
    ) -> io::Result<()> {
        let reader = if input.is_stdin {
            Box::new(io::stdin())
        } else {
            self.options.disk.open(&input.path)?
        };
        let size =
            if input.is_stdin { 0 } else { input.path.metadata().map_or(0, |file| file.len()) };
        let mut progress = self.progress.stream(size);
        let mut chunks = Chunks::new(reader, self.options.encoding)?;
        let blank = Chunk { decoder: chunks.decoder, ..blank };
        let mut table = None;
        if blank.format.is_table() {
            let start = chunks.start_of_table(&input.settings.table)?;
            match blank.with_bytes(start, |chunk| detect_table(input, chunk)).flatten() {
                Ok(detected) => table = Some(detected),
                Err(reason) => {
                    gather(Err(reason));
                    return Ok(());
                }
            }
        }
        let blank = Chunk { table: table.as_ref(), ..blank };
        if let Some(table) = &table {
            chunks.cut_as_rows_of(table);
        }
        let process = |Lines { first_line, bytes, is_last }| {
            process(Chunk { first_line, is_last, ..blank }, &bytes, work)
        };

        let Some(pool) = chunks.are_several().then(|| self.pool()).flatten() else {
            while let Some(chunk) = chunks.next()? {
                progress.advance(chunk.bytes.len());
                process(chunk).into_iter().for_each(&mut *gather);
            }
            return Ok(());
        };
        pool.in_place_scope_fifo(|scope| {
            let mut waiting = VecDeque::new();
            while let Some(chunk) = chunks.next()? {
                progress.advance(chunk.bytes.len());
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
