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
mod limiter;
mod number;
mod parsed;
mod pattern;
mod reads;
mod results;
mod scope;
#[cfg(test)]
mod tests;
mod tree;
mod value;
mod view;

pub use error::EvalError;
pub use limiter::Limiter;
pub use parsed::{Expression, Rule, Verdict};
pub use reads::{Access, Extent};
pub use results::{first_out_of_order, sorted_positions};
pub use scope::{Names, Scope};
pub use value::Value;
pub use view::{Scalar, Typing, Viewer};
