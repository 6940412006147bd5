use proptest::prelude::*;
use serde_json::{Value, json};

use crate::document::{Format, read};

fn value(text: &str, format: Format) -> Value {
    read(text, format).unwrap().root().to_value()
}

#[test]
fn each_syntax_error_is_named_at_its_place() {
    let errors = [
        ("{\"a\":1 // why\n}", "// why", "no comments"),
        ("[1,2,]", ",", "trailing comma"),
        ("{'a':1}", "'a'", "single quotes"),
        ("{a:1}", "a", "bare key"),
        ("[NaN]", "NaN", "no number"),
        ("[-Infinity]", "-Infinity", "no number"),
        ("[None]", "None", "`null`"),
        ("[True]", "True", "`true`"),
        ("[“a”]", "“", "curly quote"),
        ("{\n<<<<<<< HEAD\n}", "<<<<<<< HEAD", "conflict"),
        ("{}\n{}", "{", "JSON Lines"),
        ("", "", "empty"),
        ("[007]", "007", "leading zero"),
        ("[1.2.3]", "1.2.3", "not a valid number"),
        ("[\"C:\\data\"]", "\\d", "Windows path"),
        ("[\"a\n\"]", "\"a", "not closed"),
        ("[\"say \"hi\"\"]", "\"", "ends the string"),
        ("{\"a\":1\n\"b\":2}", "", "missing comma"),
        ("{\"a\":[1}", "}", "close the array"),
        ("{\"a\":[1", "", "ends inside an array"),
        ("[1,\u{A0}2]", "\u{A0}", "U+00A0"),
        ("<html>", "<", "HTML"),
    ];
    for (text, marked, words) in errors {
        let finding = read(text, Format::Json).unwrap_err();
        let said = format!("{} {:?}", finding.message, finding.help);
        assert!(said.contains(words), "{text:?} gave {said}");
        assert_eq!(&text[finding.span.range()], marked, "{text:?}");
    }
}

#[test]
fn json5_reads_as_the_same_values() {
    let text = "{a:'x\\'\\x41', $b:0x10, c:.5, d:+5., /* why */ e:[1,], 'f':'a\\\nb',}";
    let wanted = json!({"a": "x'A", "$b": 16, "c": 0.5, "d": 5, "e": [1], "f": "ab"});
    assert_eq!(value(text, Format::Json5), wanted);
    for broken in ["[.]", "[--1]", "[1.2.]", "[0x]", "{1a:1}", "[01]"] {
        assert!(read(broken, Format::Json5).is_err(), "{broken}");
    }
}

#[test]
fn lone_surrogates_stay_distinct() {
    let document = read(r#"["\ud800","\ud801","\ud83d\ude00"]"#, Format::Json).unwrap();
    let items: Vec<_> = document.root().items().collect();
    assert!(!items[0].equals(items[1]));
    assert_eq!(items[2].text(), "😀");
}

#[test]
fn repeated_keys_are_found_in_small_and_large_objects() {
    for size in [2, 500] {
        let members: String = (0..size).map(|n| format!("\"k{n}\":0,")).collect();
        let text = format!("{{{members}\"\\u006b1\":7}}");
        let document = read(&text, Format::Json).unwrap();
        let findings = document.repeated_key_findings();
        assert_eq!(findings.iter().map(|f| f.pointer.as_str()).collect::<Vec<_>>(), ["/k1"]);
        assert_eq!(document.without_repeated_keys().root().get("k1").unwrap().text(), "7");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(4000))]

    #[test]
    fn agrees_with_serde_json(
        text in r#"([\[\]{}:, \n]|"[aé]?"|"\\[nu"]"|"a":|-?[0-9](\.[0-9])?(e1)?|true|null|/){0,9}"#
    ) {
        let ours = read(&text, Format::Json).ok().map(|document| document.root().to_value());
        prop_assert_eq!(ours, serde_json::from_str::<Value>(&text).ok());
    }
}
