//! Reads dates and times as people write them.

use jiff::civil::Date;

use super::{Moment, ValueError, moment::UtcOffset};
use crate::choice::Choice;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Whether the day or the month comes first in a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
}

impl Choice for DateOrder {
    const NAMES: &'static [(&'static str, Self)] = &[("dmy", Self::Dmy), ("mdy", Self::Mdy)];
}

/// A moment, and which of its parts were written.
#[derive(Clone, PartialEq)]
pub struct ParsedMoment {
    pub moment: Moment,
    pub has_date: bool,
    pub has_time: bool,
    /// The date if day and month are the other way round, where nothing rules that out.
    pub other_date: Option<Date>,
}

pub fn read(text: &str, order: Option<DateOrder>) -> Result<ParsedMoment, ValueError> {
    let mut cursor = Cursor(text);
    let mut parsed = ParsedMoment {
        moment: Moment::default(),
        has_date: false,
        has_time: false,
        other_date: None,
    };
    let weekday = cursor.attempt(|cursor| cursor.name(&WEEKDAYS));
    cursor.skip(&[',', '.', ' ']);
    if let Some(written) =
        cursor.attempt(Cursor::date).filter(|_| weekday.is_some() || !text.starts_with([',', '.']))
    {
        let mut dates = written.readings(order)?;
        dates.retain(|date| {
            weekday.is_none_or(|day| i32::from(date.weekday().to_monday_one_offset()) == day)
        });
        parsed.moment.date =
            *dates.first().ok_or(ValueError::because("that date falls on another weekday"))?;
        (parsed.has_date, parsed.other_date) = (true, dates.get(1).copied());
        if cursor.0.is_empty() {
            return Ok(parsed);
        }
        cursor.date_time_separator().ok_or(ValueError::NO_SUCH_VALUE)?;
    } else {
        cursor = Cursor(text);
    }
    cursor.time(&mut parsed.moment).ok_or(ValueError::NO_SUCH_VALUE)??;
    cursor.skip(&[' ']);
    parsed.moment.offset = cursor.attempt(Cursor::offset);
    match cursor.0 {
        "" => Ok(ParsedMoment { has_time: true, ..parsed }),
        rest if rest.len() < 6 && rest.bytes().all(|byte| byte.is_ascii_uppercase()) => {
            Err(ValueError::because(format!(
                "abbreviations like {rest} stand for several zones; write the offset"
            )))
        }
        _ => Err(ValueError::NO_SUCH_VALUE),
    }
}

/// The minutes of a text that is an offset and nothing else.
pub fn offset(text: &str) -> Option<i32> {
    let mut cursor = Cursor(text);
    cursor.offset().filter(|_| cursor.0.is_empty()).map(UtcOffset::minutes)
}

/// The numbers of a date as they were written, before day and month are told apart.
enum WrittenDate {
    YearMonthDay(i32, i32, i32),
    /// Day and month in some order, then the year.
    YearLast(i32, i32, i32),
    ShortYear,
}

impl WrittenDate {
    /// One date, or two.
    fn readings(self, order: Option<DateOrder>) -> Result<Vec<Date>, ValueError> {
        let date = |year, month, day| Date::new(year as i16, month as i8, day as i8).ok();
        let mut dates: Vec<Date> = match self {
            Self::ShortYear => {
                return Err(ValueError::because("a year of two digits names no century"));
            }
            Self::YearMonthDay(year, month, day) => date(year, month, day).into_iter().collect(),
            Self::YearLast(first, second, year) => {
                match (order, date(year, second, first), date(year, first, second)) {
                    (Some(DateOrder::Dmy), None, Some(_)) => {
                        return Err(ValueError::because("the date order is set to day first"));
                    }
                    (Some(DateOrder::Mdy), Some(_), None) => {
                        return Err(ValueError::because("the date order is set to month first"));
                    }
                    (Some(DateOrder::Dmy), date, _) | (Some(DateOrder::Mdy), _, date) => {
                        date.into_iter().collect()
                    }
                    (None, day_first, month_first) => {
                        day_first.into_iter().chain(month_first).collect()
                    }
                }
            }
        };
        dates.dedup();
        if dates.is_empty() {
            Err(ValueError::because("the calendar has no such day"))
        } else {
            Ok(dates)
        }
    }
}

/// The text that is still to be read.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    /// Reads something, or else stays where it is.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    /// Any kind of space counts as ' '.
    fn skip(&mut self, characters: &[char]) -> &'a str {
        self.take_while(|c| characters.contains(&if c.is_whitespace() { ' ' } else { c }))
    }

    fn eat(&mut self, words: &[&str]) -> bool {
        let is_next = |word: &&&str| {
            self.0.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word))
        };
        words.iter().find(is_next).inspect(|word| self.0 = &self.0[word.len()..]).is_some()
    }

    /// A number, and how many digits it has.
    fn number(&mut self) -> Option<(i32, usize)> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        Some((digits.parse().ok()?, digits.len()))
    }

    fn number_of(&mut self, widths: std::ops::RangeInclusive<usize>) -> Option<i32> {
        self.number().filter(|(_, width)| widths.contains(width)).map(|(number, _)| number)
    }

    /// The place, from 1, of the name whose first three or more letters come next.
    fn name(&mut self, names: &[&str]) -> Option<i32> {
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        let starts = |name: &&str| {
            word.len() >= 3
                && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        names.iter().position(starts).map(|index| index as i32 + 1)
    }

    fn gap(&mut self) -> &'a str {
        self.skip(&['-', '/', '.', ',', ' '])
    }

    fn date(&mut self) -> Option<WrittenDate> {
        let ordinal = |cursor: &mut Self| cursor.eat(&["st", "nd", "rd", "th"]);
        let year = |cursor: &mut Self, date: &dyn Fn(i32) -> WrittenDate| match cursor.number()? {
            (year, 4) => Some(date(year)),
            (_, 2) => Some(WrittenDate::ShortYear),
            _ => None,
        };
        if let Some(month) = self.attempt(|cursor| cursor.name(&MONTHS)) {
            self.gap();
            let day = self.number_of(1..=2)?;
            ordinal(self);
            self.gap();
            return year(self, &|year| WrittenDate::YearMonthDay(year, month, day));
        }
        let (first, width) = self.number()?;
        if width == 8 && first >= 1000_0000 {
            return Some(WrittenDate::YearMonthDay(first / 1_0000, first / 100 % 100, first % 100));
        }
        let is_day = ordinal(self);
        let gap = self.gap();
        self.eat(&["of "]);
        let named = self.attempt(|cursor| cursor.name(&MONTHS));
        let second = named.or_else(|| self.number_of(1..=2))?;
        let is_regular = self.gap() == gap && !is_day && matches!(gap.trim(), "-" | "/" | "." | "");
        match (width, named) {
            (1 | 2, Some(month)) => {
                year(self, &|year| WrittenDate::YearMonthDay(year, month, first))
            }
            (1 | 2, None) if is_regular => {
                year(self, &|year| WrittenDate::YearLast(first, second, year))
            }
            (4, _) if is_regular => {
                Some(WrittenDate::YearMonthDay(first, second, self.number_of(1..=2)?))
            }
            _ => None,
        }
    }

    fn date_time_separator(&mut self) -> Option<()> {
        let is_spaced = !self.skip(&[',', ' ']).is_empty();
        (self.eat(&["T", "_", "at "]) || is_spaced).then_some(())
    }

    /// Absent if no time comes next, and an error if one does that no clock shows.
    fn time(&mut self, moment: &mut Moment) -> Option<Result<(), ValueError>> {
        let (number, width) = self.number()?;
        let field = |cursor: &mut Self| {
            cursor.attempt(|cursor| cursor.eat(&[":"]).then(|| cursor.number_of(2..=2))?)
        };
        let (mut hour, minute, second) = match width {
            1 | 2 => (number, field(self), field(self)),
            4 if self.0.starts_with(['Z', 'z', '+']) => (number / 100, Some(number % 100), None),
            6 => (number / 1_0000, Some(number / 100 % 100), Some(number % 100)),
            _ => return None,
        };
        if second.is_some() && self.eat(&[".", ","]) {
            let digits = Some(self.take_while(|c| c.is_ascii_digit()))
                .filter(|digits| !digits.is_empty())?;
            moment.fraction = digits.trim_end_matches('0').to_owned();
        }
        self.skip(&[' ']);
        let half = [(["am", "a.m."], 0), (["pm", "p.m."], 12)]
            .into_iter()
            .find(|(words, _)| self.eat(words));
        match half {
            Some((_, start)) => {
                hour = if (1..=12).contains(&hour) { hour % 12 + start } else { 24 }
            }
            None => _ = minute?,
        }
        let (minute, second) = (minute.unwrap_or(0), second.unwrap_or(0));
        (moment.minutes, moment.second) = (hour * 60 + minute, second as u8);
        Some(if hour < 24 && minute < 60 && second <= 60 {
            Ok(())
        } else {
            Err(ValueError::because("the clock has no such time"))
        })
    }

    fn offset(&mut self) -> Option<UtcOffset> {
        if self.eat(&["Z"]) || (self.eat(&["UTC", "GMT", "UT"]) && self.0.is_empty()) {
            return Some(UtcOffset::Minutes(0));
        }
        let is_negative = self.eat(&["-", "−"]);
        match (is_negative || self.eat(&["+"])).then(|| self.number())?? {
            (both, 4) => UtcOffset::new(is_negative, both / 100, both % 100),
            (hours, 1 | 2) => UtcOffset::new(
                is_negative,
                hours,
                if self.eat(&[":"]) { self.number_of(2..=2)? } else { 0 },
            ),
            _ => None,
        }
    }
}
