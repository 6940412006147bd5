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

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_an_error_and_no_abort() {
    let folder = sandbox(&[("d.json", &format!("[{}0]", "0,".repeat(20_000_000)))]);
    let ended = |command: &str| {
        let output = folder.shell(&format!("ulimit -v 600000; {command}"));
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(
        ended("jsonmodel fmt -j1 --write d.json")
            .starts_with("error[limit]: d.json: out of memory")
    );
    assert_eq!(std::fs::read_dir(folder.folder()).unwrap().count(), 1);
    assert!(
        ended("jsonmodel check - < /dev/zero")
            .starts_with("error[io]: <stdin>: cannot be read: out of memory")
    );
}
