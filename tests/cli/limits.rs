//! Hostile input ends with a result or a `limit` error, and a kill harms no file.

use std::process::{Command, Stdio};

use serde_json::{Map, Value, json};

use crate::sandbox::{Ran, sandbox};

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
fn unions_inside_unions_meet_the_step_budget() {
    let schema = r##"{"anyOf":[{"type":"array","items":{"$ref":"#"}},{"type":"array","items":{"$ref":"#"},"minItems":1}]}"##;
    let folder =
        sandbox(&[("s", schema), ("d.json", &format!("{}1{}", "[".repeat(40), "]".repeat(40)))]);
    assert_eq!(folder.found("check -s s"), ["d.json:1:1 limit"]);
}

#[test]
fn a_cycle_of_references_ends() {
    let folder =
        sandbox(&[("s", r##"{"type":"integer","allOf":[{"$ref":"#"}]}"##), ("d.json", "\"7\"\n")]);
    folder.run("check -s s").code(1).prints("wrong-type");
    folder.run("fmt -s s").prints("+7");
    folder.run("schema-diff s s").success();
}

#[test]
fn runs_that_race_and_are_killed_leave_each_file_old_or_new() {
    let (old, new) = (format!("[{}1]", "1, ".repeat(2000)), format!("[{}1]\n", "1,".repeat(2000)));
    let (folder, names) = (sandbox(&[]), (0..20).map(|n| format!("{n}.json")).collect::<Vec<_>>());
    for round in 0..100 {
        names.iter().for_each(|name| folder.write(name, &old));
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsonmodel"));
        command
            .args(["fmt", "--write", "--style", "compact"])
            .current_dir(folder.path(""))
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let runs = [command.spawn().unwrap(), command.spawn().unwrap()];
        std::thread::sleep(std::time::Duration::from_micros(round * 7919 % 40_000));
        for mut run in runs {
            run.kill().and_then(|()| run.wait()).unwrap();
        }
        assert!(
            names.iter().all(|name| [&old, &new].contains(&&folder.read(name))),
            "round {round}"
        );
    }
}
