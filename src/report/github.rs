//! Workflow commands, which GitHub Actions shows as annotations.

use std::{
    borrow::Borrow,
    io::{self, Write},
};

use super::Diagnostics;
use crate::diagnostic::{Diagnostic, wording};

pub fn write(diagnostics: impl Diagnostics, out: &mut dyn Write) -> io::Result<()> {
    diagnostics.into_iter().try_for_each(|diagnostic| {
        let diagnostic: &Diagnostic = diagnostic.borrow();
        let (start, end) = (diagnostic.start(), diagnostic.end());
        write!(
            out,
            "::{} title={}",
            diagnostic.severity.name(),
            property(&format!("jsonmodel ({})", diagnostic.code.name()))
        )?;
        write!(
            out,
            ",file={},line={},endLine={}",
            property(&diagnostic.file),
            start.line,
            end.line
        )?;
        // GitHub takes columns only within one line.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        writeln!(out, "::{}", data(&diagnostic.one_line()))
    })
}

pub fn data(text: &str) -> String {
    wording::printable(text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

pub fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
