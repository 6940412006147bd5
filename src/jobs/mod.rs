//! What each command does to the files of a workspace. A job reports, and never prints.

pub mod baseline;
pub mod changed;
pub mod check;
pub mod convert;
mod entry_rules;
mod fix;
pub mod fmt;
pub mod impact;
pub mod infer;
pub mod init;
mod keep;
pub mod migrate;
pub mod open_files;
pub mod output;
pub mod relations;
pub mod rewrite;
pub mod schema_diff;
mod schema_like;
pub mod stale;
mod unused;
pub mod whole_run;
