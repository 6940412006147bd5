//! Mistakes in a schema that its meta-schema lets through.
//!
//! To add a lint, write a file with a `check` function, and name it in [`LINTS`].

mod bad_default;
mod bad_example;
mod context;
mod dangling_reference;
mod ignored_keyword;
mod members;
mod misspelt_keyword;
mod samples;
mod unsatisfiable;

use std::sync::Arc;

use context::Context;
use members::SchemaMember;

use crate::{
    diagnostic::{Code, Diagnostic, Finding},
    document::{Source, pointer::Paths},
    schema::{Address, Draft, Id, LoadError, Schema, Settings},
};

/// One check of a schema, by what it looks at.
enum Lint {
    /// Each member of each schema object, as written. It runs even if the schema does not load.
    Member(fn(&SchemaMember<'_>) -> Option<Finding>),
    /// Each subschema of the file, once its references are resolved.
    Subschema(fn(&mut Context<'_>, Id) -> Vec<Diagnostic>),
}

const LINTS: &[Lint] = &[
    Lint::Member(misspelt_keyword::check),
    Lint::Member(ignored_keyword::check),
    Lint::Subschema(dangling_reference::check),
    Lint::Subschema(unsatisfiable::check),
    Lint::Subschema(bad_default::check),
    Lint::Subschema(bad_example::check),
];

/// The source is a file that meets the meta-schema of `draft`.
pub fn lint(
    source: &Arc<Source>,
    address: &Address,
    draft: Draft,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let mut found = lint_members(source, draft);
    match Schema::load_for_lint(source.clone(), address, settings) {
        Ok(schema) => found.extend(lint_subschemas(&schema)),
        Err(LoadError::Reported(failure) | LoadError::Invalid { reason: failure, .. }) => {
            // What is wrong in another file is said when that file is checked.
            let own = failure.0.into_iter().filter(|reason| *reason.file == source.name);
            found.extend(own.map(|reason| Diagnostic { code: Code::BadSchema, ..reason }));
        }
        Err(LoadError::Missing(_)) => {}
    }
    found
}

fn lint_members(source: &Source, draft: Draft) -> Vec<Diagnostic> {
    let paths = Paths::new(source.root());
    let mut found = Vec::new();
    for member in members::all(source.root(), draft) {
        for lint in LINTS {
            if let Lint::Member(check) = lint
                && let Some(finding) = check(&member)
            {
                found.push(source.locator().locate(finding.pointer(paths.pointer_to(member.key))));
            }
        }
    }
    found
}

fn lint_subschemas(schema: &Schema) -> Vec<Diagnostic> {
    let mut context = Context::new(schema);
    let mut found = Vec::new();
    for id in context.own_subschemas() {
        for lint in LINTS {
            if let Lint::Subschema(check) = lint {
                found.extend(check(&mut context, id));
            }
        }
    }
    found
}

/// What all lints say about a schema of draft 2020-12, each as "code: message".
#[cfg(test)]
fn reported(text: &str) -> Vec<String> {
    let source = Source::parse("s.json", text.as_bytes(), crate::document::Format::Json).unwrap();
    let address = Address::parse("urn:test", "".as_ref());
    let found = lint(&source, &address, Draft::V2020, &Settings::default());
    found.iter().map(|found| format!("{}: {}", found.code.name(), found.message)).collect()
}
