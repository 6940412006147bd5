//! Files that are too long to be read in one chunk.

use crate::sandbox::{Ran, sandbox};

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
fn long_streams_keep_their_rows_and_gain_late_columns() {
    let rows = "5\" nail,\"two\nlines, quoted\"\n".repeat(30_000);
    let folder = sandbox(&[("d.csv", &format!("a,b\n{rows}"))]);
    folder.run("convert d.csv -o d.jsonl").success();
    assert_eq!(
        folder.read("d.jsonl"),
        "{\"a\":\"5\\\" nail\",\"b\":\"two\\nlines, quoted\"}\n".repeat(30_000)
    );
    folder.write("d.jsonl", folder.read("d.jsonl") + r#"{"c":{"d":"-1.5"},"a":"-x"}"#);
    let table = folder.run("convert d.jsonl --to csv").out();
    assert!(
        table.starts_with("a,b,c.d\n\"5\"\" nail\",\"two\nlines, quoted\",\n")
            && table.ends_with("\n'-x,,-1.5\n")
    );
    folder.run("convert d.jsonl -o d.json").success();
    folder.run("fmt --check d.json").success();
}
