//! The language server. It holds no validation of its own, and only translates.
//!
//! Three threads share no state but the downloads. One reads messages ([`transport`]). The
//! [`checker`] has `jobs::open_files` find the diagnostics. The [`main_loop`] keeps the [`buffers`],
//! has `assist` answer the [`requests`], and alone writes.

mod actions;
mod buffers;
mod checker;
mod diagnostics;
mod main_loop;
mod protocol;
mod requests;
mod text;
mod transport;

pub use main_loop::{Ending, serve};
