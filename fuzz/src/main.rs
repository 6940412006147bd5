//! Coverage-guided fuzzing of the parsers. `TARGET` picks one; `run.py` builds and runs them all.

#![no_main]
#![allow(dead_code, unused_imports, reason = "only the parsers of these modules are used")]

#[path = "../../src/choice.rs"]
mod choice;
#[path = "../../src/diagnostic/mod.rs"]
mod diagnostic;
#[path = "../../src/document/mod.rs"]
mod document;
#[path = "../../src/emit/mod.rs"]
mod emit;
#[path = "../../src/model/type_expression.rs"]
mod type_expression;
#[path = "../../src/values/mod.rs"]
mod values;

use std::sync::LazyLock;

use diagnostic::Locator;
use document::{Format, read};
use emit::{Comments, Layout, Style};
use values::{Assumptions, Exact, ValueError, ValueFormat, ValueRules};

static TARGET: LazyLock<fn(&str)> = LazyLock::new(|| match std::env::var("TARGET").as_deref() {
    Ok("json") => json,
    Ok("dates") => dates,
    Ok("decimals") => decimals,
    Ok("types") => types,
    _ => panic!("set TARGET to json, dates, decimals or types"),
});

libfuzzer_sys::fuzz_target!(|text: &str| TARGET(text));

fn json(text: &str) {
    let theirs = serde_json::from_str::<serde_json::Value>(text);
    match (read(text, Format::Json), theirs) {
        (Ok(ours), Ok(theirs)) => {
            assert!(ours.without_repeated_keys().root().equals_value(&theirs))
        }
        (Err(_), Err(_)) => {}
        // serde_json stops at 128 levels, and refuses half a surrogate pair.
        (Ok(ours), Err(error)) => {
            assert!(ours.loss_finding("").is_some() || error.to_string().contains("recursion"))
        }
        (Err(finding), Ok(_)) => panic!("{finding:?}"),
    }
    for format in [Format::Json, Format::Jsonc, Format::Json5, Format::JsonLines] {
        document::read_each(text, format, |parsed| {
            parsed.err().into_iter().for_each(|fault| _ = Locator::new("", text).locate(*fault))
        });
    }
    let Ok(original) = read(text, Format::Jsonc) else { return };
    for style in [Style::Expanded, Style::Prettier, Style::Compact] {
        let (layout, mut out) =
            (Layout { style, line_width: 20, ..Layout::default() }, String::new());
        emit::json::write(
            original.root(),
            &layout,
            &Comments::of(&original, original.root()),
            &mut out,
        );
        let back = read(&out, Format::Jsonc).unwrap();
        assert!(back.root().compare(original.root()).is_eq());
        assert_eq!(back.comments().len(), original.comments().len());
    }
}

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

fn dates(text: &str) {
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

fn decimals(text: &str) {
    is_stable(&ValueRules { places: Some(2), ..ValueRules::new(ValueFormat::Decimal) }, text);
    let canonical = is_stable(&ValueRules::new(ValueFormat::Decimal), text);
    if let (Some(canonical), Ok(number)) = (canonical, text.parse::<serde_json::Number>()) {
        assert_eq!(Exact::new(&canonical), Exact::new(number.as_str()));
    }
}

fn types(text: &str) {
    match type_expression::parse(text) {
        Ok(union) => assert!(union.iter().all(|term| text[term.range.clone()] == *term.name)),
        Err(error) => assert!(text.get(error.range).is_some()),
    }
}
