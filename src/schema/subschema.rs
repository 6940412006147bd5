//! One schema object, in the spelling of draft 2020-12 whatever its own, with references resolved.

use std::sync::OnceLock;

use indexmap::IndexMap;
use serde_json::{Map, Value};

use crate::{
    document::Types,
    extension::{KEYWORD, Options},
    values::{ValueFormat, pattern::Pattern},
};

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

/// The default is the schema `true`.
#[derive(Debug, Default)]
pub struct Subschema {
    /// Its file's place in the schema's list, and its pointer there. Absent inside a meta-schema.
    pub(super) origin: Option<(usize, String)>,
    pub draft: super::Draft,
    /// Empty for the schema `false`.
    pub types: Types,
    /// What `enum` and `const` allow.
    pub values: Option<Vec<Value>>,
    pub required: Vec<String>,
    /// All other keywords that hold no schema: bounds, formats, annotations.
    pub keywords: Map<String, Value>,

    pub(super) options: OnceLock<Box<Options>>,

    pub reference: Option<Id>,
    pub written_reference: Option<String>,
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

impl Subschema {
    pub fn text(&self, keyword: &str) -> Option<&str> {
        self.keywords.get(keyword)?.as_str()
    }

    pub fn is_deprecated(&self) -> bool {
        self.keywords.iter().any(|(keyword, value)| super::key_index::deprecates(keyword, value))
    }

    /// The keys of `properties` and `required`.
    pub fn named_keys(&self) -> impl Iterator<Item = &str> {
        self.properties.keys().chain(&self.required).map(String::as_str)
    }

    /// What its own `x-jsonmodel` and `format` say.
    pub fn options(&self) -> &Options {
        self.options.get_or_init(|| Box::new(super::keyword::options_of(&self.keywords)))
    }

    /// Whether it has a format or options by which `fmt` may rewrite a valid value.
    pub fn has_canonical_form(&self) -> bool {
        self.keywords.contains_key(KEYWORD)
            || self.text("format").and_then(ValueFormat::named).is_some()
    }

    /// The keywords that hold one subschema.
    pub fn singles(&self) -> [(&'static str, Option<Id>); 10] {
        [
            ("additionalProperties", self.additional_properties),
            ("unevaluatedProperties", self.unevaluated_properties),
            ("propertyNames", self.property_names),
            ("items", self.items),
            ("unevaluatedItems", self.unevaluated_items),
            ("contains", self.contains),
            ("not", self.not),
            ("if", self.condition),
            ("then", self.then),
            ("else", self.otherwise),
        ]
    }

    /// The keywords that hold a list of subschemas.
    pub fn lists(&self) -> [(&'static str, &[Id]); 4] {
        [
            ("prefixItems", &self.prefix_items),
            ("allOf", &self.all_of),
            ("anyOf", &self.any_of),
            ("oneOf", &self.one_of),
        ]
    }

    /// Whether it only refers to another.
    pub fn is_bare_reference(&self) -> bool {
        let says_nothing = self.keywords.is_empty()
            && self.required.is_empty()
            && self.dependent_required.is_empty();
        self.reference.is_some()
            && says_nothing
            && self.types == Types::ALL
            && self.values.is_none()
            && self.children().nth(1).is_none()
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
        let patterns = self
            .pattern_properties
            .iter()
            .map(|(_, id)| id)
            .chain(self.dependent_schemas.iter().map(|(_, id)| id));
        let listed = self
            .lists()
            .into_iter()
            .flat_map(|(_, ids)| ids)
            .chain(self.properties.values())
            .chain(patterns);
        let single = self
            .singles()
            .into_iter()
            .filter_map(|(_, id)| id)
            .chain(self.reference)
            .chain(self.dynamic_reference);
        listed.copied().chain(single)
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
