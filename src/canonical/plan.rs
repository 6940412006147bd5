//! What a schema says at each place, gathered once from all the subschemas that hold there.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use ahash::AHashMap;
use serde_json::{Map, Value};

use crate::{
    document::Types,
    extension::{KEYWORD, Options},
    schema::{Case, Graph, Id, Ids, Schema},
    values::ValueFormat,
};

/// The merged schemas of one schema, each made when it is first needed.
pub struct Plan {
    ignores_formats: bool,
    /// For each subschema, whether it leads to a rule that can change a valid document.
    leads_to_rules: Vec<bool>,
    single: Vec<OnceLock<Arc<MergedSchema>>>,
    joint: RwLock<AHashMap<Ids, Arc<MergedSchema>>>,
}

/// All that always holds for one value.
pub struct MergedSchema {
    pub parts: Vec<Id>,
    pub types: Types,
    pub options: Options,
    pub is_set: bool,
    /// What holds only for some values.
    pub cases: Vec<Case>,
    /// The declared keys in their order, each with its schemas.
    pub members: Vec<(String, Ids)>,
    /// Old keys, each with the key that it stands for.
    pub aliases: Vec<(String, String)>,
}

impl Plan {
    pub fn new(schema: &Schema) -> Self {
        let graph = schema.graph();
        Self {
            ignores_formats: schema.settings().ignore_formats,
            leads_to_rules: graph.leading_to(|id| graph[id].has_canonical_form()),
            single: graph.ids().map(|_| OnceLock::new()).collect(),
            joint: RwLock::default(),
        }
    }

    pub fn leads_to_rules(&self, id: Id) -> bool {
        self.leads_to_rules[id.index()]
    }

    #[inline]
    pub fn merged(&self, graph: &Graph, ids: &[Id]) -> Cow<'_, Arc<MergedSchema>> {
        let make = || Arc::new(self.gather(graph, ids));
        if let [only] = ids {
            return Cow::Borrowed(self.single[only.index()].get_or_init(make));
        }
        let known = self.joint.read().unwrap_or_else(PoisonError::into_inner).get(ids).cloned();
        let keep = || {
            self.joint
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(ids.into())
                .or_insert_with(make)
                .clone()
        };
        Cow::Owned(known.unwrap_or_else(keep))
    }

    fn gather(&self, graph: &Graph, ids: &[Id]) -> MergedSchema {
        let parts = graph.conjunction_of(ids);
        let schemas = || parts.iter().map(|&id| &graph[id]);
        let mut aliases = Vec::new();
        for (key, &id) in
            schemas().flat_map(|part| &part.properties).filter(|(_, id)| self.leads_to_rules(**id))
        {
            let is_free = |old: &String| !schemas().any(|part| part.properties.contains_key(old));
            let old_keys =
                self.options(graph, &graph.conjunction(id)).aliases.into_iter().filter(is_free);
            aliases.extend(old_keys.map(|old| (old, key.clone())));
        }
        MergedSchema {
            types: schemas().fold(Types::ALL, |types, part| types & part.possible_types()),
            options: self.options(graph, &parts),
            is_set: schemas()
                .any(|part| part.keywords.get("uniqueItems") == Some(&Value::Bool(true))),
            cases: parts.iter().flat_map(|&id| graph.cases_of(id)).collect(),
            aliases,
            members: schemas()
                .flat_map(|part| part.properties.keys())
                .map(|key| (key.clone(), graph.member_schemas(&parts, key)))
                .collect(),
            parts,
        }
    }

    /// Of an option that several parts have, the nearest counts.
    fn options(&self, graph: &Graph, parts: &[Id]) -> Options {
        let mut merged = Map::new();
        for (option, value) in
            parts.iter().filter_map(|&id| graph[id].keywords.get(KEYWORD)?.as_object()).flatten()
        {
            merged.entry(option).or_insert_with(|| value.clone());
        }
        let formats = parts
            .iter()
            .filter_map(|&id| graph[id].text("format"))
            .filter(|_| !self.ignores_formats);
        let format = formats.into_iter().find(|name| ValueFormat::named(name).is_some());
        let mut options = Options::read(&merged, format).0;
        // A format that options only imply is too weak a reason to rewrite anything.
        let is_declared = format.is_some()
            || ["format", "storedAs", "scale"].iter().any(|option| merged.contains_key(*option));
        options.value = options.value.filter(|_| is_declared);
        options
    }
}
