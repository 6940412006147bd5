//! Runs the binary as a user would, in folders that each test sets up.

mod check;
mod config;
mod convert;
mod files;
mod fmt;
mod infer;
mod limits;
mod manual;
mod models;
mod network;
mod reading;
mod relations;
mod reports;
mod sandbox;
mod schema_diff;
mod schemas;
