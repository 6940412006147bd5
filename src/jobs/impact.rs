//! Finds the documents that an old schema accepts and a new one rejects.

use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use serde_json::Value;

use crate::{
    analysis::{Binding, Chunk, Task, analyze, analyze_document, without_schema_key},
    diagnostic::{Code, Finding, Severity, wording},
    document::Document,
    schema::Address,
    workspace::{Input, Outcome, Workspace},
};

/// What a change of schema does to some data.
#[derive(Default)]
pub struct Impact {
    pub outcome: Outcome,
    /// For each [`Judge`] by its name, the shortest of the documents that break, as JSON.
    shortest: BTreeMap<String, String>,
    pub broken: usize,
    /// Documents that cannot be read, or that the old schema rejects too.
    pub invalid_before: usize,
    /// Documents that have none of the schemas that are compared.
    pub unjudged: usize,
}

/// The old and the new version of a document's schema. A removed one is `Unavailable`.
#[derive(Clone)]
pub struct Judge {
    pub name: String,
    pub schemas: [Binding; 2],
}

/// Gives the judge of the documents whose schema has some address, or that name none.
pub type Judges<'a> = dyn Fn(Option<Address>) -> Option<Judge> + Sync + 'a;

impl Impact {
    pub fn witness(&self) -> Option<Value> {
        serde_json::from_str(self.shortest.values().next()?).ok()
    }

    pub fn witness_against(&self, judge: &str) -> Option<Value> {
        serde_json::from_str(self.shortest.get(judge)?).ok()
    }

    fn merge(&mut self, other: Self) {
        self.outcome.merge(other.outcome);
        self.broken += other.broken;
        self.invalid_before += other.invalid_before;
        self.unjudged += other.unjudged;
        for (judge, text) in other.shortest {
            self.consider(&judge, text);
        }
    }

    fn consider(&mut self, judge: &str, text: String) {
        if self.shortest.get(judge).is_none_or(|known| (text.len(), &text) < (known.len(), known)) {
            self.shortest.insert(judge.to_owned(), text);
        }
    }
}

pub fn impact(workspace: &Workspace, arguments: &[PathBuf], judges: &Judges<'_>) -> Impact {
    let total = Mutex::new(Impact::default());
    let outcome = workspace.run(arguments, |input, buffer, _| {
        let mut file = Impact { outcome: Outcome::of_one_file(), ..Impact::default() };
        workspace.read(
            input,
            buffer,
            |chunk| of_chunk(input, &chunk, judges),
            |read| match read {
                Ok(chunk) => file.merge(chunk),
                Err(reason) if reason.code == Code::Io => file.outcome.failures.push(*reason),
                Err(_) => file.invalid_before += 1,
            },
        );
        total.lock().unwrap_or_else(PoisonError::into_inner).merge(file);
    });
    let mut total = total.into_inner().unwrap_or_else(PoisonError::into_inner);
    total.outcome.merge(outcome);
    total.outcome.sort();
    total
}

fn of_chunk(input: &Input, chunk: &Chunk<'_>, judges: &Judges<'_>) -> Impact {
    let (mut impact, mut findings) = (Impact::default(), Vec::new());
    let request = input.request(Task::Validate);
    let summary = analyze(chunk, &mut Binding::Nothing, &input.request(Task::Read), |read| {
        let Ok(read) = read else {
            impact.invalid_before += 1;
            return;
        };
        let Some(Judge { name, schemas: [old, new] }) =
            &judges(address_of(input, read.document(), chunk))
        else {
            impact.unjudged += 1;
            return;
        };
        let bare = bare(read.document(), chunk, [old, new]);
        let document = bare.as_ref().unwrap_or(read.document());
        let rejects = |schema| {
            analyze_document(document, schema, chunk, &request).findings.iter().any(is_violation)
        };
        if rejects(old) {
            impact.invalid_before += 1;
            return;
        }
        if new.loaded().is_none() {
            impact.broken += 1;
            let message = format!("its schema {} was removed", wording::name(name));
            findings.push(Finding::new(Code::Breaking, document.root().span(), message));
        } else if rejects(new) {
            // Once more as `check` does it, which also says what would repair the document.
            let mut after = analyze_document(document, new, chunk, &input.request(Task::Check));
            after.findings.retain(is_violation);
            impact.broken += 1;
            impact.consider(name, after.root().to_value().to_string());
            findings.extend(after.findings);
        }
    });
    impact.outcome.documents = summary.documents;
    impact.outcome.report(input.levels(), chunk.locate(findings));
    impact
}

/// Levels play no part: a code that is turned off does not make a document valid.
fn is_violation(finding: &Finding) -> bool {
    finding.severity.unwrap_or(finding.code.severity()) == Severity::Error
}

/// That of the schema which the config gives a document, or else which it names itself.
fn address_of(input: &Input, document: &Document<'_>, chunk: &Chunk<'_>) -> Option<Address> {
    if let Some(assigned) = &input.settings.schema {
        return Some(assigned.address.clone());
    }
    let (written, _) = document.own_schema()?;
    Some(Address::parse(written, chunk.folder).in_role(input.settings.role.as_deref()))
}

/// A `$schema` key that names one of the two schemas is no data for either.
fn bare<'a>(
    document: &'a Document<'a>,
    chunk: &Chunk<'_>,
    bindings: [&Binding; 2],
) -> Option<Document<'a>> {
    bindings
        .iter()
        .find_map(|binding| without_schema_key(document, &binding.loaded()?.schema, chunk.folder))
}
