//! A schema under construction, of which each part knows where it was written.

use ahash::AHashMap;
use indexmap::IndexMap;
use serde_json::Value;

use crate::document::{Place, pointer};

/// A schema, and where each part of it was written.
pub struct Output {
    pub value: Value,
    pub places: AHashMap<String, Place>,
}

/// A part of a schema, with the place in a model file that it comes from.
#[derive(Clone)]
pub struct Spanned {
    pub place: Place,
    pub content: Content,
}

/// A JSON value, or a container whose parts each have a place of their own.
#[derive(Clone)]
pub enum Content {
    Data(Value),
    List(Vec<Spanned>),
    Map(IndexMap<String, Spanned>),
}

impl Spanned {
    pub fn data(place: &Place, value: impl Into<Value>) -> Self {
        Self { place: place.clone(), content: Content::Data(value.into()) }
    }

    pub fn list(place: &Place, items: Vec<Self>) -> Self {
        Self { place: place.clone(), content: Content::List(items) }
    }

    /// An empty object, which as a schema accepts everything.
    pub fn map(place: &Place) -> Self {
        Self { place: place.clone(), content: Content::Map(IndexMap::new()) }
    }

    pub fn with(mut self, key: &str, value: Self) -> Self {
        self.set(key, value);
        self
    }

    /// Adds data that was written where this was.
    pub fn with_data(self, key: &str, value: impl Into<Value>) -> Self {
        let value = Self::data(&self.place, value);
        self.with(key, value)
    }

    pub fn set(&mut self, key: &str, value: Self) {
        if let Content::Map(members) = &mut self.content {
            members.insert(key.to_owned(), value);
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Content::Map(members) = &self.content else { return None };
        members.get(key)
    }

    pub fn take(&mut self, key: &str) -> Option<Self> {
        let Content::Map(members) = &mut self.content else { return None };
        members.shift_remove(key)
    }

    pub fn value(&self, key: &str) -> Option<&Value> {
        let Content::Data(value) = &self.get(key)?.content else { return None };
        Some(value)
    }

    pub fn len(&self) -> usize {
        if let Content::Map(members) = &self.content { members.len() } else { 0 }
    }

    /// Whether it is the schema `true` or `{}`.
    pub fn is_anything(&self) -> bool {
        match &self.content {
            Content::Data(value) => *value == true,
            Content::List(_) => false,
            Content::Map(keywords) => keywords.is_empty(),
        }
    }

    /// Adds the members of `other`, which win. Objects under one key are merged in turn.
    pub fn merge(&mut self, other: Self) {
        match (&mut self.content, other.content) {
            (Content::Map(own), Content::Map(others)) => {
                for (key, value) in others {
                    match own.get_mut(&key) {
                        Some(known) => known.merge(value),
                        None => _ = own.insert(key, value),
                    }
                }
            }
            (_, content) => *self = Self { place: other.place, content },
        }
    }

    pub fn finish(self) -> Output {
        let mut places = AHashMap::new();
        Output { value: self.into_value(String::new(), &mut places), places }
    }

    fn into_value(self, at: String, places: &mut AHashMap<String, Place>) -> Value {
        let value = match self.content {
            Content::Data(value) => value,
            Content::List(items) => items
                .into_iter()
                .enumerate()
                .map(|(n, item)| item.into_value(pointer::join(&at, n), places))
                .collect(),
            Content::Map(members) => members
                .into_iter()
                .map(|(key, value)| {
                    (key.clone(), value.into_value(pointer::join(&at, key), places))
                })
                .collect(),
        };
        places.insert(at, self.place);
        value
    }
}
