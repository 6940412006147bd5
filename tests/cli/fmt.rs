//! `fmt`: its modes, its layouts and its writes.

use std::fs;

use crate::sandbox::{Ran, sandbox};

#[test]
fn each_mode_does_its_part() {
    let folder = sandbox(&[("a b.json", "[1]"), ("ok.json", "{}\n")]);
    let patch = "--- a/a b.json\t\n+++ b/a b.json\t\n@@ -1,1 +1,3 @@\n-[1]\n\\ No newline at end of file\n+[\n+  1\n+]\n";
    folder.run("fmt").code(1).stdout(patch);
    folder.run("fmt --check").code(1).stdout("Would change: a b.json\n");
    assert_eq!(folder.found("fmt"), ["a b.json:1:1 unformatted"]);
    assert_eq!(folder.read("a b.json"), "[1]");
    folder.run("fmt --write").success().stderr("Changed 1 of 2 files.\n");
    folder.run("fmt --check").success();
}

#[test]
fn layouts_keep_digits_escapes_and_line_endings() {
    let format = |flags: &str, text: &str| {
        sandbox(&[]).command(&format!("fmt - {flags}")).write_stdin(text).assert().success().out()
    };
    let text = "{\"b\":[1.50,1E3],\r\n\"a\":\"\\u00e9\"}";
    assert_eq!(
        format("--indent tab", text),
        "{\r\n\t\"b\": [\r\n\t\t1.50,\r\n\t\t1E3\r\n\t],\r\n\t\"a\": \"\\u00e9\"\r\n}\r\n"
    );
    assert_eq!(
        format("--style compact --key-order alpha --line-ending lf", text),
        "{\"a\":\"\\u00e9\",\"b\":[1.50,1E3]}\n"
    );
    assert_eq!(format("--style jcs", text), "{\"a\":\"é\",\"b\":[1.5,1000]}");
    assert_eq!(
        format("--from jsonc --style compact", r#"{"a":[[],1,],"b":{}}"#),
        "{\"a\":[[],1],\"b\":{}}\n"
    );
    assert_eq!(format("--from jsonl", "\u{feff}[ 1 ]\r\n\r\n{ }"), "[1]\r\n{}\r\n");
}

#[test]
fn the_prettier_style_keeps_what_fits_on_its_line() {
    let text =
        "{\"a\":[1000,2000,3000,4000,5000],\n\n\"b\":{\"c\":[]},\"d\":{\n\"e\":[[1,2],[3,4]]}}";
    let folder = sandbox(&[
        ("d.json", text),
        (".editorconfig", "root = true\n[*.json]\nindent_size = 1\nmax_line_length = 19"),
    ]);
    folder.run("fmt --write --style prettier").success();
    let expected = "{\n \"a\": [\n  1000, 2000, 3000,\n  4000, 5000\n ],\n\n \"b\": { \"c\": [] },\n \"d\": {\n  \"e\": [\n   [1, 2],\n   [3, 4]\n  ]\n }\n}\n";
    assert_eq!(folder.read("d.json"), expected);
    folder.run("fmt --check --style prettier").success();
    folder.run("fmt --check --style prettier --indent 2").code(1);
}

#[test]
fn jcs_refuses_what_it_would_change() {
    let folder = sandbox(&[
        ("a.json", "[9007199254740993]"),
        ("b.jsonc", "1 // why"),
        ("c.json", r#""\ud800""#),
    ]);
    let expected =
        ["a.json:1:2 unrepresentable", "b.jsonc:1:3 unrepresentable", "c.json:1:2 unrepresentable"];
    assert_eq!(folder.found("fmt --write --style jcs"), expected);
    assert_eq!(folder.read("a.json"), "[9007199254740993]");
}

#[test]
fn a_comment_on_an_opening_bracket_stays_at_the_top() {
    let ran = sandbox(&[])
        .command("fmt - --from jsonc --key-order alpha")
        .write_stdin("{ // top\n\"b\":1,\"a\":2}")
        .assert();
    ran.stdout("{\n  // top\n  \"a\": 2,\n  \"b\": 1\n}\n");
}

#[test]
fn a_stream_with_a_line_that_is_no_text_is_not_printed_in_part() {
    sandbox(&[])
        .command("fmt - --from jsonl")
        .write_stdin(*b"1\n\"\xe9\"\n3\n")
        .assert()
        .code(1)
        .stdout("");
}

#[test]
fn the_comments_of_a_dropped_item_stay() {
    let folder =
        sandbox(&[("s", r#"{"uniqueItems":true}"#), ("d.jsonc", "[1, // first\n1, // again\n2]")]);
    folder.run("fmt --write -s s").success();
    assert_eq!(folder.read("d.jsonc"), "[\n  1, // first\n  // again\n  2\n]\n");
}

#[test]
fn a_broken_file_is_left_and_a_refused_value_is_not_the_whole_file() {
    let schema = r#"{"properties":{"d":{"items":{"format":"date"}}},"additionalProperties":false}"#;
    let dates = r#"{"d":["3/4/2024","2024/1/5"],"$schema":"s"}"#;
    let folder = sandbox(&[
        ("s", schema),
        ("a.jsonl", "[ ]\n{\n"),
        ("b.json", r#"{"a":1,"a":2}"#),
        ("c.json", dates),
    ]);
    folder
        .run("fmt --write --style compact")
        .code(1)
        .prints("2024-04-03 or 2024-03-04")
        .prints("--date-order");
    assert_eq!(
        (folder.read("a.jsonl"), folder.read("b.json")),
        ("[ ]\n{\n".into(), r#"{"a":1,"a":2}"#.into())
    );
    assert_eq!(folder.read("c.json"), "{\"d\":[\"3/4/2024\",\"2024-01-05\"],\"$schema\":\"s\"}\n");
    folder.write("jsonmodel.toml", "format.style = 'compact'\nvalues.date-order = 'mdy'");
    folder.run("fmt c.json").prints(r#"+{"d":["2024-03-04""#);
    folder.run("fmt c.json --date-order dmy").prints(r#"+{"d":["2024-04-03""#);
}

#[test]
fn check_enforces_the_options_and_says_what_fmt_would_write() {
    let schema = r#"{"prefixItems":[{"format":"decimal","x-jsonmodel":{"scale":2}},{"format":"date","x-jsonmodel":{"storedAs":"%d.%m.%Y"}},
        {"format":"time-local","x-jsonmodel":{"maximum":"17:00"}}]}"#;
    let folder = sandbox(&[
        ("s", schema),
        ("d.json", r#"["5","2024-01-31","17:00:01"]"#),
        ("ok.json", r#"["5.00","31.01.2024","17:00:00"]"#),
    ]);
    let report = folder.json("check -s s");
    let field = |name: &str| {
        report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|d| d[name].to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(field("fixable"), ["true", "true", "false"]);
    assert!(field("help")[0].contains("5.00") && field("help")[1].contains("31.01.2024"));
    folder.write("s", r#"{"x-jsonmodel":{"scael":2}}"#);
    folder.run("check -s s").refuses(&["s:1:", "did you mean `scale`?"]);
}

#[cfg(unix)]
mod on_unix {
    use std::{
        os::unix::fs::{PermissionsExt, symlink},
        process::{Command, Stdio},
    };

    use super::*;

    #[test]
    fn modes_and_links_are_respected() {
        let folder = sandbox(&[("real", "[ ]"), ("locked.json", "[ ]")]);
        symlink("real", folder.path("link.json")).unwrap();
        fs::hard_link(folder.path("real"), folder.path("twin")).unwrap();
        fs::set_permissions(folder.path("real"), PermissionsExt::from_mode(0o750)).unwrap();
        fs::set_permissions(folder.path("locked.json"), PermissionsExt::from_mode(0o444)).unwrap();
        folder.run("fmt --write").refuses(&["locked.json", "read-only"]).prints("hard-link");
        assert_eq!(
            ["real", "twin", "locked.json"].map(|name| folder.read(name)),
            ["[]\n", "[ ]", "[ ]"]
        );
        assert_eq!(folder.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o750);
        assert!(folder.path("link.json").is_symlink());
    }

    #[test]
    fn a_patch_names_a_links_target_and_hard_links_are_each_written() {
        let folder = sandbox(&[("a.json", "[ ]")]);
        symlink("a.json", folder.path("link")).unwrap();
        fs::hard_link(folder.path("a.json"), folder.path("b.json")).unwrap();
        folder.run("fmt link").prints("--- a/a.json");
        folder.run("fmt --write").success();
    }

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_other() {
        let old = format!("[{}1]", "1,".repeat(9000));
        let folder = sandbox(&[("d.json", &old)]);
        let mut limited = assert_cmd::Command::new("sh");
        limited.args([
            "-c",
            "trap '' XFSZ; ulimit -f 8; exec \"$0\" fmt --write",
            env!("CARGO_BIN_EXE_jsonmodel"),
        ]);
        limited.current_dir(folder.path("")).assert().refuses(&["d.json: was not written"]);
        assert_eq!(
            (folder.read("d.json"), fs::read_dir(folder.path("")).unwrap().count()),
            (old, 1)
        );
    }

    #[test]
    fn an_interrupt_leaves_the_old_file_and_no_other() {
        let old = "[ \"0123456789012345678901234567890123456789\" ]\n".repeat(600_000);
        let folder = sandbox(&[("d.jsonl", &old)]);
        let mut run = Command::new(env!("CARGO_BIN_EXE_jsonmodel"));
        let mut run = run
            .args(["fmt", "--write"])
            .current_dir(folder.path(""))
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let files = || fs::read_dir(folder.path("")).unwrap().count();
        while files() == 1 && run.try_wait().unwrap().is_none() {}
        Command::new("sh").args(["-c", &format!("kill -INT {}", run.id())]).status().unwrap();
        run.wait().unwrap();
        assert_eq!(files(), 1);
        assert!([old.replace(' ', ""), old].contains(&folder.read("d.jsonl")));
    }
}
