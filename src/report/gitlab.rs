//! A GitLab Code Quality report.

use std::io::{self, Write};

use ahash::AHashMap;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::json::write_list;
use crate::diagnostic::{Diagnostic, Severity};

pub fn write(diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    let mut counts = AHashMap::new();
    let entries = diagnostics.iter().map(|diagnostic| {
        // GitLab tells new findings from old by this, so it has no line number, and no two share one.
        let identity = (&*diagnostic.file, diagnostic.code.name(), &diagnostic.pointer, &diagnostic.message);
        let count = *counts.entry(identity).and_modify(|count| *count += 1).or_insert(0_usize);
        let fingerprint: String = Sha256::digest(json!([identity, count]).to_string()).iter().take(16).map(|byte| format!("{byte:02x}")).collect();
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
