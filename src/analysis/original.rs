//! A document as its file has it, against which edits are worked out.

use crate::{
    document::{Format, Node, Table},
    edit::{self, Changes, Order},
};

/// What a changed copy of a document is compared with.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub(super) parsed: Node<'a>,
    /// The same, with the types that a schema gives its cells.
    pub root: Node<'a>,
    pub(super) format: Format,
    pub(super) table: Option<&'a Table>,
}

impl Original<'_> {
    pub fn changes_to(self, new: Node<'_>, order: Order) -> Changes {
        match self.table {
            Some(table) => edit::row_changes(self.parsed, self.root, new, table),
            None => edit::changes(self.root, new, self.format, order),
        }
    }
}
