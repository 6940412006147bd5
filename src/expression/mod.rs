//! Expressions in CEL, on the values of documents.
//!
//! The `cel` crate only parses them: its maps are hash maps, its doubles are binary, it needs a copy
//! of the whole value, and it has no step budget. `compile` resolves the names in its syntax tree,
//! and `evaluate` walks the result.

mod arithmetic;
mod budget;
mod compare;
mod compile;
mod error;
mod evaluate;
mod functions;
mod number;
mod parsed;
mod pattern;
mod scope;
#[cfg(test)]
mod tests;
mod tree;
mod value;
mod view;

pub use parsed::{Rule, Verdict};
pub use view::{Scalar, Typing};
