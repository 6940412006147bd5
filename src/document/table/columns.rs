//! The keys that the columns of a table become.

use ahash::AHashMap;
use indexmap::IndexMap;

use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{MAX_DEPTH, Parsed, pointer, too_deep},
};

/// The keys of one object in a row.
pub type Columns = IndexMap<String, Column, ahash::RandomState>;

/// One key of a row. With `--nest` it may have a cell, keys of its own, or both for either case.
#[derive(Default)]
pub struct Column {
    pub cell: Option<usize>,
    pub inner: Columns,
    /// In the header.
    pub span: Span,
}

pub fn add(mut columns: &mut Columns, way: &[&str], cell: usize, span: Span) -> Parsed<()> {
    if way.len() > MAX_DEPTH {
        return Err(too_deep(span).into());
    }
    let Some((last, outer)) = way.split_last() else { return Ok(()) };
    let new = || Column { span, ..Column::default() };
    for key in outer {
        columns = &mut columns.entry((*key).to_owned()).or_insert_with(new).inner;
    }
    let column = columns.entry((*last).to_owned()).or_insert_with(new);
    if column.cell.replace(cell).is_none() {
        return Ok(());
    }
    let message = format!("two columns become the key {}", wording::name(last));
    let help = "rename one of them; if this row is no header, name the columns with `--columns`";
    Err(Finding::new(Code::DuplicateKey, span, message).help(help).into())
}

/// The span of each column, by its pointer in lower case.
pub fn by_lowered_pointer(columns: &Columns) -> AHashMap<String, Span> {
    fn add(columns: &Columns, outer: &str, spans: &mut AHashMap<String, Span>) {
        for (name, column) in columns {
            let own = pointer::join(outer, name);
            spans.entry(own.to_lowercase()).or_insert(column.span);
            add(&column.inner, &own, spans);
        }
    }
    let mut spans = AHashMap::new();
    add(columns, "", &mut spans);
    spans
}
