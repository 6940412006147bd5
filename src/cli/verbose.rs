//! `--verbose`: prints the library's log on standard error.

use std::{
    collections::BTreeSet,
    io::{self, Write},
    sync::{Mutex, PoisonError},
};

use log::{LevelFilter, Log, Metadata, Record};

use crate::diagnostic::wording;

/// Prints each line once, though a file may be read in many chunks, or twice.
struct Logger(Mutex<BTreeSet<String>>);

pub fn turn_on() {
    static LOGGER: Logger = Logger(Mutex::new(BTreeSet::new()));
    if log::set_logger(&LOGGER).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}

pub fn is_on() -> bool {
    log::max_level() > LevelFilter::Off
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with(env!("CARGO_CRATE_NAME"))
    }

    fn log(&self, record: &Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let line = format!("verbose: {}\n", wording::showable(record.args().to_string()));
        let mut printed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !printed.contains(&line) {
            _ = io::stderr().write_all(line.as_bytes());
            printed.insert(line);
        }
    }

    fn flush(&self) {}
}
