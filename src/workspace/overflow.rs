//! The diagnostics of a run beyond its first few. A million bad records must not fill the memory.

use std::{io, sync::Arc, vec};

use crate::{
    diagnostic::{Code, Diagnostic, Position, Recurrence, Tally, wording},
    disk::{Block, Shelf},
};

/// So many diagnostics always stay in memory.
const FEWEST_HELD: usize = 100;
/// The most diagnostics in a block, which is read back as a whole.
const LARGEST_BLOCK: usize = 4096;

/// What becomes of the later diagnostics when there are very many.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Excess {
    #[default]
    Held,
    /// The report shows no more than so many, and only counts the others.
    Counted { shown: usize },
    /// They wait on disk for the report.
    Shelved,
}

impl Excess {
    pub(super) fn kept(self) -> usize {
        match self {
            Self::Held => usize::MAX,
            Self::Counted { shown } => FEWEST_HELD.max(shown),
            Self::Shelved => FEWEST_HELD,
        }
    }
}

/// Diagnostics that have left the memory.
#[derive(Clone, Default)]
pub(super) struct Overflow {
    /// Those that are gone for good.
    counted: Tally,
    shelved: Vec<Shelved>,
}

/// Diagnostics of one file on the shelf, in order.
#[derive(Clone)]
struct Shelved {
    file: Arc<str>,
    /// None of them starts before this.
    start: Option<Position>,
    tally: Tally,
    block: Block,
    is_fixable: bool,
}

impl Overflow {
    /// Whether a diagnostic is complete in itself, and no later step looks for it.
    pub fn can_take(found: &Diagnostic) -> bool {
        found.recurrence == Recurrence::Each
            && found.code != Code::Unformatted
            && found.related.iter().all(|related| related.file == found.file)
    }

    pub fn is_empty(&self) -> bool {
        self.shelved.is_empty() && self.counted.total() == 0
    }

    /// Takes sorted diagnostics, or tells that the disk has no room for them.
    pub fn add(&mut self, found: &[&Diagnostic], excess: Excess, shelf: &Shelf) -> io::Result<()> {
        if excess != Excess::Shelved {
            found.iter().for_each(|found| self.counted.add(found));
            return Ok(());
        }
        let by_file = found.chunk_by(|a, b| a.file == b.file);
        let blocks = by_file.flat_map(|own| own.chunks(LARGEST_BLOCK));
        let shelved: io::Result<Vec<_>> = blocks.map(|block| Shelved::new(block, shelf)).collect();
        self.shelved.append(&mut shelved?);
        Ok(())
    }

    pub fn merge(&mut self, mut other: Self) {
        self.counted.merge(&other.counted);
        self.shelved.append(&mut other.shelved);
    }

    pub fn tally(&self) -> Tally {
        let mut tally = self.counted.clone();
        self.shelved.iter().for_each(|shelved| tally.merge(&shelved.tally));
        tally
    }

    pub fn mark_unfixable(&mut self) {
        self.counted.fixable = 0;
        for shelved in &mut self.shelved {
            (shelved.is_fixable, shelved.tally.fixable) = (false, 0);
        }
    }

    pub fn sort(&mut self) {
        self.shelved.sort_by(|a, b| a.order().cmp(&b.order()));
    }

    /// Drops the shelved diagnostics that `is_removed` picks. Gives those of the others that the
    /// disk has no more room for.
    pub fn remove(&mut self, mut is_removed: impl FnMut(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        let mut unshelved = Vec::new();
        self.shelved.retain_mut(|shelved| {
            let Ok(all) = shelved.read() else { return true };
            let left: Vec<&Diagnostic> = all.iter().filter(|found| !is_removed(found)).collect();
            if left.is_empty() {
                return false;
            }
            if left.len() == shelved.tally.total() {
                return true;
            }
            match Shelved::new(&left, shelved.block.shelf()) {
                Ok(fewer) => *shelved = fewer,
                Err(_) => {
                    unshelved.extend(left.into_iter().cloned());
                    return false;
                }
            }
            true
        });
        unshelved
    }

    /// The shelved diagnostics of a sorted overflow.
    pub fn in_order(&self) -> impl Iterator<Item = Diagnostic> {
        InOrder { unread: &self.shelved, open: Vec::new() }
    }
}

/// Merges blocks that are sorted by their starts. Each is read only when its turn comes.
struct InOrder<'a> {
    unread: &'a [Shelved],
    open: Vec<vec::IntoIter<Diagnostic>>,
}

impl Iterator for InOrder<'_> {
    type Item = Diagnostic;

    fn next(&mut self) -> Option<Diagnostic> {
        loop {
            self.open.retain(|block| block.len() > 0);
            let heads = self.open.iter().map(|block| block.as_slice()[0].order());
            let first = heads.enumerate().min_by(|a, b| a.1.cmp(&b.1));
            match self.unread {
                [next, rest @ ..] if first.is_none_or(|(_, head)| next.order() < head) => {
                    self.open.push(next.diagnostics().into_iter());
                    self.unread = rest;
                }
                _ => {
                    let (block, _) = first?;
                    return self.open[block].next();
                }
            }
        }
    }
}

impl Shelved {
    /// `found` is not empty.
    fn new(found: &[&Diagnostic], shelf: &Shelf) -> io::Result<Self> {
        let block = shelf.put(&postcard::to_allocvec(found).map_err(io::Error::other)?)?;
        let mut tally = Tally::default();
        found.iter().for_each(|found| tally.add(found));
        let (file, start) = found[0].order();
        Ok(Self { file: file.into(), start, tally, block, is_fixable: true })
    }

    fn order(&self) -> (&str, Option<Position>) {
        (&self.file, self.start)
    }

    /// What cannot be read back is an error in their place.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.read().unwrap_or_else(|error| {
            let lost = wording::count(self.tally.total(), "diagnostic");
            let message = format!(
                "{lost} cannot be read back from a temporary file: {}",
                wording::cause(&error)
            );
            vec![Diagnostic::in_file(Code::Io, &self.file, message)]
        })
    }

    fn read(&self) -> io::Result<Vec<Diagnostic>> {
        let mut all: Vec<Diagnostic> =
            postcard::from_bytes(&self.block.read()?).map_err(io::Error::other)?;
        for found in &mut all {
            found.file = self.file.clone();
            found.fixable &= self.is_fixable;
            for related in &mut found.related {
                related.file = self.file.clone();
            }
        }
        Ok(all)
    }
}
