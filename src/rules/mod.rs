//! The rules of a config: assertions and orders, and what their expressions can reach.
//!
//! [`Rules`] lasts for a run, and keeps a [`library`] of what the rules of each config have read.
//! [`FileRules`] is for one file, and a [`Context`] evaluates on one of its documents.

mod assertions;
mod context;
mod file;
mod library;
mod order;
mod run;
mod sandbox;

pub use assertions::check_assertions;
pub use context::Context;
pub use file::FileRules;
pub use order::{check_order, sorted};
pub use run::Rules;
