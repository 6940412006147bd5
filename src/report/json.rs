//! The `json` report, and JSON that is safe to print.

use std::{
    borrow::{Borrow, Cow},
    io::{self, Write},
};

use serde::Serialize;

use super::Diagnostics;
use crate::{
    diagnostic::{self, Diagnostic, LocatedEdit, Severity, wording},
    workspace::Outcome,
};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    file: &'a str,
    code: &'a str,
    severity: &'a str,
    message: &'a str,
    help: Option<Cow<'a, str>>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: String,
    safe: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Edit<'a> {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    text: &'a str,
}

impl<'a> From<&'a diagnostic::Fix<LocatedEdit>> for Fix<'a> {
    fn from(fix: &'a diagnostic::Fix<LocatedEdit>) -> Self {
        let edits = fix.edits.iter().map(|LocatedEdit { edit, start, end }| Edit {
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            text: &edit.text,
        });
        Self { title: fix.action.title(), safe: fix.is_safe, edits: edits.collect() }
    }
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
            help: diagnostic.advice(),
            fixable: diagnostic.fixable,
            pointer: &diagnostic.pointer,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            notes: &diagnostic.notes,
            related: related.collect(),
            fix: diagnostic.fix.as_deref().map(Fix::from),
        }
    }
}

pub fn write(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let mut summary = serde_json::json!({
        "files": outcome.files,
        "documents": outcome.documents,
        "withoutSchema": outcome.without_schema,
        "errors": outcome.count(Severity::Error),
        "warnings": outcome.count(Severity::Warning),
    });
    if outcome.baselined > 0 {
        summary["baselined"] = outcome.baselined.into();
    }
    write!(out, "{{\n  \"diagnostics\": ")?;
    write_diagnostics(outcome.all(), out)?;
    writeln!(out, ",\n  \"summary\": {summary}\n}}")
}

pub fn write_diagnostics(diagnostics: impl Diagnostics, out: &mut dyn Write) -> io::Result<()> {
    write_lines(
        diagnostics.into_iter().map(|found| printable(&Entry::from(found.borrow()))),
        "  ",
        out,
    )
}

/// An array with one item on each line, written as it goes.
pub fn write_list(
    items: impl Iterator<Item = impl Serialize>,
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_lines(items.map(|item| printable(&item)), indent, out)
}

fn write_lines(
    items: impl Iterator<Item = io::Result<String>>,
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut lead = "[";
    for item in items {
        write!(out, "{lead}\n{indent}  {}", item?)?;
        lead = ",";
    }
    if lead == "[" { write!(out, "[]") } else { write!(out, "\n{indent}]") }
}

/// JSON on one line. `serde_json` leaves some characters raw that a terminal would obey.
pub fn printable(value: &impl Serialize) -> io::Result<String> {
    Ok(wording::printable(serde_json::to_string(value)?))
}
