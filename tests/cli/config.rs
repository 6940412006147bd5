//! `jsonmodel.toml`.

use crate::sandbox::{Ran, sandbox};

#[test]
fn the_nearest_config_and_its_last_matching_entry_apply() {
    let entries = "[[files]]\ninclude = ['**/*.data']\nschema = 'no'\n[[files]]\ninclude = ['b.data']\nschema = 'yes'";
    let folder = sandbox(&[
        ("jsonmodel.toml", entries),
        ("no", "false"),
        ("yes", "true"),
        ("a.data", "1"),
        ("b.data", "1"),
        ("own/jsonmodel.toml", ""),
        ("own/c.data", "1"),
    ]);
    assert_eq!(folder.found("check"), ["a.data:1:1 forbidden"]);
    assert_eq!(
        folder.found("check own/c.data --config jsonmodel.toml"),
        ["own/c.data:1:1 forbidden"]
    );
    folder.run("check a.data --isolated").success();
    folder.run("check a.data --schema yes").success();
}

#[test]
fn exclude_spares_named_files_unless_forced() {
    let folder = sandbox(&[
        ("jsonmodel.toml", "exclude = ['vendor']"),
        ("vendor/x/a.json", "{"),
        ("b.json", "1"),
    ]);
    folder.run("check").success();
    folder.run("check vendor/x/a.json").code(1);
    folder.run("check vendor/x/a.json --force-exclude").success();
}

#[test]
fn rules_set_levels_and_flags_win() {
    let folder = sandbox(&[
        ("jsonmodel.toml", "rules.duplicate-key = 'warn'"),
        ("d.json", r#"{"a":1,"a":2}"#),
    ]);
    folder.run("check").success().prints("warning[duplicate-key]");
    folder.run("check --ignore duplicate-key").success().stdout("");
    folder.run("check --require-schema").code(1).prints("no-schema");
}

#[test]
fn mistakes_are_shown_in_place() {
    for (config, said) in [
        ("\nexlude = []", "did you mean `exclude`?"),
        ("\nexclude = ['[']", "not a valid glob"),
        ("[rules]\nduplicate-kye = 'off'", "did you mean `duplicate-key`?"),
        (
            "\nfiles = [{include = ['*'], schema = 'gone.json'}]",
            "cannot find the schema `gone.json`",
        ),
        ("\nexclude = ", "syntax"),
    ] {
        sandbox(&[("jsonmodel.toml", config), ("d.json", "1")])
            .run("check d.json")
            .refuses(&["jsonmodel.toml:2:", said]);
    }
}

#[test]
fn a_changed_schema_brings_in_the_files_that_use_it() {
    let config = "files = [{include = ['a.json'], schema = 'top'}]";
    let folder = sandbox(&[
        ("jsonmodel.toml", config),
        ("top", r#"{"$ref":"inner"}"#),
        ("inner", "false"),
        ("a.json", "1"),
        ("b.json", "{"),
    ]);
    assert_eq!(folder.found("check --changed inner README.md"), ["a.json:1:1 forbidden"]);
    assert_eq!(folder.found("check --changed b.json"), ["b.json:1:2 syntax"]);
    assert_eq!(folder.found("check --changed jsonmodel.toml").len(), 2);
    folder.write("inner", "{");
    folder.run("check --changed README.md").success();
    folder.run("check --changed inner").refuses(&["inner:1:2"]);
}
