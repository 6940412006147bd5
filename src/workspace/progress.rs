//! How far a run has come.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A file that is being streamed counts in so many parts.
const PARTS: u64 = 1 << 20;

/// Counters that the threads of a run add to.
#[derive(Default)]
pub struct Progress {
    pub found: AtomicU64,
    pub done: AtomicU64,
    /// The bytes that have been read of files of records.
    pub streamed: AtomicU64,
    /// The parts that have been read of those among them that are not done.
    parts: AtomicU64,
}

impl Progress {
    /// From 0 to 1.
    pub fn share(&self) -> f64 {
        let files = self.done.load(Relaxed) as f64 + self.parts.load(Relaxed) as f64 / PARTS as f64;
        (files / self.found.load(Relaxed).max(1) as f64).min(1.0)
    }

    /// `size` is 0 for a pipe.
    pub(super) fn stream(&self, size: u64) -> Stream<'_> {
        Stream { progress: self, size, bytes: 0, parts: 0 }
    }
}

/// The share of one file of records, for as long as it is read.
pub(super) struct Stream<'p> {
    progress: &'p Progress,
    size: u64,
    bytes: u64,
    parts: u64,
}

impl Stream<'_> {
    pub fn advance(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
        self.progress.streamed.fetch_add(bytes as u64, Relaxed);
        let parts = self.bytes.min(self.size).saturating_mul(PARTS) / self.size.max(1);
        self.progress.parts.fetch_add(parts - self.parts, Relaxed);
        self.parts = parts;
    }
}

impl Drop for Stream<'_> {
    fn drop(&mut self) {
        self.progress.parts.fetch_sub(self.parts, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_large_file_moves_the_share() {
        let progress = Progress { found: 2.into(), done: 1.into(), ..Progress::default() };
        let mut stream = progress.stream(1000);
        stream.advance(500);
        assert_eq!(progress.share(), 0.75);
        stream.advance(9000);
        assert_eq!(progress.share(), 1.0);
        drop(stream);
        assert_eq!(progress.share(), 0.5);
    }
}
