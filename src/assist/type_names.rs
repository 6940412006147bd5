//! The names of types in a model file: which there are, and where each is defined.

use std::{ops::Range, sync::Arc};

use super::cursor::{Cursor, Question};
use crate::{
    document::{Format, Node, Place, Source},
    model, paths,
};

const EXTENDS: &str = "/definitions/model/properties/extends";
/// The parts of the models' own schema that stand for a type.
const TYPED: &[&str] =
    &["/definitions/field", "/definitions/options/properties/type", EXTENDS, "/properties/root"];

/// Whether a type is written at the cursor.
pub fn is_type(cursor: &Cursor<'_>) -> bool {
    let Some(schema) = cursor.schema().filter(|_| cursor.is_in_model && !cursor.is_key()) else {
        return false;
    };
    let graph = schema.graph();
    let is_typed = |depth: usize, pointers: &[&str]| {
        let parts = graph.in_place(cursor.follow(schema, depth).1);
        parts.into_iter().filter_map(|id| graph.pointer(id)).any(|at| pointers.contains(&at))
    };
    let depth = cursor.steps.len();
    // `extends` takes a list of them too.
    is_typed(depth, TYPED)
        || (depth > 0 && cursor.key().is_none() && is_typed(depth - 1, &[EXTENDS]))
}

/// The file's own names, then those of its imports, then the built-in ones.
pub fn all(question: Question<'_>, cursor: &Cursor<'_>) -> Vec<String> {
    let root = cursor.document.root();
    let mut names: Vec<String> = definitions(root).map(|key| key.text().to_owned()).collect();
    for import in root.get("imports").into_iter().flat_map(Node::members) {
        let Some(source) = imported(question, import.value.text()) else { continue };
        names.extend(
            definitions(source.root()).map(|key| format!("{}.{}", import.name(), key.text())),
        );
    }
    names.extend(model::built_in::names().map(str::to_owned));
    names
}

pub fn definition(question: Question<'_>, cursor: &Cursor<'_>, name: &str) -> Option<Place> {
    let (source, name) = match name.split_once('.') {
        Some((alias, name)) => {
            (imported(question, cursor.document.root().get("imports")?.get(alias)?.text())?, name)
        }
        None => (Source::of(&question.input.name(), cursor.document), name),
    };
    let span = definitions(source.root()).find(|key| key.text() == name)?.span();
    Some(Place { source, span })
}

/// The name around an offset, with its alias.
pub fn word_at(text: &str, offset: usize) -> Range<usize> {
    let is_part = |character: char| character.is_alphanumeric() || "_.".contains(character);
    text[..offset].trim_end_matches(is_part).len()
        ..text.len() - text[offset..].trim_start_matches(is_part).len()
}

fn definitions(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let groups = ["models", "types"].into_iter().filter_map(move |group| root.get(group));
    groups.flat_map(Node::members).map(|member| member.key)
}

fn imported(question: Question<'_>, written: &str) -> Option<Arc<Source>> {
    let path = paths::absolute(&question.input.folder().join(written));
    let bytes = question.workspace.options.disk.read(&path).ok()?;
    Source::parse(&paths::shown(&path), &bytes, Format::of(&path)).ok()
}
