//! Models, and `jsonmodel schema`.

use serde_json::{Value, json};

use crate::sandbox::{Ran, Sandbox, sandbox};

const USERS: &str = include_str!("../../schemas/examples/users.model.json");
const FILES: &str = include_str!("../../schemas/examples/files.model.json");
const SHAPES: &str = include_str!("../../schemas/examples/shapes.model.json");
const ORDERS: &str = include_str!("../../schemas/examples/orders.model.json");

/// The lines that `model` rejects. Its schema must reject the same in every draft, inlined or not.
#[track_caller]
fn rejected(model: &str, role: &str, records: &[Value]) -> Vec<String> {
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    let folder = sandbox(&[("m.model.json", model), ("d.jsonl", &lines)]);
    let found = |schema: &str| folder.found(&format!("check d.jsonl --schema {schema}"));
    let brief = |found: &String| {
        format!("{} {}", found.split(':').nth(1).unwrap(), found.split(' ').nth(1).unwrap())
    };
    let expected = found(&format!("m.model.json --role {role}"));
    for flags in ["--draft 4", "--draft 6 --inline", "--draft 7", "--draft 2019-09", "--inline"] {
        folder.run(&format!("schema m.model.json --role {role} {flags} -o s.json")).success();
        assert_eq!(found("s.json"), expected, "{flags}");
    }
    expected.iter().map(brief).collect()
}

#[test]
fn users_differ_by_role() {
    let id = "123e4567-e89b-12d3-a456-426614174000";
    let records = [
        json!({"login": "ada", "password": "correct horse"}),
        json!({"id": id, "login": "ada", "passwordHash": "x"}),
    ];
    assert_eq!(rejected(USERS, "request", &records), ["2 missing-key", "2 unknown-key"]);
    assert_eq!(
        rejected(USERS, "db", &records),
        ["1 missing-key", "1 missing-key", "1 unknown-key"]
    );
}

#[test]
fn a_file_tree_is_recursive() {
    let tree = |leaf| json!({"name": "/", "entries": [{"name": "d", "entries": [leaf]}]});
    assert_eq!(
        rejected(
            FILES,
            "default",
            &[tree(json!({"name": "f", "size": 1})), tree(json!({"name": "f", "size": -1}))]
        ),
        ["2 too-small"]
    );
}

#[test]
fn a_closed_child_of_a_closed_parent_takes_its_own_fields() {
    let records = [
        json!({"kind": "circle", "color": "red", "radius": 1}),
        json!({"kind": "circle", "radius": 0, "x": 1}),
        json!({"kind": "star"}),
    ];
    assert_eq!(
        rejected(SHAPES, "default", &records),
        ["2 too-small", "2 unknown-key", "3 wrong-value"]
    );
}

fn order(net: &str, total: &str) -> Value {
    json!({"number": 1, "placed": "2024-01-05T10:00:00+02:00", "net": net, "tax": "0.20", "total": total, "tags": ["b", "a"]})
}

#[test]
fn rules_are_exact_and_wait_for_valid_values() {
    let mut early = order("0.10", "0.30");
    early["shipped"] = json!("2024-01-03");
    let records = [order("0.10", "0.30"), order("0.10", "0.31"), order("0.1", "0.31"), early];
    assert_eq!(
        rejected(ORDERS, "default", &records),
        ["2 failed-rule", "3 bad-format", "4 failed-rule"]
    );
}

#[test]
fn no_offset_is_dropped_and_no_float_creeps_in() {
    let text = r#"{"placed":"2013-08-05T02:46:58+02:00","net":1.2,"tags":["b","a","b"]}"#;
    let folder = sandbox(&[("m.json", ORDERS)]);
    let ran = folder.command("fmt - --style compact --schema m.json").write_stdin(text).assert();
    ran.stdout("{\"placed\":\"2013-08-05T00:46:58Z\",\"net\":\"1.20\",\"tags\":[\"a\",\"b\"]}\n");
}

#[test]
fn references_stay_right_under_ids() {
    for (root, nested) in [
        (json!("https://a.invalid/m"), "sub/p"),
        (json!("m.json"), "p.json"),
        (json!({"$role": {}}), "https://b.invalid/p"),
    ] {
        let models = json!({"M": {"id": root, "fields": {"p": "P"}}, "P": {"id": nested, "fields": {"m": "M", "q": "Q"}}, "Q": {}});
        let records = [json!({"p": {"m": {"p": {"q": {}}}}}), json!({"p": {"q": 1}})];
        assert_eq!(
            rejected(&json!({"jsonmodel": 1, "models": models}).to_string(), "default", &records),
            ["2 wrong-type"]
        );
    }
}

fn library() -> Sandbox {
    sandbox(&[
        (
            "m.model.json",
            r#"{"jsonmodel":1,"imports":{"lib":"my lib/l.model.json"},"models":{"M":{"fields":{"l":"lib.L"}}}}"#,
        ),
        (
            "my lib/l.model.json",
            r#"{"jsonmodel":1,"imports":{"top":"../m.model.json"},"models":{"L":{"fields":{
"m":"top.M",
"n":{"ref":"n.json"},
"id":"integer!"}}}}"#,
        ),
        (
            "my lib/n.json",
            r#"{"$schema":"http://json-schema.org/draft-04/schema#","minimum":0,"exclusiveMinimum":true}"#,
        ),
        ("d.json", r#"{"l":{"m":1,"n":0}}"#),
    ])
}

#[test]
fn a_diagnostic_points_at_the_field_in_the_model() {
    library()
        .run("check d.json -s m.model.json")
        .prints("rule: my lib/l.model.json:4:6")
        .prints("rule: my lib/n.json:1:");
}

#[test]
fn the_output_is_self_contained_and_can_be_checked_for_staleness() {
    let folder = library();
    folder.run("schema m.model.json --check -o s.json").code(1);
    folder.run("schema m.model.json -o s.json").success();
    folder.run("schema m.model.json --check -o s.json").success();
    folder.run("schema m.model.json --check -o s.json --draft 7").code(1);
    folder.run("schema m.model.json -o m.model.json").refuses(&["its own source"]);
    assert!(!folder.read("s.json").contains("n.json"));
    assert_eq!(
        folder.found("check d.json -s s.json"),
        folder.found("check d.json -s m.model.json")
    );
}

#[test]
fn a_plain_schema_may_refer_to_a_model() {
    let folder = sandbox(&[
        ("m.model.json", FILES),
        ("s", r#"{"items":{"$ref":"m.model.json#File"}}"#),
        ("d.json", r#"[{"name":"f"}]"#),
    ]);
    folder.run("check d.json -s s").code(1).prints("missing key `size`");
}

#[test]
fn all_mistakes_come_in_one_run_and_the_output_stays() {
    let model = r#"{"jsonmodel":1,"imports":{"x":"gone.json"},"models":{"M":{"fields":{
"a":"strnig"}},"Unused":{"fields":{
"b":{"type":"integer","default":"x"}},
"rules":[{"rule":"self.c > 1"}]}}}"#;
    let folder = sandbox(&[("m.model.json", model), ("s.txt", "old")]);
    folder.run("schema m.model.json -o s.txt").refuses(&[
        "gone.json",
        "in M → a",
        "it must be an integer",
        "`c`, which is no field",
    ]);
    assert_eq!(folder.read("s.txt"), "old");
    assert_eq!(
        folder.found("check"),
        ["1:31", "2:6", "3:33", "4:18"].map(|at| format!("m.model.json:{at} bad-model"))
    );
}

#[test]
fn a_choice_that_is_never_stored_so_is_a_mistake() {
    let model =
        r#"{"jsonmodel":1,"types":{"T":{"type":"decimal","scale":2,"enum":["1.50","1.5"]}}}"#;
    sandbox(&[("m", model)]).run("schema m").refuses(&[r#"the choice "1.5" is not valid"#]);
}

#[test]
fn a_role_that_nothing_mentions_is_a_warning() {
    let folder = sandbox(&[
        ("m", USERS),
        ("jsonmodel.toml", "files = [{include = ['*.json'], schema = 'm', role = 'reqest'}]"),
        ("d.json", "{}"),
    ]);
    folder.run("check").prints("did you mean `request`?");
    folder.run("check --role db").never_prints("unknown-role");
}

#[test]
fn the_example_models_meet_the_schema_for_editors() {
    let folder = sandbox(&[("s", include_str!("../../schemas/model.schema.json"))]);
    for (name, model) in [USERS, FILES, SHAPES, ORDERS].iter().enumerate() {
        folder.write(&format!("{name}.json"), model);
    }
    folder.run("check -s s").success();
    folder.write("0.json", USERS.replace("minLength", "minLenght"));
    folder.run("check -s s").code(1);
}
