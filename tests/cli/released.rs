//! Files that were written for a release mean the same in every later one.
//!
//! Each folder of `tests/released` holds such files, and in `expected.md` what that release made of
//! them. `UPDATE` does not renew it: a difference here is a break for users.

use std::{fs, path::Path};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::{
    cases,
    sandbox::{PROJECT, Sandbox, sandbox},
};

fn copy_of(release: &Path) -> Sandbox {
    let folder = sandbox(&[]);
    for entry in WalkDir::new(release) {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(release).unwrap().to_str().unwrap();
            folder.write(name, fs::read(&path).unwrap());
        }
    }
    folder
}

#[test]
fn files_of_each_release_keep_their_meaning() {
    let mut releases = 0;
    let mut failures = Vec::new();
    for entry in fs::read_dir(Path::new(PROJECT).join("tests/released")).unwrap() {
        let release = entry.unwrap().path();
        if !release.is_dir() {
            continue;
        }
        releases += 1;
        let file = release.join("expected.md");
        let page = fs::read_to_string(&file).unwrap();
        let cases = cases::parse(&file.display().to_string(), &page).unwrap();
        let mismatches = cases.par_iter().flat_map(|case| case.run(&copy_of(&release)));
        failures.par_extend(mismatches.map(|mismatch| mismatch.report));
    }
    assert!(releases > 0);
    assert!(failures.is_empty(), "released files changed their meaning:\n{}", failures.join("\n"));
}
