//! Changes to a text that leave every other byte as it is.
//!
//! [`diff`] finds what differs between a document and an edited copy of it, whose values have kept
//! their spans. [`spelling`] writes scalars as each format does, and [`insertion`] whole values.
//! [`rearrange`] takes children out, puts them in and moves them, between [`brackets`] or in
//! [`blocks`]. [`apply`] makes the edits, and [`proof`] reads the result again. A table is edited
//! by its [`cells`] or its [`columns`].
//!
//! `toml_edit` is not used, as it rewrites line endings and gives no edits.

mod apply;
mod blocks;
mod brackets;
mod cells;
mod change;
mod children;
mod columns;
mod comments;
mod diff;
mod extents;
mod insertion;
mod mentions;
mod minimal;
mod proof;
mod rearrange;
mod shared;
pub mod spelling;
#[cfg(test)]
mod tests;
mod text;

pub use apply::{apply_all, span_before};
pub use cells::{Column, row_changes};
pub use change::{Change, Changes, Order, count_rewritten};
pub use columns::Columns;
pub use diff::changes;
pub use minimal::edits_between;
