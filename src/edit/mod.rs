//! Changes to a text that leave every other byte as it is.
//!
//! [`diff`] finds what differs between a document and an edited copy of it, a file for each format
//! spells that as edits, and [`apply`] makes them.

mod apply;
mod diff;
mod json;

pub use diff::{Change, changes};
