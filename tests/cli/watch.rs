//! `check --watch`.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
    sync::mpsc,
    time::Duration,
};

use crate::sandbox::{Ran, sandbox};

#[test]
fn it_checks_again_when_data_a_schema_or_a_config_changes() {
    let folder = sandbox(&[
        ("data/a.json", r#"{"$schema": "../schemas/s.json"}"#),
        ("schemas/s.json", "true"),
    ]);
    let mut run = folder
        .process("check --watch data")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (lines, (sender, summaries)) =
        (BufReader::new(run.stderr.take().unwrap()).lines(), mpsc::channel());
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let is_said = |wanted: &str| {
        std::iter::from_fn(|| summaries.recv_timeout(Duration::from_secs(60)).ok())
            .any(|line| line.contains(wanted))
    };
    let steps = [
        ("schemas/s.json", r#"{"required": ["a"]}"#, "Checked 1 file: 1 error"),
        ("data/new/b.json", "{", "2 errors"),
        ("data/new/b.json", "{}", "(1 without a schema): 1 error"),
        ("jsonmodel.toml", "exclude = ['data/a.json']", "no problems"),
    ];
    let has_started = is_said("Checked 1 file: no problems");
    let missed = steps.iter().find(|(name, text, wanted)| {
        folder.write(name, text);
        !is_said(wanted)
    });
    run.kill().unwrap();
    run.wait().unwrap();
    assert_eq!((has_started, missed), (true, None));
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let folder = sandbox(&[]);
    folder.run("check --watch -").refuses(&["standard input cannot be watched"]);
    folder.run("check --watch --fix").refuses(&["cannot be used with"]);
}
