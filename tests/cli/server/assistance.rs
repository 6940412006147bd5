//! Completion, hover and navigation.

use serde_json::{Value, json};

use super::editor::{Editor, MODEL, applied, editor};

const SHAPES: &str = r##"{"oneOf": [
{"properties": {"kind": {"const": "circle"}, "radius": {"$ref": "#/$defs/size"}}, "required": ["kind"]},
{"properties": {"kind": {"const": "square"}, "side": {}}, "required": ["kind"]}],
"$defs": {"size": {"title": "Size", "type": "number", "maximum": 9}}}"##;

fn labels(editor: &mut Editor, name: &str, marked: &str) -> String {
    let answer = editor.ask("completion", name, marked);
    let labels =
        answer["items"].as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap());
    labels.collect::<Vec<_>>().join(" ")
}

#[test]
fn what_may_come_is_offered_in_unfinished_text() {
    let mut editor = editor(&[("shapes.json", SHAPES)]);
    for (name, marked, wanted) in [
        ("people/a.json", "{‸", "id note credit joined"),
        ("people/a.json", "{\n  \"id\": \"a\",\n  \"‸\n", "note credit joined"),
        ("people/a.json", "{\n  ‸\n  \"id\": \"a\"\n  \"note\": \"\"}", "credit joined"),
        ("people/a.jsonc", "{ // ‸\n}", ""),
        ("orders/a.json", r#"{"state": ‸}"#, "paid open"),
        ("orders/a.json", r#"{"gift": t‸"#, "true false"),
        ("orders/a.json", r#"{"buyer": "‸"}"#, "p1"),
        ("orders/a.json", r#"{"lines": [{"item": "a"}, {"count": 1, "‸"#, "item"),
        ("orders/a.jsonl", "{\n{\"buyer\": \"‸\n{}", "p1"),
        ("orders/a.yaml", "buyer: p1\nst‸\n", "gift lines state"),
        ("orders/a.yaml", "lines:\n  - ‸\nbuyer: [", "item count"),
        ("orders/a.yaml", "lines:\n  - item: a\n    ‸\n", "count"),
        ("orders/a.yaml", "gift: true\n---\nstate: ‸", "paid open"),
        ("orders/a.toml", "buyer = 'p1'\n[[lines]]\n‸\n", "item count"),
        ("orders/a.toml", "lines = [{ item = 'a', c‸", "count"),
        ("orders/a.toml", "state = \"‸", "paid open"),
        ("orders/a.csv", "gift,buyer,state\ntrue,p1,open\ntrue,‸", "p1"),
        ("orders/a.csv", "gift,bu‸,state\ntrue,p1,open\n", "buyer lines"),
        ("a.json", r#"{"$schema": "shapes.json", "kind": ‸}"#, "circle square"),
        ("a.json", r#"{"$schema": "shapes.json", ‸ "kind": "square"}"#, "side"),
        ("jsonmodel.toml", "[[files]]\nexpect = ‸", "valid invalid"),
    ] {
        assert_eq!(labels(&mut editor, name, marked), wanted, "{name}: {marked}");
    }
}

#[test]
fn a_model_is_offered_types_and_options() {
    let mut editor = editor(&[]);
    let types = labels(&mut editor, "shop.model.json", &MODEL.replace("<Line>", "<L‸>"));
    assert!(types.starts_with("Person Order Line lib.Money string boolean"), "{types}");
    let options =
        labels(&mut editor, "shop.model.json", &MODEL.replace(r#""minimum""#, r#"‸ "minimum""#));
    assert!(options.contains(" maximum ") && !options.contains(" minimum "), "{options}");
}

#[test]
fn a_completion_is_written_as_the_format_wants_it() {
    let mut editor = editor(&[]);
    for (name, marked, label, wanted) in [
        ("orders/a.json", r#"{"st‸"}"#, "state", r#"{"state": }"#),
        ("orders/a.json", r#"{"s‸x": 1}"#, "state", r#"{"state": 1}"#),
        (
            "orders/a.json",
            "{\"state\": o‸\n\"gift\": true}",
            "open",
            "{\"state\": \"open\",\n\"gift\": true}",
        ),
        ("orders/a.yaml", "st‸", "state", "state: "),
        ("orders/a.toml", "state = ‸", "open", "state = \"open\""),
        (
            "a.model.yaml",
            "jsonmodel: 1\ntypes:\n  A: list<da‸>",
            "date",
            "jsonmodel: 1\ntypes:\n  A: list<date>",
        ),
    ] {
        let answer = editor.ask("completion", name, marked);
        let item = answer["items"]
            .as_array()
            .unwrap()
            .iter()
            .find(|item| item["label"] == label)
            .expect(marked);
        assert_eq!(applied(&marked.replace('‸', ""), &json!([item["textEdit"]])), wanted);
    }
}

#[test]
fn hover_says_what_the_schema_says() {
    let mut editor = editor(&[("shapes.json", SHAPES)]);
    for (name, marked, wanted) in [
        ("people/a.json", r#"{"joi‸ned": "#, "the first visit\n\ntype: string (date)"),
        ("people/a.csv", "id,joined\na,2024-0‸1-05\n", "the first visit\n\ntype: string (date)"),
        (
            "orders/a.yaml",
            "state: op‸en",
            "type: string\nchoices: \"open\" or \"paid\"\ndefault: \"paid\"",
        ),
        (
            "a.json",
            r#"{"$schema": "shapes.json", "kind": "circle", "radius": 1‸}"#,
            "Size\n\ntype: number\nmaximum: 9",
        ),
    ] {
        assert_eq!(editor.ask("hover", name, marked)["contents"]["value"], wanted, "{marked}");
    }
}

#[test]
fn keys_ids_and_names_lead_to_their_places() {
    let mut editor =
        editor(&[("shapes.json", SHAPES), ("orders/more.csv", "gift,buyer\ntrue,p0\ntrue,p1\n")]);
    for (method, name, marked, wanted) in [
        ("definition", "people/a.json", r#"{"joi‸ned": 1}"#, "shop.model.json:2:0"),
        ("definition", "orders/a.yaml", "buyer: p‸1", "p1.json:1:8"),
        ("definition", "a.json", r#"{"$schema": "sha‸pes.json"}"#, "shapes.json:0:0"),
        ("definition", "shapes.json", &SHAPES.replace("/size", "/si‸ze"), "shapes.json:3:10"),
        ("definition", "b.json", r#"{"$ref": "shapes.json#/$defs/s‸ize"}"#, "shapes.json:3:10"),
        (
            "definition",
            "shop.model.json",
            &MODEL.replace("<Line>", "<L‸ine>"),
            "shop.model.json:5:0",
        ),
        (
            "definition",
            "shop.model.json",
            &MODEL.replace("lib.Money", "lib.M‸oney"),
            "lib.model.json:0:27",
        ),
        ("references", "people/p1.json", r#"{"id": "p‸1"}"#, "more.csv:2:5 o1.json:0:10"),
        ("references", "people/p1.json", r#"{"id": "p1", "note": "p‸1"}"#, ""),
    ] {
        let shown = |place: &Value| {
            let start = &place["range"]["start"];
            format!(
                "{}:{}:{}",
                place["uri"].as_str().unwrap().rsplit('/').next().unwrap(),
                start["line"],
                start["character"]
            )
        };
        let places: Vec<String> =
            editor.ask(method, name, marked).as_array().unwrap().iter().map(shown).collect();
        assert_eq!(places.join(" "), wanted, "{marked}");
    }
}
