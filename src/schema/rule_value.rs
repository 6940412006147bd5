//! A value as a rule sees it: dates as timestamps, times as durations, decimals as numbers.

use std::sync::{Arc, OnceLock};

use ahash::AHashMap;
use chrono::{DateTime, TimeDelta};

use super::{Graph, Id, Ids};
use crate::{
    document::{Kind, Node, Types},
    expression::{Scalar, Typing},
    values::{ValueFormat, ValueRules},
};

/// What the schemas of one place say its value means. Each place below it is worked out when a rule
/// first reaches it, and is then read without a lock.
pub struct SchemaTyping {
    graph: Arc<OnceLock<Graph>>,
    /// The schemas that the value may have to meet.
    parts: Vec<Id>,
    formats: Vec<ValueRules>,
    /// Where the schema says `number`, 1 / 2 is a half.
    may_be_fraction: bool,
    /// The keys that `properties` names.
    declared: AHashMap<String, OnceLock<Option<Box<Self>>>>,
    /// The keys of the fields that have another name, by that name.
    keys_by_name: AHashMap<String, Vec<String>>,
    /// For all other keys.
    undeclared: OnceLock<Box<Undeclared>>,
    /// One for each item of a tuple, and the last for all further items.
    items: Vec<OnceLock<Option<Box<Self>>>>,
}

/// A list that only grows, with one entry for each set of schemas that an undeclared key has had.
struct Undeclared {
    schemas: Ids,
    typing: Option<Box<SchemaTyping>>,
    next: OnceLock<Box<Self>>,
}

impl SchemaTyping {
    /// Absent without a schema, where a value is plain JSON. `shared` must be filled.
    pub fn of(schemas: &[Id], shared: &Arc<OnceLock<Graph>>) -> Option<Box<Self>> {
        let graph = shared.get().filter(|_| !schemas.is_empty())?;
        let parts = graph.in_place(schemas.iter().copied());
        let mut typing = Self {
            graph: shared.clone(),
            parts: parts.clone(),
            formats: Vec::new(),
            may_be_fraction: false,
            declared: AHashMap::new(),
            keys_by_name: AHashMap::new(),
            undeclared: OnceLock::new(),
            items: Vec::new(),
        };
        let mut tuple_length = 0;
        for id in parts {
            let part = &graph[id];
            typing.formats.extend(part.options().value.clone());
            typing.may_be_fraction |= part.types != Types::ALL && part.types.meets(Types::FRACTION);
            tuple_length = tuple_length.max(part.prefix_items.len());
            for (key, &property) in &part.properties {
                typing.declared.entry(key.clone()).or_default();
                if let Some(name) = &graph[property].options().field {
                    typing.keys_by_name.entry(name.clone()).or_default().push(key.clone());
                }
            }
        }
        typing.items.resize_with(tuple_length + 1, OnceLock::new);
        Some(Box::new(typing))
    }

    fn of_undeclared(&self, schemas: &Ids) -> Option<&Self> {
        let mut link = &self.undeclared;
        loop {
            let entry = link.get_or_init(|| {
                let typing = Self::of(schemas, &self.graph);
                Box::new(Undeclared { schemas: schemas.clone(), typing, next: OnceLock::new() })
            });
            if entry.schemas == *schemas {
                return entry.typing.as_deref();
            }
            link = &entry.next;
        }
    }
}

impl Typing for SchemaTyping {
    fn scalar(&self, node: Node<'_>) -> Scalar {
        match self.formats.iter().find_map(|rules| formatted(node, rules)) {
            Some(scalar) => scalar,
            None if self.may_be_fraction && node.kind() == Kind::Number => Scalar::Double,
            None => Scalar::Plain,
        }
    }

    fn item(&self, index: usize) -> Option<&dyn Typing> {
        let graph = self.graph.get()?;
        let index = index.min(self.items.len() - 1);
        let build = || Self::of(&graph.item_schemas(&self.parts, index), &self.graph);
        Some(self.items[index].get_or_init(build).as_deref()?)
    }

    fn member(&self, key: &str) -> Option<&dyn Typing> {
        let graph = self.graph.get()?;
        let schemas = || graph.member_schemas(&self.parts, key);
        let typing = match self.declared.get(key) {
            Some(cell) => cell.get_or_init(|| Self::of(&schemas(), &self.graph)).as_deref(),
            None => self.of_undeclared(&schemas()),
        };
        Some(typing?)
    }

    fn keys_named(&self, name: &str) -> &[String] {
        self.keys_by_name.get(name).map_or(&[], Vec::as_slice)
    }
}

/// Absent unless the value is in the format, and the format has a type of its own.
fn formatted(node: Node<'_>, rules: &ValueRules) -> Option<Scalar> {
    match rules.format {
        ValueFormat::Uuid => None,
        ValueFormat::Decimal => rules.format.accepts(node.as_str()?).then_some(Scalar::Double),
        format => {
            let (seconds, nanoseconds) = rules.moment(node.text())?.since_epoch();
            if format.has_date() {
                DateTime::from_timestamp(seconds, nanoseconds).map(Scalar::Timestamp)
            } else {
                TimeDelta::new(seconds, nanoseconds).map(Scalar::Duration)
            }
        }
    }
}
