//! Bad messages, and the ways to end.

use serde_json::json;

use super::editor::editor;

#[test]
fn a_malformed_message_is_answered_and_the_server_goes_on() {
    let mut editor = editor(&[]);
    editor.write("{no JSON");
    assert!(editor.receive()["unread"].as_str().unwrap().contains("-32700"));
    editor.write(r#"{"id": 99, "method": 7}"#);
    assert_eq!(editor.receive()["error"]["code"], -32600);
    assert_eq!(
        editor.exchange("textDocument/hover", json!({"textDocument": 17}))["error"]["code"],
        -32602
    );
    assert_eq!(editor.exchange("textDocument/rename", json!({}))["error"]["code"], -32601);
    editor.change("never opened.json", json!({"text": ""}));
    editor.open("people/a.json", "{}");
    let (far, near) = (json!({"line": 9, "character": 9}), json!({"line": 0, "character": 1}));
    editor.change(
        "people/a.json",
        json!({"range": {"start": far, "end": near}, "text": "\"id\": []}"}),
    );
    editor.diagnostics("people/a.json", &["wrong-type"]);
}

#[test]
fn it_ends_with_exit_or_with_its_input() {
    for (shuts_down, exits, code) in [(true, true, 0), (false, true, 1), (false, false, 0)] {
        let mut editor = editor(&[]);
        if shuts_down {
            editor.request("shutdown", json!(null));
        }
        if exits {
            editor.notify("exit", json!(null));
        }
        assert_eq!(editor.server.wait().unwrap().code(), Some(code));
    }
}
