//! What is published, and when.

use std::{
    io::{BufRead, BufReader, Write},
    net::TcpListener,
};

use serde_json::json;

use super::editor::{CONFIG, MODEL, editor, editor_with};

#[test]
fn unsaved_text_is_marked_in_the_unit_of_the_editor() {
    let text = r#"{"note": "😀", "id": 7}"#;
    for (encodings, character) in [(json!(["utf-16"]), 21), (json!(["utf-16", "utf-8"]), 23)] {
        let mut editor =
            editor_with(&[], "--stdio", json!({"general": {"positionEncodings": encodings}}));
        editor.open("people/a b.json", text);
        let found = editor.diagnostics("people/a b.json", &["wrong-type"]);
        assert_eq!(found[0]["range"]["start"], json!({"line": 0, "character": character}));
        editor.change("people/a b.json", json!({"range": found[0]["range"], "text": "\"p7\""}));
        editor.diagnostics("people/a b.json", &[]);
    }
}

#[test]
fn every_format_is_checked_by_the_same_config() {
    let mut editor = editor(&[]);
    for (name, text, line) in [
        ("a.json5", "{\nstate: 'lost'}", 1),
        ("a.jsonl", &format!("{}{{\"state\": \"lost\"}}\n", "{}\r\n".repeat(100_000)), 100_000),
        ("a.yaml", "---\ngift: true\n---\nstate: lost\n", 3),
        ("a.toml", "\u{FEFF}\nstate = 'lost'", 1),
        ("a.csv", "buyer;state\np1;open\np1;lost\n", 2),
    ] {
        let name = format!("orders/{name}");
        editor.open(&name, text);
        let codes: &[&str] = if text.starts_with('\u{FEFF}') {
            &["encoding", "wrong-value"]
        } else {
            &["wrong-value"]
        };
        assert_eq!(
            editor.diagnostics(&name, codes).last().unwrap()["range"]["start"]["line"],
            line,
            "{name}"
        );
    }
}

#[test]
fn an_edit_reaches_the_files_that_depend_on_it() {
    let mut editor = editor(&[]);
    editor.open("orders/o2.json", r#"{"buyer": "p2"}"#);
    editor.diagnostics("orders/o2.json", &["dangling-reference"]);
    editor.open("people/never saved.json", r#"{"id": "p2"}"#);
    editor.diagnostics("orders/o2.json", &[]);
    editor.open("shop.model.json", &MODEL.replace(r#""note": "string""#, r#""note": "string!""#));
    editor.diagnostics("people/never saved.json", &["missing-key"]);
    editor.close("shop.model.json");
    editor.diagnostics("people/never saved.json", &[]);
    editor.open("people/p1.json", r#"{"id": "p9"}"#);
    editor.diagnostics("orders/o1.json", &["dangling-reference"]);
    editor.close("people/p1.json");
    editor.diagnostics("orders/o1.json", &[]);
}

#[test]
fn a_change_on_disk_is_seen_when_it_is_told_or_at_the_next_edit() {
    let mut editor = editor_with(
        &[("s.json", "{}")],
        "",
        json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}),
    );
    assert_eq!(editor.receive()["method"], "client/registerCapability");
    editor.open("d.json", r#"{"$schema": "s.json"}"#);
    editor.diagnostics("d.json", &[]);
    editor.folder.write("s.json", r#"{"required": ["a"]}"#);
    let change = json!({"uri": editor.uri("s.json"), "type": 2});
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": [change]}));
    editor.diagnostics("d.json", &["missing-key"]);
    editor.folder.write("s.json", "true");
    editor.open("other.json", "1");
    editor.diagnostics("d.json", &[]);
}

#[test]
fn a_broken_config_or_schema_is_marked_in_its_own_file_and_in_the_data() {
    let mut editor = editor(&[]);
    editor.open("people/a.json", "{}");
    editor.open("jsonmodel.toml", "[[files");
    editor.diagnostics("jsonmodel.toml", &["syntax"]);
    let found = editor.diagnostics("people/a.json", &["syntax"]);
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], editor.uri("jsonmodel.toml"));
    editor.change("jsonmodel.toml", json!({"text": CONFIG}));
    editor.diagnostics("people/a.json", &["missing-key"]);
    editor.open("shop.model.json", &MODEL.replace("boolean", "bool"));
    editor.diagnostics("shop.model.json", &["bad-model"]);
    editor.diagnostics("people/a.json", &["bad-model"]);
}

#[test]
fn what_check_would_not_report_is_not_shown() {
    let baseline = r#"{"version": 1, "diagnostics": [{"file": "people/a.json", "code": "missing-key", "pointer": "", "count": 1}]}"#;
    let config = format!("baseline = 'known.json'\n{CONFIG}");
    let mut editor = editor_with(
        &[("jsonmodel.toml", &config), ("known.json", baseline)],
        "--ignore unknown-key",
        json!({}),
    );
    editor.open("vendor/a.json", "{");
    editor.diagnostics("vendor/a.json", &[]);
    editor.open("people/a.json", r#"{"zzz": 1, "note": []}"#);
    editor.diagnostics("people/a.json", &["wrong-type"]);
    editor.open("untitled:Untitled-1", "{");
    editor.diagnostics("untitled:Untitled-1", &["syntax"]);
}

#[test]
fn nothing_waits_for_a_download() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let text = format!(r#"{{"$schema": "http://{}/s.json"}}"#, listener.local_addr().unwrap());
    let mut editor = editor_with(&[], "--fetch", json!({}));
    editor.open("d.json", &text);
    let (mut stream, _) = listener.accept().unwrap();
    editor.open("people/a.json", "{}");
    editor.diagnostics("people/a.json", &["missing-key"]);
    assert_eq!(
        editor.about("hover", "d.json", json!({"position": {"line": 0, "character": 3}})),
        json!(null)
    );
    let found = editor.diagnostics("d.json", &["bad-schema"]);
    assert!(found[0]["message"].as_str().unwrap().contains("still being downloaded"), "{found:?}");

    BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
    let schema = r#"{"required": ["a"]}"#;
    write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{schema}", schema.len()).unwrap();
    editor.diagnostics("d.json", &["missing-key"]);
}
