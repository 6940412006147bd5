//! A known value, typed as people type it, under any options that are true of it: the result is
//! that very value, or a refusal.

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use proptest::{option, prelude::*, sample::select};

use super::*;

/// Each way of typing a date, with the order of day and month that its writer has in mind.
const DATES: &[(&str, Option<DateOrder>)] = &[
    ("%Y-%m-%d", None),
    ("%Y/%-m/%-d", None),
    ("%Y%m%d", None),
    ("%-d %b %Y", None),
    ("%A, %B %-d, %Y", None),
    ("%d.%m.%Y", Some(DateOrder::Dmy)),
    ("%-d.%-m.%Y", Some(DateOrder::Dmy)),
    ("%-d/%-m/%Y", Some(DateOrder::Dmy)),
    ("%m/%d/%Y", Some(DateOrder::Mdy)),
    ("%-m/%-d/%Y", Some(DateOrder::Mdy)),
    ("%Y%-m%-d", None),
    ("%y%m%d", None),
    ("%y-%m-%d", None),
    ("%-d.%-m.%y", Some(DateOrder::Dmy)),
    ("%-m/%-d/%y", Some(DateOrder::Mdy)),
];
const TIMES: &[&str] =
    &["%H:%M", "%-H:%M", "%H:%M:%S", "%H%M", "%-H%M", "%-H%-M", "%H%M%S", "%-I:%M %p", "%-H.%M"];

fn dates() -> impl Strategy<Value = Date> {
    (1980..2060i16, 1..=12i8, 1..=31i8)
        .prop_filter_map("no such day", |(y, m, d)| Date::new(y, m, d).ok())
}

fn times() -> impl Strategy<Value = Time> {
    (0..24i8, 0..60i8).prop_map(|(hour, minute)| jiff::civil::time(hour, minute, 0, 0))
}

/// The patterns that a schema may declare for people who write in this order.
fn date_patterns(order: Option<DateOrder>) -> [&'static str; 4] {
    match order {
        Some(DateOrder::Mdy) => ["%Y%m%d", "%F", "%m/%d/%Y", "%m.%d.%Y"],
        _ => ["%Y%m%d", "%F", "%d/%m/%Y", "%d.%m.%Y"],
    }
}

fn with_patterns(format: ValueFormat, input: Option<&str>, stored: Option<&str>) -> ValueRules {
    ValueRules {
        input_formats: input.iter().map(|pattern| pattern.parse().unwrap()).collect(),
        stored_as: stored.map(|pattern| pattern.parse().unwrap()),
        ..ValueRules::new(format)
    }
}

/// `whole` in groups of three.
fn grouped(whole: u32, mark: &str) -> String {
    match whole {
        ..1000 => whole.to_string(),
        _ => format!("{}{mark}{:03}", grouped(whole / 1000, mark), whole % 1000),
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(4000))]

    #[test]
    fn a_typed_date_is_that_date_or_refused(
        date in dates(),
        (typing, order) in select(DATES),
        declares_order: bool,
        input in option::of(0..4usize),
        stored in option::of(0..4usize),
    ) {
        let [input, stored] = [input, stored].map(|index| index.map(|index| date_patterns(order)[index]));
        let general = Assumptions { date_order: order.filter(|_| declares_order), ..Assumptions::default() };
        let reading = with_patterns(ValueFormat::Date, input, stored).canonical(&date.strftime(typing).to_string(), &general);
        let is_whole = typing.contains("%Y") && typing != "%Y%-m%-d";
        match reading {
            Ok(text) => prop_assert_eq!(text, date.strftime(stored.unwrap_or("%F")).to_string()),
            Err(error) => prop_assert!(!(is_whole && declares_order), "{error:?}"),
        }
    }

    #[test]
    fn a_typed_time_is_that_time_or_refused(
        time in times(),
        typing in select(TIMES),
        input in option::of(select(&["%H%M", "%H%M%S", "%H.%M", "%R"][..])),
        stored in option::of(select(&["%H%M", "%H%M%S", "%R"][..])),
    ) {
        let rules = with_patterns(ValueFormat::TimeLocal, input, stored);
        match rules.canonical(&time.strftime(typing).to_string(), &Assumptions::default()) {
            Ok(text) => prop_assert_eq!(text, time.strftime(stored.unwrap_or("%T")).to_string()),
            Err(error) => prop_assert!(!typing.contains(':'), "{error:?}"),
        }
    }

    #[test]
    fn a_typed_instant_is_that_instant_or_refused(
        date in dates(),
        time in times(),
        zone in select(&["UTC", "Europe/Oslo", "Asia/Kolkata", "America/St_Johns"][..]),
        typing in select(&["%F %T", "%Y-%-m-%-d %T", "%F %R", "%FT%T%:z", "%-d %b %Y %-I:%M %p", "%F %R %z"][..]),
        stored in option::of(select(&["%F %T", "%Y%m%d%H%M"][..])),
        is_in_schema: bool,
    ) {
        let zone: Zone = zone.parse().unwrap();
        let stamp = zone.0.to_ambiguous_timestamp(date.to_datetime(time)).compatible().unwrap();
        let instant = stamp.to_zoned_datetime(zone.0.clone());
        let general = Assumptions { timezone: Some(zone), ..Assumptions::default() };
        let mut rules = ValueRules { in_utc: true, ..with_patterns(ValueFormat::DateTime, None, stored) };
        if is_in_schema {
            rules.assumptions = general.clone();
        }
        let expected = match stored {
            Some(pattern) => instant.strftime(pattern).to_string(),
            None => instant.with_time_zone(TimeZone::UTC).strftime("%FT%TZ").to_string(),
        };
        if let Ok(text) = rules.canonical(&instant.strftime(typing).to_string(), &general) {
            prop_assert_eq!(text, expected);
        }
    }

    #[test]
    fn a_typed_decimal_is_that_amount_or_refused(
        whole in prop_oneof![0..1000u32, 1000..100_000u32, 0..100_000_000u32],
        fraction in "[0-9]{0,4}",
        sign in select(&["", "+", "-"][..]),
        (separator, point, mark) in select(&[
            (Separator::Point, ".", ""),
            (Separator::Point, ".", ","),
            (Separator::Point, ".", "'"),
            (Separator::Comma, ",", ""),
            (Separator::Comma, ",", "."),
            (Separator::Comma, ",", " "),
        ][..]),
        declares_separator: bool,
        places in option::of(0..5usize),
    ) {
        let point = if fraction.is_empty() { "" } else { point };
        let typed = format!("{sign}{}{point}{fraction}", grouped(whole, mark));
        // Nothing but the option tells `2.500` from a decimal with a point.
        let is_declared = declares_separator || mark == ".";
        let general = Assumptions { separator: is_declared.then_some(separator), ..Assumptions::default() };
        let rules = ValueRules { places, ..ValueRules::new(ValueFormat::Decimal) };
        if let Ok(text) = rules.canonical(&typed, &general) && text != typed {
            let amount = format!("{}{whole}.{fraction}0", sign.replace('+', ""));
            prop_assert_eq!(Exact::new(&text), Exact::new(&amount), "{}", typed);
        }
    }
}

#[test]
fn a_pattern_takes_only_whole_numbers() {
    let rows = [
        ("%d %m %Y", "1 2 2024", true),
        ("%d %m %Y", "1122024", false),
        ("%d/%m/%y", "1/2/4", false),
        ("%Y%j", "202436", false),
        ("%H.%M", "9.5", false),
        ("%T", "23:59:60", false),
        ("%T%.f%z", "10:00:00.25+0200", true),
        ("%T%.f %z %F", "10:00:00 -0330 2024-01-05", true),
        ("%H%M%S%f", "1000005", true),
        ("%FT00:00:00", "2024-1-5T00:00:00", true),
        ("%F %R %Q", "2024-01-05 10:00 Asia/Tokyo", false),
    ];
    for (pattern, text, is_read) in rows {
        assert_eq!(pattern.parse::<TimePattern>().unwrap().read(text).is_some(), is_read, "{text}");
    }
}
