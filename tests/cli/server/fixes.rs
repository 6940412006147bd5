//! Code actions and formatting.

use serde_json::{Value, json};

use super::editor::{Editor, applied, editor, end_of};

/// The text after each action of a kind.
fn fixed(editor: &mut Editor, name: &str, text: &str, kind: &str) -> Vec<String> {
    editor.open(name, text);
    let range = json!({"start": end_of(""), "end": end_of(text)});
    let actions =
        editor.about("codeAction", name, json!({"range": range, "context": {"only": [kind]}}));
    let apply = |action: &Value| applied(text, &action["edit"]["changes"][editor.uri(name)]);
    actions.as_array().unwrap().iter().map(apply).collect()
}

#[test]
fn each_fix_is_an_action_and_the_safe_ones_are_one() {
    let mut editor = editor(&[]);
    let text = "# 😀\r\nid: p2\r\nnoet: x\r\njoined: 5 Jan 2024\r\n";
    let dated = text.replace("5 Jan 2024", "2024-01-05");
    assert_eq!(
        fixed(&mut editor, "people/a.yaml", text, "quickfix"),
        [text.replace("noet", "note"), dated.clone()]
    );
    assert_eq!(fixed(&mut editor, "people/a.yaml", text, "source.fixAll"), [dated]);
    let lines = "{\"id\": \"a\"}\n{\"id\": \"😀\" \"note\": \"\"}\n";
    assert_eq!(
        fixed(&mut editor, "people/a.jsonl", lines, "quickfix"),
        [lines.replace("\" \"n", "\", \"n")]
    );
}

#[test]
fn formatting_is_that_of_fmt_and_leaves_a_broken_file() {
    let mut editor = editor(&[(".editorconfig", "[*]\nindent_size = 1\n")]);
    for (name, text, wanted) in [
        (
            "people/a.json",
            r#"{"id":"é😀","credit":1.5}"#,
            "{\n \"id\": \"é😀\",\n \"credit\": \"1.50\"\n}\n",
        ),
        ("people/b.json", r#"{"id":"#, r#"{"id":"#),
        ("people/c.jsonl", "{ }\n{\n", "{ }\n{\n"),
        ("vendor/a.json", "{ }", "{ }"),
    ] {
        editor.open(name, text);
        let edits = editor.about("formatting", name, json!({"options": {"tabSize": 8}}));
        assert_eq!(if edits.is_null() { text.to_owned() } else { applied(text, &edits) }, wanted);
    }
}
