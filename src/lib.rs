//! Validates, formats and compares JSON, as the `jsonmodel` command does.
//!
//! ```
//! use jsonmodel::Schema;
//!
//! let model = r#"{"jsonmodel": 1, "models": {"Order": {"fields": {"day": "date!", "total": "decimal"}}}}"#;
//! let schema = Schema::parse(model)?;
//!
//! let order = r#"{"day": "5 Jan 2024", "total": 1.20}"#;
//! let errors = schema.check(order);
//! assert_eq!((errors[0].code(), errors[0].pointer()), ("bad-format", "/day"));
//! assert_eq!(schema.format(order)?, "{\n  \"day\": \"2024-01-05\",\n  \"total\": \"1.20\"\n}\n");
//! # Ok::<(), jsonmodel::Error>(())
//! ```

mod analysis;
mod api;
mod assist;
mod bundle;
mod canonical;
mod choice;
mod cli;
mod compare;
mod diagnostic;
mod disk;
mod document;
mod edit;
mod emit;
mod expression;
mod extension;
mod infer;
mod jobs;
mod lint;
mod memory;
mod migration;
mod model;
mod network;
mod paths;
mod report;
mod rules;
mod schema;
mod server;
mod solver;
mod stack;
#[cfg(test)]
mod testing;
mod validate;
mod values;
mod vocabulary;
mod warnings;
mod workspace;

pub use api::{Change, Comparison, Diagnostic, Error, Loader, Schema, Verdict};
#[doc(hidden)]
pub use cli::{command_line, out_of_memory};
