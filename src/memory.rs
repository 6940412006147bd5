//! What is known when the memory runs out.

use std::{cell::Cell, sync::Mutex};

/// A smaller file is not to blame.
const LARGE: usize = 1 << 20;

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

/// The size and the name of the largest text that has been taken in at once.
static LARGEST: Mutex<(usize, String)> = Mutex::new((0, String::new()));

/// Does work that asks for memory only by `try_reserve`, and copes with a refusal.
pub fn fallibly<T>(work: impl FnOnce() -> T) -> T {
    let outer = MAY_FAIL.replace(true);
    let result = work();
    MAY_FAIL.set(outer);
    result
}

pub fn may_fail() -> bool {
    MAY_FAIL.get()
}

pub fn note_text(file: &str, bytes: usize) {
    if bytes >= LARGE
        && let Ok(mut largest) = LARGEST.lock()
        && bytes > largest.0
    {
        *largest = (bytes, file.to_owned());
    }
}

/// Shows `visit` the file that most likely took the memory, if there is one. This allocates nothing.
pub fn with_likely_cause(visit: impl FnOnce(&str)) {
    if let Ok(largest) = LARGEST.try_lock()
        && largest.0 > 0
    {
        visit(&largest.1);
    }
}
