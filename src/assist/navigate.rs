//! Where a key, a reference or a name leads, and what leads to an id.

use std::sync::Arc;

use super::{
    cursor::{Cursor, Question},
    ids, probe, type_names,
};
use crate::{
    diagnostic::{Diagnostic, Position, Span},
    document::{
        Place, Source,
        pointer::{self, Paths},
    },
    schema::{Address, Graph, Id},
};

/// A range of some file.
#[derive(PartialEq)]
pub struct Target {
    /// As a diagnostic names it.
    pub file: Arc<str>,
    pub start: Position,
    pub end: Position,
}

impl From<Diagnostic> for Target {
    fn from(place: Diagnostic) -> Self {
        Self { start: place.start(), end: place.end(), file: place.file }
    }
}

impl From<Place> for Target {
    /// A member is marked at its key.
    fn from(Place { source, span }: Place) -> Self {
        let mut members = source.root().descendants().flat_map(|node| node.members());
        let span = members
            .find(|member| member.value.span() == span)
            .map_or(span, |member| member.key.span());
        let mark = source.locator().mark(span);
        Self { file: source.name.as_str().into(), start: mark.start, end: mark.end }
    }
}

pub fn definition(question: Question<'_>) -> Vec<Target> {
    let targets = question.read(|chunk, offset| {
        let found = probe::written(chunk, offset)?;
        let cursor = Cursor::new(question, chunk, &found)?;
        let records = ids::targets(question, &cursor);
        if !records.is_empty() {
            return Some(records.into_iter().map(Target::from).collect());
        }
        let place = if type_names::is_type(&cursor) {
            type_names::definition(
                question,
                &cursor,
                &chunk.text[type_names::word_at(chunk.text, offset)],
            )
        } else {
            referred(question, &cursor).or_else(|| declaration(&cursor))
        };
        Some(vec![place?.into()])
    });
    targets.unwrap_or_default()
}

/// What refers to the id at the cursor.
pub fn references(question: Question<'_>, includes_id: bool) -> Vec<Target> {
    let places = question.read(|chunk, offset| {
        let found = probe::written(chunk, offset)?;
        Some(ids::uses(question, &Cursor::new(question, chunk, &found)?, includes_id))
    });
    places.into_iter().flatten().map(Target::from).collect()
}

/// Where the schema declares the key or item at the cursor.
fn declaration(cursor: &Cursor<'_>) -> Option<Place> {
    let schema = cursor.schema()?;
    let (_, ids) = cursor.follow_all(schema);
    ids.iter().find_map(|&id| schema.graph().place(id, &[]))
}

/// Where the `$ref` or `$schema` at the cursor leads.
fn referred(question: Question<'_>, cursor: &Cursor<'_>) -> Option<Place> {
    let (key, written) = (cursor.key()?.text(), cursor.value().as_str()?);
    let input = question.input;
    let own = Address::of_file(&input.absolute);
    let place_in = |address: &Address, pick: &dyn Fn(&Graph) -> Option<Id>| {
        let lookup = input.settings.schemas.get_for_document(address, &mut Vec::new())?;
        let graph = lookup.schema.as_ref().ok()?.schema.graph();
        graph.place(pick(graph)?, &[])
    };
    let root = |graph: &Graph| Some(graph.root);
    match key {
        "$schema" => place_in(&Address::parse(written, input.folder()), &root),
        "ref" if cursor.is_in_model => place_in(&own.joined(written)?, &root),
        "$ref" => {
            // The loaded schema knows what `$id` and anchors make of it, but has no unused parts.
            let here = Paths::new(cursor.document.root()).pointer_to(cursor.value());
            let linked = |graph: &Graph| {
                let is_own = |id: Id| graph.file_of(id).is_some_and(|file| file.uri == own.uri);
                let is_here =
                    |&id: &Id| graph.pointer(id) == here.strip_suffix("/$ref") && is_own(id);
                graph[graph.ids().find(is_here)?].reference
            };
            place_in(&own, &linked)
                .or_else(|| {
                    Some(Place {
                        span: local(cursor, written)?,
                        source: Source::of(&input.name(), cursor.document),
                    })
                })
                .or_else(|| place_in(&own.joined(written)?, &root))
        }
        _ => None,
    }
}

/// What a pointer leads to in the text itself, which works while the schema is broken.
fn local(cursor: &Cursor<'_>, written: &str) -> Option<Span> {
    let at = percent_encoding::percent_decode_str(written.strip_prefix('#')?).decode_utf8().ok()?;
    let (root, paths) = (cursor.document.root(), Paths::new(cursor.document.root()));
    let target =
        pointer::segments(&at).try_fold(root, |node, segment| paths.child(node, &segment))?;
    at.starts_with('/').then(|| target.span())
}
