//! Lints and validates files.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use super::{changed::Changed, instance::Instance, relations};
use crate::{
    canonical,
    diagnostic::{Code, Diagnostic, Finding},
    document::{Document, Source},
    lint,
    workspace::{Binding, Bound, Chunk, Input, Outcome, Workspace},
};

pub struct Check<'a> {
    pub workspace: &'a Workspace,
    pub require_schema: bool,
    /// Report only on the files that this concerns.
    pub changed: Option<Changed>,
}

impl Check<'_> {
    pub fn run(&self, arguments: &[PathBuf]) -> Outcome {
        let related = Mutex::new(Vec::new());
        let mut outcome = self.workspace.run(arguments, |input, buffer, outcome| {
            let (mut own, has_changed_schema) = self.file(input, buffer);
            if let Some(changed) =
                self.changed.as_ref().filter(|changed| !has_changed_schema && !changed.has(input))
            {
                own.failures.retain(|reason| changed.has_place_of(reason));
                return outcome.fail(&own.failures);
            }
            outcome.merge(own);
            if input.has_relations() {
                related.lock().unwrap_or_else(PoisonError::into_inner).push(input.clone());
            }
        });
        outcome.merge(relations::check(
            self.workspace,
            related.into_inner().unwrap_or_else(PoisonError::into_inner),
        ));
        outcome
    }

    /// Also tells whether a schema of the file is among what changed.
    fn file(&self, input: &Input, buffer: &mut Vec<u8>) -> (Outcome, bool) {
        let (mut outcome, mut has_changed_schema) =
            (Outcome { files: 1, ..Outcome::default() }, false);
        self.workspace.read(
            input,
            buffer,
            |chunk| self.chunk(chunk),
            |read| match read {
                Ok((part, is_changed)) => {
                    outcome.merge(part);
                    has_changed_schema |= is_changed;
                }
                Err(reason) => outcome.add_unread(*reason),
            },
        );
        outcome.without_schema = outcome.without_schema.min(1);
        if !outcome.diagnostics.is_empty() && self.workspace.format_of(input).is_table() {
            // An unknown column is one error, however many rows it has.
            let mut columns = ahash::AHashSet::new();
            outcome.diagnostics.retain(|found| {
                found.code != Code::UnknownKey || columns.insert(found.pointer.clone())
            });
        }
        if self.require_schema && outcome.without_schema > 0 {
            let lack = Diagnostic::in_file(Code::NoSchema, &input.name(), "no schema applies to this file")
                .help("name one with `--schema`, a `[[files]]` entry in jsonmodel.toml, or a `$schema` key");
            outcome.add_located(input, [lack]);
        }
        (outcome, has_changed_schema)
    }

    fn chunk(&self, chunk: Chunk<'_>) -> (Outcome, bool) {
        let mut outcome = Outcome::default();
        let mut binding = self.workspace.bind(chunk);
        let mut findings: Vec<Finding> =
            chunk.decoder.warning().filter(|_| chunk.first_line == 1).into_iter().collect();
        findings.iter_mut().for_each(|warning| warning.fixable = chunk.format.can_be_formatted());
        findings.extend(chunk.notice());
        chunk.each_document(|parsed| {
            outcome.documents += 1;
            match parsed {
                Ok(document) => {
                    let errors = examine(document, &chunk, &mut binding, &mut outcome);
                    if errors.is_empty() {
                        lint_if_schema(document, chunk.input, &binding, &mut outcome);
                    }
                    findings.extend(errors);
                }
                Err(finding) => findings.push(*finding),
            }
        });
        outcome.add(&chunk, findings);
        (
            outcome,
            self.changed
                .as_ref()
                .zip(binding.latest_schema())
                .is_some_and(|(changed, schema)| changed.has_part_of(schema)),
        )
    }
}

fn lint_if_schema(
    document: &Document<'_>,
    input: &Input,
    binding: &Binding<'_>,
    outcome: &mut Outcome,
) {
    if let Some(draft) = binding.draft_of_schema(document) {
        let source = Source::of(&input.name(), document);
        let settings = &input.project.schemas.settings;
        outcome.add_located(input, lint::lint(&source, &binding.own_address(), draft, settings));
    }
}

fn examine(
    document: &Document<'_>,
    chunk: &Chunk<'_>,
    binding: &mut Binding<'_>,
    outcome: &mut Outcome,
) -> Vec<Finding> {
    let mut findings = document.repeated_key_findings();
    if binding.is_model(document) {
        let loaded = chunk
            .input
            .project
            .schemas
            .load_source(Source::of(&chunk.input.name(), document), &binding.own_address());
        outcome.add_located(chunk.input, loaded.err().unwrap_or_default().0);
        return findings;
    }
    let loaded = match binding.schema_of(document, outcome) {
        Bound::Schema(loaded) => loaded,
        unbound => {
            outcome.without_schema += usize::from(matches!(unbound, Bound::Nothing));
            return findings;
        }
    };
    let assumptions = &chunk.input.project.assumptions;
    let mut typed = chunk.typed(document.root(), &loaded.schema);
    typed.iter_mut().for_each(|row| findings.append(&mut row.findings));
    let document = typed.as_ref().map_or(document, |row| &row.document);
    if findings.is_empty() && loaded.schema.accepts(document.root()) {
        return findings;
    }
    let single = document.without_repeated_keys();
    let instance = Instance::new(&single, loaded, chunk.input.folder());
    let settings = canonical::Settings { assumptions: assumptions.clone(), ..Default::default() };
    let is_fixable = chunk.format.can_be_formatted() && findings.is_empty();
    findings.extend(if is_fixable { instance.errors(&settings) } else { instance.validate() });
    findings
}
