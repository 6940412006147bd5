//! Which files a run takes.

use crate::sandbox::{Ran, sandbox};

#[test]
fn a_walk_takes_json_files_that_git_does_not_ignore() {
    let taken = [".hidden/a.JSON", "b.geojson", "sub/keep.tmp.json"];
    let left = ["node_modules/c.json", "build/d.json", "sub/e.tmp.json", "f.txt"];
    let folder = sandbox(&[(".gitignore", "build/\n*.tmp.json"), ("sub/.gitignore", "!keep.*")]);
    taken.iter().chain(&left).for_each(|name| folder.write(name, ""));
    assert_eq!(folder.found("check"), taken.map(|name| format!("{name}:1:1 syntax")));
    assert_eq!(folder.found("check sub").len(), 1);
    assert_eq!(folder.found(&format!("check {}", left.join(" "))).len(), left.len());
}

#[test]
fn a_star_stays_in_one_folder_and_each_file_counts_once() {
    let folder = sandbox(&[("d/a.json", "1"), ("d/x/b.json", "1"), ("[c].json", "1")]);
    let files = |arguments| folder.json(arguments)["summary"]["files"].clone();
    assert_eq!(files("check d/*.json"), 1);
    assert_eq!(files("check d/**/*.json ./d/a.json d/x/../x"), 2);
    assert_eq!(files("check [c].json"), 1);
}

#[test]
fn an_argument_that_matches_nothing_is_refused() {
    let folder = sandbox(&[("data/a.json", "{")]);
    folder
        .run("check dtaa/*.json data")
        .refuses(&["did you mean `data`?"])
        .prints("data/a.json:1:2");
    folder.run("check dtaa/*.json --allow-empty").success();
}

#[cfg(unix)]
#[test]
fn links_to_files_count_once_and_links_to_folders_are_not_followed() {
    let folder = sandbox(&[("d/real.json", "")]);
    std::os::unix::fs::symlink("real.json", folder.path("d/a.json")).unwrap();
    std::os::unix::fs::symlink("..", folder.path("d/loop")).unwrap();
    assert_eq!(folder.found("check"), ["d/real.json:1:1 syntax"]);
    std::os::unix::fs::symlink("gone", folder.path("broken.json")).unwrap();
    folder.run("check").refuses(&["broken.json"]);
}
