//! Generated input that would never finish ends with a `limit` error.

use serde_json::{Map, Value, json};

use crate::sandbox::sandbox;

/// Each definition refers to the next twice.
fn fanning(keyword: &str, leaf: &str) -> String {
    let level = |n: usize| {
        (
            format!("d{n}"),
            json!({keyword: [{"$ref": format!("#/$defs/d{}", n + 1)}, {"$ref": format!("#/$defs/d{}", n + 1)}]}),
        )
    };
    let definitions: Map<String, Value> =
        (0..60).map(level).chain([("d60".to_owned(), json!({"type": leaf}))]).collect();
    json!({"$ref": "#/$defs/d0", "$defs": definitions}).to_string()
}

#[test]
fn a_schema_that_fans_out_meets_the_step_budget() {
    let folder = sandbox(&[("s", &fanning("allOf", "integer")), ("d.json", "{}")]);
    assert_eq!(folder.found("check -s s"), ["d.json:1:1 limit"]);
}

#[test]
fn an_alias_bomb_is_refused() {
    let levels: String =
        (1..20).map(|n| format!("k{n}: &k{n} [{}]\n", format!("*k{},", n - 1).repeat(9))).collect();
    sandbox(&[("d.yaml", &format!("k0: &k0 x\n{levels}"))])
        .run("convert d.yaml --to json")
        .code(1)
        .stdout("")
        .stderr(predicates::str::contains("error[limit]"));
}
