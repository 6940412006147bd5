//! CSV and TSV: an object becomes cells, each under the path of its key.

use super::json::write_compact;
use crate::{
    diagnostic::Span,
    document::{Kind, Node, is_formula},
    values::decimal,
};

/// How the cells of a CSV or TSV file are separated and escaped.
#[derive(Clone, Copy)]
pub struct TableStyle {
    pub separator: char,
    /// Whether text that a spreadsheet would run gets a `'` in front.
    pub guards_formulas: bool,
}

/// One value of a record, with the column that it belongs in.
pub struct Cell {
    /// The keys that lead to it, joined by [`JOINT`].
    pub path: String,
    pub key: Span,
    /// As it is to be written.
    pub text: String,
}

/// Stands between keys until the header is written, so that `a.b` is told from `b` inside `a`.
pub const JOINT: char = '\0';

impl TableStyle {
    pub fn cells(self, object: Node<'_>, prefix: &str, cells: &mut Vec<Cell>) {
        for member in object.members() {
            let (path, value) = ([prefix, member.name()].concat(), member.value);
            let text = match value.kind() {
                Kind::Object if value.len() > 0 => {
                    self.cells(value, &format!("{path}{JOINT}"), cells);
                    continue;
                }
                Kind::Null => String::new(),
                Kind::Boolean | Kind::Number if !value.text().contains(self.separator) => {
                    value.text().to_owned()
                }
                Kind::Boolean | Kind::Number => quoted(value.text()),
                Kind::String => self.text(value.text()),
                Kind::Array | Kind::Object => {
                    let mut json = String::new();
                    write_compact(value, &mut json);
                    self.text(&json)
                }
            };
            cells.push(Cell { path, key: member.key.span(), text });
        }
    }

    /// Every separator is quoted, so that a reader which detects it cannot be misled.
    pub fn text(self, text: &str) -> String {
        let is_number = || decimal::is_plain(&text.replacen(',', ".", 1));
        let guard = if self.guards_formulas && is_formula(text) && !is_number() { "'" } else { "" };
        let needs_quotes = text.contains([self.separator, '\t', '"', '\r', '\n'])
            // A reader would take the row for a merge marker or a Markdown fence.
            || ["<<<<<<< ", ">>>>>>> ", "||||||| ", "=======", "```"].iter().any(|start| text.starts_with(start))
            || (self.separator != '\t' && text.contains([',', ';', '|']) && !is_number());
        if needs_quotes { quoted(&[guard, text].concat()) } else { [guard, text].concat() }
    }

    /// In a header, even a tab does not keep another separator from being detected.
    pub fn header(self, name: &str) -> String {
        let text = self.text(name);
        if !text.starts_with('"') && text.contains([',', ';', '|']) { quoted(&text) } else { text }
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
