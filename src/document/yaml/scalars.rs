//! The core schema of YAML 1.2: which texts are null, booleans and numbers.

use std::borrow::Cow;

use bigdecimal::num_bigint::BigUint;
use granit_parser::Tag;

use crate::{
    document::{Kind, foreign::is_invisible},
    values::decimal::MAX_DIGITS,
};

/// The name of a tag that JSON can honour. A bare `!` means a string.
pub fn core_name(tag: &Tag) -> Option<&'static str> {
    if matches!(tag.parts(), ("!", "") | ("", "!")) {
        return Some("str");
    }
    match tag.suffix_in_namespace("tag:yaml.org,2002:")?.as_ref() {
        "timestamp" => Some("str"),
        name => ["str", "int", "float", "bool", "null", "seq", "map"]
            .into_iter()
            .find(|core| *core == name),
    }
}

/// Whether a plain scalar is a number to YAML 1.1 or 1.2, and something else to the other. Times
/// such as `12:30` and exponents such as `1e3` are left out: nobody means what 1.1 makes of them.
pub fn differs_in_1_1(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
        return false;
    }
    let is_in = |digits: &str, radix| {
        !digits.is_empty() && digits.chars().all(|c| c == '_' || c.is_digit(radix))
    };
    if let Some(digits) = unsigned.strip_prefix("0b") {
        return is_in(digits, 2);
    }
    if let Some(digits) = unsigned.strip_prefix("0x") {
        return is_in(digits, 16) && (unsigned != text || digits.contains('_'));
    }
    if unsigned.contains('_') {
        return is_in(&unsigned.replacen('.', "", 1), 10);
    }
    // Below 8, octal and decimal agree.
    unsigned.starts_with('0')
        && is_in(unsigned, 10)
        && !matches!(unsigned.trim_start_matches('0').as_bytes(), [] | [b'1'..=b'7'])
}

/// A character in a plain scalar that looks like the space of an indentation or a separator.
pub fn false_space(source: &str) -> Option<(usize, char)> {
    if source.is_ascii() {
        return None;
    }
    let first_word = source.find(char::is_whitespace).unwrap_or(source.len());
    source.char_indices().find(|&(index, character)| {
        let (before, after) = (&source[..index], &source[index + character.len_utf8()..]);
        let is_separator = index == first_word && (before == "-" || before.ends_with(':'));
        is_invisible(character)
            && (before.is_empty() || is_separator || after.is_empty() || after.starts_with("# "))
    })
}

/// The kind and the JSON text of a scalar. Absent if it is not what its tag says.
pub fn resolve<'t>(
    text: &'t str,
    is_plain: bool,
    tag: Option<&str>,
) -> Option<(Kind, Cow<'t, str>)> {
    let (kind, literal) = match text {
        _ if tag == Some("str") || (!is_plain && tag.is_none()) => (Kind::String, text),
        "" | "~" | "null" | "Null" | "NULL" => (Kind::Null, "null"),
        "true" | "True" | "TRUE" => (Kind::Boolean, "true"),
        "false" | "False" | "FALSE" => (Kind::Boolean, "false"),
        _ => match number(text) {
            Some(literal) => {
                return matches!(tag, None | Some("int" | "float"))
                    .then_some((Kind::Number, literal));
            }
            None => (Kind::String, text),
        },
    };
    matches!(
        (tag, kind),
        (None, _)
            | (Some("str"), Kind::String)
            | (Some("null"), Kind::Null)
            | (Some("bool"), Kind::Boolean)
    )
    .then(|| (kind, literal.into()))
}

fn number(text: &str) -> Option<Cow<'_, str>> {
    if !text.starts_with(|first| matches!(first, '0'..='9' | '+' | '-' | '.')) {
        return None;
    }
    if !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(text.into());
    }
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix).filter(|digits| {
            digits.len() < 100 * MAX_DIGITS && digits.chars().all(|c| c.is_digit(radix))
        }) {
            return Some(BigUint::parse_bytes(digits.as_bytes(), radix)?.to_string().into());
        }
    }
    let (sign, unsigned) = (
        if text.starts_with('-') { "-" } else { "" },
        text.strip_prefix(['+', '-']).unwrap_or(text),
    );
    match unsigned {
        ".inf" | ".Inf" | ".INF" => return Some(format!("{sign}inf").into()),
        ".nan" | ".NaN" | ".NAN" if unsigned == text => return Some("nan".into()),
        _ => {}
    }
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    let is_number = whole.len() + fraction.len() > 0
        && is_digits(whole)
        && is_digits(fraction)
        && power.is_none_or(|power| !power.is_empty() && is_digits(power));
    let whole =
        Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    // `1.` stays a float, for the formats that tell the difference.
    let fraction = if mantissa.ends_with('.') { "0" } else { fraction };
    is_number.then(|| {
        format!("{sign}{whole}{}{fraction}{exponent}", if fraction.is_empty() { "" } else { "." })
            .into()
    })
}
