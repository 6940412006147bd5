//! What a CI service tells new findings from old ones by.

use ahash::AHashMap;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::diagnostic::Diagnostic;

/// Each diagnostic with its fingerprint. That has no line number in it, and no two share one.
pub fn with_fingerprints(
    diagnostics: &[Diagnostic],
) -> impl Iterator<Item = (&Diagnostic, String)> {
    let mut counts = AHashMap::new();
    diagnostics.iter().map(move |diagnostic| {
        let identity =
            (&*diagnostic.file, diagnostic.code.name(), &diagnostic.pointer, &diagnostic.message);
        let count = *counts.entry(identity).and_modify(|count| *count += 1).or_insert(0_usize);
        let digest = Sha256::digest(json!([identity, count]).to_string());
        (diagnostic, digest.iter().take(16).map(|byte| format!("{byte:02x}")).collect())
    })
}
