//! Reads CSV and TSV: each row is an object of strings.

mod head;
mod rows;

pub use head::{Reading, Table};
pub use rows::{is_formula, last_row_end};

use super::{Builder, Document, Kind, Parsed};
use crate::diagnostic::{Code, Finding, Span, wording};
use head::Column;
use rows::{Row, Rows};

impl Table {
    /// `start` is where in `text` the rows begin.
    pub fn read_each<'t>(
        &self,
        text: &'t str,
        start: usize,
        mut visit: impl FnMut(Parsed<&Document<'t>>),
    ) {
        let (mut rows, mut row) = (Rows::new(text, start, self.separator), Row::default());
        while rows.next_into(&mut row) {
            if row.is_blank() && !(self.width == 1 && text[row.span().range()].starts_with('"')) {
                continue;
            }
            if let Some(error) = self.error(&row, text) {
                visit(Err(error.into()));
                continue;
            }
            let mut builder = Builder::new(text);
            builder.reserve(2 * self.width + 1, 2 * row.span().range().len());
            self.add(&self.columns, &row, &mut builder);
            visit(Ok(&builder.finish()));
        }
    }

    fn error(&self, row: &Row, text: &str) -> Option<Finding> {
        if let Some(quote) = row.open_quote(text) {
            return Some(
                Finding::new(
                    Code::Syntax,
                    quote,
                    "this quoted cell does not end with its closing quote",
                )
                .help("inside quotes, write a quote as `\"\"`"),
            );
        }
        let sizes = || {
            format!(
                "this row has {}, and the header {}",
                wording::count(row.len(), "cell"),
                self.width
            )
        };
        match row.cells().skip(self.width).find(|(text, _)| !text.trim().is_empty()) {
            Some((_, extra)) => Some(
                Finding::new(Code::Syntax, extra, sizes())
                    .help("put a cell that holds the separator in quotes, or name the column"),
            ),
            None => (row.len() < self.width).then(|| {
                Finding::new(Code::Syntax, row.span(), sizes())
                    .help("add the empty cells, or remove the row if it is a footer")
            }),
        }
    }

    fn add(&self, columns: &[(String, Column)], row: &Row, builder: &mut Builder<'_>) {
        let open = builder.open(Kind::Object, row.span());
        for (name, column) in columns {
            match column {
                Column::Cell(index) => {
                    let (text, span): (&str, Span) = row.cell(*index);
                    let text = text
                        .strip_prefix(' ')
                        .filter(|_| self.is_spaced && *index > 0)
                        .unwrap_or(text);
                    if !(name.is_empty() && text.is_empty()) {
                        builder.key(name, span);
                        builder.scalar(Kind::String, self.reading.unguarded(text), span);
                    }
                }
                Column::Group(inner) => {
                    builder.key(name, row.span());
                    self.add(inner, row, builder);
                }
            }
        }
        builder.close(open);
    }
}
