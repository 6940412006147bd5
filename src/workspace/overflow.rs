//! The diagnostics of a file beyond its first few. A million bad records must not fill the memory.

use std::{io, sync::Arc};

use crate::{
    diagnostic::{Code, Diagnostic, Recurrence, Tally, wording},
    disk::{Block, Shelf},
};

/// So many diagnostics of a file always stay in memory.
const FEWEST_HELD: usize = 100;

/// What becomes of the diagnostics of a file that has very many.
#[derive(Clone, Default)]
pub enum Excess {
    #[default]
    Held,
    /// The report shows no more than so many, and only counts the others.
    Counted { shown: usize },
    /// They wait on disk for the report.
    Shelved(Shelf),
}

/// Diagnostics of one file that have left the memory, in order.
#[derive(Clone)]
pub(super) struct Overflow {
    pub file: Arc<str>,
    pub tally: Tally,
    /// Absent if they were only counted.
    block: Option<Block>,
    is_fixable: bool,
}

impl Overflow {
    /// Takes the later diagnostics of `file` out of sorted ones. Those that might come again, or
    /// stand on an early line as a table's header does, stay where their repeats can be told.
    pub fn split_off(held: &mut Vec<Diagnostic>, file: &str, excess: &Excess) -> Option<Self> {
        let kept = match excess {
            Excess::Held => return None,
            Excess::Counted { shown } => FEWEST_HELD.max(*shown),
            Excess::Shelved(_) => FEWEST_HELD,
        };
        let is_own = |found: &Diagnostic| {
            *found.file == *file
                && found.recurrence == Recurrence::Each
                && found.related.iter().all(|related| *related.file == *file)
        };
        let last_line = held.iter().filter(|found| is_own(found)).nth(kept)?.start().line;
        let is_later = |found: &Diagnostic| found.start().line > last_line && is_own(found);
        let later: Vec<&Diagnostic> = held.iter().filter(|found| is_later(found)).collect();

        let mut overflow = Self {
            file: later.first()?.file.clone(),
            tally: Tally::default(),
            block: None,
            is_fixable: true,
        };
        if let Excess::Shelved(shelf) = excess {
            // Without room on the disk, they stay in memory.
            overflow.block = Some(shelf.put(&postcard::to_allocvec(&later).ok()?).ok()?);
        }
        later.iter().for_each(|found| overflow.tally.add(found));
        held.retain(|found| !is_later(found));
        Some(overflow)
    }

    pub fn mark_unfixable(&mut self) {
        (self.is_fixable, self.tally.fixable) = (false, 0);
    }

    /// What cannot be read back is an error in their place.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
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
        let Some(block) = &self.block else { return Ok(Vec::new()) };
        let mut all: Vec<Diagnostic> =
            postcard::from_bytes(&block.read()?).map_err(io::Error::other)?;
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
