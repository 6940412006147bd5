use proptest::prelude::*;
use serde_json::{Value, json};

use super::{LoadedSchema, Settings};
use crate::{
    document::{Format, read},
    emit::{self, Layout, Style},
    schema::Schema,
};

fn loaded(schema: &str) -> LoadedSchema {
    LoadedSchema::new(Schema::built_in(schema).unwrap())
}

/// The canonical text, and the codes of the errors.
fn rewrite(loaded: &LoadedSchema, text: &str, settings: &Settings) -> (String, Vec<&'static str>) {
    let document = read(text, Format::Json).unwrap();
    let canonical = loaded.canonical(document.root(), settings);
    let (root, mut written) =
        (canonical.document.as_ref().unwrap_or(&document).root(), String::new());
    emit::json::write(
        root,
        &Layout { style: Style::Compact, ..Layout::default() },
        &Default::default(),
        &mut written,
    );
    (
        written.trim_end().to_owned(),
        canonical.errors.iter().map(|error| error.code.name()).collect(),
    )
}

/// Each row is an input, and the output or the code of the one error.
#[track_caller]
fn expect_with(settings: Settings, schema: &str, rows: &[(&str, &str)]) {
    for (input, expected) in rows {
        let (output, errors) = rewrite(&loaded(schema), input, &settings);
        assert_eq!(errors.first().copied().unwrap_or(&output), *expected, "{input}");
    }
}

#[track_caller]
fn expect(schema: &str, rows: &[(&str, &str)]) {
    expect_with(Settings::default(), schema, rows);
}

#[test]
fn rules_are_followed_through_every_applicator() {
    let schema = r##"{"$id":"https://a.invalid/s","$defs":{"d":{"type":"string","format":"date"}},
        "allOf":[{"properties":{"t":{"prefixItems":[{"$ref":"#/$defs/d"}]},"k":{"type":"integer"}}}],
        "patternProperties":{"^p":{"anyOf":[{"$ref":"#/$defs/d"},{"type":"null"}]}},
        "dependentSchemas":{"on":{"properties":{"d":{"$ref":"#/$defs/d"}}}},
        "if":{"properties":{"k":{"const":1}},"required":["k"]},"then":{"properties":{"v":{"$ref":"#/$defs/d"}}}}"##;
    expect(
        schema,
        &[
            (
                r#"{"t":["2024/1/5","2024/1/5"],"p":"2024/1/5"}"#,
                r#"{"t":["2024-01-05","2024/1/5"],"p":"2024-01-05"}"#,
            ),
            (r#"{"d":"2024/1/5","v":"2024/1/5"}"#, r#"{"d":"2024/1/5","v":"2024/1/5"}"#),
            (
                r#"{"on":0,"d":"2024/1/5","k":"1","v":"2024/1/5"}"#,
                r#"{"on":0,"d":"2024-01-05","k":1,"v":"2024-01-05"}"#,
            ),
            (r#"{"p":"3/4/2024"}"#, "ambiguous-value"),
        ],
    );
}

#[test]
fn a_value_that_two_branches_would_read_differently_is_ambiguous() {
    let schema = r#"{"oneOf":[{"type":"string","format":"date"},{"type":"integer"}]}"#;
    expect(
        schema,
        &[
            (r#""20240105""#, "ambiguous-value"),
            (r#""7""#, "7"),
            (r#""5 Jan 2024""#, r#""2024-01-05""#),
        ],
    );
}

#[test]
fn strings_become_literals_only_where_no_string_is_allowed() {
    let rows = [
        (r#"["42","TRUE","1.5","abc",0]"#, r#"[42,true,"1.5","abc",0]"#),
        (r#"["007"]"#, "unsafe-fix"),
    ];
    expect(r#"{"items":{"type":["integer","boolean"]}}"#, &rows);
    expect(r#"{"items":{"enum":[1.50,true]}}"#, &[(r#"["1.50"]"#, "[1.50]")]);
}

#[test]
fn a_shared_alias_and_a_date_like_count_are_ambiguous() {
    let alias = r#"{"x-jsonmodel":{"aliases":["old"]}}"#;
    expect(
        &format!(r#"{{"properties":{{"a":{alias},"b":{alias}}}}}"#),
        &[(r#"{"old":1}"#, "ambiguous-value")],
    );
    let rows =
        [(r#""20240105""#, "ambiguous-value"), (r#""86400""#, "86400"), ("20240105", "20240105")];
    expect(r#"{"type":"integer","x-jsonmodel":{"storedAs":"epoch-seconds"}}"#, &rows);
}

#[test]
fn sets_sort_by_value() {
    let set = |items: &str| {
        format!(r#"{{"uniqueItems":true,"x-jsonmodel":{{"sorted":true}},"items":{items}}}"#)
    };
    expect(
        &set("{}"),
        &[(r#"[{},[],"b","a",10,9,1.0,1,true,null]"#, r#"[null,true,1.0,9,10,"a","b",[],{}]"#)],
    );
    expect(&set(r#"{"format":"decimal"}"#), &[(r#"["10",9,"+9"]"#, r#"["9","10"]"#)]);
}

#[test]
fn only_the_change_that_would_break_a_value_is_left_out() {
    let schema =
        r#"{"prefixItems":[{"format":"date-time","pattern":"\\.000Z"},{"format":"date-time"}]}"#;
    let input = r#"["2024-01-05T10:00:00.000Z","2024-01-05T10:00:00.000Z"]"#;
    expect(schema, &[(input, r#"["2024-01-05T10:00:00.000Z","2024-01-05T10:00:00Z"]"#)]);
}

#[test]
fn members_are_renamed_dropped_filled_and_ordered() {
    let schema = r##"{"properties":{"a":{"format":"decimal","default":1},"b":{"x-jsonmodel":{"aliases":["old"]}},
        "c":{"x-jsonmodel":{"omitIfEmpty":true}},"bad":{"type":"null","default":1},"next":{"$ref":"#","default":{}}}}"##;
    expect_with(
        Settings { fills_defaults: true, orders_keys: true, ..Settings::default() },
        schema,
        &[
            (r#"{"z":0,"c":"","old":2,"$schema":"s"}"#, r#"{"$schema":"s","a":"1","b":2,"z":0}"#),
            (r#"{"c":false,"a":null}"#, r#"{"a":null,"c":false}"#),
            (r#"{"b":1,"old":2}"#, "ambiguous-value"),
        ],
    );
}

fn schemas() -> impl Strategy<Value = Value> {
    let leaves = vec![
        json!({"type": "string"}),
        json!({"type": "integer"}),
        json!({"type": "string", "format": "date"}),
        json!({"format": "date-time", "x-jsonmodel": {"timezone": "utc", "omitIfNull": true}}),
        json!({"format": "date-time", "minLength": 21}),
        json!({"type": "string", "format": "decimal", "x-jsonmodel": {"scale": 2}}),
    ];
    prop::sample::select(leaves).prop_recursive(3, 12, 2, |inner| {
        (inner.clone(), inner, 0..7).prop_map(|(a, b, shape)| match shape {
            0 => json!({"items": a, "uniqueItems": true, "x-jsonmodel": {"sorted": true}}),
            1 => json!({"items": a, "uniqueItems": true, "minItems": 2}),
            2 => json!({"properties": {"a": a}, "additionalProperties": b, "minProperties": 1}),
            3 => json!({"anyOf": [a, b]}),
            4 => json!({"oneOf": [a, b]}),
            5 => json!({"allOf": [a, b]}),
            _ => json!({"if": a, "then": b}),
        })
    })
}

fn documents() -> impl Strategy<Value = String> {
    let leaves = r#"null|7|1\.50|"7"|"1,234"|"1\.005"|"\\u00e9"|"2024/1/5"|"03/04/2024"|"2024-01-05T10:00:00(\.0)?(Z|\+02:00)""#;
    prop::string::string_regex(leaves).unwrap().prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4)
                .prop_map(|items| format!("[{}]", items.join(","))),
            (inner.clone(), inner).prop_map(|(b, a)| format!(r#"{{"b":{b},"a":{a}}}"#)),
        ]
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(1500))]

    #[test]
    fn the_promises_hold(schema in schemas(), text in documents()) {
        let (loaded, settings) = (loaded(&schema.to_string()), Settings::default());
        let is_valid = |text: &str| loaded.schema.accepts(read(text, Format::Json).unwrap().root());
        let once = rewrite(&loaded, &text, &settings).0;
        prop_assert_eq!(&rewrite(&loaded, &once, &settings).0, &once, "a second run changes nothing");
        prop_assert!(is_valid(&once) || !is_valid(&text), "a valid document stays valid");
        for kept in ["\"1,234\"", "\"03/04/2024\"", "1.005", "\\u00e9"] {
            prop_assert_eq!(once.contains(kept), text.contains(kept), "nothing is guessed or lost");
        }
    }

    #[test]
    fn what_is_not_declared_stays(text in documents()) {
        let schema = r##"{"items":{"$ref":"#"},"additionalProperties":{"$ref":"#"},"properties":{"z":{"format":"date"}}}"##;
        prop_assert_eq!(rewrite(&loaded(schema), &text, &Settings::default()).0, text);
    }
}
