//! Equality and order of values, as JSON Schema defines equality: `1` is `1.0`, key order does not
//! count, and `true` is not `1`.

use std::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

use ahash::AHashMap;
use serde_json::Value;

use super::{Kind, Member, Node};
use crate::diagnostic::Span;
use crate::values::Exact;

/// Up to this many items, comparing pair by pair beats hashing.
const FEW_ITEMS: usize = 8;

impl<'a> Node<'a> {
    /// A total order: null, booleans, numbers, strings, arrays, objects.
    pub fn compare(self, other: Node<'_>) -> Ordering {
        self.kind().cmp(&other.kind()).then_with(|| match self.kind() {
            Kind::Null | Kind::Boolean | Kind::String => self.text().cmp(other.text()),
            Kind::Number => self.as_exact().cmp(&other.as_exact()),
            Kind::Array => {
                first_difference(self.items().zip(other.items())).then(self.len().cmp(&other.len()))
            }
            Kind::Object => {
                let pairs = self.sorted_members().into_iter().zip(other.sorted_members());
                first_difference(pairs.flat_map(|(a, b)| [(a.key, b.key), (a.value, b.value)]))
                    .then(self.len().cmp(&other.len()))
            }
        })
    }

    pub fn equals(self, other: Node<'_>) -> bool {
        if self.kind() != other.kind() || self.len() != other.len() {
            return false;
        }
        let pairs = || self.members().zip(other.members());
        match self.kind() {
            Kind::String => self.text() == other.text(),
            Kind::Array => self.items().zip(other.items()).all(|(a, b)| a.equals(b)),
            Kind::Object if pairs().all(|(a, b)| a.name() == b.name()) => {
                pairs().all(|(a, b)| a.value.equals(b.value))
            }
            Kind::Object if self.len() <= FEW_ITEMS => {
                self.members().all(|m| other.get(m.name()).is_some_and(|b| m.value.equals(b)))
            }
            _ => self.compare(other).is_eq(),
        }
    }

    pub fn equals_value(self, value: &Value) -> bool {
        match value {
            Value::Null => self.kind() == Kind::Null,
            Value::Bool(truth) => self.as_bool() == Some(*truth),
            Value::Number(number) => self.as_exact() == Some(Exact::new(number.as_str())),
            Value::String(text) => self.as_str() == Some(text),
            Value::Array(items) => {
                (self.kind(), self.len()) == (Kind::Array, items.len())
                    && self.items().zip(items).all(|(a, b)| a.equals_value(b))
            }
            Value::Object(map) => {
                let same =
                    |m: Member<'_>| map.get(m.name()).is_some_and(|b| m.value.equals_value(b));
                (self.kind(), self.len()) == (Kind::Object, map.len()) && self.members().all(same)
            }
        }
    }

    /// JSON text that is equal for equal values, and only for those.
    pub fn identity(self) -> String {
        let join = |parts: Vec<String>| parts.join(",");
        match self.kind() {
            Kind::Null | Kind::Boolean => self.text().to_owned(),
            Kind::Number => self.as_exact().map(|exact| exact.to_string()).unwrap_or_default(),
            Kind::String => Value::from(self.text()).to_string(),
            Kind::Array => format!("[{}]", join(self.items().map(Self::identity).collect())),
            Kind::Object => format!(
                "{{{}}}",
                join(
                    self.sorted_members()
                        .iter()
                        .map(|m| format!("{}:{}", m.key.identity(), m.value.identity()))
                        .collect()
                )
            ),
        }
    }

    pub fn sorted_members(self) -> Vec<Member<'a>> {
        let mut members: Vec<_> = self.members().collect();
        members.sort_by_key(|member| member.name());
        members
    }
}

fn first_difference<'a, 'b>(pairs: impl Iterator<Item = (Node<'a>, Node<'b>)>) -> Ordering {
    pairs.map(|(a, b)| a.compare(b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// A node as the key of a hash table.
struct ByValue<'a>(Node<'a>);

impl PartialEq for ByValue<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(other.0)
    }
}

impl Eq for ByValue<'_> {}

impl Hash for ByValue<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let node = self.0;
        (node.kind(), node.len()).hash(state);
        match node.kind() {
            Kind::Number => node.as_exact().hash(state),
            Kind::Array => node.items().for_each(|item| ByValue(item).hash(state)),
            Kind::Object => {
                // A sum, so that the order of members does not count.
                let hasher = ahash::RandomState::with_seeds(1, 2, 3, 4);
                let hashes = node.members().map(|m| hasher.hash_one((m.name(), ByValue(m.value))));
                hashes.fold(0, u64::wrapping_add).hash(state);
            }
            _ => node.text().hash(state),
        }
    }
}

/// Where an item stood that was dropped from a set, and where the equal one stands that is kept.
#[derive(Clone, Copy)]
pub struct DroppedRepeat {
    pub repeat: Span,
    pub kept: Span,
}

/// Each item that equals an earlier one, as `(first, repeat)`.
pub fn repeats<'a>(array: Node<'a>) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
    let mut seen = (array.len() > FEW_ITEMS).then(|| AHashMap::with_capacity(array.len()));
    array.items().enumerate().filter_map(move |(position, item)| {
        let first = match &mut seen {
            Some(seen) => *seen.entry(ByValue(item)).or_insert(item),
            None => array.items().take(position).find(|earlier| earlier.equals(item))?,
        };
        (first.index != item.index).then_some((first, item))
    })
}
