//! A date, a time of day or both, with every digit that was written.

use jiff::{
    SignedDuration,
    civil::{Date, DateTime},
};

use super::{Ordinal, ValueFormat};

const EPOCH: Date = Date::constant(1970, 1, 1);
const DAY_MINUTES: i32 = 24 * 60;

/// A date, a time of day or both. The parts that a format lacks are at their defaults.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moment {
    pub(super) date: Date,
    /// Since midnight.
    pub(super) minutes: i32,
    /// 60 in a leap second.
    pub(super) second: u8,
    /// Digits, of which no zero trails.
    pub(super) fraction: String,
    pub(super) offset: Option<UtcOffset>,
}

/// How far a local time is ahead of UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UtcOffset {
    Minutes(i32),
    /// `-00:00`: the time is in UTC, and the local offset is not known.
    Unknown,
}

impl Default for Moment {
    fn default() -> Self {
        Self { date: EPOCH, minutes: 0, second: 0, fraction: String::new(), offset: None }
    }
}

impl Moment {
    /// Reads exactly the parts that the format has.
    pub fn from_rfc_3339(text: &str, format: ValueFormat) -> Option<Self> {
        let (mut moment, mut rest) = (Self::default(), text.as_bytes());
        if format.has_date() {
            let [year, month, day] = fields(&mut rest, [4, 2, 2], b'-')?;
            moment.date = Date::new(year as i16, month as i8, day as i8).ok()?;
            if format.has_time() {
                rest.split_off_first().filter(|letter| letter.eq_ignore_ascii_case(&b'T'))?;
            }
        }
        if format.has_time() {
            let [hour @ ..24, minute @ ..60, second @ ..=60] = fields(&mut rest, [2, 2, 2], b':')?
            else {
                return None;
            };
            (moment.minutes, moment.second) = (hour * 60 + minute, second as u8);
            if let [b'.', after @ ..] = rest {
                let length = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let digits =
                    str::from_utf8(&after[..length]).ok().filter(|digits| !digits.is_empty())?;
                (moment.fraction, rest) =
                    (digits.trim_end_matches('0').to_owned(), &after[length..]);
            }
        }
        if format.has_offset() {
            moment.offset = Some(match *rest.split_off_first()? {
                b'Z' | b'z' => UtcOffset::Minutes(0),
                sign @ (b'+' | b'-') => {
                    let [hours, minutes] = fields(&mut rest, [2, 2], b':')?;
                    UtcOffset::new(sign == b'-', hours, minutes)?
                }
                _ => return None,
            });
        }
        (rest.is_empty() && moment.has_possible_second()).then_some(moment)
    }

    /// A leap second comes at the end of a day in UTC.
    pub(super) fn has_possible_second(&self) -> bool {
        match self.offset {
            _ if self.second < 60 => true,
            Some(offset) => {
                (self.minutes - offset.minutes()).rem_euclid(DAY_MINUTES) == DAY_MINUTES - 1
            }
            None => self.minutes % 15 == 14,
        }
    }

    /// The same instant at another offset, unless that leaves the years 0 to 9999.
    pub(super) fn at_offset(&self, offset: i32) -> Option<Self> {
        let minutes = self.minutes - self.offset?.minutes() + offset;
        let days = SignedDuration::from_hours(24 * i64::from(minutes.div_euclid(DAY_MINUTES)));
        let date = self.date.checked_add(days).ok().filter(|date| date.year() >= 0)?;
        Some(Self {
            date,
            minutes: minutes.rem_euclid(DAY_MINUTES),
            offset: Some(UtcOffset::Minutes(offset)),
            ..self.clone()
        })
    }

    /// The clock's reading, to the nanosecond and without a leap second.
    pub(super) fn civil(&self) -> DateTime {
        let nanoseconds = format!("{:0<9.9}", self.fraction).parse().unwrap_or(0);
        self.date.at(
            (self.minutes / 60) as i8,
            (self.minutes % 60) as i8,
            self.second.min(59) as i8,
            nanoseconds,
        )
    }

    pub(super) fn from_civil(civil: DateTime, offset: Option<UtcOffset>) -> Self {
        Self {
            date: civil.date(),
            minutes: i32::from(civil.hour()) * 60 + i32::from(civil.minute()),
            second: civil.second() as u8,
            fraction: format!("{:09}", civil.subsec_nanosecond()).trim_end_matches('0').to_owned(),
            offset,
        }
    }

    fn utc_minutes(&self) -> i64 {
        self.date.duration_since(EPOCH).as_mins()
            + i64::from(self.minutes - self.offset.map_or(0, UtcOffset::minutes))
    }

    /// Seconds and nanoseconds since 1970. A moment without an offset counts as UTC.
    pub fn since_epoch(&self) -> (i64, u32) {
        (self.utc_minutes() * 60 + i64::from(self.second), self.civil().subsec_nanosecond() as u32)
    }

    pub(super) fn ordinal(self) -> Ordinal {
        Ordinal::Instant(self.utc_minutes(), self.second, self.fraction)
    }

    /// RFC 3339, with the fraction padded to `places`.
    pub fn write(&self, format: ValueFormat, places: Option<usize>) -> String {
        let mut text = String::with_capacity(32);
        if format.has_date() {
            push_pair(&mut text, "", i32::from(self.date.year()) / 100);
            push_pair(&mut text, "", i32::from(self.date.year()) % 100);
            push_pair(&mut text, "-", self.date.month().into());
            push_pair(&mut text, "-", self.date.day().into());
        }
        if format.has_time() {
            push_pair(&mut text, if format.has_date() { "T" } else { "" }, self.minutes / 60);
            push_pair(&mut text, ":", self.minutes % 60);
            push_pair(&mut text, ":", self.second.into());
            let padding = places.unwrap_or(0).saturating_sub(self.fraction.len());
            if self.fraction.len() + padding > 0 {
                text.extend([".", &self.fraction, &"000000000"[..padding.min(9)]]);
            }
        }
        match self.offset.filter(|_| format.has_offset()) {
            None => {}
            Some(UtcOffset::Unknown) => text.push_str("-00:00"),
            Some(UtcOffset::Minutes(0)) => text.push('Z'),
            Some(UtcOffset::Minutes(minutes)) => {
                push_pair(&mut text, if minutes < 0 { "-" } else { "+" }, minutes.abs() / 60);
                push_pair(&mut text, ":", minutes.abs() % 60);
            }
        }
        text
    }
}

impl UtcOffset {
    pub fn new(is_negative: bool, hours: i32, minutes: i32) -> Option<Self> {
        (hours < 24 && minutes < 60).then_some(match hours * 60 + minutes {
            0 if is_negative => Self::Unknown,
            total => Self::Minutes(if is_negative { -total } else { total }),
        })
    }

    /// Absent for the local mean times of old, which are no whole minutes.
    pub fn from_zone(offset: jiff::tz::Offset) -> Option<Self> {
        (offset.seconds() % 60 == 0 && offset.seconds().abs() < DAY_MINUTES * 60)
            .then_some(Self::Minutes(offset.seconds() / 60))
    }

    pub fn minutes(self) -> i32 {
        if let Self::Minutes(minutes) = self { minutes } else { 0 }
    }
}

/// Takes numbers of fixed widths, with `separator` between them.
fn fields<const N: usize>(rest: &mut &[u8], widths: [usize; N], separator: u8) -> Option<[i32; N]> {
    let mut numbers = [0; N];
    for (position, width) in widths.into_iter().enumerate() {
        if position > 0 {
            rest.split_off_first().filter(|byte| **byte == separator)?;
        }
        for digit in rest.split_off(..width)? {
            numbers[position] = numbers[position] * 10 + char::from(*digit).to_digit(10)? as i32;
        }
    }
    Some(numbers)
}

fn push_pair(text: &mut String, lead: &str, number: i32) {
    text.push_str(lead);
    text.extend([number / 10, number % 10].map(|digit| char::from(b'0' + digit as u8)));
}
