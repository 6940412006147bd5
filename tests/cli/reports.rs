//! The outputs for CI, and the lints for schemas.

use serde_json::Value;

use crate::sandbox::{Ran, sandbox};

fn report(format: &str) -> String {
    let folder = sandbox(&[
        ("s", r#"{"additionalProperties":false}"#),
        ("a, b%.jsonl", &"{\"\\n::x::<&{[a](b)\":1}\n".repeat(2)),
    ]);
    folder.run(&format!("check -s s --output-format {format}")).code(1).out()
}

#[test]
fn each_format_escapes_as_its_reader_demands() {
    let github = report("github");
    assert_eq!(github.lines().count(), 2);
    assert!(github.starts_with("::error title=jsonmodel (unknown-key),file=a%2C b%25.jsonl,line=1,endLine=1,col=2,endColumn=20::"));
    assert!(report("junit").contains(r"\n::x::&lt;&amp;{"));

    let sarif: Value = serde_json::from_str(&report("sarif")).unwrap();
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%2C%20b%25.jsonl"
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"{{\[a\](b)"));

    let gitlab: Value = serde_json::from_str(&report("gitlab")).unwrap();
    assert_ne!(gitlab[0]["fingerprint"], gitlab[1]["fingerprint"]);
    assert_eq!(gitlab[1]["location"]["lines"]["begin"], 2);
    assert_eq!(report("full --statistics"), "2  unknown-key\n");
}

#[test]
fn a_schema_is_linted_without_the_network() {
    let schema = r##"{"$schema":"http://json-schema.org/draft-07/schema#","properties":{
"a":{"maxLenght":3,"x-note":1,"markdownDescription":""},
"b":{"prefixItems":[]},
"c":{"type":"integer","default":"x"},
"d":{"type":"integer","examples":[1,"x"],"default":null},
"e":{"allOf":[{"type":"string","minLength":2,"maxLength":1}]},
"f":{"required":["x"],"additionalProperties":false},
"g":{"not":{"$ref":"https://a.invalid/s#/x"}},"h":false,"j":{"type":"array","examples":["item"]},"i":{"not":{}}},
"definitions":{"unused":{"$ref":"#/gone"}}}"##;
    let expected = [
        "2:6 misspelt-keyword",
        "3:6 ignored-keyword",
        "4:33 bad-default",
        "5:37 bad-example",
        "6:15 unsatisfiable",
        "7:18 unsatisfiable",
        "9:33 bad-schema",
    ];
    assert_eq!(
        sandbox(&[("s.json", schema)]).found("check"),
        expected.map(|found| format!("s.json:{found}"))
    );
}
