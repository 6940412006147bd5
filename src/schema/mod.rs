//! Loads a schema with all that it refers to, and compiles it once.

mod address;
mod applicable;
mod catalog;
mod choices;
mod collection;
mod compile;
mod file;
mod finder;
pub mod formats;
mod graph;
mod key_index;
mod keyword;
mod link;
mod openapi;
mod patterns;
mod references;
mod rule_value;
mod spelling;
mod subschema;

use std::sync::{Arc, OnceLock};

pub use address::{Address, is_named_like_a_schema};
pub use applicable::Case;
pub use catalog::{Catalog, DEFAULT_CATALOG};
pub use collection::{Collection, CollectionKind, describes_values};
pub use compile::{LoadError, Settings};
pub use file::SchemaFile;
pub use graph::Graph;
use jsonschema::{PatternCache, Validator};
pub use key_index::KeyIndex;
pub use keyword::ExtensionViolation;
pub use references::UNRESOLVED;
pub use subschema::{Id, Ids, Subschema};

pub use crate::vocabulary::Draft;
use crate::{
    diagnostic::{Code, Diagnostic},
    document::{
        Node, Tree,
        steps::{verdict_within_budget, within_budget},
    },
    expression::{Rule, Verdict},
};

/// A schema with all its files, compiled for the validator.
pub struct Schema {
    /// Where validation starts: the first file's URI, and perhaps a fragment.
    uri: String,
    files: Vec<Arc<SchemaFile>>,
    draft: Draft,
    validator: Validator<Tree>,
    /// Shared with the validators of its parts.
    patterns: PatternCache,
    settings: Settings,
    /// Shared with the rules, which ask it what a value is.
    graph: Arc<OnceLock<Graph>>,
    /// A validator for each subschema that has been asked about.
    parts: OnceLock<Vec<OnceLock<Option<Validator<Tree>>>>>,
    declares_schema_key: OnceLock<bool>,
    key_index: OnceLock<KeyIndex>,
    emptiness: OnceLock<Option<Diagnostic>>,
    pub long_lists: choices::LongLists,
}

impl Schema {
    /// False also if that cannot be told within the step budget.
    pub fn accepts(&self, value: Node<'_>) -> bool {
        self.try_accepts(value) == Some(true)
    }

    /// Absent if the step budget runs out.
    pub fn try_accepts(&self, value: Node<'_>) -> Option<bool> {
        verdict_within_budget(value, || self.validator.is_valid(value))
    }

    /// Whether one subschema accepts the value. The parts of a meta-schema accept everything.
    pub fn part_accepts(&self, id: Id, value: Node<'_>) -> bool {
        self.try_part_accepts(id, value) == Some(true)
    }

    pub fn try_part_accepts(&self, id: Id, value: Node<'_>) -> Option<bool> {
        self.validator_of(id)
            .map_or(Some(true), |part| verdict_within_budget(value, || part.is_valid(value)))
    }

    /// Whether one rule of a subschema holds, whatever its other keywords say.
    pub fn rule_holds(&self, rule: &Rule, id: Id, value: Node<'_>) -> bool {
        self.graph();
        let typing = rule_value::SchemaTyping::of(&[id], &self.graph);
        rule.evaluate(value, typing.as_deref().map(|typing| typing as _)) == Verdict::Holds
    }

    fn validator_of(&self, id: Id) -> Option<&Validator<Tree>> {
        let graph = self.graph();
        if id == graph.root {
            return Some(&self.validator);
        }
        let parts = self.parts.get_or_init(|| graph.ids().map(|_| OnceLock::new()).collect());
        parts[id.index()].get_or_init(|| self.compile_part(id)).as_ref()
    }

    /// One subschema as a schema of its own.
    pub fn part(&self, id: Id) -> Option<Self> {
        Some(Self {
            uri: self.graph().uri_of(id)?,
            files: self.files.clone(),
            draft: self.draft,
            validator: self.compile_part(id)?,
            patterns: self.patterns.clone(),
            settings: self.settings.clone(),
            graph: Arc::default(),
            parts: OnceLock::new(),
            declares_schema_key: OnceLock::new(),
            key_index: OnceLock::new(),
            emptiness: OnceLock::new(),
            long_lists: Default::default(),
        })
    }

    pub fn files(&self) -> &[Arc<SchemaFile>] {
        &self.files
    }

    /// Whether it came with the binary, so that the user cannot look it up or change it.
    pub fn is_built_in(&self) -> bool {
        self.files.first().is_some_and(|file| file.source.is_none())
    }

    /// The schemas of the first file, if this is that whole file and no schema of its own.
    pub fn collection(&self) -> Option<&Collection> {
        self.files.first()?.collection.as_ref().filter(|_| !self.uri.contains('#'))
    }

    /// Why this accepts every document, if it does so for not being a schema at all.
    pub fn emptiness(&self) -> Option<Diagnostic> {
        self.emptiness.get_or_init(|| self.find_emptiness()).clone()
    }

    fn find_emptiness(&self) -> Option<Diagnostic> {
        let file = self.files.first().filter(|_| !self.uri.contains('#'))?;
        let name = &file.source.as_ref()?.name;
        if let Some(collection) = &file.collection {
            return Some(collection.refusal(name));
        }
        let keys = file.value.as_object().filter(|keys| !keys.is_empty())?;
        let names_draft = file.value["$schema"].as_str().and_then(Draft::from_uri).is_some();
        if names_draft || keys.keys().any(|key| describes_values(key)) {
            return None;
        }
        if keys.keys().all(|key| crate::vocabulary::keyword(key).is_some()) {
            return None;
        }
        let message = "this file has no schema keyword, so it accepts every document";
        let warning = Diagnostic::in_file(Code::EmptySchema, name, message);
        Some(warning.help("if it is data, `jsonmodel infer` makes a model from it"))
    }

    pub fn asserts_format(&self, name: &str, draft: Draft) -> bool {
        !self.settings.ignore_formats
            && !self.settings.ignored_formats.iter().any(|ignored| ignored == name)
            && self.settings.options(&self.graph).is_known_format(draft.for_validator(), name)
    }

    pub fn draft(&self) -> Draft {
        self.draft
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether the schema has its own word on a document's `$schema` key.
    pub fn declares_schema_key(&self) -> bool {
        let declares = |part: &Subschema| {
            part.properties.contains_key("$schema")
                || part.required.iter().any(|key| key == "$schema")
        };
        let graph = self.graph();
        *self
            .declares_schema_key
            .get_or_init(|| graph.in_place([graph.root]).into_iter().any(|id| declares(&graph[id])))
    }

    /// Absent if the step budget runs out.
    pub fn errors<'a>(
        &'a self,
        id: Id,
        value: Node<'a>,
    ) -> Option<Vec<jsonschema::ValidationError<'a>>> {
        self.validator_of(id).map_or(Some(Vec::new()), |part| {
            within_budget(value, || part.iter_errors(value).collect())
        })
    }

    /// The schema's structure. A run in which every file is valid never needs it.
    pub fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(self))
    }

    pub fn key_index(&self) -> &KeyIndex {
        self.key_index.get_or_init(|| KeyIndex::new(&self.files))
    }

    #[cfg(test)]
    pub fn has_built_graph(&self) -> bool {
        self.graph.get().is_some()
    }

    /// Whether the validator of a subschema gets there through a `$ref` of the tool's own.
    pub fn is_entered_by_reference(&self, id: Id) -> bool {
        id != self.graph().root || self.uri.contains('#')
    }

    pub fn is_meta_schema(&self) -> bool {
        self.files.first().is_some_and(|file| file.source.is_none() && file.uri.starts_with("http"))
    }

    /// Whether a document's `$schema` means this schema, by its place or by its `$id`.
    pub fn is_named_by(&self, address: &Address) -> bool {
        self.files.first().is_some_and(|file| {
            file.uri == address.uri || file.id().is_some_and(|id| id == address.uri)
        })
    }
}
