//! JUnit XML: a suite for each file with findings, and a case for each finding.

use std::io::{self, Write};

use crate::{
    diagnostic::{Diagnostic, Severity, wording},
    workspace::Outcome,
};

pub fn write(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let tests = (outcome.diagnostics().len() + outcome.failures.len()).max(1);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="jsonmodel" tests="{tests}" failures="{}" errors="{}">"#,
        outcome.count(Severity::Error),
        outcome.failures.len()
    )?;
    if outcome.diagnostics().is_empty() && outcome.failures.is_empty() {
        writeln!(
            out,
            r#"  <testsuite name="jsonmodel" tests="1"><testcase classname="jsonmodel" name="no problems"/></testsuite>"#
        )?;
    }
    for (all, element) in [(outcome.diagnostics(), "failure"), (&outcome.failures, "error")] {
        all.chunk_by(|a, b| a.file == b.file)
            .try_for_each(|of_file| suite(of_file, element, out))?;
    }
    writeln!(out, "</testsuites>")
}

/// A warning is a case that passes, with its text as output.
fn suite(diagnostics: &[Diagnostic], element: &str, out: &mut dyn Write) -> io::Result<()> {
    let (file, errors) = (
        escaped(&diagnostics[0].file),
        diagnostics.iter().filter(|own| own.severity == Severity::Error).count(),
    );
    writeln!(
        out,
        r#"  <testsuite name="{file}" tests="{}" {element}s="{errors}">"#,
        diagnostics.len()
    )?;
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
    writeln!(out, "  </testsuite>")
}

/// XML has no way at all to write most control characters, nor U+FFFE and U+FFFF.
fn escaped(text: &str) -> String {
    let text = wording::printable(text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}"));
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
