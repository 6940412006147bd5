//! Validates, formats, compares and converts the JSON in a repository.

mod canonical;
mod check;
mod cli;
mod compare;
mod diagnostic;
mod document;
mod emit;
mod export;
mod extension;
mod infer;
mod jobs;
mod lint;
mod logic;
mod model;
mod network;
mod paths;
mod report;
mod schema;
#[cfg(test)]
mod testing;
mod values;
mod workspace;

#[doc(hidden)]
pub use cli::command_line;
