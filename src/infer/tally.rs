//! A tally of the values at one place in the samples.

use indexmap::IndexMap;

use super::{origin::Origin, strings::StringTally};
use crate::{
    document::{Kind, Node},
    values::Exact,
};

/// More different keys than this are data, and are no longer told apart.
const MOST_KEYS: usize = 2000;

/// How many values of each type stood at one place in the samples, and what was inside them.
#[derive(Clone, Default)]
pub struct Tally {
    pub nulls: usize,
    pub booleans: usize,
    pub integers: usize,
    pub fractions: usize,
    pub strings: StringTally,
    pub arrays: usize,
    pub items: Option<Box<Tally>>,
    pub objects: usize,
    pub members: IndexMap<String, Tally, ahash::RandomState>,
    /// All other members together, once their keys are known to be data.
    pub entries: Option<Box<Tally>>,
}

impl Tally {
    pub fn count(&self) -> usize {
        self.nulls
            + self.booleans
            + self.numbers()
            + self.strings.count
            + self.arrays
            + self.objects
    }

    pub fn numbers(&self) -> usize {
        self.integers + self.fractions
    }

    pub fn add(&mut self, node: Node<'_>, origin: Origin<'_>) {
        let is_row = matches!(origin, Origin::Row { .. });
        match node.kind() {
            Kind::Null => self.nulls += 1,
            Kind::Boolean => self.booleans += 1,
            Kind::Number
                if node.text().contains(['.', 'n'])
                    || !node.as_exact().as_ref().is_some_and(Exact::is_integer) =>
            {
                self.fractions += 1
            }
            Kind::Number => self.integers += 1,
            Kind::String if is_row && node.text().is_empty() => {}
            Kind::String => self.strings.add(node.text(), origin),
            Kind::Array => {
                self.arrays += 1;
                node.items().for_each(|item| self.items.get_or_insert_default().add(item, origin));
            }
            Kind::Object if is_row && node.id() > 0 && node.is_blank() => {}
            Kind::Object => {
                self.objects += 1;
                for member in node.members() {
                    let nested;
                    let origin = match origin {
                        Origin::Document => origin,
                        Origin::Row { table, header: "" } => {
                            Origin::Row { table, header: member.name() }
                        }
                        Origin::Row { table, header } => {
                            nested = format!("{header}.{}", member.name());
                            Origin::Row { table, header: &nested }
                        }
                    };
                    self.member(member.name()).add(member.value, origin);
                }
            }
        }
    }

    fn member(&mut self, key: &str) -> &mut Self {
        if self.members.len() > MOST_KEYS {
            let objects = self.objects;
            self.make_entries(|_, member| objects < 3 || member.count() + 1 < objects);
            // Keys that stand in every one of many objects may still be too many.
            if self.members.len() > MOST_KEYS / 2 {
                self.make_entries(|_, _| true);
            }
        }
        match (self.members.get_index_of(key), &mut self.entries) {
            (Some(index), _) => &mut self.members[index],
            (None, Some(entries)) => entries,
            (None, None) => self.members.entry(key.to_owned()).or_default(),
        }
    }

    /// Stops telling some members apart.
    pub fn make_entries(&mut self, is_data: impl Fn(&str, &Self) -> bool) {
        let entries = self.entries.get_or_insert_default();
        for (key, member) in std::mem::take(&mut self.members) {
            if is_data(&key, &member) {
                entries.merge(member);
            } else {
                self.members.insert(key, member);
            }
        }
    }

    /// The keys that every object has.
    pub fn required(&self) -> impl Iterator<Item = &String> {
        self.members.iter().filter(|(_, member)| member.count() >= self.objects).map(|(key, _)| key)
    }

    pub fn merge(&mut self, other: Self) {
        self.merge_scalars(&other);
        self.arrays += other.arrays;
        self.objects += other.objects;
        if let Some(items) = other.items {
            self.items.get_or_insert_default().merge(*items);
        }
        if let Some(entries) = other.entries {
            // Any key that it does not tell apart may be among its entries.
            self.make_entries(|key, _| !other.members.contains_key(key));
            self.entries.get_or_insert_default().merge(*entries);
            if self.objects == other.objects {
                self.members = other.members;
                return;
            }
        }
        for (key, member) in other.members {
            self.member(&key).merge(member);
        }
    }

    /// What stands directly inside.
    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        self.members
            .values_mut()
            .chain(self.items.as_deref_mut())
            .chain(self.entries.as_deref_mut())
    }

    pub fn merge_scalars(&mut self, other: &Self) {
        self.nulls += other.nulls;
        self.booleans += other.booleans;
        self.integers += other.integers;
        self.fractions += other.fractions;
        self.strings.merge(&other.strings);
    }
}
