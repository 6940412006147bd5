//! A rule in CEL has one verdict, and its negation has the other.

use std::sync::LazyLock;

use crate::{
    document::{Document, Format, read},
    expression::{Rule, Verdict},
    stack,
};

static SAMPLE: LazyLock<Document<'static>> = LazyLock::new(|| {
    let text = r#"{"l": [0.1, 2, -3], "s": "Zoë", "n": null, "m": {"b": 1, "a": [true]},
        "i": 9223372036854775807, "d": 9007199254740993.5, "v": 1e999999}"#;
    read(text, Format::Json).unwrap()
});

pub fn run(source: &str) {
    stack::on_large(|| check(source));
}

fn check(source: &str) {
    let rule = match Rule::parse(source) {
        Ok(rule) => rule,
        Err(reason) => return assert!(!reason.is_empty()),
    };
    rule.reads();
    let root = SAMPLE.root();
    let opposite = match rule.evaluate(root, None) {
        Verdict::Holds => Verdict::Fails,
        Verdict::Fails => {
            assert!(rule.culprit(root, None).is_none_or(|id| root.descendant(id).is_some()));
            Verdict::Holds
        }
        _ => return,
    };
    // The line break ends a comment. The brackets may take the rule over a limit.
    if let Ok(negation) = Rule::parse(&format!("!({source}\n)")) {
        let verdict = negation.evaluate(root, None);
        assert!(verdict == opposite || verdict == Verdict::OverBudget, "{verdict:?}");
    }
}
