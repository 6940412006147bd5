//! `convert`, and the readers of YAML, TOML and CSV.

use assert_cmd::assert::Assert;

use crate::sandbox::{Ran, sandbox};

const ROW: &str = r#"{"jsonmodel":1,"models":{"Row":{"fields":{"zip":"string","day":{"type":"date","dateOrder":"dmy"},"sum":"number","tags":"list<string>"}}}}"#;

fn convert(name: &str, text: &str, flags: &str) -> Assert {
    sandbox(&[(name, text), ("m", ROW)]).run(&format!("convert {name} {flags}"))
}

#[test]
fn yaml_is_read_by_the_core_schema_with_merges() {
    let text = "base: &b {x: 1, y: 1}\nuse: {y: 2, <<: *b}\n404: [NO, 0x1F, .5, ~, 2.50, !!str 1]\n---\né: 2024-01-05 # why\n---\n";
    let expected = "{\"base\":{\"x\":1,\"y\":1},\"use\":{\"y\":2,\"x\":1},\"404\":[\"NO\",31,0.5,null,2.50,\"1\"]}\n{\"é\":\"2024-01-05\"}\n";
    let ran =
        convert("d.yaml", text, "--to jsonl --output-format concise").success().stdout(expected);
    ran.stderr(predicates::str::starts_with("d.yaml:5:15: warning[dropped-comment]"));
}

#[test]
fn what_would_be_lost_is_refused_in_place() {
    for (name, text, to, expected) in [
        ("d.json", r#"{"a":[null]}"#, "toml", "1:7 unrepresentable"),
        ("d.json", r#"{"a":9223372036854775808}"#, "toml", "1:6 unrepresentable"),
        ("d.json", r#"[{"a.b":1},{"a":{"b":2}}]"#, "csv", "1:18 unrepresentable"),
        ("d.json", "[1]", "csv", "1:2 unrepresentable"),
        ("d.yaml", "é: .inf", "json", "1:4 unrepresentable"),
        ("d.yaml", "a: !Ref b", "json", "1:4 unrepresentable"),
        ("d.yaml", "1: a\n'1': b", "json", "2:1 duplicate-key"),
        ("d.csv", "a,b\n1,2,3\n", "json", "2:5 syntax"),
        ("d.csv", "a,b\n1,\"2\n3,4\n", "json", "2:3 syntax"),
        ("d.csv", "a, a\n1,2\n", "json", "1:3 duplicate-key"),
    ] {
        let folder = sandbox(&[(name, text), ("out", "old")]);
        assert_eq!(
            folder.found(&format!("convert {name} --to {to} -o out")),
            [format!("{name}:{expected}")]
        );
        assert_eq!(folder.read("out"), "old");
    }
}

#[test]
fn an_alias_bomb_is_refused() {
    let levels: String =
        (1..20).map(|n| format!("k{n}: &k{n} [{}]\n", format!("*k{},", n - 1).repeat(9))).collect();
    convert("d.yaml", &format!("k0: &k0 x\n{levels}"), "--to json")
        .code(1)
        .stdout("")
        .stderr(predicates::str::contains("error[limit]"));
}

#[test]
fn tables_as_people_save_them_give_the_same_records() {
    let expected = "{\"zip\":\"00731\",\"day\":\"2024-04-03\",\"sum\":1234.5,\"tags\":[\"a\"]}\n{\"zip\":\"=1\"}\n";
    for text in [
        "zip,day,sum,tags\n00731,2024-04-03,1234.5,\"[\"\"a\"\"]\"\n'=1,,,",
        "\u{feff}Sales, March;;;\r\n;;;\r\n ZIP ;Day;Sum;Tags;\r\n00731;03.04.2024;1.234,5;[\"a\"];\r\n\r\n'=1;;;;\r\n",
        "Sales, March;;;\n;;;\nzip;day;sum;tags\n00731;3.4.2024;1234,5;[\"a\"]\n'=1;;;\n",
        "sep=|\nzip|day|sum|tags\n00731|3 Apr 2024|1 234,5|[\"a\"]\n'=1|||\n",
        "Sales\n\nzip\tday\tsum\ttags\r00731\t3/4/2024\t1,234.5\t[\"a\"]\r'=1\t\t\t\r",
    ] {
        convert("d.csv", text, "--to jsonl -s m").success().stdout(expected);
    }
    convert("d.csv", "a.b,a.c\n007,\n", "--to jsonl --nest")
        .stdout("{\"a\":{\"b\":\"007\",\"c\":\"\"}}\n");
}

#[test]
fn a_table_is_not_misread_silently() {
    let folder = sandbox(&[
        ("m", ROW),
        ("d.csv", "zip;sum\n1;1.200\n"),
        ("one.json", r#"[{"a":"x|y"},{"a":""},{"a":"x|z"}]"#),
    ]);
    assert_eq!(folder.found("check d.csv -s m"), ["d.csv:2:3 ambiguous-value"]);
    folder
        .run("convert d.csv --to jsonl -s m --decimal-separator ,")
        .stdout("{\"zip\":\"1\",\"sum\":1200}\n");
    folder.run("convert one.json -o one.csv").success();
    folder.run("convert one.csv --to json --style compact").stdout(folder.read("one.json") + "\n");
    convert("d.csv", "a, b\n1, x\n", "--to jsonl").stdout("{\"a\":\"1\",\"b\":\"x\"}\n");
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

#[test]
fn check_gives_other_formats_the_same_diagnostics() {
    let folder = sandbox(&[
        ("m.yaml", "jsonmodel: 1\nmodels:\n  M:\n    fields: {n: integer}"),
        ("a.yaml", "# yaml-language-server: $schema=m.yaml\nn: 1\n---\nn: two"),
        ("b.toml", "#:schema m.yaml\nn = nan"),
        ("c.csv", "N,x\n1,a\n1.5,b\n"),
    ]);
    assert_eq!(
        folder.found("check a.yaml b.toml"),
        ["a.yaml:4:4 wrong-type", "b.toml:2:5 wrong-type"]
    );
    assert_eq!(
        folder.found("check c.csv -s m.yaml"),
        ["c.csv:2:3 unknown-key", "c.csv:3:1 wrong-type"]
    );
    folder.run("fmt a.yaml").success().stderr(predicates::str::contains("does not rewrite"));
}

#[test]
fn records_go_between_forms_and_roles() {
    let model = r#"{"jsonmodel":1,"models":{"U":{"fields":{"a":{"type":"integer","name":"b"},"b":{"type":"date","name":"a","storedAs":"%Y-%d-%m"},
        "pals":"list<U | integer>"},"scopes":{"db":{"hash":"string!"},"api":{}}}}}"#;
    let folder = sandbox(&[("m", model)]);
    let run = |flags: &str, text: &str| {
        folder.command(&format!("convert - --to jsonl -s m {flags}")).write_stdin(text).assert()
    };
    let (stored, plain) = (
        "{\"pals\":[7,{\"b\":1,\"a\":\"2020-03-09\"}]}\n",
        "{\"pals\":[7,{\"a\":1,\"b\":\"2020-09-03\"}]}\n",
    );
    run("--decode", stored).stdout(plain);
    run("--encode", plain).stdout(stored);
    run("--role db --to-role api", r#"[{"hash":"x","pals":[{"hash":"y","b":1}]}]"#)
        .stdout("{\"pals\":[{\"b\":1}]}\n");
    run("--role db --to-role api", "{}").code(1).stdout("");
}

#[test]
fn many_files_keep_their_tree_and_replace_no_input() {
    let folder = sandbox(&[("in/a.yaml", "a: 1"), ("in/sub/b.toml", "[t]")]);
    folder.run("convert in --out-dir out --to json --style compact").success();
    assert_eq!(
        [folder.read("out/a.json"), folder.read("out/sub/b.json")],
        ["{\"a\":1}\n", "{\"t\":{}}\n"]
    );
    folder.run("convert in --out-dir in --to yaml").refuses(&["would replace `in/a.yaml`"]);
}
