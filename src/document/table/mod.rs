//! Reads CSV and TSV: each row is an object of strings.

mod columns;
mod detect;
mod options;
mod reading;
mod records;
mod rows;
#[cfg(test)]
mod tests;

pub use detect::Detector;
pub use options::{CellSeparator, Header, TableOptions};
pub use records::{Marks, Table};
pub use rows::{Dialect, Row, is_formula};
