//! The core schema of YAML 1.2: which texts are null, booleans and numbers.

use bigdecimal::num_bigint::BigUint;
use saphyr_parser::Tag;

use crate::{document::Kind, values::decimal::MAX_DIGITS};

/// The name of a tag that JSON can honour. A bare `!` means a string.
pub fn core_name(tag: &Tag) -> Option<&str> {
    match tag.suffix.as_str() {
        "timestamp" if tag.is_yaml_core_schema() => Some("str"),
        name @ ("str" | "int" | "float" | "bool" | "null" | "seq" | "map")
            if tag.is_yaml_core_schema() =>
        {
            Some(name)
        }
        _ => (format!("{}{}", tag.handle, tag.suffix) == "!").then_some("str"),
    }
}

/// The kind and the JSON text of a scalar. Absent if it is not what its tag says.
pub fn resolve(text: &str, is_plain: bool, tag: Option<&str>) -> Option<(Kind, String)> {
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
    .then(|| (kind, literal.to_owned()))
}

fn number(text: &str) -> Option<String> {
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix).filter(|digits| {
            digits.len() < 100 * MAX_DIGITS && digits.chars().all(|c| c.is_digit(radix))
        }) {
            return Some(BigUint::parse_bytes(digits.as_bytes(), radix)?.to_string());
        }
    }
    let (sign, unsigned) = (
        if text.starts_with('-') { "-" } else { "" },
        text.strip_prefix(['+', '-']).unwrap_or(text),
    );
    match unsigned {
        ".inf" | ".Inf" | ".INF" => return Some(format!("{sign}inf")),
        ".nan" | ".NaN" | ".NAN" if unsigned == text => return Some("nan".to_owned()),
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
    })
}
