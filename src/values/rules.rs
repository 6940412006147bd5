//! The formats that have a canonical form, and the options that shape it.

use std::{cmp::Ordering, str::FromStr};

use jiff::tz::{Offset, TimeZone};

use super::{
    Exact, Moment, Reading, StoredForm, TimePattern, ValueError, decimal, spelling, temporal,
};
use crate::choice::Choice;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueFormat {
    Date,
    DateTime,
    DateTimeLocal,
    Time,
    TimeLocal,
    Decimal,
    Uuid,
}

impl ValueFormat {
    pub const ALL: [Self; 7] = [
        Self::Date,
        Self::DateTime,
        Self::DateTimeLocal,
        Self::Time,
        Self::TimeLocal,
        Self::Decimal,
        Self::Uuid,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::DateTime => "date-time",
            Self::DateTimeLocal => "date-time-local",
            Self::Time => "time",
            Self::TimeLocal => "time-local",
            Self::Decimal => "decimal",
            Self::Uuid => "uuid",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name() == name)
    }

    pub fn has_date(self) -> bool {
        matches!(self, Self::Date | Self::DateTime | Self::DateTimeLocal)
    }

    pub fn has_time(self) -> bool {
        matches!(self, Self::DateTime | Self::DateTimeLocal | Self::Time | Self::TimeLocal)
    }

    pub fn has_offset(self) -> bool {
        matches!(self, Self::DateTime | Self::Time)
    }

    /// Whether the text is valid in this format, canonical or not.
    pub fn accepts(self, text: &str) -> bool {
        match self {
            Self::Decimal => decimal::is_plain(text),
            Self::Uuid => is_uuid(text),
            _ => Moment::from_rfc_3339(text, self).is_some(),
        }
    }
}

fn is_uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if matches!(at, 8 | 13 | 18 | 23) { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
}

impl Choice for DateOrder {
    const NAMES: &'static [(&'static str, Self)] = &[("dmy", Self::Dmy), ("mdy", Self::Mdy)];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Point,
    Comma,
}

impl Choice for Separator {
    const NAMES: &'static [(&'static str, Self)] = &[(".", Self::Point), (",", Self::Comma)];
}

/// `UTC`, an offset or an IANA name.
#[derive(Clone, Debug)]
pub struct Zone(pub(super) TimeZone);

impl FromStr for Zone {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let fixed =
            spelling::offset(name).and_then(|minutes| Offset::from_seconds(minutes * 60).ok());
        let zone = fixed
            .map(TimeZone::fixed)
            .or_else(|| TimeZone::get(name).ok().filter(|zone| !zone.is_unknown()));
        zone.map(Self).ok_or_else(|| {
            format!("there is no time zone {name:?}; write it like UTC, +02:00 or Europe/Oslo")
        })
    }
}

/// What decides a text that has two readings.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    pub date_order: Option<DateOrder>,
    pub timezone: Option<Zone>,
    pub separator: Option<Separator>,
}

impl Assumptions {
    /// These, and `weaker` where these say nothing.
    pub fn or(&self, weaker: &Self) -> Self {
        Self {
            date_order: self.date_order.or(weaker.date_order),
            timezone: self.timezone.as_ref().or(weaker.timezone.as_ref()).cloned(),
            separator: self.separator.or(weaker.separator),
        }
    }
}

#[derive(Clone, Debug)]
pub struct ValueRules {
    pub format: ValueFormat,
    /// The exact number of digits after the point, of a decimal or of seconds.
    pub places: Option<usize>,
    pub in_utc: bool,
    pub assumptions: Assumptions,
    pub input_formats: Vec<TimePattern>,
    pub stored_as: Option<StoredForm>,
}

impl ValueRules {
    pub fn new(format: ValueFormat) -> Self {
        Self {
            format,
            places: None,
            in_utc: false,
            assumptions: Assumptions::default(),
            input_formats: Vec::new(),
            stored_as: None,
        }
    }

    /// A quick test for the commonest canonical texts. It is true for no text that would change.
    #[inline]
    pub fn is_canonical(&self, text: &str) -> bool {
        let is_whole_utc = || {
            text.len() == 20
                && text.ends_with('Z')
                && text.as_bytes()[10] == b'T'
                && self.places.is_none()
        };
        match self.format {
            ValueFormat::Decimal => decimal::is_canonical(text, self.places),
            ValueFormat::Date => self.stored_as.is_none() && self.format.accepts(text),
            ValueFormat::DateTime => {
                self.stored_as.is_none() && is_whole_utc() && self.format.accepts(text)
            }
            _ => false,
        }
    }

    /// `general` holds where the rules assume nothing of their own.
    pub fn canonical(&self, text: &str, general: &Assumptions) -> Reading {
        let text = text.trim();
        match self.format {
            ValueFormat::Decimal => decimal::canonical(
                text,
                self.assumptions.separator.or(general.separator),
                self.places,
            ),
            ValueFormat::Uuid if is_uuid(text) => Ok(text.to_ascii_lowercase()),
            ValueFormat::Uuid => Err(ValueError::NO_SUCH_VALUE),
            _ => temporal::canonical(text, self, general),
        }
    }

    /// The date or time that a valid stored text holds.
    pub fn moment(&self, text: &str) -> Option<Moment> {
        match &self.stored_as {
            Some(form) => form
                .read(text, self)
                .filter(|moment| form.write(moment, self).is_ok_and(|own| own == text)),
            None => Moment::from_rfc_3339(text, self.format),
        }
    }

    /// A moment in the form of `storedAs`, if that holds all of it.
    pub fn stored(&self, moment: &Moment) -> Option<String> {
        self.stored_as.as_ref()?.write(moment, self).ok()
    }

    /// What a valid stored text is compared by.
    pub fn ordinal(&self, text: &str) -> Option<Ordinal> {
        match self.format {
            ValueFormat::Decimal => {
                decimal::is_plain(text).then(|| Ordinal::Decimal(text.to_owned()))
            }
            ValueFormat::Uuid => None,
            _ => self.moment(text).map(Moment::ordinal),
        }
    }
}

/// A decimal, date or time, ordered by value.
#[derive(Clone, Debug)]
pub enum Ordinal {
    Decimal(String),
    /// Minutes since 1970 in UTC, then seconds, then the digits of the fraction.
    Instant(i64, u8, String),
}

impl Ordinal {
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Decimal(a), Self::Decimal(b)) => Exact::new(a).cmp(&Exact::new(b)),
            (Self::Instant(a, b, c), Self::Instant(x, y, z)) => (a, b, c).cmp(&(x, y, z)),
            (Self::Decimal(_), _) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }
}
