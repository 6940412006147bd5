//! The step budget. A step is about the work of one operator, or ten bytes of memory.

use std::cell::Cell;

use super::error::{EvalError, Result};

const STEPS: usize = 10_000_000;
/// On top of [`STEPS`], so that a few passes over a value of any size are allowed.
const STEPS_PER_PART: usize = 100;

/// The steps that one evaluation has left. Memory is paid for before it is taken.
pub struct Budget {
    left: Cell<usize>,
}

impl Budget {
    /// For variables that have this many parts.
    pub fn for_parts(parts: usize) -> Self {
        Self::of(STEPS.saturating_add(STEPS_PER_PART.saturating_mul(parts)))
    }

    /// Enough for one plain pass over the value, and so cheap that every record can have it.
    pub fn small(parts: usize) -> Self {
        Self::of((100 + parts).saturating_mul(10))
    }

    pub fn of(steps: usize) -> Self {
        Self { left: Cell::new(steps) }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        let Some(left) = self.left.get().checked_sub(steps) else {
            return Err(EvalError::OverBudget);
        };
        self.left.set(left);
        Ok(())
    }

    /// Text that is compared or searched, which takes many bytes at once.
    pub fn search_text(&self, bytes: usize) -> Result<()> {
        self.spend(bytes / 64)
    }

    /// Text that is read byte by byte.
    pub fn read_text(&self, bytes: usize) -> Result<()> {
        self.spend(bytes / 8)
    }

    pub fn build_text(&self, bytes: usize) -> Result<()> {
        self.spend(2 + bytes / 8)
    }

    pub fn build_items(&self, count: usize) -> Result<()> {
        self.spend(count.saturating_mul(4))
    }
}
