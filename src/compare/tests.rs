use proptest::prelude::*;
use serde_json::{Value, json};

use super::{Comparison, Verdict};
use crate::{diagnostic::Span, document::Document, schema::Schema};

fn schema(text: &str) -> Schema {
    Schema::built_in(text).unwrap()
}

fn accepts(schema: &Schema, value: &Value) -> bool {
    schema.accepts(Document::of_value(value, "", Span::default()).root())
}

#[test]
fn verdicts_in_both_directions() {
    let table = r##"{"type":["null","boolean"]} | {"enum":[true,null,false]} | compatible compatible
        {"type":"integer","minimum":1,"maximum":2} | {"enum":[1,2.0]} | compatible compatible
        {"type":"integer","multipleOf":6} | {"multipleOf":1.5} | compatible breaking
        {"exclusiveMinimum":0} | {"minimum":0.001} | breaking compatible
        {"pattern":"^(a|b)+$"} | {"pattern":"^[ab]*$","minLength":1} | compatible compatible
        {"pattern":"^(?!x)[a-z]+$"} | {"pattern":"^(?![xy])[a-z]+$"} | breaking compatible
        {"format":"uri"} | {"format":"uri","minLength":1} | compatible compatible
        {"items":{"type":"boolean"},"uniqueItems":true} | {"maxItems":2} | compatible breaking
        {"if":{"properties":{"k":{"const":1}},"required":["k"]},"then":{"required":["x"]}} | {"if":{"properties":{"k":{"const":1}},"required":["k"]},"then":{"required":["x","y"]}} | breaking compatible
        {"format":"email"} | {"format":"email","maxLength":100} | breaking compatible
        {"maxProperties":0,"x-jsonmodel":{"rules":[{"rule":"true"}]}} | {"x-jsonmodel":{"rules":[{"rule":"true"}]}} | compatible breaking
        {"contains":{"const":1}} | {"minItems":1} | compatible breaking
        {"type":"object"} | {"properties":{"a":{"type":"null"}}} | conditional breaking
        {} | {"not":{"const":{"a":1}}} | breaking compatible
        {"additionalProperties":{"type":"string"}} | {"properties":{"a":{"type":"null"}}} | breaking breaking
        {"patternProperties":{"^x":{}},"additionalProperties":false} | {"propertyNames":{"pattern":"^x"}} | compatible compatible
        {"allOf":[{"properties":{"a":{}}}],"unevaluatedProperties":false} | {"propertyNames":{"const":"a"}} | compatible compatible
        {"type":"array","items":{"$ref":"#"}} | {"items":{"type":"array","items":{"$ref":"#"}}} | compatible breaking
        {"oneOf":[{"minimum":1},{"type":"null"}]} | {"anyOf":[{"minimum":1},{"type":"null"}]} | compatible breaking
        {"format":"date","x-jsonmodel":{"maximum":"2020-01-01"}} | {"format":"date","x-jsonmodel":{"maximum":"2021-01-01"}} | compatible breaking
        {"type":"integer"} | {"type":"integer","x-jsonmodel":{"rules":[{"rule":"self < 5"}]}} | breaking compatible
        {"type":"integer"} | {"type":"integer","x-jsonmodel":{"rules":[{"rule":"self != 123456"}]}} | breaking compatible
        {"type":"integer"} | {"type":"integer","x-jsonmodel":{"rules":[{"rule":"self * 7 != 864192"}]}} | unknown compatible
        {"x-jsonmodel":{"rules":[{"rule":"self!='a'"}]}} | {"x-jsonmodel":{"rules":[{"rule":"(self != \"a\") // why"}]}} | compatible compatible
        {"type":"string","x-jsonmodel":{"rules":[{"rule":"self != 'a b'"}]}} | {"type":"string","x-jsonmodel":{"rules":[{"rule":"self != 'ab'"}]}} | breaking breaking
        {"type":"number","x-jsonmodel":{"rules":[{"rule":"self < 0.1"}]}} | {"type":"number","x-jsonmodel":{"rules":[{"rule":"self < 0.100000000000000000001"}]}} | unknown breaking
        {"type":"string"} | {"type":"string","x-jsonmodel":{"rules":[{"rule":"size(self) < 300"}]}} | breaking compatible
        {"contains":{"const":1},"minContains":3} | {"minItems":3} | compatible breaking
        {"contains":{"type":"null"},"minContains":2.0} | {"contains":{"type":["null","string"]},"minContains":2} | compatible breaking
        {"contains":{"const":1},"minContains":0e0} | {} | compatible compatible
        {"contains":{"minimum":0},"maxContains":40} | {"contains":{"minimum":0},"maxContains":39} | breaking compatible
        {"type":"array","contains":{},"minContains":3,"maxContains":2} | false | compatible compatible
        {"maxItems":1,"contains":{"const":1}} | {"items":{"const":1}} | compatible breaking
        {"$schema":"http://json-schema.org/draft-04/schema#","type":"integer"} | {"type":"integer"} | compatible breaking
        {"$schema":"http://json-schema.org/draft-06/schema#","format":"hostname"} | {"format":"hostname"} | breaking unknown
        {"const":"xx","pattern":"^(?=(x))(x)\\2$"} | false | breaking compatible
        {"patternProperties":{"^a":{}}} | {"properties":{"ab":{"type":"null"}}} | breaking compatible
        {"propertyNames":{"maxLength":2}} | {"properties":{"ab":{"type":"null"}}} | breaking breaking
        {"anyOf":[{"properties":{"o":{"properties":{"a":{"const":1}}}}},{"required":["z"]}]} | {"properties":{"o":{"properties":{"a":{"const":1}}}}} | breaking compatible"##;
    for row in table.lines() {
        let [old, new, verdicts] = row.trim().split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let comparison = Comparison::of(&schema(old), &schema(new));
        assert_eq!(
            format!("{} {}", comparison.backward.name(), comparison.forward.name()),
            verdicts,
            "{row}"
        );
        assert!(!comparison.changes.is_empty() || verdicts == "compatible compatible", "{row}");
    }
}

#[test]
fn a_rule_keeps_its_meaning_only_while_it_sees_the_same() {
    let order = |rule: &str, line: Value| {
        let rows = json!({"items": {"properties": line, "additionalProperties": false}});
        let rules = json!({"rules": [{"rule": rule}]});
        schema(&json!({"properties": {"rows": rows}, "x-jsonmodel": rules}).to_string())
    };
    let (decimal, text) =
        (json!({"type": "string", "format": "decimal"}), json!({"type": "string"}));
    let named = |name| json!({"format": "decimal", "x-jsonmodel": {"field": name}});
    for (rule, old, new, is_compatible) in [
        (
            "self.rows.all(r, r.a > 1)",
            json!({"a": decimal}),
            json!({"a": decimal, "b": decimal}),
            true,
        ),
        ("self.rows.all(r, has(r.a))", json!({"a": decimal}), json!({"a": text}), true),
        ("size(self.rows) > 1", json!({"a": decimal}), json!({"a": text}), true),
        (
            "self.rows.all(r, r.a > 1)",
            json!({"a": decimal, "b": decimal}),
            json!({"a": text, "b": decimal}),
            false,
        ),
        (
            "self.rows[0]['a'] > 1",
            json!({"a": decimal, "b": decimal}),
            json!({"a": text, "b": decimal}),
            false,
        ),
        ("self.rows.filter(r, true)[0].a > 1", json!({"a": decimal}), json!({"a": text}), false),
        ("self.rows.all(r, r.n > 1)", json!({"a": named("n")}), json!({"a": named("m")}), false),
    ] {
        let verdict = Comparison::of(&order(rule, old), &order(rule, new)).backward;
        assert_eq!(verdict == Verdict::Compatible, is_compatible, "{rule}: {verdict:?}");
    }
}

#[test]
fn the_numbers_of_a_rule_are_tried_where_it_reads() {
    let old = r#"{"type":"object","required":["rows"],"x-jsonmodel":{"rules":[{"rule":"self.rows.all(r, r.n <= 900)"}]},
        "properties":{"rows":{"type":"array","items":{"required":["n"],"type":"object","properties":{"n":{"type":"integer"}}}}}}"#;
    let comparison = Comparison::of(&schema(old), &schema(&old.replace("<=", "<")));
    assert_eq!(comparison.backward, Verdict::Breaking(json!({"rows": [{"n": 900}]})));
}

#[test]
fn a_dynamic_reference_or_a_guess_about_a_key_proves_nothing() {
    let boxes = r##"{"$id":"http://localhost/top","oneOf":[{"$ref":"a"},{"$ref":"b"}],"$defs":{
        "box":{"$id":"box","type":"object","properties":{"v":{"$dynamicRef":"#V"}},"$defs":{"v":{"$dynamicAnchor":"V"}}},
        "a":{"$id":"a","$ref":"box","$defs":{"v":{"$dynamicAnchor":"V","const":1}}},
        "b":{"$id":"b","$ref":"box","$defs":{"v":{"$dynamicAnchor":"V","const":2}}}}}"##;
    let keys = r#"{"$schema":"http://json-schema.org/draft-07/schema#","propertyNames":{"contentMediaType":"application/json"}}"#;
    let one_key = r#"{"type":"object","required":["{"],"maxProperties":1}"#;
    for (old, new, value) in [(boxes, "false", json!({"v": 1})), (one_key, keys, json!({"{": 1}))] {
        let (old, new) = (schema(old), schema(new));
        assert!(accepts(&old, &value) && !accepts(&new, &value));
        assert_ne!(Comparison::of(&old, &new).backward, Verdict::Compatible);
        assert_eq!(Comparison::of(&old, &old).backward, Verdict::Compatible);
    }
}

#[test]
fn changes_are_worded_as_they_were_made() {
    let table = r#"{"required":["a"],"properties":{"a":{"type":"null"}}} | {"required":["b"],"properties":{"b":{"type":"null"}}} | key "a" was renamed to "b"
        {"properties":{"a":{"type":"null"}}} | {"properties":{"b":{"type":"string"}}} | key "a" was removed; key "b" was added
        {"properties":{"name":{"type":"string"}}} | {"properties":{"firstName":{"type":"string"},"lastName":{"type":"string"}}} | key "name" was removed; key "firstName" was added; key "lastName" was added
        {"properties":{"max_n":{"maximum":1}}} | {"properties":{"maxN":{"maximum":2}}} | key "max_n" was renamed to "maxN"; `maximum` changed from 1 to 2
        {"properties":{"name":{"type":"string"},"tel":{"type":"string"}}} | {"properties":{"surname":{"type":"string"},"forename":{"type":"string"},"phone":{"type":"string"}}} | key "name" was removed; key "tel" was renamed to "phone"; key "surname" was added; key "forename" was added
        {"properties":{"a":{"type":"null"},"id":{},"b":{"type":"null"}}} | {"properties":{"x":{"type":"null"},"y":{"type":"null"},"id":{},"z":{"type":"null"}}} | key "a" was removed; key "b" was renamed to "z"; key "x" was added; key "y" was added
        {} | {"required":["a"],"properties":{"a":{}}} | required key "a" was added
        {"anyOf":[{"required":["p"]},{"required":["q"]}]} | {"anyOf":[{"required":["q","s"]},{"required":["p","r"]}]} | key "r" became required; key "s" became required
        {"anyOf":[{"properties":{"v":{"const":1},"k":{"const":1}}},{"properties":{"v":{"const":1},"k":{"const":2}}}]} | {"anyOf":[{"properties":{"v":{"const":1},"k":{"const":2}},"required":["y"]},{"properties":{"v":{"const":1},"k":{"const":1}},"required":["x"]}]} | key "x" became required; key "y" became required
        {"enum":[1,2]} | {"oneOf":[{"const":1,"title":"One"},{"const":3}]} | 2 is no longer allowed; 3 is now allowed
        {"title":"T","type":"string"} | {"title":"T","anyOf":[{"type":"string"},{"type":"null"}]} | the alternative of null was added
        {"x-jsonmodel":{"rules":[{"rule":"self>1"}]}} | {"x-jsonmodel":{"rules":[{"rule":"self > 1"},{"rule":"self < 9"}]}} | the rule `self < 9` was added"#;
    for row in table.lines() {
        let [old, new, expected] = row.trim().split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let lines = Comparison::of(&schema(old), &schema(new)).lines();
        let messages: Vec<String> = lines.into_iter().map(|change| change.message).collect();
        assert_eq!(messages.join("; "), expected);
    }
}

#[test]
fn a_shared_definition_changes_once_and_order_is_no_change() {
    let old = r##"{"properties":{"a":{"$ref":"#/$defs/s"},"b":{"$ref":"#/$defs/s"}},"required":["a","b"],"$defs":{"s":{"enum":[1,2,3]}}}"##;
    let new = r##"{"required":["b","a"],"properties":{"b":{"$ref":"#/$defs/t"},"a":{"$ref":"#/$defs/t"}},"$defs":{"t":{"enum":[2,1]}},"title":"T"}"##;
    let changes = Comparison::of(&schema(old), &schema(new)).changes;
    let listed: Vec<_> = changes
        .iter()
        .map(|change| (change.kind.name(), change.path.as_str(), change.breaks.len()))
        .collect();
    assert_eq!(listed, [("annotation-changed", "", 0), ("enum-value-removed", "/a", 1)]);
}

#[test]
fn a_change_in_an_unused_definition_is_listed_and_breaks_nothing() {
    let old = r#"{"$defs":{"n":{"maximum":9}}}"#;
    let comparison = Comparison::of(&schema(old), &schema(&old.replace('9', "5")));
    assert_eq!(
        (comparison.is_equivalent(), comparison.changes[0].path.as_str()),
        (Some(true), "#/$defs/n")
    );
}

#[test]
fn long_values_that_start_alike_are_each_listed() {
    let [a, b] = ["a", "b"].map(|end| "x".repeat(300) + end);
    let old = json!({"properties": {"p": {"enum": [1, a, b]}}, "required": [a, b]});
    let new = json!({"properties": {"p": {"enum": [1]}}});
    let changes = Comparison::of(&schema(&old.to_string()), &schema(&new.to_string())).changes;
    assert_eq!(changes.len(), 4);
}

#[test]
fn a_witness_uses_the_samples_of_the_schema() {
    let old = r#"{"type":"object","required":["city"],"properties":{"city":{"type":"string","examples":["Oslo"]},"n":{"maximum":9}}}"#;
    let comparison = Comparison::of(&schema(old), &schema(&old.replace('9', "5")));
    assert_eq!(comparison.backward, Verdict::Breaking(json!({"city": "Oslo", "n": 6})));
}

fn leaves() -> impl Strategy<Value = Value> {
    let leaves = r##"[true,false,{"type":"integer"},{"type":["string","null"]},{"type":"object"},{"type":"array"},{"enum":[1,"a",[1]]},
        {"const":{"a":1}},{"minimum":1},{"exclusiveMaximum":2},{"multipleOf":2},{"multipleOf":0.5},{"minLength":2},{"maxLength":1},
        {"pattern":"^a"},{"pattern":"^(?!a)."},{"format":"date"},{"required":["a"]},{"required":["b"]},{"minProperties":2},{"maxProperties":1},
        {"minItems":2},{"maxItems":1},{"uniqueItems":true},{"dependentRequired":{"a":["b"]}},{"items":{"$ref":"#"}},{"properties":{"b":{"$ref":"#"}}}]"##;
    prop::sample::select(serde_json::from_str::<Vec<Value>>(leaves).unwrap())
}

/// Two schemas of one shape, in which some leaves differ.
fn mutated() -> impl Strategy<Value = [Value; 2]> {
    let pairs = (leaves(), leaves(), 0..3)
        .prop_map(|(old, new, keep)| [old.clone(), if keep > 0 { old } else { new }]);
    pairs.prop_recursive(3, 10, 2, |inner| {
        (inner.clone(), inner, 0..15).prop_map(|(a, b, shape)| {
            [0, 1].map(|side| {
                let (a, b) = (&a[side], &b[side]);
                match shape {
                    0 => json!({"anyOf": [a, b]}),
                    1 => json!({"oneOf": [a, b]}),
                    2 => json!({"allOf": [a, b]}),
                    3 => json!({"not": a, "allOf": [b]}),
                    4 => json!({"if": a, "then": b, "else": {"type": "object"}}),
                    5 => json!({"properties": {"a": a}, "additionalProperties": b}),
                    6 => json!({"patternProperties": {"^a": a}, "properties": {"ab": b}}),
                    7 => json!({"prefixItems": [a], "items": b}),
                    8 => json!({"contains": a, "items": b}),
                    9 => json!({"propertyNames": a, "dependentSchemas": {"a": b}}),
                    10 => json!({"anyOf": [{"properties": {"a": a}}, b], "unevaluatedProperties": false}),
                    11 => json!({"anyOf": [{"prefixItems": [a]}, b], "unevaluatedItems": false}),
                    12 => json!({"contains": a, "minContains": 2, "prefixItems": [b]}),
                    13 => json!({"contains": a, "maxContains": 1, "allOf": [b]}),
                    _ => json!({"properties": {"a": a, "b": b}}),
                }
            })
        })
    })
}

/// Every small document over a few scalars and keys.
fn documents() -> Vec<Value> {
    let mut all: Vec<Value> = serde_json::from_str(
        r#"[null,true,0,1,1.5,2,0.25,"","a","b","ab","2024-01-05",[],{},[1],{"a":1}]"#,
    )
    .unwrap();
    let parts = all.clone();
    for (a, b) in parts.iter().flat_map(|a| parts.iter().map(move |b| (a, b))) {
        all.extend([json!([a, b]), json!({"a": a, "b": b}), json!({"ab": a, "c": b})]);
    }
    all.extend(parts.iter().flat_map(|a| {
        [
            json!([a]),
            json!([[a]]),
            json!({"a": a}),
            json!({"b": a}),
            json!({"b": {"b": a}}),
            json!({"c": a}),
        ]
    }));
    all
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn no_document_contradicts_a_compatible([old, new] in mutated()) {
        let (old, new) = (schema(&old.to_string()), schema(&new.to_string()));
        let comparison = Comparison::of(&old, &new);
        for (verdict, first, second) in [(&comparison.backward, &old, &new), (&comparison.forward, &new, &old)] {
            if *verdict == Verdict::Compatible {
                prop_assert_eq!(documents().into_iter().find(|value| accepts(first, value) && !accepts(second, value)), None);
            }
        }
    }
}
