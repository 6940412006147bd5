//! Reasons about what schemas accept: finds a value that meets some and breaks others, or proves
//! that there is none.
//!
//! [`translate`] turns subschemas into [`terms`], where equal parts are one term. The [`search`]
//! splits unions only when its candidate breaks one, and leaves the rest to a module for each type.
//! The claims that leave no choice are called atoms.
//!
//! Only "there is none" is a proof. A value that it finds is a candidate, for a validator to confirm.

mod answer;
mod arrays;
mod automata;
mod budget;
mod constraints;
mod counts;
mod demands;
mod evaluate;
mod new_keys;
mod numbers;
mod objects;
mod patterns;
mod positions;
mod rule_hints;
mod rule_view;
mod search;
mod seeds;
mod state;
mod strings;
mod terms;
#[cfg(test)]
mod tests;
mod translate;
mod unevaluated;

pub use answer::Answer;
pub use search::Solver;
pub use state::Claim;
use state::Side;
pub use terms::{Literal, Terms};
pub use translate::Translation;
