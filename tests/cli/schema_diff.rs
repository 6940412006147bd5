//! `schema-diff`: policies, outputs, data and revisions.

use serde_json::json;

use crate::sandbox::{Ran, sandbox};

const OPEN: &str = r#"{"type":"object"}"#;
const WITH_MEMO: &str = r#"{"type":"object","properties":{"memo":{"type":"string"}}}"#;

#[test]
fn the_policy_decides_the_exit_code() {
    let folder = sandbox(&[("a", OPEN), ("b", WITH_MEMO)]);
    for (flags, code) in [
        ("", 0),
        ("--strict", 1),
        ("--require forward", 0),
        ("--require full", 0),
        ("--require equal", 1),
        ("--require none --strict", 0),
    ] {
        folder.run(&format!("schema-diff a b {flags}")).code(code);
    }
    folder.run("schema-diff a gone").refuses(&["gone"]);
}

#[test]
fn a_change_has_its_path_and_both_places() {
    let folder = sandbox(&[
        ("a", r#"{"items":{"enum":["s","@x|`"]}}"#),
        ("b", "{\n\"items\":{\"enum\":[\"s\"]}}"),
    ]);
    let change = json!({
        "kind": "enum-value-removed", "path": "/*", "message": "\"@x|`\" is no longer allowed", "breaks": ["backward"],
        "old": {"file": "a", "line": 1, "column": 18}, "new": {"file": "b", "line": 2, "column": 17},
    });
    let expected = json!({
        "equivalent": false, "backward": {"verdict": "breaking", "witness": ["@x|`"]}, "forward": {"verdict": "compatible"}, "changes": [change],
    });
    assert_eq!(folder.json("schema-diff a b"), expected);
    folder
        .run("schema-diff a b")
        .prints("b:2:17")
        .prints("a:1:18")
        .prints("Valid before, and now rejected");
    folder
        .run("schema-diff a b --output-format markdown")
        .prints(r#"| `"@x\|" is no longer allowed` |"#);
    folder.run("schema-diff a b --diff").code(1).prints("-      \"@x|`\",");
}

#[test]
fn real_data_makes_a_conditional_break_real() {
    let folder = sandbox(&[("a", OPEN), ("b", WITH_MEMO), ("d.jsonl", "{}\n{\"memo\":7}\n[]\n")]);
    folder
        .run("schema-diff a b --data d.jsonl")
        .code(1)
        .prints("d.jsonl:2:9")
        .prints("1 of 3 documents would break; 1 were invalid");
    assert_eq!(
        folder.json("schema-diff a b --data .")["backward"],
        json!({"verdict": "breaking", "witness": {"memo": 7}})
    );
}

#[test]
fn each_schema_types_the_cells_of_a_table_itself() {
    let folder = sandbox(&[
        ("a", OPEN),
        ("b", &WITH_MEMO.replace("string", "integer")),
        ("d.csv", "id,memo\nx,1\n"),
    ]);
    folder.run("schema-diff a b --data d.csv").success().prints("0 of 1 document would break");
}

#[test]
fn two_roles_of_one_model_are_compared() {
    let folder = sandbox(&[("m", include_str!("../../schemas/examples/users.model.json"))]);
    folder
        .run("schema-diff m m --old-role db --new-role response")
        .code(1)
        .prints(r#"key "passwordHash" was removed"#);
    folder.run("schema-diff m m --role db --require equal").success().prints("No changes.");
}

#[test]
fn a_revision_has_its_own_references_and_is_never_an_option() {
    let folder = sandbox(&[
        ("s/top.json", r#"{"items":{"$ref":"../-n.json"}}"#),
        ("-n.json", r#"{"maximum":9}"#),
    ]);
    for arguments in [
        "init -q",
        "add .",
        "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false commit -qm one",
    ] {
        let mut git = assert_cmd::Command::new("git");
        git.args(arguments.split(' '))
            .current_dir(folder.path(""))
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .assert()
            .success();
    }
    folder.write("-n.json", r#"{"maximum":5}"#);
    folder.write("new.json", "{}");
    folder.run("schema-diff --git HEAD s/top.json").code(1).prints("HEAD:-n.json:1:12");
    folder.run("schema-diff --git=--output=x s/top.json").refuses(&["no revision"]);
    folder.run("schema-diff --git HEAD new.json").refuses(&["no such file"]);
    folder.run("schema-diff --git HEAD new.json --allow-new").success();
}

#[test]
fn each_model_of_a_file_can_be_compared() {
    let old = r#"{"jsonmodel":1,"models":{"A":{},"B":{"fields":{"n":"number"}}}}"#;
    let folder = sandbox(&[("old", old), ("new", &old.replace("number", "integer"))]);
    folder.run("schema-diff old new").success().stderr(predicates::str::contains("--each-model"));
    folder.run("schema-diff old new --each-model").code(1).prints("old#B → new#B");
}

#[test]
fn changes_are_worded_as_their_author_made_them() {
    let messages = |old: &str, new: &str| {
        let report = sandbox(&[("a", old), ("b", new)]).json("schema-diff a b");
        report["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|change| change["message"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let conditional = r#"{"properties":{"x":{}},"if":{"required":["k"]},"then":{}}"#;
    assert_eq!(
        messages(
            conditional,
            &conditional.replace(r#""then":{}"#, r#""then":{"properties":{"x":{"maxLength":1}}}"#)
        ),
        ["`maxLength` of 1 was added"]
    );
    assert_eq!(
        messages("{}", r#"{"propertyNames":{"maxLength":1}}"#),
        ["for each key, `maxLength` of 1 was added"]
    );
    let money = r#"{"jsonmodel":1,"types":{"T":{"type":"decimal","scale":2}}}"#;
    assert_eq!(messages(money, &money.replace('2', "3")), ["`scale` changed from 2 to 3"]);
}
