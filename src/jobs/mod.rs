//! What each command does to the files of a workspace. A job reports, and never prints.

pub mod check;
pub mod fmt;
pub mod impact;
pub mod rewrite;
mod subject;
