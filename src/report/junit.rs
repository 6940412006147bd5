//! JUnit XML: a suite for each file with findings, and a case for each finding.

use std::{
    io::{self, Write},
    sync::Arc,
};

use crate::{
    diagnostic::{Diagnostic, Severity, Tally, wording},
    workspace::Outcome,
};

/// `diagnostics` are gone through twice, since a suite starts with its counts.
pub fn write<I: Iterator<Item = Diagnostic>>(
    outcome: &Outcome,
    diagnostics: impl Fn() -> I,
    out: &mut dyn Write,
) -> io::Result<()> {
    let tests = (outcome.tally().total() + outcome.failures.len()).max(1);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="jsonmodel" tests="{tests}" failures="{}" errors="{}">"#,
        outcome.count(Severity::Error),
        outcome.failures.len()
    )?;
    if !outcome.has_diagnostics() && outcome.failures.is_empty() {
        writeln!(
            out,
            r#"  <testsuite name="jsonmodel" tests="1"><testcase classname="jsonmodel" name="no problems"/></testsuite>"#
        )?;
    }
    write_suites(diagnostics, "failure", out)?;
    write_suites(|| outcome.failures.iter().cloned(), "error", out)?;
    writeln!(out, "</testsuites>")
}

fn write_suites<I: Iterator<Item = Diagnostic>>(
    diagnostics: impl Fn() -> I,
    element: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut files: Vec<(Arc<str>, Tally)> = Vec::new();
    for diagnostic in diagnostics() {
        match files.last_mut() {
            Some((file, tally)) if *file == diagnostic.file => tally.add(&diagnostic),
            _ => files.push_mut((diagnostic.file.clone(), Tally::default())).1.add(&diagnostic),
        }
    }
    let mut diagnostics = diagnostics();
    for (file, tally) in files {
        let (file, tests, errors) = (escaped(&file), tally.total(), tally.errors);
        writeln!(out, r#"  <testsuite name="{file}" tests="{tests}" {element}s="{errors}">"#)?;
        write_cases(diagnostics.by_ref().take(tests), &file, element, out)?;
        writeln!(out, "  </testsuite>")?;
    }
    Ok(())
}

/// A warning is a case that passes, with its text as output.
fn write_cases(
    diagnostics: impl Iterator<Item = Diagnostic>,
    file: &str,
    element: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for diagnostic in diagnostics {
        let (start, code, text) =
            (diagnostic.start(), diagnostic.code.name(), escaped(&diagnostic.one_line()));
        let place = format!("{file}:{}:{}", start.line, start.column);
        write!(
            out,
            r#"    <testcase classname="{file}" name="{code} at {place}" file="{file}" line="{}">"#,
            start.line
        )?;
        match diagnostic.severity {
            Severity::Error => write!(
                out,
                r#"<{element} type="{code}" message="{text}">{place}: {text}</{element}>"#
            )?,
            Severity::Warning => write!(out, "<system-out>{place}: warning: {text}</system-out>")?,
        }
        writeln!(out, "</testcase>")?;
    }
    Ok(())
}

/// XML has no way at all to write most control characters, nor U+FFFE and U+FFFF.
fn escaped(text: &str) -> String {
    let text = wording::printable(text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}"));
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
