//! Which schema a document has: that of `--schema`, of the last matching entry, or its own.

use std::sync::Arc;

use super::{Outcome, Piece, Workspace};
use crate::{
    canonical::Rulebook,
    check::Loaded,
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::{Document, Node},
    schema::Address,
};

#[derive(Clone)]
pub enum Bound {
    Schema(Arc<Rulebook>),
    /// Nothing names a schema.
    Nothing,
    /// A schema is named but cannot be had, which has been reported.
    Unavailable,
}

/// The schemas of the documents in one piece.
pub struct Binding<'a> {
    piece: Piece<'a>,
    /// What the user set for the whole file.
    assigned: Bound,
    /// The latest `$schema` that a document had, since records mostly share one.
    latest: Option<(String, Bound)>,
}

impl Workspace {
    pub fn bind<'a>(&self, piece: Piece<'a>, outcome: &mut Outcome) -> Binding<'a> {
        let project = &piece.input.project;
        let from_entry = || {
            let mut entries = project.config.entries_for(&piece.input.absolute);
            entries.rfind(|entry| entry.schema.is_some())?.schema.as_ref()
        };
        let assigned = if let Some(address) = &self.options.schema {
            bound(project.schemas.get(address), outcome, |reason| reason)
        } else if let Some((address, place)) = from_entry() {
            bound(project.schemas.get(address), outcome, |reason| {
                place.source.locator().relocate(reason, place.span)
            })
        } else {
            Bound::Nothing
        };
        Binding { piece, assigned, latest: None }
    }
}

impl Binding<'_> {
    pub fn schema_of(&mut self, document: &Document<'_>, outcome: &mut Outcome) -> &Bound {
        let (Bound::Nothing, Some(own)) = (&self.assigned, self.own_key(document)) else {
            return &self.assigned;
        };
        let latest = match self.latest.take() {
            Some(latest) if latest.0 == own.text() => latest,
            _ => (own.text().to_owned(), self.load(own.text(), own.span(), outcome)),
        };
        &self.latest.insert(latest).1
    }

    fn own_key<'d>(&self, document: &'d Document<'_>) -> Option<Node<'d>> {
        let is_wanted = matches!(self.assigned, Bound::Nothing);
        is_wanted
            .then(|| document.root().get("$schema"))?
            .filter(|own| own.as_str().is_some_and(|text| !text.is_empty()))
    }

    fn load(&self, written: &str, span: Span, outcome: &mut Outcome) -> Bound {
        let (address, schemas) = (self.piece.address(written), &self.piece.input.project.schemas);
        if !schemas.settings.has_locally(&address) {
            let message = format!(
                "the schema {} is not on disk, so it was not applied",
                wording::string(written)
            );
            let finding = Finding::new(Code::SchemaNotFetched, span, message).pointer("/$schema");
            outcome.add(
                &self.piece,
                vec![finding.help("say where it is with `--resolve PREFIX=DIR`")],
            );
            return Bound::Nothing;
        }
        bound(schemas.get_for_document(&address), outcome, |reason| {
            self.piece.locator().relocate(reason, span)
        })
    }
}

impl Piece<'_> {
    /// What a document in this piece means by a path or URL.
    pub fn address(&self, written: &str) -> Address {
        Address::parse(written, self.input.absolute.parent().unwrap_or(&self.input.absolute))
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
