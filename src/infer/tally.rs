//! A tally of the values at one place in the samples.

use indexmap::IndexMap;

use super::cells;
use crate::{
    document::{Kind, Node, Table},
    values::{Exact, ValueFormat, decimal},
};

/// More different strings than this are no enumeration.
const MOST_CHOICES: usize = 8;
/// More different keys than this are data, and are no longer told apart.
const MOST_KEYS: usize = 2000;

/// Whether a text is of a type.
type Test = fn(&str) -> bool;

/// The types that a string may have, narrowest first.
const STRING_TYPES: [(&str, Test); 9] = [
    ("date", |text| ValueFormat::Date.accepts(text)),
    ("datetime", |text| ValueFormat::DateTime.accepts(text)),
    ("time", |text| ValueFormat::TimeLocal.accepts(text)),
    ("uuid", |text| ValueFormat::Uuid.accepts(text)),
    ("ipv4", |text| text.parse::<std::net::Ipv4Addr>().is_ok()),
    ("integer", |text| decimal::is_plain(text) && !text.contains('.') && text.len() < 16),
    ("boolean", |text| ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word))),
    ("decimal", decimal::is_plain),
    ("string", |_| true),
];

/// What a sample was read from, which decides whether a string may stand for a number.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Document,
    /// A table's row, whose cells are all strings and absent when empty.
    Row {
        table: &'a Table,
        /// Empty for the row itself.
        header: &'a str,
    },
}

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
    /// All members together, once the keys are known to be data.
    pub entries: Option<Box<Tally>>,
}

/// The strings at one place: the types that they all fit, and how often each came up.
#[derive(Clone, Default)]
pub struct StringTally {
    pub count: usize,
    /// One bit for each of [`STRING_TYPES`] that some string is not.
    ruled_out: u16,
    has_point: bool,
    /// How often each stands, until there are too many.
    choices: IndexMap<String, usize>,
}

impl StringTally {
    fn add(&mut self, text: &str, origin: Origin<'_>) {
        self.count += 1;
        self.has_point |= text.contains(['.', ',']);
        for (bit, (name, test)) in STRING_TYPES.iter().enumerate() {
            let fits = || match (origin, *name) {
                (Origin::Document, "integer" | "boolean") => false,
                (Origin::Row { table, header }, "decimal") => {
                    cells::is_decimal(text, table, header)
                }
                _ => test(text),
            };
            if self.ruled_out & 1 << bit == 0 && !fits() {
                self.ruled_out |= 1 << bit;
            }
        }
        self.count_choice(text, 1);
    }

    fn count_choice(&mut self, text: &str, count: usize) {
        if self.choices.len() <= MOST_CHOICES {
            *self.choices.entry(text.to_owned()).or_default() += count;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        (self.count, self.ruled_out, self.has_point) = (
            self.count + other.count,
            self.ruled_out | other.ruled_out,
            self.has_point || other.has_point,
        );
        other.choices.iter().for_each(|(text, count)| self.count_choice(text, *count));
    }

    /// Digits without a point are mostly codes, and those under a key like `version` are no amounts.
    pub fn type_name(&self, key: &str) -> &'static str {
        let possible = STRING_TYPES
            .iter()
            .enumerate()
            .filter(|(bit, _)| self.ruled_out & 1 << bit == 0)
            .map(|(_, own)| own.0);
        possible
            .into_iter()
            .find(|name| {
                *name != "decimal" || (self.has_point && !key.to_lowercase().contains("version"))
            })
            .unwrap_or("string")
    }

    /// A few words, each of which has come up again and again.
    pub fn enumeration(&self) -> Option<Vec<&str>> {
        let is_word = |text: &str| {
            text.len() <= 24
                && text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphabetic() || "_-".contains(c))
        };
        let is_closed = (2..=MOST_CHOICES).contains(&self.choices.len())
            && self.count >= 10 * self.choices.len();
        let mut words: Vec<&str> = self.choices.keys().map(String::as_str).collect();
        words.sort_unstable();
        (is_closed && self.choices.iter().all(|(text, count)| *count >= 3 && is_word(text)))
            .then_some(words)
    }
}

impl Tally {
    pub fn count(&self) -> usize {
        self.nulls
            + self.booleans
            + self.integers
            + self.fractions
            + self.strings.count
            + self.arrays
            + self.objects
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
            self.become_map();
        }
        match (&mut self.entries, self.members.get_index_of(key)) {
            (Some(entries), _) => entries,
            (None, Some(index)) => &mut self.members[index],
            (None, None) => self.members.entry(key.to_owned()).or_default(),
        }
    }

    pub fn become_map(&mut self) {
        let entries = self.entries.get_or_insert_default();
        self.members.drain(..).for_each(|(_, member)| entries.merge(member));
    }

    pub fn merge(&mut self, other: Self) {
        self.merge_scalars(&other);
        (self.arrays, self.objects) = (self.arrays + other.arrays, self.objects + other.objects);
        other.items.into_iter().for_each(|items| self.items.get_or_insert_default().merge(*items));
        if let Some(entries) = other.entries {
            self.become_map();
            self.member("").merge(*entries);
        }
        other.members.into_iter().for_each(|(key, member)| self.member(&key).merge(member));
    }

    pub fn merge_scalars(&mut self, other: &Self) {
        (self.nulls, self.booleans) = (self.nulls + other.nulls, self.booleans + other.booleans);
        (self.integers, self.fractions) =
            (self.integers + other.integers, self.fractions + other.fractions);
        self.strings.merge(&other.strings);
    }
}
