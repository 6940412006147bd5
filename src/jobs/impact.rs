//! Finds the documents that an old schema accepts and a new one rejects.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use serde_json::Value;

use crate::{
    analysis::{Binding, Chunk, Task, analyze, analyze_document, without_schema_key},
    diagnostic::Code,
    document::Document,
    workspace::{Input, Outcome, Workspace},
};

/// What a change of schema does to some data.
#[derive(Default)]
pub struct Impact {
    pub outcome: Outcome,
    /// The shortest of the documents that break, as JSON.
    shortest: Option<String>,
    pub broken: usize,
    /// Documents that cannot be read, or that the old schema rejects too.
    pub invalid_before: usize,
}

impl Impact {
    pub fn witness(&self) -> Option<Value> {
        serde_json::from_str(self.shortest.as_ref()?).ok()
    }

    fn merge(&mut self, other: Self) {
        self.outcome.merge(other.outcome);
        self.broken += other.broken;
        self.invalid_before += other.invalid_before;
        if let Some(text) = other.shortest {
            self.consider(text);
        }
    }

    fn consider(&mut self, text: String) {
        if self.shortest.as_ref().is_none_or(|known| (text.len(), &text) < (known.len(), known)) {
            self.shortest = Some(text);
        }
    }
}

pub fn impact(
    workspace: &Workspace,
    arguments: &[PathBuf],
    old: &Binding,
    new: &Binding,
) -> Impact {
    let total = Mutex::new(Impact::default());
    let outcome = workspace.run(arguments, |input, buffer, _| {
        let mut file = Impact { outcome: Outcome::of_one_file(), ..Impact::default() };
        workspace.read(
            input,
            buffer,
            |chunk| of_chunk(input, &chunk, old, new),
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

fn of_chunk(input: &Input, chunk: &Chunk<'_>, old: &Binding, new: &Binding) -> Impact {
    let (mut impact, mut findings) = (Impact::default(), Vec::new());
    let request = input.request(Task::Validate);
    let summary = analyze(chunk, &mut Binding::Nothing, &input.request(Task::Read), |read| {
        let Ok(read) = read else {
            impact.invalid_before += 1;
            return;
        };
        let bare = bare(read.document(), chunk, [old, new]);
        let document = bare.as_ref().unwrap_or(read.document());
        if !analyze_document(document, old, chunk, &request).findings.is_empty() {
            impact.invalid_before += 1;
            return;
        }
        let after = analyze_document(document, new, chunk, &request);
        if !after.findings.is_empty() {
            impact.broken += 1;
            impact.consider(after.root().to_value().to_string());
            findings.extend(after.findings);
        }
    });
    impact.outcome.documents = summary.documents;
    impact.outcome.report(input.levels(), chunk.locate(findings));
    impact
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
