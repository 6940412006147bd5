//! Coverage-guided fuzzing of the parsers and the edit engine. `TARGET` picks one of `targets`;
//! `run.py` builds and runs them all.

#![no_main]
#![allow(dead_code, unused_imports, reason = "only a part of the product's modules is used")]

#[path = "../../src/choice.rs"]
mod choice;
#[path = "../../src/diagnostic/mod.rs"]
mod diagnostic;
#[path = "../../src/document/mod.rs"]
mod document;
#[path = "../../src/edit/mod.rs"]
mod edit;
#[path = "../../src/emit/mod.rs"]
mod emit;
#[path = "../../src/expression/mod.rs"]
mod expression;
#[path = "../../src/memory.rs"]
mod memory;
#[path = "../../src/paths.rs"]
mod paths;
#[path = "../../src/stack.rs"]
mod stack;
#[path = "../../src/model/type_expression.rs"]
mod type_expression;
#[path = "../../src/values/mod.rs"]
mod values;

mod faults;
mod oracles;
mod targets;

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&str)> = LazyLock::new(|| {
    let name = std::env::var("TARGET").unwrap_or_default();
    targets::named(&name).expect("TARGET names one of the targets in run.py")
});

libfuzzer_sys::fuzz_target!(
    init: {
        LazyLock::force(&TARGET);
        faults::catch_panics();
    },
    |text: &str| faults::record(text, *TARGET)
);
