//! The canonical form of a date or a decimal is valid, and stable.

use std::sync::LazyLock;

use crate::values::{self, Assumptions, Exact, ValueError, ValueFormat, ValueRules};

/// Whatever is written is valid, and a second run leaves it.
fn is_stable(rules: &ValueRules, text: &str) -> Option<String> {
    let (Ok(canonical) | Err(ValueError::Lossy { result: canonical, .. })) =
        rules.canonical(text, &Assumptions::default())
    else {
        return None;
    };
    assert!(rules.ordinal(&canonical).is_some(), "{canonical}");
    assert_eq!(rules.canonical(&canonical, &Assumptions::default()).as_ref(), Ok(&canonical));
    Some(canonical)
}

pub fn dates(text: &str) {
    let assumptions =
        Assumptions { timezone: "Europe/Oslo".parse().ok(), ..Assumptions::default() };
    for format in
        ValueFormat::ALL.into_iter().filter(|format| format.has_date() || format.has_time())
    {
        is_stable(&ValueRules::new(format), text);
        is_stable(
            &ValueRules {
                in_utc: true,
                places: Some(3),
                assumptions: assumptions.clone(),
                ..ValueRules::new(format)
            },
            text,
        );
    }
    static STORED: LazyLock<[Option<values::StoredForm>; 2]> =
        LazyLock::new(|| ["epoch-millis", "%d/%m/%Y %H:%M"].map(|form| form.parse().ok()));
    STORED.iter().for_each(|form| {
        _ = is_stable(
            &ValueRules { stored_as: form.clone(), ..ValueRules::new(ValueFormat::DateTime) },
            text,
        )
    });
}

pub fn decimals(text: &str) {
    is_stable(&ValueRules { places: Some(2), ..ValueRules::new(ValueFormat::Decimal) }, text);
    let canonical = is_stable(&ValueRules::new(ValueFormat::Decimal), text);
    if let (Some(canonical), Ok(number)) = (canonical, text.parse::<serde_json::Number>()) {
        assert_eq!(Exact::new(&canonical), Exact::new(number.as_str()));
    }
}
