//! Edits to the cells and the header of a table.

use std::borrow::Cow;

use super::change::{Change, Changes, Obstacle, differs};
use crate::{
    diagnostic::{Action, Edit, Span},
    document::{Kind, Member, Node, Table, pointer},
    emit,
    values::{Separator, decimal},
};

/// What a schema and the user say of the numbers in one column.
#[derive(Default)]
pub struct Column {
    pub takes_numbers: bool,
    /// The decimal mark by which `1,500` is read.
    pub stated: Option<Separator>,
    /// The one that a number is given, where the column shows none.
    pub to_write: Option<Separator>,
}

/// Gives the column that some keys lead to.
pub type ColumnAt<'a> = &'a dyn Fn(&[Cow<'_, str>]) -> Column;

/// The changes that turn a row into `new`. `row` is the row as it was read, and `typed` the same
/// with the types and keys of its schema. A column is neither added nor removed, and is renamed
/// only if the text is the start of the file.
pub fn row_changes(
    row: Node<'_>,
    typed: Node<'_>,
    new: Node<'_>,
    table: &Table,
    column_at: ColumnAt<'_>,
) -> Changes {
    let mut differ =
        RowDiffer { table, column_at, text: row.source(), changes: Changes::default() };
    differ.object(row, typed, new, "");
    differ.changes.made.sort_by_key(|change| change.span);
    differ.changes
}

struct RowDiffer<'a> {
    table: &'a Table,
    column_at: ColumnAt<'a>,
    text: &'a str,
    changes: Changes,
}

impl RowDiffer<'_> {
    fn object(&mut self, row: Node<'_>, typed: Node<'_>, new: Node<'_>, at: &str) {
        let mut unpaired: Vec<_> = typed.members().collect();
        for member in new.members() {
            // The groups of `--nest` all have the span of the row.
            let is_same = |old: &Member<'_>| {
                old.name() == member.name()
                    || (old.key.span() == member.key.span() && old.key.span() != row.span())
            };
            let cell = |name: &str| {
                row.members().find(|cell| cell.name().to_lowercase() == name.to_lowercase())
            };
            let Some(old) = unpaired.iter().position(is_same).map(|index| unpaired.remove(index))
            else {
                match cell(member.name()).filter(|cell| cell.value.kind() == Kind::String) {
                    Some(empty) => {
                        let action = Action::Add {
                            key: member.name().to_owned(),
                            value: member.value.shown(),
                        };
                        self.write(
                            empty.value.span(),
                            member.value,
                            row.span(),
                            action,
                            &pointer::join(at, member.name()),
                        );
                    }
                    None => self.changes.refused.push((row.span(), Obstacle::Notation)),
                }
                continue;
            };
            let column = pointer::join(at, old.name());
            if old.name() != member.name() {
                self.rename(&column, old.key.span(), member.name());
            }
            match cell(old.name()) {
                Some(group) if group.value.kind() == Kind::Object => {
                    self.object(group.value, old.value, member.value, &column)
                }
                _ if differs(old.value, member.value) => {
                    self.write(
                        old.value.span(),
                        member.value,
                        old.value.span(),
                        Action::Write(member.value.shown()),
                        &column,
                    );
                }
                _ => {}
            }
        }
        for old in unpaired.into_iter().filter(|old| old.key.span() != row.span() || row.len() == 1)
        {
            let edits = vec![Edit::replace(
                old.value.span(),
                self.table.cell("", &self.text[old.value.span().range()]),
            )];
            self.changes.made.push(Change {
                span: old.value.span(),
                action: Action::Remove,
                edits,
            });
        }
    }

    /// Writes `value` into `cell`, as a change that is about `span`.
    fn write(&mut self, cell: Span, value: Node<'_>, span: Span, action: Action, column: &str) {
        let mut text =
            if value.kind() == Kind::Null { String::new() } else { value.text().to_owned() };
        if value.kind() >= Kind::Array {
            emit::json::write_compact(value, &mut text);
        }
        let old = &self.text[cell.range()];
        if text.contains('.') && decimal::is_plain(&text) {
            let Some(marked) = self.with_mark(&text, value, old, column) else {
                return self.changes.refused.push((cell, Obstacle::Mark));
            };
            text = marked;
        }
        let written = self.table.cell(&text, old);
        if written != old {
            self.changes.made.push(Change {
                span,
                action,
                edits: vec![Edit::replace(cell, written)],
            });
        }
    }

    /// A fraction with the decimal mark of its column. Absent if it might be read as another number.
    fn with_mark(&self, plain: &str, value: Node<'_>, old: &str, at: &str) -> Option<String> {
        let keys: Vec<_> = pointer::segments(at).collect();
        let Column { takes_numbers, stated, to_write } = (self.column_at)(&keys);
        if !takes_numbers && value.kind() != Kind::Number {
            return Some(plain.to_owned());
        }
        let header = keys.join(".");
        let name = self.table.names.iter().find(|name| name.eq_ignore_ascii_case(&header));
        let shown = decimal::evident_mark(old.trim_matches('"'))
            .or_else(|| self.table.marks_of(name?).first);
        let has_semicolons = self.table.dialect.separator == b';';
        let has_comma = match shown.or(to_write) {
            Some(mark) => mark == Separator::Comma,
            None => has_semicolons && !old.contains('.'),
        };
        // What the column shows now does not count, since those cells may be rewritten too.
        let is_settled = if has_comma {
            stated == Some(Separator::Comma)
        } else {
            to_write == Some(Separator::Point) || (to_write.is_none() && !has_semicolons)
        };
        (is_settled || decimal::read_with(plain, Separator::Comma).is_none())
            .then(|| if has_comma { plain.replace('.', ",") } else { plain.to_owned() })
    }

    fn rename(&mut self, column: &str, key: Span, name: &str) {
        let is_in_text = self.table.header.is_some_and(|header| {
            self.text.get(..header.end as usize) == self.table.start.get(..header.end as usize)
        });
        match self
            .table
            .header_of(column)
            .filter(|_| is_in_text && pointer::segments(column).count() == 1)
        {
            Some(span) => {
                let edits =
                    vec![Edit::replace(span, self.table.cell(name, &self.text[span.range()]))];
                self.changes.made.push(Change {
                    span: key,
                    action: Action::Rename(name.to_owned()),
                    edits,
                });
            }
            None => self.changes.refused.push((key, Obstacle::Notation)),
        }
    }
}
