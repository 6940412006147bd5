use proptest::prelude::*;

use super::{ValueFormat::*, *};

/// The canonical text, or a word for the error.
fn outcome(rules: &ValueRules, text: &str) -> String {
    match rules.canonical(text, &Assumptions::default()) {
        Ok(canonical) => canonical,
        Err(ValueError::Unreadable(_)) => "unreadable".to_owned(),
        Err(ValueError::Ambiguous { .. }) => "ambiguous".to_owned(),
        Err(ValueError::Lossy { result, .. }) => format!("lossy {result}"),
        Err(ValueError::TooLong) => "too long".to_owned(),
    }
}

/// `table` has one `input | input => outcome` on each line.
#[track_caller]
fn expect(rules: ValueRules, table: &str) {
    for (inputs, expected) in table.lines().map(|line| line.split_once(" => ").unwrap()) {
        for input in inputs.split(" | ") {
            assert_eq!(outcome(&rules, input), expected, "{input}");
        }
    }
}

fn assuming(assumptions: Assumptions, format: ValueFormat) -> ValueRules {
    ValueRules { assumptions, ..ValueRules::new(format) }
}

#[test]
fn dates() {
    let table = "2031-5-9 | 2031/05/09 | 2031.05.09 | 20310509 | 9 May 2031 | 9-may-2031 | 9th of May, 2031 => 2031-05-09
        May 9th, 2031 | Friday, May 9, 2031 | 2031-May-09 => 2031-05-09
        Wed 03/04/2024 => 2024-04-03
        25.12.2024 | 12/25/2024 | 25. 12. 2024 => 2024-12-25
        03/04/2024 | 3.4.2024 => ambiguous
        2023-02-29 | 1/2/24 | Mon, 9 May 2031 | 2024-01/05 | 2024-01 | 10:00 | ,2024-01-05 | soon => unreadable
        2024-01-05T23:00:00-05:00 => lossy 2024-01-05";
    expect(ValueRules::new(Date), table);
    let day_first = Assumptions { date_order: Some(DateOrder::Dmy), ..Assumptions::default() };
    expect(assuming(day_first, Date), "03/04/2024 => 2024-04-03\n12/25/2024 => unreadable");
}

#[test]
fn instants() {
    let table = "2024-01-05 10:00z | 20240105T100000Z | Fri, 05 Jan 2024 10:00:00 GMT | 5 Jan 2024 at 10 am UTC => 2024-01-05T10:00:00Z
        2024-01-05T10:00:00,500+0200 | 2024-01-05 10:00:00.5 GMT+2 => 2024-01-05T10:00:00.5+02:00
        2024-01-05T10:00:00-00:00 => 2024-01-05T10:00:00-00:00
        2024-01-05T10:00 => ambiguous
        2024-01-05 | 2024-01-05 10:00 CST | 2024-01-05T10:00:60Z | 2024-01-05 24:00Z | 2024-01-05 13:00 pm Z => unreadable";
    expect(ValueRules::new(DateTime), table);

    let oslo = Assumptions { timezone: "Europe/Oslo".parse().ok(), ..Assumptions::default() };
    let table = "2024-07-01 12:00 => 2024-07-01T10:00:00.000Z
        2017-01-01T00:59:60+01:00 => 2016-12-31T23:59:60.000Z
        2024-10-27 02:30 => ambiguous
        2024-03-31 02:30 => unreadable
        2024-01-05T10:00:00.1239Z => lossy 2024-01-05T10:00:00.123Z";
    expect(ValueRules { in_utc: true, places: Some(3), ..assuming(oslo, DateTime) }, table);
    expect(
        ValueRules::new(TimeLocal),
        "0:05 | 12:05 AM => 00:05:00\n9:05Z => lossy 09:05:00\n9 => unreadable",
    );
}

#[test]
fn stored_forms() {
    let stored =
        |form: &str, format| ValueRules { stored_as: form.parse().ok(), ..ValueRules::new(format) };
    expect(
        stored("%d/%m/%Y", Date),
        "2024-04-03 | 3/4/2024 => 03/04/2024\n03.04.2024 => ambiguous",
    );
    expect(stored("%y%m%d", Date), "1950-01-02 => lossy 500102");
    expect(stored("%Y-%m-%d %H:%M", DateTime), "2024-01-05T10:00:00+02:00 => 2024-01-05 08:00");
    expect(stored("%H:%M:%S.%f", TimeLocal), "10:00:00.5 => 10:00:00.500000");
    expect(
        stored("epoch-seconds", DateTime),
        "1970-01-02T01:00+01:00 => 86400\n1969-12-31T23:59:59.5Z => lossy -1",
    );
    expect(stored("epoch-millis", Date), "1970-01-02 => 86400000\n5 => unreadable");
}

#[test]
fn decimals() {
    let table = "+1234.50 | 01234.50 | 1,234.50 | 1.234,50 | 1 234,50 | 1234,50 | 1'234.50 | 123450e-2 => 1234.50
        1.234 => 1.234
        0,234 | .234 => 0.234
        1.234.567 | 12,34,567 | 1234567. => 1234567
        -0.0 => 0.0
        1,234 => ambiguous
        1.0.0 | NaN | $5 | 1,23,4 | . | - | 1e | 1 2 | --1 => unreadable
        1e999999999 | 1e-99999999999999 | 1e1000 => too long";
    expect(ValueRules::new(Decimal), table);
    let table = "5 | 5.000 => 5.00\n1.005 => lossy 1.00\n1.015 | 1.0151 => lossy 1.02\n9.999 => lossy 10.00\n-0.001 => lossy 0.00";
    expect(ValueRules { places: Some(2), ..ValueRules::new(Decimal) }, table);
    let comma = Assumptions { separator: Some(Separator::Comma), ..Assumptions::default() };
    expect(assuming(comma, Decimal), "1,234 | 1.234 => 1.234\n1,234.5 => unreadable");
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn a_canonical_decimal_has_the_value_it_had(text in r"-?[0-9]{1,25}(\.[0-9]{1,25})?(e-?[0-9]{1,2})?") {
        let canonical = outcome(&ValueRules::new(Decimal), &text);
        prop_assert!(Decimal.accepts(&canonical));
        prop_assert_eq!(Exact::new(&canonical), Exact::new(&text));
    }

    #[test]
    fn a_canonical_instant_is_the_instant_it_was(
        text in r"[12][0-9]{3}-(0[1-9]|12)-(01|1[0-9]|28)[T ](00|1[0-9]|23):[0-5]0:[0-5]9(\.[0-9]{1,9})?(Z|[+-](0[1-9]|14):?[034]0)",
        in_utc: bool,
    ) {
        let canonical = outcome(&ValueRules { in_utc, ..ValueRules::new(DateTime) }, &text);
        let instant = |text: &str| text.parse::<jiff::Timestamp>().unwrap();
        prop_assert_eq!(instant(&canonical), instant(&text));
    }

    #[test]
    fn whatever_is_written_is_valid_and_stays(text in r"([0-9]{1,4}|2024-01-05|10:00|[-+.,/: TZeé]|May|pm){1,7}") {
        for format in ValueFormat::ALL {
            if let Ok(canonical) = ValueRules::new(format).canonical(&text, &Assumptions::default()) {
                prop_assert!(canonical == text || !ValueRules::new(format).is_canonical(&text));
                prop_assert!(format.accepts(&canonical), "{canonical}");
                prop_assert_eq!(&outcome(&ValueRules::new(format), &canonical), &canonical);
            }
        }
    }
}
