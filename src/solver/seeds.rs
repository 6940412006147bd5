//! Texts that are worth trying where a bound or a rule cannot be solved for.

/// Two each of dates, instants, times and decimals.
pub const LATER_AND_EARLIER: [&str; 8] = [
    "2024-06-15",
    "2000-01-01",
    "2024-06-15T12:00:00Z",
    "2000-01-01T00:00:00.5Z",
    "12:00:00",
    "00:00:00.5",
    "0",
    "-1.125",
];

/// The text, and texts that differ from it by a little in one of its numbers.
pub fn neighbours(text: &str) -> Vec<String> {
    if let Ok(number) = text.parse::<bigdecimal::BigDecimal>() {
        let steps = [(0, 0), (1, 0), (-1, 0), (1, 2), (-1, 2), (1, 9), (-1, 9)]
            .map(|(digit, places)| bigdecimal::BigDecimal::new(digit.into(), places));
        return steps.iter().map(|step| (&number + step).to_plain_string()).collect();
    }
    let digits =
        text.char_indices().rev().filter_map(|(at, character)| Some((at, character.to_digit(10)?)));
    let changed = digits.flat_map(|(at, digit)| {
        [digit + 1, digit + 9]
            .map(|other| format!("{}{}{}", &text[..at], other % 10, &text[at + 1..]))
    });
    std::iter::once(text.to_owned()).chain(changed).collect()
}
