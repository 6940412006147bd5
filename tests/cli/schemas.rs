//! Finding schemas and following their references.

use crate::sandbox::{Ran, sandbox};

#[test]
fn a_documents_own_schema_is_relative_to_it_and_no_unknown_key() {
    let folder = sandbox(&[
        ("s", r#"{"additionalProperties":false}"#),
        ("d/a.json", r#"{"$schema":"../s","x":1}"#),
    ]);
    assert_eq!(folder.found("check d"), ["d/a.json:1:19 unknown-key"]);
    folder.write("d/a.json", r#"{"$schema":"s"}"#);
    folder.run("check d").refuses(&["d/a.json:1:12", "d/s"]);
}

#[test]
fn urls_are_found_through_resolve_and_beside_an_id() {
    let top = r#"{"$id":"https://a.invalid/s/top","allOf":[{"$ref":"near"},{"$ref":"https://b.invalid/far.json"}]}"#;
    let folder = sandbox(&[
        ("s/top.json", top),
        ("s/near.json", r#"{"minimum":5}"#),
        ("lib/far.json", r#"{"maximum":1}"#),
        ("d.json", "3"),
    ]);
    assert_eq!(
        folder.found("check d.json -s s/top.json --offline --resolve https://b.invalid/=lib").len(),
        2
    );
    folder.run("check d.json -s s/top.json --offline").refuses(&["s/top.json:1:", "--resolve"]);
}

#[test]
fn each_file_keeps_its_own_draft() {
    let old = r#"{"$schema":"http://json-schema.org/draft-04/schema#","minimum":1,"exclusiveMinimum":true}"#;
    let folder = sandbox(&[
        ("s", r#"{"items":{"$ref":"old"}}"#),
        ("old", old),
        ("bare", r#"{"items":[false]}"#),
        ("d.json", "[1]"),
    ]);
    folder.run("check -s s").code(1).prints("more than 1").prints("rule: old:1:");
    folder.run("check -s bare").refuses(&["--draft"]);
    folder.run("check -s bare --draft 7").code(1);
}

#[test]
fn a_bad_schema_is_shown_in_place() {
    for (schema, said) in [
        (r#"{"type":"strnig"}"#, r#"did you mean "string"?"#),
        (r##"{"$ref":"#/$defs/usr","$defs":{"user":{}}}"##, "did you mean `#/$defs/user`?"),
        (r#"{"pattern":"(a"}"#, "not a valid regular expression"),
        (r#"{"type":"null",}"#, "trailing comma"),
        (r#"{"$schema":"https://a.invalid/meta"}"#, "https://a.invalid/meta"),
    ] {
        sandbox(&[("s", schema), ("d.json", "1")])
            .run("check -s s --offline")
            .refuses(&["s:1:", said]);
    }
}

#[test]
fn formats_are_asserted_unless_turned_off() {
    let folder =
        sandbox(&[("s", r#"{"$defs":{"mail":{"format":"email"}}}"#), ("d.json", r#""x""#)]);
    folder.run("check -s s#/$defs/mail").code(1).prints("an email address");
    folder.run("check -s s#/$defs/mail --no-formats").success();
}
