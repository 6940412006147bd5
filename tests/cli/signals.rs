//! A signal during `fmt --write` or `check --fix` harms no file.

use std::{process::Stdio, time::Duration};

use crate::sandbox::sandbox;

#[test]
fn runs_of_fmt_that_race_and_are_killed_leave_each_file_old_or_new() {
    let old = format!("[{}1]", "1, ".repeat(2000));
    race_and_kill("fmt --write --style compact", &old, &format!("[{}1]\n", "1,".repeat(2000)));
}

#[test]
fn runs_of_fix_that_race_and_are_killed_leave_each_file_old_or_new() {
    let old = format!("[1{}]", ", \"a\"".repeat(300));
    race_and_kill("check --fix --schema s", &old, &old.replace('1', "\"1\""));
}

fn race_and_kill(arguments: &str, old: &str, new: &str) {
    let names: Vec<_> = (0..20).map(|n| format!("{n}.json")).collect();
    let folder = sandbox(&[("s", r#"{"items":{"type":"string"}}"#)]);
    for round in 0..100 {
        for name in &names {
            folder.write(name, old);
        }
        let mut command = folder.process(arguments);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let runs = [command.spawn().unwrap(), command.spawn().unwrap()];
        std::thread::sleep(Duration::from_micros(round * 7919 % 40_000));
        for mut run in runs {
            run.kill().and_then(|()| run.wait()).unwrap();
        }
        assert!(
            names.iter().all(|name| [old, new].contains(&folder.read(name).as_str())),
            "round {round}"
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_old_file_and_no_other() {
    let old = "[ \"0123456789012345678901234567890123456789\" ]\n".repeat(600_000);
    let folder = sandbox(&[("d.jsonl", &old)]);
    let mut run = folder.process("fmt --write").stderr(Stdio::null()).spawn().unwrap();
    let files = || folder.folder().read_dir().unwrap().count();
    while files() == 1 && run.try_wait().unwrap().is_none() {}
    folder.shell(&format!("kill -INT {}", run.id()));
    run.wait().unwrap();
    assert_eq!(files(), 1);
    assert!([old.replace(' ', ""), old].contains(&folder.read("d.jsonl")));
}
