//! A file with more diagnostics than stay in memory is reported as if they did.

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
fn a_late_header_stays_in_the_first_chunk() {
    let folder = sandbox(&[("d.csv", &format!("{}a,b\n1,2\n", "x\n".repeat(20_000)))]);
    folder
        .run("convert d.csv --header-row 20001 --to jsonl")
        .success()
        .stdout("{\"a\":\"1\",\"b\":\"2\"}\n");
}
