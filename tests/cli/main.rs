//! Runs the binary as a user would, in folders that each test sets up. See `tests/README.md`.

mod fixes;
mod infer;
mod limits;
mod migrate;
mod network;
mod overflow;
mod sandbox;
mod server;
mod signals;
mod streams;
mod watch;

// Transcripts need `sh`.
#[cfg(unix)]
mod cases;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod released;
#[cfg(unix)]
mod transcript;
