//! Writes a model that accepts some samples, and that a person would keep.
//!
//! [`tally`] counts what stands at each place; [`models`] decides which places are one model, and
//! [`names`] what to call it.

mod cells;
mod models;
mod names;
mod tally;

pub use models::model_file;
pub use tally::{Origin, Tally};
