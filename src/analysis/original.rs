//! A document as its file has it, against which edits are worked out.

use crate::{
    canonical::Cells,
    document::{Format, Node, Table},
    edit::{self, Changes, Column, Order},
};

/// What a changed copy of a document is compared with.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub(super) parsed: Node<'a>,
    /// The same, with the types that a schema gives its cells.
    pub root: Node<'a>,
    pub(super) format: Format,
    pub(super) table: Option<&'a Table>,
    /// What typed the cells.
    pub(super) cells: Option<Cells<'a>>,
}

impl Original<'_> {
    pub fn changes_to(self, new: Node<'_>, order: Order) -> Changes {
        let Some(table) = self.table else {
            return edit::changes(self.root, new, self.format, order);
        };
        edit::row_changes(self.parsed, self.root, new, table, &|keys| {
            self.column(new, keys.iter().map(|key| &**key)).unwrap_or_default()
        })
    }

    /// The column that these keys lead to in a row. Absent unless a schema has typed its cells.
    pub fn column<'k>(self, row: Node<'_>, keys: impl Iterator<Item = &'k str>) -> Option<Column> {
        Some(self.cells?.column(row, keys, self.table?.dialect.separator))
    }
}
