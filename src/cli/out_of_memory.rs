//! Ends a run whose memory has run out with a `limit` error, where Rust would abort.

use std::{
    io::{self, Write},
    sync::atomic::{AtomicBool, Ordering},
};

use super::status::Status;
use crate::{diagnostic::wording, disk, memory};

const HELP: &str = "out of memory, so the job was not finished
 = help: allow more memory, use fewer threads with `--jobs`, or store large data as JSON Lines, which is streamed
";

/// For the binary's allocator, when the system refuses it. Returns only if the caller can cope.
pub fn out_of_memory() {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if memory::may_fail() {
        return;
    }
    // A file that is being overwritten is finished first, by the thread that writes it.
    disk::abandon_writes(|| {
        // Nothing here may allocate.
        if !IS_ENDING.swap(true, Ordering::SeqCst) {
            let mut out = io::stderr().lock();
            _ = write!(out, "error[limit]: ");
            memory::with_likely_cause(|file| {
                file.split(wording::is_control).for_each(|part| _ = write!(out, "{part}"));
                _ = write!(out, ": ");
            });
            _ = write!(out, "{HELP}");
            std::process::exit(Status::Failed as i32);
        }
    });
    loop {
        std::thread::park();
    }
}
