//! Where a sample comes from.

use crate::document::Table;

/// What a sample was read from, which decides whether a string may stand for a number.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Document,
    /// A table's row, whose cells are all strings and absent when empty.
    Row {
        table: &'a Table,
        /// Empty for the row itself.
        header: &'a str,
    },
}
