//! Dates and times in other forms than RFC 3339: strftime patterns, and counts since 1970.

use std::str::FromStr;

use jiff::{
    SignedDuration,
    fmt::strtime::BrokenDownTime,
    tz::{Offset, TimeZone},
};

use super::{
    Assumptions, Moment, ValueError, ValueFormat,
    assumptions::offset_in,
    error::{Reading, unless_lost},
    moment::UtcOffset,
    spelling::ParsedMoment,
    widths::Widths,
};

/// A strftime pattern that reads and writes a whole date, a time or both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimePattern {
    pub written: String,
    /// `%f` means six digits, as in Python, where most of these patterns come from.
    for_jiff: String,
    widths: Widths,
}

impl FromStr for TimePattern {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let pattern = Self {
            written: written.to_owned(),
            for_jiff: written.replace("%f", "%6f"),
            widths: Widths::of(written),
        };
        match pattern.sample() {
            Some(_) => Ok(pattern),
            None => Err(format!(
                "{written:?} is no strftime pattern for a whole date or a time; write it like \"%d/%m/%Y\""
            )),
        }
    }
}

impl TimePattern {
    fn sample(&self) -> Option<ParsedMoment> {
        let moment =
            Moment::from_rfc_3339("2024-11-23T14:35:46.123456+02:00", ValueFormat::DateTime)?;
        self.read_loosely(&self.write(&moment)?)
    }

    /// The format that has the same parts as the pattern.
    pub fn format(&self) -> ValueFormat {
        match self
            .sample()
            .map(|sample| (sample.has_date, sample.has_time, sample.moment.offset.is_some()))
        {
            Some((true, true, true)) => ValueFormat::DateTime,
            Some((true, true, false)) => ValueFormat::DateTimeLocal,
            Some((false, _, true)) => ValueFormat::Time,
            Some((false, _, false)) => ValueFormat::TimeLocal,
            _ => ValueFormat::Date,
        }
    }

    pub(super) fn read(&self, text: &str) -> Option<ParsedMoment> {
        self.read_loosely(text).filter(|_| self.widths.fit(text))
    }

    /// What the pattern itself writes is read too, however it pads its numbers.
    fn read_stored(&self, text: &str) -> Option<Moment> {
        let moment = self.read_loosely(text)?.moment;
        (self.widths.fit(text) || self.write(&moment)? == text).then_some(moment)
    }

    fn read_loosely(&self, text: &str) -> Option<ParsedMoment> {
        let parts = BrokenDownTime::parse(&self.for_jiff, text).ok()?;
        // Else the zone that the text names would give way to the assumed one.
        if parts.iana_time_zone().is_some() && parts.offset().is_none() {
            return None;
        }
        let has_date = parts.year().is_some() || parts.day().is_some() || parts.month().is_some();
        let date = if has_date {
            parts.to_date().ok().filter(|date| date.year() >= 0)?
        } else {
            Moment::default().date
        };
        let offset = match parts.offset() {
            Some(offset) => Some(UtcOffset::from_zone(offset)?),
            None => ["Z", "UTC", "GMT"]
                .iter()
                .any(|utc| self.written.ends_with(utc))
                .then_some(UtcOffset::Minutes(0)),
        };
        let moment = Moment::from_civil(date.to_datetime(parts.to_time().ok()?), offset);
        let has_time = parts.hour().is_some();
        (has_date || has_time).then_some(ParsedMoment {
            moment,
            has_date,
            has_time,
            other_date: None,
        })
    }

    fn write(&self, moment: &Moment) -> Option<String> {
        let mut parts = BrokenDownTime::from(moment.civil());
        parts.set_offset(
            Offset::from_seconds(moment.offset.map_or(0, UtcOffset::minutes) * 60).ok(),
        );
        parts.to_string(&self.for_jiff).ok()
    }

    fn writes_offset(&self) -> bool {
        self.written.contains("%z") || self.written.contains("%:z")
    }
}

/// The value of `storedAs`: how a moment is written in place of RFC 3339.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StoredForm {
    EpochSeconds,
    EpochMillis,
    Pattern(TimePattern),
}

impl FromStr for StoredForm {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        match written {
            "epoch-seconds" => Ok(Self::EpochSeconds),
            "epoch-millis" => Ok(Self::EpochMillis),
            _ => written
                .parse()
                .map(Self::Pattern)
                .map_err(|reason| format!("{reason}, or use epoch-seconds or epoch-millis")),
        }
    }
}

impl StoredForm {
    pub fn is_number(&self) -> bool {
        !matches!(self, Self::Pattern(_))
    }

    fn millis_per_unit(&self) -> i64 {
        if *self == Self::EpochSeconds { 1000 } else { 1 }
    }

    /// The zone of a pattern that writes no offset.
    fn zone(pattern: &TimePattern, assumptions: &Assumptions) -> TimeZone {
        let assumed = assumptions.timezone.as_ref().filter(|_| !pattern.format().has_offset());
        assumed.map_or(TimeZone::UTC, |zone| zone.0.clone())
    }

    pub(super) fn read(
        &self,
        text: &str,
        format: ValueFormat,
        assumptions: &Assumptions,
    ) -> Option<Moment> {
        let Self::Pattern(pattern) = self else {
            let since = SignedDuration::from_millis(
                text.parse::<i64>().ok()?.checked_mul(self.millis_per_unit())?,
            );
            let civil = Moment::default()
                .civil()
                .checked_add(since)
                .ok()
                .filter(|civil| civil.year() >= 0)?;
            let moment =
                Moment::from_civil(civil, format.has_offset().then_some(UtcOffset::Minutes(0)));
            return Moment::from_rfc_3339(&moment.write(format, None), format)
                .filter(|whole| *whole == moment);
        };
        let mut moment = pattern.read_stored(text)?;
        if format.has_offset() && moment.offset.is_none() {
            moment.offset =
                Some(offset_in(&Self::zone(pattern, assumptions), &moment, format).ok()?);
        }
        Some(moment)
    }

    pub(super) fn write(
        &self,
        moment: &Moment,
        format: ValueFormat,
        assumptions: &Assumptions,
    ) -> Reading {
        let text = match self {
            Self::Pattern(pattern) if pattern.writes_offset() || moment.offset.is_none() => {
                pattern.write(moment)
            }
            Self::Pattern(pattern) => {
                let instant =
                    jiff::Timestamp::from_second(moment.since_epoch().0).unwrap_or_default();
                let offset = Self::zone(pattern, assumptions).to_offset(instant).seconds() / 60;
                moment.at_offset(offset).and_then(|local| pattern.write(&local))
            }
            _ => {
                let (seconds, nanoseconds) = moment.since_epoch();
                Some(
                    (seconds * 1000 + i64::from(nanoseconds / 1_000_000))
                        .div_euclid(self.millis_per_unit())
                        .to_string(),
                )
            }
        };
        let text = text.ok_or(ValueError::NO_SUCH_VALUE)?;
        let back = self
            .read(&text, format, assumptions)
            .ok_or(ValueError::because("`storedAs` cannot hold it"))?;
        let is_whole = back.ordinal().compare(&moment.clone().ordinal()).is_eq();
        unless_lost(text, (!is_whole).then_some("what `storedAs` cannot hold"))
    }
}
