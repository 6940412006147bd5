//! Validation recurses with the document and the schema, far beyond a default stack.

pub const BYTES: usize = 64 << 20;

/// Runs `work` on a large stack, on this thread: starting another takes longer than checking a file.
pub fn on_large<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(BYTES / 2, BYTES, work)
}
