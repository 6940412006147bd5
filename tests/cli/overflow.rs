//! A run with more diagnostics than stay in memory is reported as if they did.

use crate::sandbox::{Ran, Sandbox, sandbox};

const ROWS: usize = 9000;

/// Each row has a bad `n`, the header has an unknown column, and a late id is repeated.
fn bad_table() -> Sandbox {
    let id = |row| if row == 8000 { 7000 } else { row };
    let rows: String = (2..ROWS + 2).map(|row| format!("{},x,\"a,b\"\n", id(row))).collect();
    sandbox(&[
        ("d.csv", &format!("id,n,note\n{rows}")),
        (
            "s",
            r#"{"properties": {"id": {}, "n": {"type": "integer"}}, "additionalProperties": false}"#,
        ),
        ("jsonmodel.toml", "[[files]]\ninclude = ['d.csv']\nschema = 's'\nunique = ['/id']\n"),
    ])
}

#[test]
fn programs_get_every_diagnostic_once_and_in_order() {
    let folder = bad_table();
    let mut expected = vec!["d.csv:1:6 unknown-key".to_owned()];
    for row in 2..ROWS + 2 {
        if row == 8000 {
            expected.push("d.csv:8000:1 duplicate-id".to_owned());
        }
        expected.push(format!("d.csv:{row}:{} wrong-type", row.to_string().len() + 2));
    }
    assert_eq!(folder.found("check"), expected);
    let junit = folder.run("check --output-format junit").code(1).out();
    assert!(junit.contains(r#"<testsuite name="d.csv" tests="9002" failures="9002">"#));
    assert_eq!(junit.matches("<testcase ").count(), ROWS + 2);
}

#[test]
fn people_get_the_first_and_true_counts() {
    let folder = bad_table();
    let run = folder.run("check --output-format concise --max-diagnostics 2").code(1);
    assert!(run.out().ends_with("… and 9000 more; `--max-diagnostics 0` shows all\n"));
    run.stderr("Checked 1 file: 9002 errors.\n");
    folder
        .run("check --statistics")
        .stdout("9000  wrong-type\n   1  duplicate-id\n   1  unknown-key\n");
}

#[test]
fn a_baseline_takes_them_all() {
    let folder = bad_table();
    folder.write(
        "jsonmodel.toml",
        format!("baseline = 'known.json'\n{}", folder.read("jsonmodel.toml")),
    );
    folder.run("check --update-baseline").success();
    folder.run("check").success().stdout("");
}

#[test]
fn a_baseline_that_takes_all_in_memory_leaves_a_later_one() {
    let folder = bad_table();
    folder.run("check --baseline known.json --update-baseline").success();
    folder.write("d.csv", folder.read("d.csv") + "0,x,\n");
    assert_eq!(folder.found("check --baseline known.json"), ["d.csv:9002:3 wrong-type"]);
    let summary = "Checked 1 file, apart from 9002 diagnostics in the baseline: 1 error.\n";
    folder.run("check --baseline known.json").code(1).stderr(summary);
    let junit = folder.run("check --baseline known.json --output-format junit").code(1).out();
    assert!(!junit.contains("no problems"));
}

/// Small files with 20 errors each, and a stream with 3,000 among them.
fn bad_tree() -> (Sandbox, Vec<String>) {
    let folder = sandbox(&[("s", r#"{"type": "array", "items": {"type": "null"}}"#)]);
    let mut expected = Vec::new();
    for file in 100..400 {
        let (name, text, lines) = match file {
            250 => (format!("{file}.jsonl"), "[1]\n".repeat(3000), 3000),
            _ => (format!("{file}.json"), format!("[{}1]", "1,\n ".repeat(19)), 20),
        };
        folder.write(&name, text);
        expected.extend((1..=lines).map(|line| format!("{name}:{line}:2 wrong-type")));
    }
    (folder, expected)
}

#[test]
fn the_diagnostics_of_many_files_come_in_order() {
    let (folder, expected) = bad_tree();
    assert_eq!(folder.found("check --schema s"), expected);
    let run = folder.run("check --schema s --output-format concise --max-diagnostics 150").code(1);
    let places = |line: &str| line.split(": ").next().unwrap().to_owned() + " wrong-type";
    assert_eq!(run.out().lines().take(150).map(places).collect::<Vec<_>>(), expected[..150]);
    run.stderr("Checked 300 files: 8980 errors.\n");
}

#[test]
fn a_mistake_that_two_files_bring_is_reported_once() {
    let (folder, expected) = bad_tree();
    folder.write("jsonmodel.toml", "[[files]]\ninclude = ['[1-3]*']\nschema = 's'\n");
    folder.write("z.model.json", r#"{"jsonmodel": 1, "types": {"A": "nothing"}}"#);
    let importer = r#"{"jsonmodel": 1, "imports": {"z": "z.model.json"},
        "models": {"B": {"fields": {"a": "z.A"}}}}"#;
    folder.write("y.model.json", importer);
    let alone = folder.found("check y.model.json");
    assert_eq!(alone, ["z.model.json:1:34 bad-model"]);
    let found = folder.found("check --jobs 1 z.model.json . y.model.json");
    assert_eq!(found, [expected, alone].concat());
}

#[test]
fn fmt_lists_each_of_many_files() {
    let folder = sandbox(&[]);
    (0..1500).for_each(|file| folder.write(&format!("{file}.json"), "[1,2]"));
    assert_eq!(folder.run("fmt --check").code(1).out().lines().count(), 1500);
}

#[test]
fn a_late_header_stays_in_the_first_chunk() {
    let folder = sandbox(&[("d.csv", &format!("{}a,b\n1,2\n", "x\n".repeat(20_000)))]);
    folder
        .run("convert d.csv --header-row 20001 --to jsonl")
        .success()
        .stdout("{\"a\":\"1\",\"b\":\"2\"}\n");
}
