//! What a CI service tells new findings from old ones by.

use ahash::AHashMap;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::diagnostic::Diagnostic;

/// Each diagnostic with its fingerprint. That has no line number in it, and no two share one.
pub fn with_fingerprints(
    diagnostics: impl Iterator<Item = Diagnostic>,
) -> impl Iterator<Item = (Diagnostic, String)> {
    // How often each first fingerprint has come up.
    let mut counts = AHashMap::new();
    diagnostics.map(move |diagnostic| {
        let first = fingerprint(&diagnostic, 0);
        let count = *counts.entry(first).and_modify(|count| *count += 1).or_insert(0);
        let own = if count == 0 { first } else { fingerprint(&diagnostic, count) };
        (diagnostic, format!("{own:032x}"))
    })
}

fn fingerprint(diagnostic: &Diagnostic, earlier: usize) -> u128 {
    let identity =
        (&*diagnostic.file, diagnostic.code.name(), &diagnostic.pointer, &diagnostic.message);
    let digest = Sha256::digest(json!([identity, earlier]).to_string());
    digest.iter().take(16).fold(0, |number, &byte| number << 8 | u128::from(byte))
}
