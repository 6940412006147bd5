use serde_json::{Value, json};

use super::{
    compile, fields::field_options, library::FILE_KEYS, options::model_options,
    pattern_flags::spell_out,
};
use crate::document::{Format, Source};

fn compiled(file: &Value, role: &str) -> super::Compiled {
    let source = Source::parse("m.model.json", file.to_string().as_bytes(), Format::Json).unwrap();
    compile("file:///m.model.json", source, "", role, &|_| unreachable!())
}

fn with_field(field: Value) -> Value {
    let types = json!({"Money": {"type": "decimal", "scale": 2}});
    json!({"jsonmodel": 1, "types": types, "models": {"M": {"fields": {"f": field}}, "Other": {}}})
}

#[test]
fn of_two_imports_that_are_equally_near_the_same_is_always_suggested() {
    let mut file = with_field(json!("geox.Other"));
    file["imports"] = json!({"geoa": "m.model.json", "geob": "m.model.json"});
    let help = || compiled(&file, "default").errors.remove(0).help.unwrap();
    let first = help();
    assert!(first.contains("`geo"), "{first}");
    assert!((0..20).all(|_| help() == first));
}

#[test]
fn fields_compile_to_what_a_person_would_write() {
    for (field, schema) in [
        (json!("integer | string | null"), json!({"type": ["integer", "string", "null"]})),
        (
            json!({"type": "string | null", "enum": ["s"]}),
            json!({"type": ["string", "null"], "enum": ["s", null]}),
        ),
        (
            json!({"type": "Other", "nullable": true, "title": "T"}),
            json!({"title": "T", "anyOf": [{"$ref": "#/$defs/Other"}, {"type": "null"}]}),
        ),
        (
            json!({"type": "Other", "inline": true}),
            json!({"type": "object", "additionalProperties": false}),
        ),
        (
            json!({"fields": {"a": {"type": "any", "name": "A"}}, "dependencies": {"a": {"fields": {"z": "null"}}}}),
            json!({"type": "object", "properties": {"A": {"x-jsonmodel": {"field": "a"}}, "z": {}}, "additionalProperties": false,
   "dependentSchemas": {"A": {"type": "object", "properties": {"z": {"type": "null"}}}}}),
        ),
        (json!("map<M>"), json!({"type": "object", "additionalProperties": {"$ref": "#"}})),
        (
            json!({"type": "tuple<null>", "additionalItems": true}),
            json!({"type": "array", "minItems": 1, "prefixItems": [{"type": "null"}]}),
        ),
        (
            json!({"type": "Money", "minimum": 0}),
            json!({"$ref": "#/$defs/Money", "x-jsonmodel": {"minimum": 0}}),
        ),
        (
            json!({"type": "Money | null", "scale": 0}),
            json!({"type": ["string", "null"], "format": "decimal", "pattern": "^-?(0|[1-9][0-9]*)$", "x-jsonmodel": {"scale": 0}}),
        ),
        (
            json!({"type": "date", "storedAs": "epoch-seconds"}),
            json!({"type": "integer", "x-jsonmodel": {"storedAs": "epoch-seconds", "format": "date"}}),
        ),
    ] {
        let compiled = compiled(&with_field(field), "default");
        assert_eq!((&compiled.schema.value["properties"]["f"], compiled.errors), (&schema, vec![]));
    }
}

#[test]
fn each_mistake_is_one_diagnostic_with_a_way_out() {
    for (field, marked, said) in [
        (json!("list<Ohter>"), "Ohter", "did you mean `Other`?"),
        (json!({"type": "decimal | integer", "minimum": 5}), "\"minimum\"", "each branch"),
        (json!("int"), "int", "use `integer`"),
        (json!("string?"), "?", "optional unless"),
        (json!({"tpye": "string"}), "\"tpye\"", "did you mean `type`?"),
        (json!({"type": "list<any>", "minLength": 1}), "\"minLength\"", "did you mean `minItems`?"),
        (json!({"type": "string", "scale": 1}), "\"scale\"", "does not fit"),
        (json!({"type": "date", "maximum": "soon"}), "\"soon\"", "a valid `date`"),
        (json!({"type": "string", "pattern": "("}), "\"(\"", "regular expression"),
        (json!({"type": "M", "inline": true}), "\"M\"", "contains itself"),
        (json!({"type": "any", "rules": [{"rule": "x"}]}), "\"x\"", "`self`"),
        (json!({"$role": {"db": "strnig"}}), "strnig", "did you mean `string`?"),
    ] {
        let errors = compiled(&with_field(field), "default").errors;
        let [error] = errors.as_slice() else { panic!("{errors:?}") };
        let mark = error.mark.as_ref().unwrap();
        assert_eq!(&mark.excerpt[mark.marked.clone()], marked);
        assert!(
            error.one_line().contains(said) && error.notes[0].starts_with("in M → f"),
            "{error:?}"
        );
    }
}

#[test]
fn cycles_of_types_and_of_parents_are_refused() {
    let file = json!({"jsonmodel": 1, "types": {"A": "B | null", "B": "A", "Fine": "list<Fine>"}, "models": {"M": {"extends": "M"}}});
    let errors = compiled(&file, "default").errors;
    assert_eq!(
        errors.iter().map(|error| error.message.contains("cycle")).collect::<Vec<_>>(),
        [true, true]
    );
}

#[test]
fn roles_pick_fields_and_stop_where_told() {
    let scopes = json!({"admin_*|db": {"a": "integer"}, "!request": {"a": "string", "b": "M"}});
    let file =
        json!({"jsonmodel": 1, "models": {"M": {"scopes": scopes, "propagateRoles": "!db"}}});
    let properties = |role| compiled(&file, role).schema.value["properties"].clone();
    assert_eq!(properties("admin_x"), json!({"a": {"type": "integer"}, "b": {"$ref": "#"}}));
    assert_eq!(properties("db")["b"], json!({"$ref": "#/$defs/M.default"}));
    assert_eq!(properties("request"), Value::Null);
    assert_eq!(
        compiled(&file, "reqest").warnings[0].help.as_deref(),
        Some("did you mean `request`?")
    );
}

#[test]
fn flags_become_part_of_the_pattern() {
    assert_eq!(spell_out(r"^a\d\p{Lu}[^b-dé-](?<n>.)$", "i"), r"^[aA]\d\p{Lu}[^b-dB-DéÉ-](?<n>.)$");
    assert_eq!(spell_out(r"^.[.$]\.$", "ms"), r"(?<![^\n])[\s\S][.$]\.(?![^\n])");
}

#[test]
fn the_other_case_joins_no_range_of_a_class() {
    for (written, spelled) in [
        (r"[a-\x7a]", r"[a-\x7aA-Z]"),
        (r"[x-\u{7a}]", r"[x-\u{7a}X-Z]"),
        (r"[y-\}]", r"[y-\}Y-Z]"),
        (r"[a-\d]", r"[a-\dA]"),
        (r"[A-y-~]", r"[A-yz\-~]"),
        (r"[a-c-_]", r"[a-cA-C-_]"),
    ] {
        assert_eq!(spell_out(written, "i"), spelled);
    }
}

#[test]
fn the_schema_for_editors_has_the_same_options() {
    let schema: Value =
        serde_json::from_str(include_str!("../../schemas/model.schema.json")).unwrap();
    for (at, mut options) in [
        ("", FILE_KEYS.to_vec()),
        ("/definitions/model", model_options()),
        ("/definitions/options", field_options()),
    ] {
        let mut declared: Vec<_> =
            schema.pointer(at).unwrap()["properties"].as_object().unwrap().keys().collect();
        declared.sort();
        options.sort_unstable();
        assert_eq!(declared, options);
    }
}
