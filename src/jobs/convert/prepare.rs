//! What a schema does to a record on its way: types, canonical values, validation and forms.

use std::sync::Arc;

use super::Convert;
use crate::{
    canonical::{LoadedSchema, Settings, translate},
    diagnostic::{Code, Diagnostic, Finding},
    document::{Builder, Document, Kind, Node, Types, pointer},
    jobs::instance::Instance,
    validate,
    workspace::{Chunk, Outcome},
};

#[derive(Default)]
pub struct Forms {
    pub encodes: bool,
    pub decodes: bool,
    pub to_role: Option<String>,
}

pub struct Preparer<'a> {
    chunk: Chunk<'a>,
    forms: &'a Forms,
    settings: Settings,
    from: Option<Arc<LoadedSchema>>,
    to: Option<Arc<LoadedSchema>>,
}

impl<'a> Preparer<'a> {
    /// Absent if a schema cannot be had. A config's schema counts only where a flag needs one.
    pub fn new(job: &'a Convert<'_>, chunk: Chunk<'a>, outcome: &mut Outcome) -> Option<Self> {
        let (workspace, forms, rewriter) = (job.rewriter.workspace, &job.forms, &job.rewriter);
        let has_role = forms.to_role.is_some() || workspace.options.role.is_some();
        let needs_schema = forms.encodes
            || forms.decodes
            || has_role
            || rewriter.fills_defaults
            || rewriter.allows_loss;
        let binding = workspace.bind(chunk);
        let address = binding
            .assigned_address()
            .filter(|_| needs_schema || workspace.options.schema.is_some());
        if needs_schema && address.is_none() {
            outcome.fail(&[Diagnostic::in_file(
                Code::Usage,
                &chunk.input.name(),
                "these flags need a model",
            )
            .help("name one with `--schema`")]);
            return None;
        }
        let mut load = |role: Option<&str>| match address.clone() {
            Some(address) => chunk
                .input
                .project
                .schemas
                .get(&address.in_role(role))
                .map(Some)
                .map_err(|failure| outcome.fail(&failure.0))
                .ok(),
            None => Some(None),
        };
        let (from, to) = (
            load(None)?,
            if forms.to_role.is_some() { load(forms.to_role.as_deref())? } else { None },
        );
        Some(Self { chunk, forms, settings: rewriter.settings(&chunk), from, to })
    }

    /// Absent if the document stays as it is.
    pub fn prepare<'d>(
        &self,
        document: &'d Document<'d>,
        findings: &mut Vec<Finding>,
    ) -> Option<Document<'d>> {
        let (loaded, root) = (self.from.as_ref()?, document.root());
        let graph = loaded.schema.graph();
        if root.kind() != Kind::Array
            || graph.possible_types(graph.root, &mut Default::default()).meets(Types::ARRAY)
        {
            return Some(self.record(root, loaded, findings));
        }
        // The schema takes no array, so it is for the items.
        let mut builder = Builder::new(document.source());
        let open = builder.open(Kind::Array, root.span());
        for (index, item) in root.items().enumerate() {
            let known = findings.len();
            builder.copy(self.record(item, loaded, findings).root());
            findings[known..]
                .iter_mut()
                .for_each(|finding| finding.pointer.insert_str(0, &pointer::join("", index)));
        }
        builder.close(open);
        Some(builder.finish())
    }

    fn record<'d>(
        &self,
        node: Node<'d>,
        from: &LoadedSchema,
        findings: &mut Vec<Finding>,
    ) -> Document<'d> {
        let (source, known) = (node.source(), findings.len());
        let mut record = match self.chunk.typed(node, &from.schema) {
            Some(row) if !row.findings.is_empty() => {
                findings.extend(row.findings);
                return row.document;
            }
            row => row.map_or_else(|| Document::of_node(node), |row| row.document),
        };
        if self.forms.encodes {
            record = translate(record.root(), None, Some(&from.schema)).with_source(source);
        }
        record = self.canonicalized(record, from, findings).with_source(source);
        if let Some(to) = self.to.as_ref().filter(|_| findings.len() == known) {
            record = self
                .canonicalized(
                    translate(record.root(), Some(&from.schema), Some(&to.schema)),
                    to,
                    findings,
                )
                .with_source(source);
        }
        if self.forms.decodes && findings.len() == known {
            record =
                translate(record.root(), Some(&self.to.as_deref().unwrap_or(from).schema), None)
                    .with_source(source);
            findings.extend(record.repeated_key_findings());
        }
        record
    }

    /// Makes a record canonical, and validates it.
    fn canonicalized<'d>(
        &self,
        record: Document<'d>,
        loaded: &LoadedSchema,
        findings: &mut Vec<Finding>,
    ) -> Document<'d> {
        findings.extend(record.repeated_key_findings());
        let changed = {
            let instance = Instance::new(&record, loaded, self.chunk.input.folder());
            let canonical = instance.canonical(&self.settings);
            let result = canonical.document.as_ref().unwrap_or(&record);
            let errors = validate::validate(
                Instance::new(result, loaded, self.chunk.input.folder()).root(),
                &loaded.schema,
            );
            let refused: ahash::AHashSet<_> =
                canonical.errors.iter().map(|error| error.span).collect();
            findings.extend(
                errors
                    .into_iter()
                    .filter(|error| !refused.contains(&error.span))
                    .chain(canonical.errors),
            );
            canonical.document.map(|changed| changed.with_source(""))
        };
        match changed {
            Some(changed) => changed.in_place_of(record),
            None => record,
        }
    }
}
