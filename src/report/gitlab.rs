//! A GitLab Code Quality report.

use std::io::{self, Write};

use serde_json::json;

use super::{fingerprint::with_fingerprints, json::write_list};
use crate::diagnostic::{Diagnostic, Severity};

pub fn write(diagnostics: impl Iterator<Item = Diagnostic>, out: &mut dyn Write) -> io::Result<()> {
    let entries = with_fingerprints(diagnostics).map(|(diagnostic, fingerprint)| {
        json!({
            "description": diagnostic.one_line(),
            "check_name": diagnostic.code.name(),
            "fingerprint": fingerprint,
            "severity": if diagnostic.severity == Severity::Error { "major" } else { "minor" },
            "location": {"path": &*diagnostic.file, "lines": {"begin": diagnostic.start().line, "end": diagnostic.end().line}},
        })
    });
    write_list(entries, "", out)?;
    writeln!(out)
}
