//! Which schema a document has: that of `--schema`, of the last matching entry, its own, or the
//! catalog's.

use std::sync::Arc;

use super::{Input, Outcome, Workspace, catalog::fit, settings::AssignedSchema};
use crate::{
    analysis::{Analysis, Binder, Binding, Chunk, Lookup, Request, analyze},
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    disk::Dependencies,
    document::{Document, Node},
    model,
    schema::Address,
};

/// What came of analysing a chunk, or a whole file.
#[derive(Default)]
pub struct Analyzed {
    pub outcome: Outcome,
    /// Whether some document could not be read, or its schema could not.
    pub is_incomplete: bool,
    /// What was read for it, besides the file itself, its config and an assigned schema.
    dependencies: Vec<Arc<Dependencies>>,
    /// A flag, since threads would take turns at the count of that schema's dependencies.
    used_assigned_schema: bool,
}

impl Analyzed {
    pub fn of_one_file() -> Self {
        Self { outcome: Outcome::of_one_file(), ..Self::default() }
    }

    /// Adds the next chunk of the same file.
    pub fn merge(&mut self, other: Self) {
        self.outcome.merge(other.outcome);
        self.outcome.without_schema = self.outcome.without_schema.min(1);
        self.is_incomplete |= other.is_incomplete;
        self.used_assigned_schema |= other.used_assigned_schema;
        if self.dependencies.is_empty() {
            self.dependencies = other.dependencies;
            return;
        }
        for dependencies in other.dependencies {
            self.depend_on(dependencies);
        }
    }

    pub fn depend_on(&mut self, dependencies: Arc<Dependencies>) {
        if !self.dependencies.iter().any(|known| Arc::ptr_eq(known, &dependencies)) {
            self.dependencies.push(dependencies);
        }
    }

    /// What was read for this input, besides the file itself and its config.
    pub fn dependencies(&self, input: &Input) -> Vec<Arc<Dependencies>> {
        let assigned = input.settings.schema.as_ref().filter(|_| self.used_assigned_schema);
        let lookup = assigned.map(|assigned| assigned.lookup(&input.settings.schemas));
        self.dependencies.iter().chain(lookup.map(|lookup| &lookup.dependencies)).cloned().collect()
    }
}

impl Workspace {
    /// The schema of a document that stands in a chunk, or might.
    pub fn bind(&self, input: &Input, chunk: &Chunk<'_>, document: &Document<'_>) -> Binding {
        FileBinder::new(self, input, chunk).bind(document).clone()
    }

    /// Runs [`analyze`] on a chunk with the schemas that its documents have, and reports.
    pub fn analyze(
        &self,
        input: &Input,
        chunk: &Chunk<'_>,
        request: &Request<'_>,
        visit: impl FnMut(Result<&mut Analysis<'_>, &mut Finding>),
    ) -> Analyzed {
        let mut binder = FileBinder::new(self, input, chunk);
        let summary = analyze(chunk, &mut binder, request, visit);
        let mut analyzed = binder.analyzed;
        analyzed.is_incomplete = summary.is_incomplete;
        analyzed.outcome.documents = summary.documents;
        analyzed.outcome.without_schema = usize::from(summary.lacks_schema);
        if !summary.findings.is_empty() {
            analyzed.outcome.report(input.levels(), chunk.locate(summary.findings));
        }
        analyzed
    }
}

/// Binds the documents of one chunk, and keeps what there is to say of that.
struct FileBinder<'a> {
    workspace: &'a Workspace,
    input: &'a Input,
    chunk: &'a Chunk<'a>,
    /// The latest binding, with the `$schema` that it came from, since records mostly share one.
    latest: Option<(String, Binding)>,
    analyzed: Analyzed,
}

impl Binder for FileBinder<'_> {
    fn bind(&mut self, document: &Document<'_>) -> &Binding {
        if self.is_model(document) {
            log::info!("{}: is a model", self.chunk.name);
            return &Binding::Model;
        }
        if let Some(assigned) = &self.input.settings.schema {
            return self.assigned(assigned);
        }
        if document.declines_schema() {
            log::info!("{}: no schema, as its schema line says", self.chunk.name);
            return &Binding::Nothing;
        }
        let own = document.own_schema();
        let written = own.map_or("", |(written, _)| written);
        if self.latest.as_ref().is_none_or(|latest| latest.0 != written) {
            let binding = self.unassigned(own, document.root());
            self.latest = Some((written.to_owned(), binding));
        }
        self.latest.as_ref().map_or(&Binding::Nothing, |latest| &latest.1)
    }
}

impl<'a> FileBinder<'a> {
    fn new(workspace: &'a Workspace, input: &'a Input, chunk: &'a Chunk<'a>) -> Self {
        Self { workspace, input, chunk, latest: None, analyzed: Analyzed::default() }
    }

    /// A file that is named like a model is one, even where a schema is set for all its neighbours.
    fn is_model(&self, document: &Document<'_>) -> bool {
        let (name, root) = (self.chunk.name, document.root());
        !self.chunk.format.has_records()
            && root.get("jsonmodel").or(root.get("models")).is_some()
            && (self.input.settings.schema.is_none() || model::is_named_like_a_model(name))
            && model::is_model(name, root)
    }

    fn assigned(&mut self, assigned: &'a AssignedSchema) -> &'a Binding {
        let lookup = assigned.lookup(&self.input.settings.schemas);
        if !std::mem::replace(&mut self.analyzed.used_assigned_schema, true) {
            log::info!("{}: schema {assigned}", self.chunk.name);
            self.report(lookup, |reason| match &assigned.place {
                Some(place) => place.source.locator().relocate(reason, place.span),
                None => reason,
            });
        }
        assigned.binding.get_or_init(|| binding_of(lookup))
    }

    /// The schema that a document names, or else the catalog's.
    fn unassigned(&mut self, own: Option<(&str, Span)>, root: Node<'_>) -> Binding {
        let (chunk, input) = (self.chunk, self.input);
        let schemas = &input.settings.schemas;
        if let Some((written, span)) = own {
            let address =
                Address::parse(written, chunk.folder).in_role(input.settings.role.as_deref());
            if let Some(lookup) =
                schemas.get_for_document(&address, &mut self.analyzed.dependencies)
            {
                log::info!("{}: schema {address}, which it names itself", chunk.name);
                return self.binding(&lookup, |reason| chunk.locator().relocate(reason, span));
            }
        }
        if let Some(catalog) = self.workspace.catalog(&input.project) {
            self.analyzed.depend_on(catalog.dependencies.clone());
            let addresses = match catalog.schemas_for(input) {
                Ok(addresses) => addresses,
                Err(failure) => {
                    self.analyzed.outcome.fail(&failure.0);
                    return Binding::Unavailable;
                }
            };
            let best = match addresses.as_slice() {
                [only] => Some(only),
                several => {
                    several.iter().rev().max_by_key(|address| fit(&schemas.get(address), root))
                }
            };
            if let Some(address) = best {
                log::info!("{}: schema {address}, from the catalog", chunk.name);
                let in_file = |reason| Diagnostic { file: chunk.name.into(), ..reason };
                return self.binding(&schemas.get(address), in_file);
            }
        }
        log::info!("{}: no schema", chunk.name);
        if let Some((written, span)) = own {
            self.analyzed
                .outcome
                .report(input.levels(), chunk.locate(vec![not_fetched(written, span)]));
        }
        Binding::Nothing
    }

    fn binding(&mut self, lookup: &Lookup, locate: impl Fn(Diagnostic) -> Diagnostic) -> Binding {
        self.analyzed.depend_on(lookup.dependencies.clone());
        self.report(lookup, locate);
        binding_of(lookup)
    }

    /// Says what is wrong with a schema. `locate` puts a reason that has no file of its own where
    /// the schema was named.
    fn report(&mut self, lookup: &Lookup, locate: impl Fn(Diagnostic) -> Diagnostic) {
        let outcome = &mut self.analyzed.outcome;
        let placed =
            |reason: Diagnostic| if reason.file.is_empty() { locate(reason) } else { reason };
        match lookup.schema.as_ref().map(|loaded| loaded.schema.emptiness()) {
            Ok(None) => {}
            Ok(Some(reason)) if is_refusal(&reason) => outcome.fail(&[reason]),
            Ok(Some(warning)) => outcome.report(self.input.levels(), [warning]),
            Err(failure) => {
                outcome.fail(&failure.0.iter().cloned().map(placed).collect::<Vec<_>>())
            }
        }
    }
}

fn binding_of(lookup: &Lookup) -> Binding {
    match &lookup.schema {
        Ok(loaded) if !loaded.schema.emptiness().as_ref().is_some_and(is_refusal) => {
            Binding::Schema(loaded.clone())
        }
        _ => Binding::Unavailable,
    }
}

/// A file that is no schema would pass every document.
fn is_refusal(emptiness: &Diagnostic) -> bool {
    emptiness.code == Code::BadSchema
}

fn not_fetched(written: &str, span: Span) -> Finding {
    let message =
        format!("the schema {} is not on disk, so it was not applied", wording::string(written));
    Finding::new(Code::SchemaNotFetched, span, message)
        .pointer("/$schema")
        .help("allow the download with `--fetch`, or say where it is with `--resolve PREFIX=DIR`")
}
