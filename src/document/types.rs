//! Sets of JSON types. A number is an integer or a fraction, so that sets can be intersected.

use std::ops::{BitAnd, BitOr};

use serde_json::Value;

use super::{Kind, Node};
use crate::values::Exact;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Types(u8);

impl Types {
    pub const NONE: Self = Self(0);
    pub const NULL: Self = Self(1);
    pub const BOOLEAN: Self = Self(2);
    pub const INTEGER: Self = Self(4);
    pub const FRACTION: Self = Self(8);
    pub const NUMBER: Self = Self(4 | 8);
    pub const STRING: Self = Self(16);
    pub const ARRAY: Self = Self(32);
    pub const OBJECT: Self = Self(64);
    pub const ALL: Self = Self(127);

    const NAMED: [(Self, &'static str, &'static str); 7] = [
        (Self::STRING, "string", "a string"),
        (Self::NUMBER, "number", "a number"),
        (Self::INTEGER, "integer", "an integer"),
        (Self::BOOLEAN, "boolean", "a boolean"),
        (Self::ARRAY, "array", "an array"),
        (Self::OBJECT, "object", "an object"),
        (Self::NULL, "null", "null"),
    ];

    pub fn named(name: &str) -> Self {
        Self::NAMED.iter().find(|named| named.1 == name).map_or(Self::NONE, |named| named.0)
    }

    /// The set that the value of a `type` keyword names.
    pub fn from_keyword(keyword: &Value) -> Self {
        match keyword {
            Value::Array(names) => names.iter().map(Self::from_keyword).collect(),
            name => Self::named(name.as_str().unwrap_or_default()),
        }
    }

    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Null => Self::NULL,
            Value::Bool(_) => Self::BOOLEAN,
            Value::Number(number) => Self::of_number(number.as_str()),
            Value::String(_) => Self::STRING,
            Value::Array(_) => Self::ARRAY,
            Value::Object(_) => Self::OBJECT,
        }
    }

    pub fn of_node(node: Node<'_>) -> Self {
        match node.kind() {
            Kind::Null => Self::NULL,
            Kind::Boolean => Self::BOOLEAN,
            Kind::Number => Self::of_number(node.as_number().unwrap_or_default()),
            Kind::String => Self::STRING,
            Kind::Array => Self::ARRAY,
            Kind::Object => Self::OBJECT,
        }
    }

    fn of_number(literal: &str) -> Self {
        if Exact::new(literal).is_integer() { Self::INTEGER } else { Self::FRACTION }
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn includes(self, other: Self) -> bool {
        self & other == other
    }

    fn parts(self) -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        let is_implied = move |part| part == Self::INTEGER && self.includes(Self::NUMBER);
        Self::NAMED.into_iter().filter(move |(part, ..)| self.includes(*part) && !is_implied(*part))
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.parts().map(|part| part.1)
    }

    /// "a string", "an integer", …
    pub fn nouns(self) -> impl Iterator<Item = &'static str> {
        self.parts().map(|part| part.2)
    }
}

impl Default for Types {
    fn default() -> Self {
        Self::ALL
    }
}

impl BitAnd for Types {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Types> for Types {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

impl std::ops::Not for Types {
    type Output = Self;

    fn not(self) -> Self {
        Self(Self::ALL.0 & !self.0)
    }
}
