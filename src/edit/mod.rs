//! Changes to a text that leave every other byte as it is.
//!
//! [`diff`] finds what differs between a document and an edited copy of it, whose values have kept
//! their spans. [`spelling`] writes values as each format does, [`brackets`] and [`blocks`] take
//! children out of a container and put them in, and [`apply`] makes the edits. `toml_edit` is not
//! used, as it rewrites line endings and gives no edits.

mod apply;
mod blocks;
mod brackets;
mod cells;
mod change;
mod children;
mod columns;
mod diff;
mod insertion;
mod mentions;
mod proof;
mod remarks;
mod shared;
mod slots;
pub mod spelling;
#[cfg(test)]
mod tests;
mod texts;

pub use apply::{apply_all, span_before};
pub use cells::row_changes;
pub use change::{Change, Changes, Order, count_rewritten};
pub use columns::Columns;
pub use diff::changes;
pub use texts::edits_between;
