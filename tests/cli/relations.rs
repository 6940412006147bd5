//! `unique` and `references`.

use crate::sandbox::{Ran, Sandbox, sandbox};

fn shop() -> Sandbox {
    let config = "[[files]]\nname = 'people'\ninclude = ['people']\nunique = ['/id']\n\
        [[files]]\ninclude = ['orders.jsonl']\nreferences = {'/to/*' = 'people#/id'}";
    sandbox(&[
        ("jsonmodel.toml", config),
        ("people/a.json", r#"{"id":10}"#),
        ("people/b.json", r#"{"id":"grace"}"#),
        ("orders.jsonl", "{\"to\":[1e1,null]}\n{}\n{\"to\":[\"grace\"]}"),
        ("other.json", "1"),
    ])
}

#[test]
fn a_repeat_is_blamed_on_the_named_file_and_shows_both_places() {
    let folder = shop();
    folder.run("check").success();
    folder.write("people/c.json", r#"{"id":10.0}"#);
    assert_eq!(folder.found("check"), ["people/c.json:1:7 duplicate-id"]);
    folder
        .run("check people/a.json")
        .code(1)
        .prints("┌─ people/a.json:1:7")
        .prints("┌─ people/c.json:1:7");
    folder.run("check people/b.json orders.jsonl").success();
}

#[test]
fn renaming_an_id_breaks_references_in_files_that_were_not_named() {
    let folder = shop();
    folder.write("people/b.json", r#"{"id":"gracie"}"#);
    folder
        .run("check people/b.json")
        .code(1)
        .prints("orders.jsonl:3:8")
        .prints(r#"did you mean "gracie"?"#);
    folder.run("check other.json").success();
}

#[test]
fn an_unreadable_target_is_reported_instead_of_its_references() {
    let folder = shop();
    folder.write("people/b.json", "{");
    assert_eq!(folder.found("check orders.jsonl"), ["people/b.json:1:2 syntax"]);
    folder.write("jsonmodel.toml", folder.read("jsonmodel.toml").replace("people#", "poeple#"));
    folder.run("check").refuses(&["did you mean `people`?"]);
}
