//! Which schema a document has: that of `--schema`, of the last matching entry, its own, or the
//! catalog's.

use std::sync::Arc;

use super::{Chunk, Input, Outcome, Workspace};
use crate::{
    canonical::LoadedSchema,
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::{Document, Place},
    model,
    schema::{Address, Draft, Schema},
    validate::Loaded,
};

#[derive(Clone)]
pub enum Bound {
    Schema(Arc<LoadedSchema>),
    /// Nothing names a schema.
    Nothing,
    /// A schema is named but cannot be had, which has been reported.
    Unavailable,
}

/// The schemas of the documents in one chunk.
pub struct Binding<'a> {
    workspace: &'a Workspace,
    chunk: Chunk<'a>,
    role: Option<&'a str>,
    /// What the user set for the whole file, and where, unless on the command line.
    assigned_address: Option<&'a Address>,
    place: Option<&'a Place>,
    assigned: Option<Bound>,
    /// The latest `$schema` that a document had, since records mostly share one.
    latest: Option<(String, Bound)>,
}

impl Workspace {
    pub fn bind<'a>(&'a self, chunk: Chunk<'a>) -> Binding<'a> {
        let project = &chunk.input.project;
        let entries = || project.config.entries_for(&chunk.input.absolute).rev();
        let entry = self
            .options
            .schema
            .is_none()
            .then(|| entries().find(|entry| entry.schema.is_some()))
            .flatten();
        let role = self.options.role.as_deref().or_else(|| {
            // A role belongs to its entry's schema, or to any if the entry has none.
            let mut nearer = entries().filter(|other| {
                other.schema.is_none() || entry.is_some_and(|entry| std::ptr::eq(entry, *other))
            });
            nearer.find_map(|entry| entry.role.as_deref())
        });
        let named = entry.and_then(|entry| entry.schema.as_ref());
        let assigned_address = self.options.schema.as_ref().or(named.map(|named| &named.0));
        Binding {
            workspace: self,
            chunk,
            role,
            assigned_address,
            place: named.map(|named| &named.1),
            assigned: None,
            latest: None,
        }
    }
}

impl Binding<'_> {
    pub fn schema_of(&mut self, document: &Document<'_>, outcome: &mut Outcome) -> &Bound {
        if self.is_model(document) {
            return &Bound::Nothing;
        }
        if let Some(address) = self.assigned_address {
            let locate = |reason| match self.place {
                Some(place) => place.source.locator().relocate(reason, place.span),
                None => reason,
            };
            let project = &self.chunk.input.project;
            let get = || project.schemas.get(&address.clone().in_role(self.role));
            let is_for_all =
                self.place.is_none() && self.role == self.workspace.options.role.as_deref();
            let load = || {
                bound(
                    if is_for_all { project.flagged.get_or_init(get).clone() } else { get() },
                    outcome,
                    locate,
                )
            };
            return self.assigned.get_or_insert_with(load);
        }
        let own = document.own_schema();
        let written = own.map_or("", |own| own.0);
        let latest = match self.latest.take() {
            Some(latest) if latest.0 == written => latest,
            _ => (written.to_owned(), self.load(own, outcome)),
        };
        &self.latest.insert(latest).1
    }

    /// The draft whose meta-schema a document names, where that makes it a schema to lint.
    pub fn draft_of_schema(&self, document: &Document<'_>) -> Option<Draft> {
        Draft::from_uri(
            document
                .own_schema()
                .filter(|_| self.assigned_address.is_none() && !self.chunk.format.has_records())?
                .0,
        )
    }

    /// A file that is named like a model is one, even where a schema is set for all its neighbours.
    pub fn is_model(&self, document: &Document<'_>) -> bool {
        let (name, root) = (|| self.chunk.input.name(), document.root());
        !self.chunk.format.has_records()
            && root.get("jsonmodel").or(root.get("models")).is_some()
            && (self.assigned_address.is_none() || model::is_named_like_a_model(&name()))
            && model::is_model(&name(), root)
    }

    /// The schema of the last document that had one.
    pub fn latest_schema(&self) -> Option<&Schema> {
        let Bound::Schema(loaded) =
            self.assigned.as_ref().or(self.latest.as_ref().map(|latest| &latest.1))?
        else {
            return None;
        };
        Some(&loaded.schema)
    }

    /// The schema that the user set for the whole file.
    pub fn assigned_address(&self) -> Option<Address> {
        Some(self.assigned_address?.clone().in_role(self.role))
    }

    /// The address of the file itself, as a schema.
    pub fn own_address(&self) -> Address {
        Address::of_file(&self.chunk.input.absolute).in_role(self.role)
    }

    /// The schema that a document names, or else the catalog's.
    fn load(&self, own: Option<(&str, Span)>, outcome: &mut Outcome) -> Bound {
        let Input { absolute, project, .. } = self.chunk.input;
        let (schemas, named) = (
            &project.schemas,
            own.map(|(written, span)| {
                (Address::parse(written, self.chunk.input.folder()).in_role(self.role), span)
            }),
        );
        if let Some((address, span)) =
            named.as_ref().filter(|(address, _)| schemas.settings.may_load_for_document(address))
        {
            return bound(schemas.get_for_document(address), outcome, |reason| {
                self.chunk.locator().relocate(reason, *span)
            });
        }
        match (self.workspace.cataloged(absolute, project), own) {
            (Err(failure), _) => bound(Err(Arc::new(failure.clone())), outcome, |reason| reason),
            (Ok(Some(address)), _) => bound(schemas.get(address), outcome, |reason| Diagnostic {
                file: self.chunk.input.name().into(),
                ..reason
            }),
            (Ok(None), Some((written, span))) => {
                let message = format!(
                    "the schema {} is not on disk, so it was not applied",
                    wording::string(written)
                );
                let finding =
                    Finding::new(Code::SchemaNotFetched, span, message).pointer("/$schema");
                outcome.add(&self.chunk, vec![finding.help("allow the download with `--fetch`, or say where it is with `--resolve PREFIX=DIR`")]);
                Bound::Nothing
            }
            (Ok(None), None) => Bound::Nothing,
        }
    }
}

/// `locate` puts a reason that has no file of its own where the schema was named.
fn bound(
    loaded: Loaded,
    outcome: &mut Outcome,
    locate: impl Fn(Diagnostic) -> Diagnostic,
) -> Bound {
    loaded.map(Bound::Schema).unwrap_or_else(|failure| {
        let place =
            |reason: Diagnostic| if reason.file.is_empty() { locate(reason) } else { reason };
        outcome.fail(&failure.0.iter().cloned().map(place).collect::<Vec<_>>());
        Bound::Unavailable
    })
}
