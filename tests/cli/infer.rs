//! `infer` and `init`.

use serde_json::{Value, json};

use crate::sandbox::{Ran, sandbox};

#[test]
fn an_inferred_model_is_one_that_a_person_would_keep() {
    let record = |n: usize| {
        let mut record = json!({"id": n, "day": "2024-01-05", "price": "1.50", "zip": "0150", "state": (["open", "paid"][n % 2]), "note": null,
            "lines": [{"sku": format!("A{n}"), "parts": [{"sku": "B", "parts": []}]}], "stock": {format!("2024-01-{:02}", n + 1): 1.5}});
        if n == 0 {
            (record["note"], record["gift"]) = ("x".into(), true.into());
        }
        format!("{record}\n")
    };
    let folder = sandbox(&[("orders.jsonl", &(0..24).map(record).collect::<String>())]);
    let order = json!({
        "id": "integer!", "day": "date!", "price": "decimal!", "zip": "string!", "state": {"type": "string!", "enum": ["open", "paid"]},
        "note": "string | null!", "lines": "list<Line>!", "stock": "map<number>!", "gift": "boolean",
    });
    let line = json!({"sku": "string!", "parts": "list<Line>!"});
    let model: Value = serde_json::from_str(&folder.run("infer orders.jsonl").out()).unwrap();
    assert_eq!(
        model,
        json!({"jsonmodel": 1, "models": {"Order": {"fields": order}, "Line": {"fields": line}}})
    );
    folder.run("infer orders.jsonl --as schema -o s").success();
    folder.run("check -s s").success();
}

#[test]
fn infer_and_init_are_all_the_setup_that_check_needs() {
    let folder = sandbox(&[
        ("people/a.json", r#"{"name":"A","age":1}"#),
        ("other/b.json", r#"{"x":1}"#),
        ("rows.csv", "n,code\n1,007\n2,\n"),
    ]);
    folder.run("infer people -o people.model.json").success();
    folder.run("infer rows.csv -o rows.model.json").success();
    folder.run("init").success();
    folder.run("init").refuses(&["already exists"]);
    folder.run("check").success();
    folder.write("people/c.json", r#"{"name":"C","age":"old"}"#);
    folder.write("rows.csv", "n,code\nx,007\n");
    assert_eq!(folder.found("check"), ["people/c.json:1:19 wrong-type", "rows.csv:2:1 wrong-type"]);
}
