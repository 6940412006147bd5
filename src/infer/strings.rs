//! A tally of the strings at one place: which types they fit, and how often each came up.

use indexmap::IndexMap;

use super::{cells, origin::Origin};
use crate::{
    diagnostic::typo::Typo,
    values::{Assumptions, ValueError, ValueFormat, ValueRules, decimal},
};

/// More different strings than this are no enumeration.
const MOST_CHOICES: usize = 12;
/// The typos of choices need room too.
const MOST_COUNTED: usize = 2 * MOST_CHOICES;
/// A type is not tried on a string once so many more have missed it than fitted.
const PATIENCE: usize = 16;

/// A type that a string may have.
struct StringType {
    name: &'static str,
    accepts: fn(&str) -> bool,
    /// The format by which `fmt` reads other spellings of it.
    format: Option<ValueFormat>,
}

impl StringType {
    const fn new(name: &'static str, accepts: fn(&str) -> bool) -> Self {
        Self { name, accepts, format: None }
    }

    const fn read_as(self, format: ValueFormat) -> Self {
        Self { format: Some(format), ..self }
    }
}

/// Narrowest first.
const TYPES: [StringType; 10] = [
    StringType::new("date", |text| ValueFormat::Date.accepts(text)).read_as(ValueFormat::Date),
    StringType::new("datetime", |text| ValueFormat::DateTime.accepts(text))
        .read_as(ValueFormat::DateTime),
    StringType::new("time", |text| ValueFormat::TimeLocal.accepts(text))
        .read_as(ValueFormat::TimeLocal),
    StringType::new("uuid", |text| ValueFormat::Uuid.accepts(text)).read_as(ValueFormat::Uuid),
    StringType::new("ipv4", |text| text.parse::<std::net::Ipv4Addr>().is_ok()),
    StringType::new("integer", |text| {
        decimal::is_plain(text) && !text.contains('.') && text.len() < 16
    }),
    StringType::new("boolean", |text| {
        ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word))
    }),
    StringType::new("decimal", decimal::is_plain).read_as(ValueFormat::Decimal),
    StringType::new("email", is_email),
    StringType::new("uri", |text| text.contains("://") && referencing::Uri::parse(text).is_ok()),
];

#[derive(Clone, Default)]
pub struct StringTally {
    pub count: usize,
    /// For each of [`TYPES`], how many strings are valid in it.
    valid: [usize; TYPES.len()],
    /// How many are that, or are read as that by `fmt`.
    meant: [usize; TYPES.len()],
    /// How many have a decimal mark. Digits without one are mostly codes.
    marked: usize,
    /// How often each stands, until there are too many.
    choices: IndexMap<String, usize>,
}

impl StringTally {
    pub fn add(&mut self, text: &str, origin: Origin<'_>) {
        for (index, StringType { name, accepts, format }) in TYPES.iter().enumerate() {
            if self.count > 2 * self.meant[index] + PATIENCE {
                continue;
            }
            let is_valid = match (origin, *name) {
                (Origin::Document, "integer" | "boolean") => false,
                (Origin::Row { table, header }, "decimal") => {
                    cells::is_decimal(text, table, header)
                }
                _ => accepts(text),
            };
            self.valid[index] += usize::from(is_valid);
            self.meant[index] +=
                usize::from(is_valid || format.is_some_and(|format| is_read_as(text, format)));
        }
        self.count += 1;
        self.marked += usize::from(text.contains(['.', ',']));
        self.count_choice(text, 1);
    }

    fn count_choice(&mut self, text: &str, count: usize) {
        if let Some(known) = self.choices.get_mut(text) {
            *known += count;
        } else if self.choices.len() <= MOST_COUNTED {
            self.choices.insert(text.to_owned(), count);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.marked += other.marked;
        for index in 0..TYPES.len() {
            self.valid[index] += other.valid[index];
            self.meant[index] += other.meant[index];
        }
        for (text, count) in &other.choices {
            self.count_choice(text, *count);
        }
    }

    /// The narrowest type that all have. Numbers under a key like `version` are no amounts.
    pub fn type_name(&self, key: &str) -> &'static str {
        let is_amount = self.marked > 0 && !key.to_lowercase().contains("version");
        let fitting = TYPES.iter().zip(self.valid).filter(|(_, valid)| *valid == self.count);
        fitting
            .map(|(own, _)| own.name)
            .find(|name| *name != "decimal" || is_amount)
            .unwrap_or("string")
    }

    /// Whether nearly all are numbers, however they are written.
    pub fn are_numbers(&self) -> bool {
        TYPES
            .iter()
            .zip(self.meant)
            .any(|(own, meant)| own.name == "decimal" && is_nearly_all(meant, self.count))
    }

    /// Whether enough have a decimal mark to tell amounts from codes.
    pub fn has_amounts(&self) -> bool {
        self.marked * 4 >= self.count
    }

    /// Counts numbers as the decimals that they were meant for.
    pub fn add_decimals(&mut self, count: usize) {
        let decimal = TYPES.iter().position(|own| own.name == "decimal").unwrap_or_default();
        self.count += count;
        self.marked += count;
        self.meant[decimal] += count;
    }

    /// A few words, which have come up so often that another is unlikely.
    pub fn enumeration(&self) -> Option<Vec<&str>> {
        let is_word = |text: &str| {
            text.len() <= 24
                && text.starts_with(char::is_alphabetic)
                && text.chars().all(|own| own.is_alphanumeric() || "_- ".contains(own))
        };
        let seen_once = self.choices.values().filter(|count| **count == 1).count();
        let is_closed = (2..=MOST_CHOICES).contains(&self.choices.len())
            && self.count >= (4 * self.choices.len()).max(25 * seen_once);
        let mut words: Vec<&str> = self.choices.keys().map(String::as_str).collect();
        words.sort_unstable();
        (is_closed && words.iter().all(|word| is_word(word))).then_some(words)
    }

    /// Counts each string as what it was meant to be.
    pub fn correct(&mut self) {
        let best =
            (0..TYPES.len()).rev().max_by_key(|&index| self.meant[index]).unwrap_or_default();
        let is_code = TYPES[best].name == "decimal" && !self.has_amounts();
        if is_nearly_all(self.meant[best], self.count) && !is_code {
            self.valid[best] = self.count;
        }
        if self.choices.len() > MOST_COUNTED {
            return;
        }
        for (written, count) in self.choices.clone() {
            let is_meant = |(text, often): &(&String, &mut usize)| {
                **often >= 3 * count && Typo::between(&written, text).is_some()
            };
            if let Some((_, often)) = self.choices.iter_mut().find(is_meant) {
                *often += count;
                self.choices.shift_remove(&written);
            }
        }
    }
}

/// Whether so few of so many values can be mistakes. Of very many, even a small share is meant.
pub fn are_mistakes(few: usize, whole: usize) -> bool {
    few <= (whole / 10).min(2 + whole / 50)
}

fn is_nearly_all(part: usize, whole: usize) -> bool {
    part > 0 && are_mistakes(whole.saturating_sub(part), whole)
}

/// A text with two readings is still such a value, and so is a moment without a zone. Digits alone
/// are no evidence of a date or time, and those after a zero are a code.
fn is_read_as(text: &str, format: ValueFormat) -> bool {
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    let is_like_a_number = text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    let is_out = match format {
        ValueFormat::Decimal => is_digits,
        ValueFormat::Date => {
            is_digits || (is_like_a_number && !text.split('.').any(|part| part.len() == 4))
        }
        _ => is_like_a_number,
    };
    if is_out || text.len() > 64 || !text.contains(|own: char| own.is_ascii_digit()) {
        return false;
    }
    let assumed = Assumptions { timezone: "UTC".parse().ok(), ..Assumptions::default() };
    matches!(
        ValueRules::new(format).canonical(text, &assumed),
        Ok(_) | Err(ValueError::Ambiguous { .. })
    )
}

/// Only the usual shape, which every validator takes.
fn is_email(text: &str) -> bool {
    let Some((name, domain)) = text.split_once('@') else { return false };
    let is_made_of = |part: &str, marks: &[u8]| {
        (1..64).contains(&part.len())
            && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
    };
    name.len() <= 64
        && text.len() <= 254
        && domain.contains('.')
        && name.split('.').all(|part| is_made_of(part, b"_+-'"))
        && domain
            .split('.')
            .all(|label| label.len() < 64 && label.split('-').all(|part| is_made_of(part, b"")))
}
