//! The rules of a config: assertions and orders, and what their expressions can reach.
//!
//! [`Rules`] lasts for a run, and keeps a [`library`] of what the rules of each config have read.
//! [`FileRules`] evaluates for one file.

mod assertions;
mod context;
mod library;
mod order;
mod sandbox;

pub use assertions::check_assertions;
pub use context::{Context, FileRules, Rules};
pub use order::{check_order, sorted};
