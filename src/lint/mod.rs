//! Mistakes in a schema that its meta-schema lets through.

mod keywords;
mod meaning;

use std::sync::Arc;

use crate::{
    diagnostic::{Code, Diagnostic},
    document::Source,
    schema::{Address, Draft, LoadError, Schema, Settings},
};

/// The source is a file that meets the meta-schema of `draft`.
pub fn lint(
    source: &Arc<Source>,
    address: &Address,
    draft: Draft,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let mut found: Vec<_> = keywords::findings(source.root(), draft)
        .into_iter()
        .map(|finding| source.locator().locate(finding))
        .collect();
    match Schema::load_for_lint(source.clone(), address, settings) {
        Ok(schema) => found.extend(meaning::errors(&schema)),
        Err(LoadError::Reported(failure) | LoadError::Invalid { reason: failure, .. }) => {
            // What is wrong in another file is said when that file is checked.
            let own = failure.0.into_iter().filter(|reason| *reason.file == source.name);
            found.extend(own.map(|reason| Diagnostic { code: Code::BadSchema, ..reason }));
        }
        Err(LoadError::Missing(_)) => {}
    }
    found
}
