//! What a schema says at each place, gathered once from all the subschemas that hold there.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use ahash::AHashMap;
use serde_json::Value;

use super::options::{Conflict, MergedOptions};
use crate::{
    document::Types,
    extension::Options,
    schema::{Case, Graph, Id, Ids, Schema},
    values::Separator,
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
    pub conflicts: Vec<Conflict>,
    pub separator: Option<Separator>,
    pub is_set: bool,
    /// What holds only for some values.
    pub cases: Vec<Case>,
    pub tags: Vec<UnionTag>,
    /// The declared keys in their order, each with its schemas.
    pub members: Vec<(String, Ids)>,
    /// Old keys, each with the key that it stands for.
    pub aliases: Vec<(String, String)>,
}

/// A key that some branches of a union require to be one of a few strings.
pub struct UnionTag {
    pub case: Case,
    pub key: String,
    /// The strings of all branches.
    pub names: Vec<String>,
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
            let own = MergedOptions::new(graph, &graph.conjunction(id), self.ignores_formats);
            let old_keys = own.options.aliases.into_iter().filter(is_free);
            aliases.extend(old_keys.map(|old| (old, key.clone())));
        }
        let cases: Vec<Case> = parts.iter().flat_map(|&id| graph.cases_of(id)).collect();
        let MergedOptions { options, conflicts, separator } =
            MergedOptions::new(graph, &parts, self.ignores_formats);
        MergedSchema {
            types: schemas().fold(Types::ALL, |types, part| types & part.possible_types()),
            options,
            conflicts,
            separator,
            is_set: schemas()
                .any(|part| part.keywords.get("uniqueItems") == Some(&Value::Bool(true))),
            tags: cases.iter().flat_map(|&case| tags_of(graph, case)).collect(),
            cases,
            aliases,
            members: schemas()
                .flat_map(|part| part.properties.keys())
                .map(|key| (key.clone(), graph.member_schemas(&parts, key)))
                .collect(),
            parts,
        }
    }
}

fn tags_of(graph: &Graph, case: Case) -> Vec<UnionTag> {
    let mut tags: Vec<UnionTag> = Vec::new();
    if !case.is_union() {
        return tags;
    }
    let parts = graph.in_place(graph.branches(case));
    let names = |id: Id| listed_strings(graph, &[id]).into_iter().map(str::to_owned);
    for key in parts.iter().flat_map(|&part| &graph[part].required) {
        if tags.iter().all(|tag| tag.key != *key) {
            let declarations = parts.iter().filter_map(|&part| graph[part].properties.get(key));
            let names = declarations.flat_map(|&id| names(id)).collect();
            tags.push(UnionTag { case, key: key.clone(), names });
        }
    }
    tags.retain(|tag| !tag.names.is_empty());
    tags
}

/// The strings that some subschemas, or any of their branches, list as their values.
pub fn listed_strings<'g>(graph: &'g Graph, ids: &[Id]) -> Vec<&'g str> {
    let parts = graph.in_place(ids.iter().copied());
    let lists = parts.into_iter().filter_map(|id| graph[id].values.as_ref());
    lists.flatten().filter_map(Value::as_str).collect()
}
