//! An inferred model accepts its samples, and `init` adds no error to them.

use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::{Value, json};

use crate::sandbox::sandbox;

fn value() -> impl Strategy<Value = Value> {
    let texts = [
        "a",
        "b",
        "2024-01-05",
        "1.50",
        "007",
        "a.b@c-d.example",
        "a@b..c",
        "x@-y.z",
        "https://e.example/a",
        "a://b c",
    ];
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (0..3).prop_map(Value::from),
        Just(json!(1.5)),
        prop::sample::select(texts.to_vec()).prop_map(Value::from),
    ];
    scalar.prop_recursive(4, 40, 7, |inner| {
        let members = prop::collection::vec(("[a-d]|2024-0[1-6]|[A-C]\\.x", inner.clone()), 0..7);
        prop_oneof![
            1 => prop::collection::vec(inner, 0..5).prop_map(Value::from),
            3 => members.prop_map(|members| Value::Object(members.into_iter().collect())),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_sample_is_accepted(files in prop::collection::vec(("(one|two|2024)/[a-c]", prop::collection::vec(value(), 1..6)), 1..6)) {
        let folder = sandbox(&[]);
        for (name, records) in files {
            let extension = if records.len() == 1 { "json" } else { "jsonl" };
            let lines: Vec<String> = records.iter().map(Value::to_string).collect();
            folder.write(&format!("data/{name}.{extension}"), lines.join("\n"));
        }
        folder.run("infer data -o data.model.json").success();
        folder.run("check data --schema data.model.json").success();
        folder.run("init").success();
        folder.run("check").success();
    }
}
