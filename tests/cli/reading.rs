//! Syntax, encodings, lines and limits.

use crate::sandbox::{Ran, sandbox};

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let deep = "[".repeat(513);
    let folder = sandbox(&[("a.json", ""), ("b.json", &deep), ("c.json", r#"{"a":1,"\u0061":2}"#)]);
    folder.write("d.json", b"\x1f\x8b\0\xff");
    let expected = [
        "a.json:1:1 syntax",
        "b.json:1:513 limit",
        "c.json:1:8 duplicate-key",
        "d.json:1:2 encoding",
    ];
    assert_eq!(folder.found("check"), expected);
}

#[test]
fn other_encodings_of_unicode_are_read_with_a_warning() {
    let folder = sandbox(&[("s", r#"{"const":"é"}"#), ("bom.json", "\u{feff}\"é\"")]);
    let wide = || "\"é\"\n".encode_utf16();
    folder.write("le.json", wide().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.write("be.jsonl", wide().chain(wide()).flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    assert_eq!(
        folder.found("check -s s"),
        ["be.jsonl:1:1 encoding", "bom.json:1:1 encoding", "le.json:1:1 encoding"]
    );
    folder.run("check -s s").success();
    folder.run("check -s s --deny-warnings").code(1);
}

#[test]
fn a_code_page_is_read_only_when_named() {
    let folder = sandbox(&[("s", r#"{"const":"é"}"#)]);
    folder.write("d.json", b"\"\xe9\"");
    folder.run("check -s s").code(1).prints("--encoding");
    folder.run("check -s s --encoding windows-1252").success();
}

#[test]
fn lines_keep_their_numbers_across_chunks_and_threads() {
    let good = "{\"padding\":\"0123456789012345678901234567890123456789\"}\r\n".repeat(20_000);
    let text = [good.as_bytes(), b"[]\n\n\"\xff\"\n{\n", good.as_bytes(), b"1"].concat();
    let folder = sandbox(&[("s", r#"{"type":"object"}"#), ("e.json", "{}")]);
    folder.write("d.jsonl", text);
    let expected = [
        "d.jsonl:20001:1 wrong-type",
        "d.jsonl:20003:2 encoding",
        "d.jsonl:20004:2 syntax",
        "d.jsonl:40005:1 wrong-type",
    ];
    for arguments in ["d.jsonl", ".", "-j 1", "-j 5"] {
        assert_eq!(folder.found(&format!("check -s s {arguments}")), expected);
    }
}

#[test]
fn standard_input_takes_its_format_from_its_name() {
    let folder = sandbox(&[]);
    let check = |arguments| folder.command(arguments).write_stdin("[1,] // fine").assert();
    check("check -").code(1).prints("<stdin>:1:3");
    check("check - --stdin-filename tsconfig.json").success();
    check("check - --from jsonc").success();
}
