//! Validation recurses with the document and the schema, far beyond a default stack.

pub const BYTES: usize = 64 << 20;

/// Runs `work` on a large stack, on this thread: starting another takes longer than checking a file.
pub fn on_large<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(BYTES / 2, BYTES, work)
}

/// As [`on_large`], for the first thread of the binary. On Linux its own stack can be let grow,
/// which is quicker than making another.
pub fn on_main<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource::Stack, Rlimit, getrlimit, setrlimit};
        let limit = getrlimit(Stack);
        let is_large = limit.current.is_none_or(|bytes| bytes >= BYTES as u64);
        if is_large || setrlimit(Stack, Rlimit { current: Some(BYTES as u64), ..limit }).is_ok() {
            return work();
        }
    }
    on_large(work)
}
