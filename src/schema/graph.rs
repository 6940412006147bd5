//! A schema as linked subschemas, for all that asks what a schema says rather than what it accepts.

use std::{
    ops::Index,
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use ahash::{AHashMap, AHashSet};
use referencing::{Registry, Resolved, Retrieve, Uri};
use serde_json::{Map, Value};

use super::{
    Id, Ids, Schema, SchemaFile, Subschema,
    applicable::Outline,
    compile::ENTRY_URI,
    link::{Linker, address_of},
    spelling,
};
use crate::{
    document::{Place, Types, pointer},
    extension::KEYWORD,
    paths,
};

/// All the subschemas of one schema, linked by their references.
pub struct Graph {
    pub root: Id,
    subschemas: Vec<Subschema>,
    pub(super) outlines: Vec<OnceLock<Outline>>,
    /// By the address of each subschema's value.
    ids: AHashMap<usize, Id>,
    /// The URIs that have been resolved. Errors name the same few again and again.
    by_uri: RwLock<AHashMap<String, Option<Id>>>,
    /// The pointers that are not those of the validator, since a pattern in them was respelled.
    written_pointers: AHashMap<Id, String>,
    files: Vec<Arc<SchemaFile>>,
    /// The validator was built from the same files, so this is absent only in theory.
    registry: Option<Registry<'static>>,
}

impl Index<Id> for Graph {
    type Output = Subschema;

    fn index(&self, id: Id) -> &Subschema {
        &self.subschemas[id.0]
    }
}

impl Graph {
    pub(super) fn new(schema: &Schema) -> Self {
        let registry = Registry::new()
            .draft(schema.draft.for_validator())
            .retriever(AlreadyLoaded)
            .retrieve_known_draft_meta_schemas(false)
            .extend(schema.files.iter().map(|file| (&file.uri, file.value.clone())))
            .and_then(|builder| builder.prepare())
            .ok();
        let mut linker = Linker::default();
        // Subschemas are large, so growing the list would take much of the time.
        linker
            .subschemas
            .reserve(schema.files.iter().map(|file| most_schemas_in(&file.value)).sum());
        let root = match lookup(registry.as_ref(), &schema.uri) {
            Some(start) => linker.link(start),
            None => {
                linker.subschemas.push(Subschema::default());
                Id(0)
            }
        };
        let Linker { subschemas, ids, .. } = linker;
        let outlines = subschemas.iter().map(|_| OnceLock::new()).collect();
        let mut graph = Self {
            root,
            subschemas,
            outlines,
            ids,
            by_uri: RwLock::default(),
            written_pointers: AHashMap::new(),
            files: schema.files.clone(),
            registry,
        };
        for (index, file) in schema.files.iter().enumerate() {
            graph.note_origins(index, &file.value, &mut String::new());
        }
        graph
    }

    fn note_origins(&mut self, file: usize, value: &Value, at: &mut String) {
        if let Some(id) = self.ids.get(&address_of(value)) {
            self.subschemas[id.0].origin = Some((file, at.clone()));
            self.written_pointers.extend(spelling::written_pointer(at).map(|at| (*id, at)));
        }
        let length = at.len();
        let may_hold_schemas =
            |value: &Value| !matches!(value, Value::String(_) | Value::Number(_));
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            if may_hold_schemas(item) {
                pointer::push(at, &index.to_string());
                self.note_origins(file, item, at);
                at.truncate(length);
            }
        }
        for (key, child) in value.as_object().into_iter().flatten() {
            if may_hold_schemas(child) {
                pointer::push(at, key);
                self.note_origins(file, child, at);
                at.truncate(length);
            }
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.subschemas.len()).map(Id)
    }

    pub(super) fn registry(&self) -> Option<&Registry<'static>> {
        self.registry.as_ref()
    }

    pub(super) fn uri_of(&self, id: Id) -> Option<String> {
        let (file, at) = self[id].origin.as_ref()?;
        Some(format!(
            "{}#{}",
            self.files[*file].uri,
            percent_encoding::utf8_percent_encode(at, paths::URI_ESCAPED)
        ))
    }

    /// For each subschema, whether it is a goal or leads to one.
    pub fn leading_to(&self, is_goal: impl Fn(Id) -> bool) -> Vec<bool> {
        let mut parents = vec![Vec::new(); self.subschemas.len()];
        self.ids().for_each(|id| self[id].children().for_each(|child| parents[child.0].push(id)));
        let (mut leads, mut next) =
            (vec![false; parents.len()], self.ids().filter(|&id| is_goal(id)).collect::<Vec<_>>());
        while let Some(id) = next.pop() {
            leads[id.0] = true;
            next.append(&mut parents[id.0]);
        }
        leads
    }

    /// The schemas of a member, in an object that meets all of `parts`.
    pub fn member_schemas(&self, parts: &[Id], key: &str) -> Ids {
        let mut schemas = Ids::new();
        for part in parts.iter().map(|&id| &self[id]) {
            let known = schemas.len();
            part.declarations(key).for_each(|id| schemas.push(id));
            if let Some(other) = part.additional_properties.filter(|_| schemas.len() == known) {
                schemas.push(other);
            }
        }
        if schemas.is_empty() {
            schemas.extend(parts.iter().filter_map(|&id| self[id].unevaluated_properties));
        }
        schemas
    }

    /// The schemas of an item, in an array that meets all of `parts`.
    pub fn item_schemas(&self, parts: &[Id], index: usize) -> Ids {
        let own: Ids = parts
            .iter()
            .filter_map(|&id| self[id].prefix_items.get(index).copied().or(self[id].items))
            .collect();
        if own.is_empty() {
            parts.iter().filter_map(|&id| self[id].unevaluated_items).collect()
        } else {
            own
        }
    }

    /// The subschema at an absolute URI with a fragment.
    pub fn at(&self, uri: &str) -> Option<Id> {
        if let Some(&id) = self.by_uri.read().unwrap_or_else(PoisonError::into_inner).get(uri) {
            return id;
        }
        let found = lookup(self.registry.as_ref(), uri);
        let id = found.and_then(|found| self.ids.get(&address_of(found.contents())).copied());
        self.by_uri.write().unwrap_or_else(PoisonError::into_inner).insert(uri.to_owned(), id);
        id
    }

    /// Where a subschema was written, or what stands at `way` below it.
    pub fn place(&self, id: Id, way: &[&str]) -> Option<Place> {
        let (file, at) = self[id].origin.as_ref()?;
        self.files[*file]
            .place(&way.iter().fold(at.clone(), |at, segment| pointer::join(&at, segment)))
    }

    pub fn file_of(&self, id: Id) -> Option<&SchemaFile> {
        Some(&self.files[self[id].origin.as_ref()?.0])
    }

    /// A subschema's pointer in its file. Absent inside a meta-schema.
    pub fn pointer(&self, id: Id) -> Option<&str> {
        Some(self.written_pointers.get(&id).unwrap_or(&self[id].origin.as_ref()?.1))
    }

    /// The last part of a subschema's pointer, or else its file's name.
    pub fn short_name(&self, id: Id) -> String {
        let Some((file, at)) = &self[id].origin else { return "meta".to_owned() };
        let at = self.written_pointers.get(&id).unwrap_or(at);
        let file = self.files[*file].uri.rsplit('/').next().and_then(|name| name.split('.').next());
        pointer::segments(at).next_back().map_or(file.unwrap_or_default().to_owned(), String::from)
    }

    /// The subschemas that have exactly these keywords.
    pub(super) fn written_as(&self, keywords: &Map<String, Value>) -> Vec<Id> {
        let written = |id: Id| {
            self[id]
                .origin
                .as_ref()
                .and_then(|(file, at)| self.files[*file].value.pointer(at)?.as_object())
        };
        self.ids()
            .filter(|&id| {
                self[id].keywords.get(KEYWORD) == keywords.get(KEYWORD)
                    && written(id) == Some(keywords)
            })
            .collect()
    }

    /// Whether a dynamic reference may lead elsewhere than it does at first sight.
    pub fn has_dynamic_scope(&self) -> bool {
        let own = || self.subschemas.iter().filter(|part| part.origin.is_some());
        let anchors = self.subschemas.iter().flat_map(|part| {
            ["$dynamicAnchor", "$recursiveAnchor"].map(|keyword| part.keywords.get(keyword))
        });
        let anchors: Vec<&Value> = anchors.flatten().collect();
        own().any(|part| part.dynamic_reference.is_some())
            && (1..anchors.len()).any(|n| anchors[..n].contains(&anchors[n]))
    }

    /// What people call a subschema: its title, or the name of the definition that it refers to.
    pub fn name_of(&self, id: Id) -> Option<String> {
        let named = self.reach([id], |schema| schema.reference.into_iter());
        let title = named.iter().find_map(|&id| self[id].text("title")).map(str::to_owned);
        title.or_else(|| named.iter().find_map(|&id| self.definition_name(id)))
    }

    /// `enum` or `const`, whichever a subschema has written.
    pub fn values_keyword(&self, id: Id) -> &'static str {
        let written =
            self[id].origin.as_ref().and_then(|(file, at)| self.files[*file].value.pointer(at));
        if written.is_some_and(|keywords| keywords.get("enum").is_some()) {
            "enum"
        } else {
            "const"
        }
    }

    /// The definitions at the top of the first file, by their pointers.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, Id)> {
        let own = self.ids().filter_map(|id| {
            Some((self[id].origin.as_ref().filter(|(file, _)| *file == 0)?.1.as_str(), id))
        });
        own.filter(|&(at, id)| {
            pointer::segments(at).count() == 2 && self.definition_name(id).is_some()
        })
    }

    /// The name under which a subschema is defined, if it is a definition.
    fn definition_name(&self, id: Id) -> Option<String> {
        let mut segments = pointer::segments(&self[id].origin.as_ref()?.1).rev();
        let name = segments.next()?;
        matches!(segments.next()?.as_ref(), "$defs" | "definitions").then(|| name.into_owned())
    }

    /// The `if` that decides whether a subschema applies, and whether it must hold for that.
    pub fn condition_of(&self, id: Id) -> Option<(Id, bool)> {
        let (file, at) = self[id].origin.as_ref()?;
        at.rmatch_indices('/').find_map(|(slash, _)| {
            let keyword =
                at[slash + 1..].split('/').next().filter(|k| ["then", "else"].contains(k))?;
            let owner =
                self.ids.get(&address_of(self.files[*file].value.pointer(&at[..slash])?))?;
            Some((self[*owner].condition?, keyword == "then"))
        })
    }

    /// A subschema, and all that the same value must always meet with it.
    pub fn conjunction(&self, id: Id) -> Vec<Id> {
        self.conjunction_of(&[id])
    }

    pub fn conjunction_of(&self, ids: &[Id]) -> Vec<Id> {
        self.reach(ids.iter().copied(), Subschema::conjuncts)
    }

    /// The types that a subschema leaves, with its unions counted in.
    pub fn possible_types(&self, id: Id, open: &mut AHashSet<Id>) -> Types {
        let part = &self[id];
        if part.conjuncts().chain(part.cases()).next().is_none() || !open.insert(id) {
            return part.possible_types();
        }
        let mut types = part
            .conjuncts()
            .fold(part.possible_types(), |types, other| types & self.possible_types(other, open));
        for branches in
            [&part.any_of, &part.one_of].into_iter().filter(|branches| !branches.is_empty())
        {
            types =
                types & branches.iter().map(|&branch| self.possible_types(branch, open)).collect();
        }
        types
    }

    /// Subschemas, and all that the same value may have to meet with them.
    pub fn in_place(&self, ids: impl IntoIterator<Item = Id>) -> Vec<Id> {
        self.reach(ids, |schema| schema.conjuncts().chain(schema.cases()))
    }

    /// All that `next` leads to, nearest first, each once.
    pub fn reach<'g, Next: Iterator<Item = Id>>(
        &'g self,
        start: impl IntoIterator<Item = Id>,
        next: impl Fn(&'g Subschema) -> Next,
    ) -> Vec<Id> {
        let mut seen = AHashSet::new();
        let mut reached: Vec<Id> = start.into_iter().filter(|id| seen.insert(*id)).collect();
        let mut done = 0;
        while let Some(&id) = reached.get(done) {
            reached.extend(next(&self[id]).filter(|id| seen.insert(*id)));
            done += 1;
        }
        reached
    }

    /// The first of an annotation in a subschema's conjunction.
    pub fn annotation(&self, id: Id, keyword: &str) -> Option<&Value> {
        self.conjunction(id).into_iter().find_map(|id| self[id].keywords.get(keyword))
    }
}

fn most_schemas_in(value: &Value) -> usize {
    match value {
        Value::Object(members) => 1 + members.values().map(most_schemas_in).sum::<usize>(),
        Value::Array(items) => items.iter().map(most_schemas_in).sum(),
        Value::Bool(_) => 1,
        _ => 0,
    }
}

fn lookup<'r>(registry: Option<&'r Registry<'static>>, uri: &str) -> Option<Resolved<'r>> {
    registry?.resolver(referencing::uri::from_str(ENTRY_URI).ok()?).lookup(uri).ok()
}

/// Every file that validation needs is loaded, so what is still asked for is never reached.
struct AlreadyLoaded;

impl Retrieve for AlreadyLoaded {
    fn retrieve(&self, _: &Uri<String>) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Value::Bool(true))
    }
}
