//! What `check` says about a document.

use crate::sandbox::{Ran, sandbox};

/// The concise report without its places.
#[track_caller]
pub fn said(schema: &str, document: &str) -> Vec<String> {
    let folder = sandbox(&[("s.json", schema), ("d.json", document)]);
    let ran = folder.run("check d.json --schema s.json --output-format concise").code(1);
    ran.out().lines().map(|line| line.split_once("error").unwrap().1.to_owned()).collect()
}

#[test]
fn each_keyword_has_its_own_words() {
    for (schema, document, expected) in [
        (
            r#"{"type":"integer"}"#,
            r#""4""#,
            r#"[wrong-type]: the document must be an integer, not the string "4"; `fmt --write` writes 4"#,
        ),
        (
            r#"{"items":{"enum":["red","blue"]}}"#,
            r#"["bleu"]"#,
            r#"[wrong-value]: item [0] must be "red" or "blue", not "bleu"; did you mean "blue"?"#,
        ),
        (
            r#"{"const":"v1.0"}"#,
            r#""v1.1""#,
            r#"[wrong-value]: the document must be "v1.0", not "v1.1""#,
        ),
        (
            r#"{"multipleOf":0.01}"#,
            "19.995",
            "[not-multiple]: the document must be a multiple of 0.01, not 19.995",
        ),
        (
            r#"{"uniqueItems":true}"#,
            "[1,2,1.0]",
            "[duplicate-item]: 1.0 is in the list twice; `fmt --write` removes it",
        ),
        (
            r#"{"dependentRequired":{"a":["b"]}}"#,
            r#"{"a":1}"#,
            "[missing-key]: missing key `b`, which `a` needs; add it",
        ),
        (
            r#"{"not":{"required":["a","b"]}}"#,
            r#"{"a":1,"b":2}"#,
            "[forbidden]: `a` and `b` are not allowed together; remove one of them",
        ),
        (
            r#"{"additionalProperties":false}"#,
            r#"{"a":1}"#,
            "[unknown-key]: unknown key `a`; remove it; no keys are allowed here",
        ),
        (
            r#"{"propertyNames":false}"#,
            r#"{"a":1}"#,
            "[unknown-key]: unknown key `a`; remove it; no keys are allowed here",
        ),
        (
            r#"{"propertyNames":{"maxLength":2}}"#,
            r#"{"abc":1}"#,
            "[bad-key]: a key here must have at most 2 characters, not 3",
        ),
    ] {
        assert_eq!(said(schema, document), [expected]);
    }
}

#[test]
fn a_misspelt_required_key_is_one_mistake() {
    let schema = r#"{"properties":{"email":{}},"required":["email"],"additionalProperties":false}"#;
    assert_eq!(
        said(schema, r#"{"emial":1}"#),
        ["[unknown-key]: unknown key `emial`; did you mean `email`?"]
    );
}

#[test]
fn a_union_is_explained_by_the_branch_that_was_meant() {
    let shapes = r#"{"oneOf":[
        {"type":"null"},
        {"type":"object","properties":{"kind":{"const":"disc"}},"required":["radius"]},
        {"type":"object","properties":{"kind":{"const":"tile"}},"required":["side"]}]}"#;
    assert_eq!(said(shapes, r#"{"kind":"tile"}"#), ["[missing-key]: missing key `side`; add it"]);
    assert_eq!(
        said(shapes, r#"{"kind":"x"}"#),
        [r#"[wrong-value]: `kind` must be "disc" or "tile", not "x""#]
    );
    assert_eq!(
        said(shapes, "3"),
        ["[wrong-type]: the document must be an object or null, not the number 3"]
    );
}

#[test]
fn keys_left_unevaluated_by_another_error_are_not_reported() {
    let schema =
        r#"{"allOf":[{"properties":{"a":{"type":"null"},"b":{}}}],"unevaluatedProperties":false}"#;
    assert_eq!(said(schema, r#"{"a":[],"b":1}"#), ["[wrong-type]: `a` must be null, not an array"]);
}

#[test]
fn the_full_report_shows_the_line_the_description_and_the_rule() {
    let schema = r#"{"properties":{"n":{"description":"How many.","minimum":1}}}"#;
    let folder = sandbox(&[("s.json", schema), ("d.json", "{\n  \"n\": 0\n}")]);
    folder.run("check d.json -s s.json").code(1).stderr("Checked 1 file: 1 error.\n").stdout(
        "\
error[too-small]: `n` must be at least 1, not 0
  ┌─ d.json:2:8
  │
2 │   \"n\": 0
  │        ^
  │
  = about: How many.
  = rule: s.json:1:57

",
    );
}

#[test]
fn a_conditional_rule_names_its_condition() {
    let schema = r#"{"if":{"properties":{"every":{"const":"cron"}}},"then":{"required":["cron"]}}"#;
    let folder = sandbox(&[("s.json", schema), ("d.json", "{}")]);
    folder.run("check d.json -s s.json").prints(r#"this holds when `every` is "cron" or absent"#);
}

#[test]
fn people_see_a_limited_number_and_programs_all() {
    let folder = sandbox(&[("s.json", r#"{"items":{"type":"null"}}"#), ("d.json", "[1,2,3]")]);
    folder.run("check d.json -s s.json --max-diagnostics 1").prints("and 2 more");
    assert_eq!(folder.found("check d.json -s s.json --max-diagnostics 1").len(), 3);
}

#[test]
fn control_characters_are_escaped_in_every_format() {
    let folder = sandbox(&[
        ("s.json", r#"{"additionalProperties":false}"#),
        ("d.json", "{\"\\u001b\u{9b}\u{202e}\":1}"),
    ]);
    for format in ["full", "concise", "json"] {
        let ran = folder.run(&format!("check d.json -s s.json --output-format {format}")).code(1);
        ran.never_prints("\x1b").never_prints("\u{9b}").never_prints("\u{202e}");
    }
}

#[test]
fn colours_come_only_when_asked_for_in_a_pipe() {
    let folder = sandbox(&[("d.json", "{")]);
    folder.run("check").never_prints("\x1b[");
    folder.run("check --color always").prints("\x1b[");
}
