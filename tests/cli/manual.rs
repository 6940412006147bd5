//! Runs the examples of the README and of `docs/`.

use std::{fs, path::Path};

use crate::{
    sandbox::{PROJECT, Ran, Sandbox, sandbox},
    transcript::{self, ExitCodes},
};

fn first_block<'p>(page: &'p str, language: &str) -> Option<&'p str> {
    let block = transcript::blocks(page).into_iter().find(|block| block.language == language)?;
    Some(block.body)
}

fn folder_with_examples() -> Sandbox {
    let folder = sandbox(&[]);
    assert!(folder.shell(r#"cp -R "$PROJECT/examples" "$PROJECT/schemas" ."#).status.success());
    folder
}

/// A block with a path writes that file. In a `console` block, each `$` line is followed by exactly what it prints.
#[test]
fn each_transcript_prints_what_the_manual_shows() {
    let mut pages = vec![Path::new(PROJECT).join("README.md")];
    for entry in fs::read_dir(Path::new(PROJECT).join("docs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|kind| kind == "md") {
            pages.push(path);
        }
    }
    for path in pages {
        let shown = fs::read_to_string(&path).unwrap();
        let mut folder =
            if path.ends_with("tutorial.md") { sandbox(&[]) } else { folder_with_examples() };
        let mut real = String::new();
        let mut copied = 0;
        for section in transcript::sections(&shown).unwrap() {
            // Each recipe stands alone.
            if path.ends_with("cookbook.md") {
                folder = sandbox(&[]);
            }
            for block in section.blocks {
                if block.language == "console" {
                    real += &shown[copied..block.range.start];
                    real += &transcript::replay(block.body, &folder, ExitCodes::Hidden);
                    copied = block.range.end;
                } else if !block.path.is_empty() {
                    folder.write(block.path, block.body);
                }
            }
        }
        real += &shown[copied..];
        if real == shown {
            continue;
        }
        assert!(
            transcript::is_updating(),
            "{} is stale; renew it with `UPDATE=1 cargo test`\n{}",
            path.display(),
            transcript::diff(&shown, &real)
        );
        fs::write(&path, &real).unwrap();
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
        let said = match first_block(section, "sh") {
            Some(example) => {
                String::from_utf8(sandbox(&[]).shell(&example.replace("$ ", "")).stdout).unwrap()
            }
            None => first_block(section, "text").expect(code).to_owned(),
        };
        assert!(
            said.contains(&format!("[{code}]")) || said.contains(&format!("({code})")),
            "{code}: {said}"
        );
        sandbox(&[]).run(&format!("explain {code}")).prints(section.lines().nth(2).unwrap());
    }
}

#[test]
fn the_config_in_the_manual_has_every_setting_and_is_valid() {
    let config = first_block(include_str!("../../docs/config.md"), "toml").unwrap();
    let folder = sandbox(&[("jsonmodel.toml", config), ("d.json", "1\n")]);
    folder.run("fmt").success();
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../schemas/config.schema.json")).unwrap();
    let help = folder.run("fmt --help").out();
    for (key, setting) in ["format", "values"]
        .iter()
        .flat_map(|table| schema["definitions"][table]["properties"].as_object().unwrap())
    {
        assert!(config.contains(&format!("\n{key} = ")), "{key}");
        let of_flag = help
            .split(&format!("      --{key}"))
            .nth(1)
            .unwrap()
            .split("\n      --")
            .next()
            .unwrap();
        for value in setting["enum"].as_array().into_iter().flatten() {
            assert!(of_flag.contains(&format!("- {}:", value.as_str().unwrap())), "{key}: {value}");
        }
    }
}

#[test]
fn the_reference_of_the_config_has_every_key() {
    fn keys(schema: &serde_json::Value) -> Vec<&String> {
        let own = schema["properties"].as_object().into_iter().flat_map(|members| members.keys());
        let inner = schema.as_object().into_iter().flat_map(|members| members.values());
        own.chain(inner.chain(schema.as_array().into_iter().flatten()).flat_map(keys)).collect()
    }
    let schema = serde_json::from_str(include_str!("../../schemas/config.schema.json")).unwrap();
    let pages =
        [include_str!("../../docs/config.md"), include_str!("../../docs/rules.md")].concat();
    let (codes, mut missing) = (sandbox(&[]).run("explain").out(), keys(&schema));
    missing
        .retain(|key| !pages.contains(&format!("`{key}`")) && !codes.contains(&format!("{key} ")));
    assert_eq!(missing, [] as [&String; 0]);
}
