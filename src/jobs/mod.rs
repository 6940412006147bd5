//! What each command does to the files of a workspace. A job reports, and never prints.

pub mod check;
