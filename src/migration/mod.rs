//! Brings documents along when their schema changes: by moving, setting and dropping members.
//!
//! A [`Step`] makes a new tree of a document ([`tree`]), whose written values are then made
//! canonical ([`written`]). In a [`table`] a step works on whole columns instead.

mod document;
mod integers;
mod step;
mod table;
mod tree;
mod written;

pub use document::Migration;
pub use step::{Step, StepKind};
