//! One schema object, in the spelling of draft 2020-12 whatever its own, with references resolved.

use indexmap::IndexMap;
use serde_json::{Map, Value};

use super::{Types, pattern::Pattern};

/// Names a subschema in its [`Graph`](super::Graph).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) usize);

impl Id {
    /// For tables that have an entry for each subschema.
    pub fn index(self) -> usize {
        self.0
    }
}

/// Subschemas that hold together. There is mostly one.
pub type Ids = smallvec::SmallVec<[Id; 4]>;

#[derive(Debug)]
pub struct Subschema {
    /// Its file's place in the schema's list, and its pointer there. Absent inside a meta-schema.
    pub(super) origin: Option<(usize, String)>,
    /// Empty for the schema `false`.
    pub types: Types,
    /// What `enum` and `const` allow.
    pub values: Option<Vec<Value>>,
    pub required: Vec<String>,
    /// All other keywords that hold no schema: bounds, formats, annotations.
    pub keywords: Map<String, Value>,

    pub reference: Option<Id>,
    /// Where `$dynamicRef` or `$recursiveRef` leads unless another schema overrides it.
    pub dynamic_reference: Option<Id>,
    pub all_of: Vec<Id>,
    pub any_of: Vec<Id>,
    pub one_of: Vec<Id>,
    pub not: Option<Id>,
    pub condition: Option<Id>,
    pub then: Option<Id>,
    pub otherwise: Option<Id>,

    pub properties: IndexMap<String, Id, ahash::RandomState>,
    pub pattern_properties: Vec<(Pattern, Id)>,
    pub additional_properties: Option<Id>,
    pub unevaluated_properties: Option<Id>,
    pub property_names: Option<Id>,
    pub dependent_required: Vec<(String, Vec<String>)>,
    pub dependent_schemas: Vec<(String, Id)>,

    pub prefix_items: Vec<Id>,
    pub items: Option<Id>,
    pub unevaluated_items: Option<Id>,
    pub contains: Option<Id>,
}

impl Default for Subschema {
    /// The schema `true`.
    fn default() -> Self {
        Self {
            origin: None,
            types: Types::ALL,
            values: None,
            required: Vec::new(),
            keywords: Map::new(),
            reference: None,
            dynamic_reference: None,
            all_of: Vec::new(),
            any_of: Vec::new(),
            one_of: Vec::new(),
            not: None,
            condition: None,
            then: None,
            otherwise: None,
            properties: IndexMap::default(),
            pattern_properties: Vec::new(),
            additional_properties: None,
            unevaluated_properties: None,
            property_names: None,
            dependent_required: Vec::new(),
            dependent_schemas: Vec::new(),
            prefix_items: Vec::new(),
            items: None,
            unevaluated_items: None,
            contains: None,
        }
    }
}

impl Subschema {
    pub fn text(&self, keyword: &str) -> Option<&str> {
        self.keywords.get(keyword)?.as_str()
    }

    /// The types that `type`, `enum` and `const` leave.
    pub fn possible_types(&self) -> Types {
        self.types
            & self
                .values
                .as_ref()
                .map_or(Types::ALL, |values| values.iter().map(Types::of_value).collect())
    }

    /// Every subschema that this one names.
    pub fn children(&self) -> impl Iterator<Item = Id> {
        let single = [
            self.not,
            self.condition,
            self.additional_properties,
            self.unevaluated_properties,
            self.property_names,
            self.items,
            self.unevaluated_items,
            self.contains,
        ];
        let members =
            self.properties.values().chain(self.pattern_properties.iter().map(|(_, id)| id));
        self.conjuncts()
            .chain(self.cases())
            .chain(members.chain(&self.prefix_items).copied())
            .chain(single.into_iter().flatten())
    }

    /// The schemas that the same value must always meet too.
    pub fn conjuncts(&self) -> impl Iterator<Item = Id> {
        self.reference.into_iter().chain(self.dynamic_reference).chain(self.all_of.iter().copied())
    }

    /// The schemas that the same value must meet in some cases.
    pub fn cases(&self) -> impl Iterator<Item = Id> {
        let branches =
            self.any_of.iter().chain(&self.one_of).chain(&self.then).chain(&self.otherwise);
        branches.chain(self.dependent_schemas.iter().map(|(_, id)| id)).copied()
    }

    /// The schemas of `properties` and `patternProperties` that apply to a key.
    pub fn declarations(&self, key: &str) -> impl Iterator<Item = Id> {
        let matching =
            self.pattern_properties.iter().filter(move |(pattern, _)| pattern.matches(key));
        self.properties.get(key).into_iter().chain(matching.map(|(_, id)| id)).copied()
    }
}
