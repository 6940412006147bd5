//! Which cells a `decimal` column takes without a flag, so that a model accepts its own samples.

use crate::{
    document::Table,
    values::{Separator, decimal},
};

pub fn is_decimal(text: &str, table: &Table, header: &str) -> bool {
    if !text.contains(['.', ',']) {
        return decimal::is_plain(text);
    }
    let (marks, separator) = (table.marks_of(header), table.dialect.separator);
    match marks.first {
        _ if marks.has_both => false,
        // Between commas, a quoted `1,2` is as likely a list.
        Some(Separator::Comma) => {
            separator != b','
                && decimal::evident_mark(text) == Some(Separator::Comma)
                && decimal::is_plain(&text.replace('.', "").replace(',', "."))
                && text.contains(',')
        }
        Some(Separator::Point) => decimal::is_plain(text),
        None => separator != b';' && decimal::is_plain(text),
    }
}
