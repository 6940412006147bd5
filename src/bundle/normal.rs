//! A subschema and all that it refers to, as one document of draft 2020-12.

use ahash::AHashSet;
use indexmap::IndexMap;
use serde_json::{Map, Value};

use crate::{
    document::{Types, definitions},
    schema::{Draft, Graph, Id},
};

pub fn document(graph: &Graph, root: Id) -> Value {
    let mut writer = Writer { graph, root, named: IndexMap::new(), names: AHashSet::new() };
    let mut document = Map::from_iter([("$schema".to_owned(), Draft::V2020.uri().into())]);
    match writer.schema(root) {
        Value::Object(keywords) => document.extend(keywords),
        _ => _ = document.insert("not".to_owned(), Map::new().into()),
    }
    let mut definitions = Map::new();
    while let Some((&id, name)) = writer.named.get_index(definitions.len()) {
        definitions.insert(name.clone(), writer.schema(id));
    }
    definitions.sort_keys();
    if !definitions.is_empty() {
        document.insert("$defs".to_owned(), definitions.into());
    }
    document.into()
}

/// Writes the subschemas of a graph as one document, and names those that go under `$defs`.
struct Writer<'a> {
    graph: &'a Graph,
    root: Id,
    named: IndexMap<Id, String>,
    names: AHashSet<String>,
}

impl Writer<'_> {
    fn reference(&mut self, target: Id) -> String {
        if target == self.root {
            return "#".to_owned();
        }
        let name = self.named.entry(target).or_insert_with(|| {
            definitions::claim_key(&self.graph.short_name(target), &mut self.names)
        });
        definitions::reference(name)
    }

    fn schema(&mut self, id: Id) -> Value {
        let (part, mut out) = (&self.graph[id], Map::new());
        if part.types == Types::NONE {
            return false.into();
        }
        let mut set = |keyword: &str, value: Option<Value>| {
            out.extend(value.map(|value| (keyword.to_owned(), value)))
        };
        let some_list = |items: Vec<Value>| (!items.is_empty()).then_some(Value::Array(items));
        let some_map =
            |members: Map<String, Value>| (!members.is_empty()).then_some(Value::Object(members));

        for leading in ["title", "description"] {
            set(leading, part.keywords.get(leading).cloned());
        }
        // A meta-schema is known to every validator, so its address is enough.
        let mut targets = part.reference.into_iter().chain(part.dynamic_reference);
        let meta = part
            .written_reference
            .clone()
            .filter(|_| part.reference.is_some_and(|id| self.graph.pointer(id).is_none()));
        set(
            "$ref",
            targets.next().map(|target| meta.unwrap_or_else(|| self.reference(target)).into()),
        );
        let mut names: Vec<Value> =
            part.types.names().filter(|_| part.types != Types::ALL).map(Value::from).collect();
        set("type", if names.len() == 1 { names.pop() } else { some_list(names) });
        match part.values.as_deref() {
            Some([only]) => set("const", Some(only.clone())),
            values => set("enum", values.map(Value::from)),
        }
        set(
            "properties",
            some_map(
                part.properties.iter().map(|(key, &id)| (key.clone(), self.schema(id))).collect(),
            ),
        );
        set("required", some_list(part.required.iter().map(|key| key.as_str().into()).collect()));
        set(
            "patternProperties",
            some_map(
                part.pattern_properties
                    .iter()
                    .map(|(p, id)| (p.source.clone(), self.schema(*id)))
                    .collect(),
            ),
        );
        set(
            "dependentRequired",
            some_map(
                part.dependent_required
                    .iter()
                    .map(|(key, keys)| (key.clone(), keys.clone().into()))
                    .collect(),
            ),
        );
        set(
            "dependentSchemas",
            some_map(
                part.dependent_schemas
                    .iter()
                    .map(|(key, id)| (key.clone(), self.schema(*id)))
                    .collect(),
            ),
        );
        for (keyword, ids) in part.lists() {
            let mut schemas: Vec<Value> = ids.iter().map(|&id| self.schema(id)).collect();
            if keyword == "allOf" {
                schemas.extend(
                    targets
                        .next()
                        .map(|target| serde_json::json!({"$ref": self.reference(target)})),
                );
            }
            set(keyword, some_list(schemas));
        }
        for (keyword, id) in part.singles() {
            set(keyword, id.map(|id| self.schema(id)));
        }
        for (keyword, value) in
            part.keywords.iter().filter(|(keyword, _)| !keyword.starts_with('$'))
        {
            set(keyword, Some(value.clone()));
        }
        out.into()
    }
}
