//! The `x-jsonmodel` keyword: where it can stand, its options, and what they demand of a value.

mod demands;
pub mod objects;
mod options;

pub use options::{Omit, Options};

pub const KEYWORD: &str = "x-jsonmodel";
