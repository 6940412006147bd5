//! Runs the cases in `tests/cases`, whose format `tests/README.md` describes.

use std::{
    fs,
    ops::Range,
    path::{Component, Path},
};

use rayon::prelude::*;

use crate::{
    sandbox::{PROJECT, Sandbox, sandbox},
    transcript::{self, Block, ExitCodes},
};

/// The blocks below one heading, which run in order in one folder.
pub struct Case<'p> {
    /// `file: heading`
    pub name: String,
    blocks: Vec<Block<'p>>,
}

/// A `console` block that does not show what its commands print.
pub struct Mismatch {
    range: Range<usize>,
    actual: String,
    /// For people: the file, the case and a diff.
    pub report: String,
}

pub fn parse<'p>(file: &str, page: &'p str) -> Result<Vec<Case<'p>>, String> {
    let mut cases = Vec::new();
    for section in transcript::sections(page).map_err(|error| format!("{file}: {error}"))? {
        let Some(heading) = section.heading else {
            if section.blocks.iter().any(|block| is_console(block) || !block.path.is_empty()) {
                return Err(format!("{file}: a block stands before the first `##` heading"));
            }
            continue;
        };
        let name = format!("{file}: {heading}");
        if !section.blocks.iter().any(is_console) {
            return Err(format!("{name}: the case has no command"));
        }
        for block in &section.blocks {
            if is_console(block) && !(block.path.is_empty() && block.body.starts_with("$ ")) {
                return Err(format!("{name}: a console block has no path, and starts with `$ `"));
            }
            if !Path::new(block.path).components().all(|part| matches!(part, Component::Normal(_)))
            {
                return Err(format!("{name}: `{}` must be a plain relative path", block.path));
            }
        }
        cases.push(Case { name, blocks: section.blocks });
    }
    if cases.is_empty() {
        return Err(format!("{file}: there is no `##` heading, so no case"));
    }
    Ok(cases)
}

fn is_console(block: &Block) -> bool {
    block.language == "console"
}

impl Case<'_> {
    pub fn run(&self, sandbox: &Sandbox) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        for block in &self.blocks {
            if is_console(block) {
                let actual = transcript::replay(block.body, sandbox, ExitCodes::Shown);
                if actual != block.body {
                    let diff = transcript::diff(block.body, &actual);
                    let report = format!("{}\n{diff}", self.name);
                    mismatches.push(Mismatch { range: block.range.clone(), actual, report });
                }
            } else if !block.path.is_empty() {
                sandbox.write(block.path, block.body);
            }
        }
        mismatches
    }
}

/// `mismatches` are in the order of the page.
fn renew(page: &str, mismatches: &[Mismatch]) -> String {
    let mut renewed = page.to_owned();
    for mismatch in mismatches.iter().rev() {
        renewed.replace_range(mismatch.range.clone(), &mismatch.actual);
    }
    renewed
}

/// What became of the selected cases of one file.
struct Outcome {
    cases: usize,
    failures: Vec<String>,
}

fn run_file(file: &str, selection: &str) -> Outcome {
    let path = Path::new(PROJECT).join(file);
    let page = fs::read_to_string(&path).unwrap();
    let mut cases = match parse(file, &page) {
        Ok(cases) => cases,
        Err(error) => return Outcome { cases: 0, failures: vec![error] },
    };
    cases.retain(|case| case.name.contains(selection));
    let mismatches: Vec<_> = cases.par_iter().flat_map(|case| case.run(&sandbox(&[]))).collect();
    let mut outcome = Outcome { cases: cases.len(), failures: Vec::new() };
    if transcript::is_updating() && !mismatches.is_empty() {
        fs::write(&path, renew(&page, &mismatches)).unwrap();
    } else {
        outcome.failures.extend(mismatches.into_iter().map(|mismatch| mismatch.report));
    }
    outcome
}

#[test]
fn each_case_prints_what_it_shows() {
    let selection = std::env::var("CASE").unwrap_or_default();
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(PROJECT).join("tests/cases")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.ends_with(".md") {
            files.push(format!("tests/cases/{name}"));
        }
    }
    files.sort();
    let outcomes: Vec<_> = files.par_iter().map(|file| run_file(file, &selection)).collect();
    let cases: usize = outcomes.iter().map(|outcome| outcome.cases).sum();
    let failures: Vec<_> = outcomes.into_iter().flat_map(|outcome| outcome.failures).collect();
    assert!(
        failures.is_empty(),
        "\n{}\nWhere the new output is right, renew it with `UPDATE=1 cargo test`.",
        failures.join("\n")
    );
    assert!(cases > 0, "no file or heading contains `{selection}`, which CASE asks for");
}

#[test]
fn a_stale_case_is_named_and_renewed() {
    let page = |output: &str| {
        format!(
            "## One\n```text a b/c\n## x\n```\nProse.\n```console\n$ cat a*/c; pwd >&2; exit 3\n{output}```\n"
        )
    };
    let stale = page("old\n");
    let mismatches = parse("f.md", &stale).unwrap()[0].run(&sandbox(&[]));
    assert!(mismatches[0].report.starts_with("f.md: One\n"));
    assert!(mismatches[0].report.contains("\n-old\n+## x\n"));
    assert_eq!(renew(&stale, &mismatches), page("## x\n⟨TMP⟩\n[exit 3]\n"));
}

#[test]
fn a_case_that_would_not_run_as_written_is_an_error() {
    for (page, expected) in [
        ("# Title\n", "no case"),
        ("## A\n```sh\n$ true\n```\n", "f.md: A: the case has no command"),
        ("## A\n```console\n```\n", "starts with `$ `"),
        ("## A\n```console\n$ true\n", "never closed"),
        ("## A\n  ```console\n  $ true\n  ```\n", "indented"),
        ("```console\n$ true\n```\n", "before the first"),
        ("## A\n```json ../a\n```\n```console\n$ true\n```\n", "relative path"),
    ] {
        assert!(parse("f.md", page).is_err_and(|error| error.contains(expected)), "{page}");
    }
}
