//! Equality, order and hashes of values, and the look-ups that rest on them.
//!
//! These take a budget, and so are not `Eq`, `Ord` and `Hash`: a list that holds another twice, and
//! so on, is small to build and endless to walk.

use std::cmp::Ordering;

use ahash::{AHashMap, RandomState};

use super::{
    budget::Budget,
    error::{EvalError, Result},
    value::{Entries, List, Map, Set, Value},
};

/// Up to this many items, comparing with each beats hashing.
const FEW_ITEMS: usize = 8;
/// Fixed, so that every run takes the same steps.
const HASHER: RandomState = RandomState::with_seeds(1, 2, 3, 4);

impl<'a> Value<'a> {
    /// CEL's `==`. Numbers compare by value, maps in any order, and other types are unequal.
    pub(super) fn equals(&self, other: &Self, budget: &Budget) -> Result<bool> {
        Ok(match (self, other) {
            (Self::Null, Self::Null) | (Self::Optional(None), Self::Optional(None)) => true,
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Number(left), Self::Number(right)) => {
                left.compare(right, budget)? == Some(Ordering::Equal)
            }
            (Self::String(left), Self::String(right)) => {
                left.len() == right.len() && self.compare(other, budget)?.is_eq()
            }
            (Self::Bytes(_), Self::Bytes(_)) => self.compare(other, budget)?.is_eq(),
            (Self::Timestamp(left), Self::Timestamp(right)) => left == right,
            (Self::Duration(left), Self::Duration(right)) => left == right,
            (Self::Type(left), Self::Type(right)) => left == right,
            // CEL forbids this comparison, but rules that rest on it must keep working.
            (Self::Type(name), Self::String(text)) | (Self::String(text), Self::Type(name)) => {
                *name == &**text
            }
            (Self::Optional(Some(left)), Self::Optional(Some(right))) => {
                budget.spend(1)?;
                left.equals(right, budget)?
            }
            (Self::List(left), Self::List(right)) => left.equals(right, budget)?,
            (Self::Map(left), Self::Map(right)) => left.equals(right, budget)?,
            _ => false,
        })
    }

    /// Orders numbers, or two values of one type. Strings go by code point, lists item by item.
    pub(super) fn compare(&self, other: &Self, budget: &Budget) -> Result<Ordering> {
        match (self, other) {
            (Self::Bool(left), Self::Bool(right)) => Ok(left.cmp(right)),
            (Self::Number(left), Self::Number(right)) => {
                left.compare(right, budget)?.ok_or_else(|| EvalError::invalid("NaN has no order"))
            }
            (Self::String(left), Self::String(right)) => {
                compare_bytes(left.as_bytes(), right.as_bytes(), budget)
            }
            (Self::Bytes(left), Self::Bytes(right)) => compare_bytes(left, right, budget),
            (Self::Timestamp(left), Self::Timestamp(right)) => Ok(left.cmp(right)),
            (Self::Duration(left), Self::Duration(right)) => Ok(left.cmp(right)),
            (Self::List(left), Self::List(right)) => {
                for (left, right) in left.iter(budget).zip(right.iter(budget)) {
                    let order = left?.compare(&right?, budget)?;
                    if order.is_ne() {
                        return Ok(order);
                    }
                }
                Ok(left.len().cmp(&right.len()))
            }
            _ => Err(EvalError::invalid(format!(
                "{} cannot be compared with {}",
                self.described(),
                other.described()
            ))),
        }
    }

    /// The same for equal values.
    fn hash(&self, budget: &Budget) -> Result<u64> {
        budget.spend(2)?;
        Ok(match self {
            Self::Null | Self::Optional(None) => 0,
            Self::Bool(truth) => HASHER.hash_one(truth),
            Self::Number(number) => {
                budget.spend(4 + number.cost())?;
                HASHER.hash_one(number)
            }
            Self::String(text) => hash_bytes(text.as_bytes(), budget)?,
            Self::Bytes(bytes) => hash_bytes(bytes, budget)?,
            Self::Timestamp(timestamp) => HASHER.hash_one(timestamp),
            Self::Duration(duration) => HASHER.hash_one(duration),
            Self::Type(name) => hash_bytes(name.as_bytes(), budget)?,
            Self::Optional(Some(value)) => value.hash(budget)?,
            Self::List(list) => {
                let mut hash = 1;
                for item in list.iter(budget) {
                    hash = HASHER.hash_one([hash, item?.hash(budget)?]);
                }
                hash
            }
            Self::Map(map) => {
                // A sum, so that the order of entries does not count.
                let mut hash = 2_u64;
                for entry in map.entries(budget) {
                    let (key, value) = entry?;
                    let both = [key.hash(budget)?, value.hash(budget)?];
                    hash = hash.wrapping_add(HASHER.hash_one(both));
                }
                hash
            }
        })
    }
}

fn compare_bytes(left: &[u8], right: &[u8], budget: &Budget) -> Result<Ordering> {
    budget.search_text(left.len().min(right.len()))?;
    Ok(left.cmp(right))
}

fn hash_bytes(bytes: &[u8], budget: &Budget) -> Result<u64> {
    budget.search_text(bytes.len())?;
    Ok(HASHER.hash_one(bytes))
}

impl<'a> List<'a> {
    fn equals(&self, other: &Self, budget: &Budget) -> Result<bool> {
        if self.len() != other.len() {
            return Ok(false);
        }
        for (left, right) in self.iter(budget).zip(other.iter(budget)) {
            if !left?.equals(&right?, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn contains(&self, value: &Value<'a>, budget: &Budget) -> Result<bool> {
        if let Self::Set(set) = self {
            return Ok(set.position(value, budget)?.is_some());
        }
        for item in self.iter(budget) {
            if item?.equals(value, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl<'a> Map<'a> {
    fn equals(&self, other: &Self, budget: &Budget) -> Result<bool> {
        if self.len() != other.len() {
            return Ok(false);
        }
        for entry in self.entries(budget) {
            let (key, left) = entry?;
            let Some(right) = other.get_by_key(&key, budget)? else { return Ok(false) };
            if !left.equals(&right, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// By its key, or else by the other name of a field.
    pub(super) fn get(&self, key: &Value<'a>, budget: &Budget) -> Result<Option<Value<'a>>> {
        if !matches!(key, Value::String(_) | Value::Number(_) | Value::Bool(_)) {
            return Err(no_key(key));
        }
        let found = self.get_by_key(key, budget)?;
        if found.is_none()
            && let (Self::View(view), Value::String(name)) = (self, key)
            && let Some(field) = view.member_named(name, budget)?
        {
            return Value::read(field, budget).map(Some);
        }
        Ok(found)
    }

    fn get_by_key(&self, key: &Value<'a>, budget: &Budget) -> Result<Option<Value<'a>>> {
        match (self, key) {
            (Self::View(view), Value::String(key)) => {
                view.member(key, budget)?.map(|member| Value::read(member, budget)).transpose()
            }
            (Self::View(_), _) => Ok(None),
            (Self::Built(entries), _) => {
                let position = entries.keys.position(key, budget)?;
                Ok(position.map(|position| entries.values[position].clone()))
            }
        }
    }
}

impl<'a> Entries<'a> {
    pub(super) fn insert(
        &mut self,
        key: Value<'a>,
        value: Value<'a>,
        budget: &Budget,
    ) -> Result<()> {
        if !matches!(key.type_name(), "string" | "int" | "uint" | "bool") {
            return Err(no_key(&key));
        }
        budget.build_items(1)?;
        if !self.keys.insert(key, budget)? {
            return Err(EvalError::invalid("a map has the same key twice"));
        }
        self.values.push(value);
        Ok(())
    }
}

fn no_key(value: &Value<'_>) -> EvalError {
    EvalError::invalid(format!("{} cannot be the key of a map", value.described()))
}

impl<'a> Set<'a> {
    /// Whether the value is new.
    pub(super) fn insert(&mut self, value: Value<'a>, budget: &Budget) -> Result<bool> {
        if self.position(&value, budget)?.is_some() {
            return Ok(false);
        }
        budget.build_items(2)?;
        self.items.push(value);
        if self.items.len() > FEW_ITEMS {
            let first_new = if self.positions.is_some() { self.items.len() - 1 } else { 0 };
            let positions = self.positions.get_or_insert_with(AHashMap::new);
            for (position, item) in self.items.iter().enumerate().skip(first_new) {
                positions.entry(item.hash(budget)?).or_default().push(position);
            }
        }
        Ok(true)
    }

    fn position(&self, value: &Value<'a>, budget: &Budget) -> Result<Option<usize>> {
        let Some(positions) = &self.positions else {
            return self.find_among(0..self.items.len(), value, budget);
        };
        let alike = positions.get(&value.hash(budget)?);
        self.find_among(alike.into_iter().flatten().copied(), value, budget)
    }

    fn find_among(
        &self,
        positions: impl Iterator<Item = usize>,
        value: &Value<'a>,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        for position in positions {
            budget.spend(1)?;
            if self.items[position].equals(value, budget)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}
