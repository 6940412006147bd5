//! The steps for one document.

use ahash::AHashSet;

use super::{
    binding::Binding,
    chunk::Chunk,
    fixes::Fixer,
    instance::Instance,
    original::Original,
    request::{Request, Task},
};
use crate::{
    canonical::{Canonical, Cells, LoadedSchema},
    diagnostic::{Finding, Levels, Span},
    document::{Document, DroppedRepeat, Node, Table},
    warnings::warnings,
};

/// What is known of one document.
pub struct Analysis<'a> {
    /// The document as it was read.
    pub parsed: &'a Document<'a>,
    pub binding: &'a Binding,
    /// A row with the types that its schema gives its cells.
    typed: Option<Document<'a>>,
    cells: Option<Cells<'a>>,
    /// The document after the task, if that differs: without repeated keys, or canonical.
    pub changed: Option<Document<'a>>,
    /// The items that the task took out of sets.
    pub dropped: Vec<DroppedRepeat>,
    pub findings: Vec<Finding>,
}

/// Analyses a document that has been read already, or was made from one.
pub fn analyze_document<'a>(
    parsed: &'a Document<'a>,
    binding: &'a Binding,
    chunk: &Chunk<'_>,
    request: &Request<'_>,
) -> Analysis<'a> {
    let mut analysis = Analysis {
        parsed,
        binding,
        typed: None,
        cells: None,
        changed: None,
        dropped: Vec::new(),
        findings: parsed.repeated_key_findings(),
    };
    if parsed.has_repeated_keys() && request.task != Task::Format {
        analysis.changed = Some(parsed.without_repeated_keys().into_owned());
    }
    let Binding::Schema(loaded) = binding else { return analysis };
    let mut loaded = loaded;
    if let Some(table) = chunk.table {
        loaded = loaded.rows().unwrap_or(loaded);
        analysis.type_cells(table, loaded, request);
    }
    if matches!(request.task, Task::Format | Task::Convert) {
        analysis.make_canonical(loaded, chunk, request);
    }
    if matches!(request.task, Task::Validate | Task::Check | Task::Convert) {
        analysis.validate(loaded, chunk, request);
    }
    if request.task == Task::Check {
        analysis.warn(loaded);
        analysis.add_fixes(loaded, chunk, request);
    }
    analysis
}

impl<'a> Analysis<'a> {
    /// The document after the task.
    pub fn document(&self) -> &Document<'a> {
        self.changed.as_ref().or(self.typed.as_ref()).unwrap_or(self.parsed)
    }

    pub fn root(&self) -> Node<'_> {
        self.document().root()
    }

    pub fn original<'s>(&'s self, chunk: &Chunk<'s>) -> Original<'s> {
        let root = self.typed.as_ref().unwrap_or(self.parsed).root();
        Original {
            parsed: self.parsed.root(),
            root,
            format: chunk.format,
            table: chunk.table,
            cells: self.cells,
        }
    }

    fn add_fixes(&mut self, loaded: &LoadedSchema, chunk: &Chunk<'_>, request: &Request<'_>) {
        if self.findings.is_empty()
            || self.parsed.has_repeated_keys()
            || self.document().has_repeated_keys()
        {
            return;
        }
        let mut findings = std::mem::take(&mut self.findings);
        let instance = Instance::new(self.document(), loaded, chunk.folder);
        Fixer { instance: &instance, original: self.original(chunk), request }
            .add_fixes(&mut findings);
        self.findings = findings;
    }

    /// Adds the warnings, but for those at a place that has a finding already.
    fn warn(&mut self, loaded: &LoadedSchema) {
        let mut found = warnings(self.root(), &loaded.schema);
        if !found.is_empty() {
            let taken: AHashSet<Span> = self.findings.iter().map(|finding| finding.span).collect();
            found.retain(|warning| !taken.contains(&warning.span));
            self.findings.append(&mut found);
        }
    }

    fn type_cells(&mut self, table: &Table, loaded: &'a LoadedSchema, request: &Request<'_>) {
        let cells = self.cells.insert(loaded.cells(request.values.assumptions.separator));
        let row = cells.typed(self.parsed.root(), table);
        self.findings.extend(row.findings);
        self.typed = Some(row.document);
    }

    fn make_canonical(&mut self, loaded: &LoadedSchema, chunk: &Chunk<'_>, request: &Request<'_>) {
        let instance = Instance::new(self.document(), loaded, chunk.folder);
        let Canonical { document, errors, dropped } = instance.canonical(&request.values);
        if let Some(document) = document.map(|document| document.with_source(self.parsed.source()))
        {
            self.changed = Some(document);
        }
        self.dropped = dropped;
        add_unexplained(&mut self.findings, errors, request.levels);
    }

    fn validate(&mut self, loaded: &LoadedSchema, chunk: &Chunk<'_>, request: &Request<'_>) {
        if loaded.schema.accepts(self.root()) {
            return;
        }
        let instance = Instance::new(self.document(), loaded, chunk.folder);
        let findings = instance.validate(request.levels);
        add_unexplained(&mut self.findings, findings, request.levels);
    }
}

/// Adds the findings of a later step, but for those at a value that an error has explained already.
pub fn add_unexplained(earlier: &mut Vec<Finding>, mut later: Vec<Finding>, levels: &Levels) {
    if later.is_empty() {
        return;
    }
    let errors = earlier.iter().filter(|finding| finding.is_error(levels));
    let explained: AHashSet<Span> = errors.map(|finding| finding.span).collect();
    later.retain(|finding| !explained.contains(&finding.span));
    earlier.append(&mut later);
}
