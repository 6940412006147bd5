//! Runs the examples of the README and of `docs/`.
#![cfg(unix)]

use std::{fs, path::Path};

use crate::sandbox::{Ran, Sandbox, sandbox};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What a script prints on both streams.
fn shell(script: &str, folder: &Sandbox) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_jsonmodel")).parent().unwrap().display();
    let mut command = assert_cmd::Command::new("sh");
    command
        .args(["-c", &format!("exec 2>&1; PATH='{binaries}':$PATH; {script}")])
        .current_dir(folder.path(""));
    command
        .env("JSONMODEL_CACHE_DIR", folder.path(".git/cache"))
        .env_remove("CLICOLOR_FORCE")
        .assert()
        .out()
}

fn blocks<'p>(page: &'p str, language: &'p str) -> impl Iterator<Item = &'p str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// In a `console` block, each `$` line is followed by exactly what it prints.
#[test]
fn each_transcript_prints_what_the_manual_shows() {
    let pages =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages
        .chain([Path::new(ROOT).join("README.md")])
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
    {
        let (shown, folder) = (fs::read_to_string(&path).unwrap(), sandbox(&[]));
        shell(&format!("cp -R '{ROOT}/examples' '{ROOT}/schemas' ."), &folder);
        let mut real = shown.clone();
        for block in blocks(&shown, "console") {
            let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
            let transcript: String = commands
                .map(|command| format!("$ {command}\n{}", shell(command, &folder)))
                .collect();
            real = real.replacen(block, &transcript, 1);
        }
        if std::env::var_os("UPDATE").is_some() {
            fs::write(&path, &real).unwrap();
        } else {
            assert_eq!(
                real,
                shown,
                "{} is stale; renew it with `UPDATE=1 cargo test`",
                path.display()
            );
        }
    }
}

#[test]
fn each_code_is_explained_with_an_example_that_gives_it() {
    let page = include_str!("../../docs/diagnostics.md");
    for code in
        sandbox(&[]).run("explain").out().lines().map(|line| line.split(' ').next().unwrap())
    {
        let section = page
            .split("\n### ")
            .find(|section| section.starts_with(&format!("{code}\n")))
            .expect(code);
        let said = blocks(section, "sh")
            .next()
            .map(|example| shell(&example.replace("$ ", ""), &sandbox(&[])));
        let said = said.or(blocks(section, "text").next().map(str::to_owned)).expect(code);
        assert!(
            said.contains(&format!("[{code}]")) || said.contains(&format!("({code})")),
            "{code}: {said}"
        );
        sandbox(&[]).run(&format!("explain {code}")).prints(section.lines().nth(2).unwrap());
    }
}

#[test]
fn the_config_in_the_manual_has_every_setting_and_is_valid() {
    let config = blocks(include_str!("../../docs/config.md"), "toml").next().unwrap();
    let folder = sandbox(&[("jsonmodel.toml", config), ("d.json", "1\n")]);
    folder.run("fmt").success();
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../schemas/config.schema.json")).unwrap();
    let help = folder.run("fmt --help").out();
    for (key, setting) in ["format", "values"]
        .iter()
        .flat_map(|table| schema["properties"][table]["properties"].as_object().unwrap())
    {
        assert!(config.contains(&format!("\n{key} = ")), "{key}");
        let of_flag =
            help.split(&format!("--{key} <")).nth(1).unwrap().split("\n      --").next().unwrap();
        let values = setting["enum"].as_array().map(|values| {
            values.iter().map(|value| value.as_str().unwrap()).collect::<Vec<_>>().join(", ")
        });
        let of_flag = of_flag.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            values.is_none_or(|values| of_flag.contains(&format!("[possible values: {values}]"))),
            "{key}"
        );
    }
}
