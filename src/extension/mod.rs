//! The `x-jsonmodel` keyword: its options, and what they demand of a value.

mod demands;
mod options;

pub use options::{Omit, Options};

pub const KEYWORD: &str = "x-jsonmodel";
