//! What may be written at the cursor.

use std::ops::Range;

use ahash::AHashSet;
use serde_json::Value;

use super::{
    cursor::{Cursor, Question},
    hover, ids,
    probe::{self, Found},
    type_names,
};
use crate::{
    analysis::Chunk,
    diagnostic::Span,
    document::{Document, Format, Types},
    edit::spelling,
    schema::{Graph, Id, Schema},
};

/// One thing that may be written.
pub struct Completion {
    pub kind: CompletionKind,
    /// The key or value without its quotes.
    pub label: String,
    /// What is replaced.
    pub range: Range<usize>,
    /// The key or value as the format spells it.
    pub text: String,
    /// What must follow it, and is not there yet.
    pub suffix: &'static str,
    pub detail: Option<String>,
    pub documentation: Option<String>,
    pub is_deprecated: bool,
    /// Whether it is a required key or a default, which come first.
    pub is_preferred: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Key,
    Value,
    Id,
    Type,
}

pub fn complete(question: Question<'_>) -> Vec<Completion> {
    let all = question.read(|chunk, offset| {
        let mut all = Vec::new();
        for found in probe::typed(chunk, offset) {
            let Some(cursor) = Cursor::new(question, chunk, &found) else { continue };
            Completer { question, chunk, found: &found, cursor: &cursor, all: &mut all }
                .run(offset);
        }
        Some(all)
    });
    let (mut all, mut seen) = (all.unwrap_or_default(), AHashSet::new());
    all.retain(|completion| seen.insert(completion.text.clone()));
    all.sort_by_key(|completion| (completion.is_deprecated, !completion.is_preferred));
    all
}

struct Completer<'a> {
    question: Question<'a>,
    chunk: &'a Chunk<'a>,
    found: &'a Found,
    cursor: &'a Cursor<'a>,
    all: &'a mut Vec<Completion>,
}

impl Completer<'_> {
    fn run(&mut self, offset: usize) {
        match self.cursor.schema() {
            Some(schema) if self.cursor.is_key() => self.keys(schema),
            Some(schema) => self.values(schema),
            None => {}
        }
        if !self.cursor.is_key() {
            self.ids();
            self.type_names(offset);
        }
    }

    /// What has been typed so far.
    fn typed(&self) -> &str {
        &self.chunk.text[self.found.range.clone()]
    }

    fn add(&mut self, kind: CompletionKind, label: &str, text: String) -> &mut Completion {
        self.all.push_mut(Completion {
            kind,
            label: label.to_owned(),
            range: self.found.range.clone(),
            text,
            suffix: if kind == CompletionKind::Key {
                self.found.after_key
            } else {
                self.found.after_value
            },
            detail: None,
            documentation: None,
            is_deprecated: false,
            is_preferred: false,
        })
    }

    fn keys(&mut self, schema: &Schema) {
        let (graph, cursor) = (schema.graph(), self.cursor);
        let (object, ids) = cursor.follow(schema, cursor.steps.len() - 1);
        let parts = cursor.meant(schema, &ids, object);
        // The header of a TOML table may name what is there already.
        let may_repeat = self.chunk.format == Format::Toml && self.found.after_key.is_empty();
        let mut known: AHashSet<&str> =
            object.members().map(|member| member.name()).filter(|_| !may_repeat).collect();
        let required: AHashSet<&str> =
            parts.iter().flat_map(|&id| &graph[id].required).map(String::as_str).collect();
        let names = graph.in_place(parts.iter().filter_map(|&id| graph[id].property_names));
        let listed = names
            .iter()
            .flat_map(|&id| graph[id].values.iter().flatten())
            .filter_map(Value::as_str);
        for name in parts.iter().flat_map(|&id| graph[id].named_keys()).chain(listed) {
            let declared: Vec<Id> =
                parts.iter().flat_map(|&id| graph[id].declarations(name)).collect();
            let is_forbidden = !declared.is_empty()
                && declared.iter().all(|&id| graph[id].types.names().next().is_none());
            if !known.insert(name) || is_forbidden {
                continue;
            }
            let text = match self.chunk.table {
                Some(table) => table.cell(name, self.typed()),
                None => spelling::key(name, self.typed(), self.chunk.format),
            };
            let own = graph.conjunction_of(&declared);
            let completion = self.add(CompletionKind::Key, name, text);
            completion.is_preferred = required.contains(name);
            completion.is_deprecated = own.iter().any(|&id| graph[id].is_deprecated());
            completion.detail = hover::type_of(graph, &declared);
            completion.documentation = hover::description(graph, &own);
        }
    }

    fn values(&mut self, schema: &Schema) {
        let (graph, cursor) = (schema.graph(), self.cursor);
        let (node, ids) = cursor.follow_all(schema);
        for part in cursor.meant(schema, &ids, node) {
            let default = graph[part].keywords.get("default");
            let types = graph[part].types;
            let literals = [
                (Types::BOOLEAN, true.into()),
                (Types::BOOLEAN, false.into()),
                (Types::NULL, Value::Null),
            ];
            let literals: Vec<Value> = literals
                .into_iter()
                .filter(|(own, _)| {
                    types != Types::ALL && types.meets(*own) && graph[part].values.is_none()
                })
                .map(|(_, literal)| literal)
                .collect();
            for value in
                default.into_iter().chain(graph[part].values.iter().flatten()).chain(&literals)
            {
                if !ids.iter().any(|&id| is_listed(graph, id, value)) {
                    continue;
                }
                if let Some(completion) = self.add_value(CompletionKind::Value, value) {
                    completion.is_preferred = default == Some(value);
                    completion.detail = completion.is_preferred.then(|| "the default".to_owned());
                    completion.is_deprecated = graph[part].is_deprecated();
                    completion.documentation = hover::description(graph, &[part]);
                }
            }
        }
    }

    fn ids(&mut self) {
        for (id, file) in ids::offered(self.question, self.cursor) {
            if let Some(completion) = self.add_value(CompletionKind::Id, &id) {
                completion.detail = Some(file);
            }
        }
    }

    /// A name may be one part of a type, as in `list<Order>`.
    fn type_names(&mut self, offset: usize) {
        if !type_names::is_type(self.cursor) {
            return;
        }
        let is_in_text = self.typed().starts_with(['"', '\'']) || self.chunk.format == Format::Yaml;
        for name in type_names::all(self.question, self.cursor) {
            if is_in_text && offset > self.found.range.start {
                let word = type_names::word_at(self.chunk.text, offset);
                let completion = self.add(CompletionKind::Type, &name, name.clone());
                (completion.range, completion.suffix) = (word, "");
            } else {
                self.add_value(CompletionKind::Type, &name.into());
            }
        }
    }

    /// Absent if the format cannot hold the value here.
    fn add_value(&mut self, kind: CompletionKind, value: &Value) -> Option<&mut Completion> {
        let label = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let format = self.chunk.format;
        let text = match (self.chunk.table, value) {
            (Some(_), Value::Null | Value::Array(_) | Value::Object(_)) => return None,
            (Some(table), _) => table.cell(&label, self.typed()),
            (None, Value::Object(_)) if format == Format::Toml => return None,
            (None, Value::Array(_) | Value::Object(_)) => label.clone(),
            (None, _) => {
                let document = Document::of_value(value, "", Span::default());
                spelling::scalar(document.root(), self.typed(), format, true)?
            }
        };
        Some(self.add(kind, &label, text))
    }
}

/// Whether every `enum` that a subschema implies has the value.
fn is_listed(graph: &Graph, id: Id, value: &Value) -> bool {
    let mut lists =
        graph.conjunction(id).into_iter().filter_map(|part| graph[part].values.as_ref());
    // One long list need not be searched for each of its own values.
    lists.all(|list| {
        list.as_ptr_range().contains(&std::ptr::from_ref(value)) || list.contains(value)
    })
}
