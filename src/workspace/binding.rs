//! Which schema a document has: that of `--schema`, of the last matching entry, its own, or the
//! catalog's.

use std::sync::Arc;

use super::{Input, Outcome, Workspace, catalog::fit, settings::AssignedSchema};
use crate::{
    analysis::{Analysis, Binder, Binding, Chunk, Lookup, Request, analyze},
    canonical::LoadedSchema,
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
    /// What was read for it, besides the file itself and its config.
    pub dependencies: Vec<Arc<Dependencies>>,
}

impl Analyzed {
    /// Adds the next chunk of the same file.
    pub fn merge(&mut self, other: Self) {
        self.outcome.merge(other.outcome);
        self.outcome.without_schema = self.outcome.without_schema.min(1);
        self.is_incomplete |= other.is_incomplete;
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
        let assigned = self.input.settings.schema.as_ref();
        if assigned.is_none() && document.declines_schema() {
            log::info!("{}: no schema, as its schema line says", self.chunk.name);
            return &Binding::Nothing;
        }
        let own = if assigned.is_some() { None } else { document.own_schema() };
        let written = own.map_or("", |(written, _)| written);
        if self.latest.as_ref().is_none_or(|latest| latest.0 != written) {
            let binding = match assigned {
                Some(assigned) => self.assigned(assigned),
                None => self.unassigned(own, document.root()),
            };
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

    fn assigned(&mut self, assigned: &AssignedSchema) -> Binding {
        log::info!("{}: schema {assigned}", self.chunk.name);
        let lookup = assigned.lookup(&self.input.settings.schemas);
        self.binding(lookup, |reason| match &assigned.place {
            Some(place) => place.source.locator().relocate(reason, place.span),
            None => reason,
        })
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

    /// A file that is no schema would pass every document.
    fn unless_refused(&mut self, loaded: &Arc<LoadedSchema>) -> Binding {
        match loaded.schema.emptiness() {
            Some(reason) if reason.code == Code::BadSchema => {
                self.analyzed.outcome.fail(&[reason]);
                return Binding::Unavailable;
            }
            Some(warning) => self.analyzed.outcome.report(self.input.levels(), [warning]),
            None => {}
        }
        Binding::Schema(loaded.clone())
    }

    /// `locate` puts a reason that has no file of its own where the schema was named.
    fn binding(&mut self, lookup: &Lookup, locate: impl Fn(Diagnostic) -> Diagnostic) -> Binding {
        self.analyzed.depend_on(lookup.dependencies.clone());
        let failure = match &lookup.schema {
            Ok(loaded) => return self.unless_refused(loaded),
            Err(failure) => failure,
        };
        let placed =
            |reason: Diagnostic| if reason.file.is_empty() { locate(reason) } else { reason };
        self.analyzed.outcome.fail(&failure.0.iter().cloned().map(placed).collect::<Vec<_>>());
        Binding::Unavailable
    }
}

fn not_fetched(written: &str, span: Span) -> Finding {
    let message =
        format!("the schema {} is not on disk, so it was not applied", wording::string(written));
    Finding::new(Code::SchemaNotFetched, span, message)
        .pointer("/$schema")
        .help("allow the download with `--fetch`, or say where it is with `--resolve PREFIX=DIR`")
}
