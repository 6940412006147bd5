//! The `json` report, and JSON that is safe to print.

use std::io::{self, Write};

use serde::Serialize;

use crate::{
    diagnostic::{Diagnostic, Severity, wording},
    workspace::Outcome,
};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    file: &'a str,
    code: &'a str,
    severity: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    fixable: bool,
    pointer: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    message: &'a str,
}

impl<'a> From<&'a Diagnostic> for Entry<'a> {
    fn from(diagnostic: &'a Diagnostic) -> Self {
        let (start, end) = (diagnostic.start(), diagnostic.end());
        let related = diagnostic.related.iter().map(|related| Related {
            file: &related.file,
            line: related.mark.start.line,
            column: related.mark.start.column,
            message: &related.label,
        });
        Self {
            file: &diagnostic.file,
            code: diagnostic.code.name(),
            severity: diagnostic.severity.name(),
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
            fixable: diagnostic.fixable,
            pointer: &diagnostic.pointer,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            notes: &diagnostic.notes,
            related: related.collect(),
        }
    }
}

pub fn write(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let summary = serde_json::json!({
        "files": outcome.files,
        "documents": outcome.documents,
        "withoutSchema": outcome.without_schema,
        "errors": outcome.count(Severity::Error),
        "warnings": outcome.count(Severity::Warning),
    });
    write!(out, "{{\n  \"diagnostics\": ")?;
    write_diagnostics(&outcome.diagnostics, out)?;
    writeln!(out, ",\n  \"summary\": {summary}\n}}")
}

pub fn write_diagnostics(diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    write_list(diagnostics.iter().map(Entry::from), "  ", out)
}

/// An array with one item on each line, written as it goes.
pub fn write_list(
    items: impl Iterator<Item = impl Serialize>,
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut lead = "[";
    for item in items {
        write!(out, "{lead}\n{indent}  {}", printable(&item)?)?;
        lead = ",";
    }
    if lead == "[" { write!(out, "[]") } else { write!(out, "\n{indent}]") }
}

/// JSON on one line. `serde_json` leaves some characters raw that a terminal would obey.
pub fn printable(value: &impl Serialize) -> io::Result<String> {
    Ok(wording::printable(serde_json::to_string(value)?))
}
