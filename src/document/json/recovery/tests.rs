use proptest::{prelude::*, sample::Index};
use serde_json::{Value, json};

use crate::{
    diagnostic::Fix,
    document::{Format, Node, read, recover},
};

fn fix_of(text: &str, format: Format) -> Option<Box<Fix>> {
    read(text, format).unwrap_err().fix
}

fn applied(text: &str, fix: &Fix) -> String {
    assert!(fix.edits.is_sorted_by(|a, b| a.span.end < b.span.start), "{fix:?}");
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// The text after the safe repairs and then the others.
fn repaired(text: &str, format: Format) -> String {
    let mut text = text.to_owned();
    for _ in 0..2 {
        if let Some(fix) = read(&text, format).err().and_then(|finding| finding.fix) {
            text = applied(&text, &fix);
        }
    }
    text
}

#[test]
fn safe_repairs_leave_the_rest_alone() {
    let repairs = [
        (
            r#"{'a': 'it\'s "x"\n', b-c: [True, None,],}"#,
            r#"{"a": "it's \"x\"\n", "b-c": [true, null]}"#,
        ),
        ("[“say \"hi\"”, ‘it’s’, „a“]", r#"["say \"hi\"", "it’s", "a"]"#),
        ("['a'\n'b']", "[\"a\"\n\"b\"]"),
        ("['a', 01, 'b']", "[\"a\", 01, 'b']"),
        ("['a', [1,", "[\"a\", [1,"),
        ("{\n  \"a\": {\n\"b\": 1,\n      }}", "{\n  \"a\": {\n\"b\": 1\n      }}"),
    ];
    for (text, wanted) in repairs {
        let fix = fix_of(text, Format::Json).expect(text);
        assert!(fix.is_safe, "{text}");
        assert_eq!(applied(text, &fix), wanted);
    }
}

#[test]
fn brackets_go_where_the_indentation_shows() {
    let repairs = [
        ("{\n  \"a\": [{\n    \"b\": 1\n  ]\n}", "{\n  \"a\": [{\n    \"b\": 1\n  }]\n}"),
        ("[{\n  \"a\": 1\n, {\n  \"a\": 2\n}]", "[{\n  \"a\": 1\n}, {\n  \"a\": 2\n}]"),
        ("[{\n  \"a\": 1\n},\n  \"a\": 2\n}]", "[{\n  \"a\": 1\n}, {\n  \"a\": 2\n}]"),
        ("[\n  [\n    [\n      1],\n  2]", "[\n  [\n    [\n      1]\n  ],\n  2]"),
        ("{\n  \"a\": [1, 2,\n  \"b\": 3\n}", "{\n  \"a\": [1, 2],\n  \"b\": 3\n}"),
        ("[\n  [\n    1, // c\n  2\n]", "[\n  [\n    1 // c\n  ],\n  2\n]"),
        ("[\n  [\n    1\n  ]],\n  2\n]", "[\n  [\n    1\n  ],\n  2\n]"),
        ("[\n  [\n    1\n  2\n]", "[\n  [\n    1\n  ],\n  2\n]"),
        ("[\n  \"a\": 1\n}", "{\n  \"a\": 1\n}"),
        ("{\n  \"a\": 1\n", "{\n  \"a\": 1\n}\n"),
    ];
    for (text, wanted) in repairs {
        let fix = fix_of(text, Format::Jsonc).expect(text);
        assert!(!fix.is_safe, "{text}");
        assert_eq!(applied(text, &fix), wanted);
    }
}

#[test]
fn two_meanings_and_other_formats_get_no_fix() {
    let texts = [
        "['it's']",
        "['it''s']",
        r"['C:\data']",
        "[“a\", \"b”]",
        "[1 2]",
        "[1,,]",
        "{True: 1}",
        "{010: 1}",
        "{my key: 1}",
        "{\"a\": {\"b\": 1, \"c\": 2}",
        "[\n  [[1, 2],\n  3\n]",
        "{\n  \"a\": [\n    1,\n    2\n",
        "[\n  1,\n",
        "[\n  12",
        "{\n  \"a\": 1,\n    \"b\": 2\n  }\n}",
        "{a: 1, b: text}",
        "'a': 1\n'b': 2\n",
        "{a: 1}\n---\n{a: 2}\n",
        "{'a': 1, 'b': {{ b }}}",
        "{'a': 1, 'b': ${B}}",
        "[\n  'a',\n<<<<<<< HEAD\n  1\n=======\n  2\n>>>>>>> b\n]",
    ];
    for text in texts {
        assert_eq!(fix_of(text, Format::Json), None, "{text}");
    }
}

#[test]
fn an_unfinished_text_has_a_tree() {
    let text = "{\n  \"a\": {\n    \"b\": \"te\n    \"c\": \n    \"d\n    \n  \"e\": [1, ";
    let document = recover(text, Format::Json);
    let root = document.root();
    assert_eq!(root.to_value(), json!({"a": {"b": "te", "c": null, "d": null}, "e": [1]}));
    let inner = root.get("a").unwrap();
    assert_eq!(&text[inner.get("b").unwrap().span().range()], "\"te");
    let place = text.find("\n    \"d").unwrap();
    assert_eq!(inner.get("c").unwrap().span().range(), place..place);
    assert_eq!(inner.span().range().end, text.find("  \"e").unwrap());
    assert_eq!(root.get("e").unwrap().span().range().end, text.len());
    assert_eq!(recover("a: [", Format::Yaml).root().to_value(), Value::Null);
}

#[test]
fn depth_is_bounded() {
    let text = "[".repeat(50_000);
    assert!(recover(&text, Format::Json).root().descendants().len() < 600);
}

fn documents() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i16>().prop_map(Value::from),
        r#"[a-cé '"\\{\],:/\n]{0,6}"#.prop_map(Value::from),
    ];
    let object = |values: BoxedStrategy<Value>| {
        prop::collection::btree_map("[a-z]{1,5}", values, 1..4).prop_map(Value::from_iter)
    };
    let value = scalar.prop_recursive(4, 24, 4, move |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), object(inner)]
    });
    object(value.boxed())
}

/// An indentation and a line ending.
fn layouts() -> impl Strategy<Value = (&'static str, &'static str)> {
    (prop::sample::select(vec!["  ", "    ", "\t"]), prop::sample::select(vec!["\n", "\r\n"]))
}

fn lines_of(value: &Value, unit: &str) -> Vec<String> {
    let indented = |line: &str| {
        let content = line.trim_start();
        unit.repeat((line.len() - content.len()) / 2) + content
    };
    format!("{value:#}").lines().map(indented).collect()
}

/// Writes a value with one child on each line, and an error wherever `errs` says so.
fn sloppy(value: &Value, margin: &str, errs: &mut dyn FnMut() -> bool) -> String {
    let inner = format!("{margin}  ");
    let mut children = Vec::new();
    match value {
        Value::Null if errs() => return "None".to_owned(),
        Value::Bool(truth) if errs() => return if *truth { "True" } else { "False" }.to_owned(),
        Value::String(text) if errs() => {
            let escaped = text.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n");
            return format!("'{escaped}'");
        }
        Value::Array(items) => children.extend(items.iter().map(|item| sloppy(item, &inner, errs))),
        Value::Object(members) => {
            for (key, member) in members {
                let key = match (errs(), errs()) {
                    (true, true) => format!("“{key}”"),
                    (true, false) => key.clone(),
                    _ => format!("\"{key}\""),
                };
                children.push(format!("{key}: {}", sloppy(member, &inner, errs)));
            }
        }
        _ => return value.to_string(),
    }
    let (opener, closer) = if value.is_array() { ('[', ']') } else { ('{', '}') };
    let mut text = format!("{opener}\n");
    for (index, child) in children.iter().enumerate() {
        let comma = if (index + 1 == children.len()) == errs() { "," } else { "" };
        text += &format!("{inner}{child}{comma}\n");
    }
    format!("{text}{margin}{closer}")
}

fn assert_nested(node: Node<'_>) {
    assert!(node.source().get(node.span().range()).is_some());
    for child in node.items().chain(node.members().flat_map(|member| [member.key, member.value])) {
        assert!(node.span().contains(child.span()), "{:?}", node.source());
        assert_nested(child);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn each_prefix_recovers(value in documents(), (unit, ending) in layouts()) {
        let text = lines_of(&value, unit).join(ending);
        for (end, _) in text.char_indices() {
            assert_nested(recover(&text[..end], Format::Json).root());
        }
    }

    #[test]
    fn errors_are_repaired_to_the_original(
        value in documents(),
        errs in prop::collection::vec(prop::bool::weighted(0.3), 40),
    ) {
        let mut errs = errs.into_iter().cycle();
        let text = sloppy(&value, "", &mut || errs.next().unwrap());
        prop_assert_eq!(&recover(&text, Format::Json).root().to_value(), &value);
        let fixed = repaired(&text, Format::Json);
        prop_assert_eq!(serde_json::from_str::<Value>(&fixed).ok(), Some(value), "{}", text);
    }

    #[test]
    fn a_bracket_is_repaired_to_the_original_text(
        value in documents(),
        (unit, ending) in layouts(),
        line in any::<Index>(),
        damage in 0..4,
    ) {
        let mut lines = lines_of(&value, unit);
        let original = lines.join(ending) + ending;
        let has_bracket = |line: &str| match damage {
            0 => line.ends_with(['{', '[']),
            _ => line.trim_start().starts_with(['}', ']']),
        };
        let places: Vec<_> = (0..lines.len()).filter(|&at| has_bracket(&lines[at])).collect();
        let at = *line.get(&places);
        let old = lines[at].clone();
        match damage {
            0 if old.trim().len() == 1 => _ = lines.remove(at),
            0 => lines[at].truncate(old.len() - 2),
            1 => {
                lines.remove(at);
                lines[at - 1].extend(old.ends_with(',').then_some(','));
            }
            2 => lines.insert(at, old),
            _ if old.contains('}') => lines[at] = old.replace('}', "]"),
            _ => lines[at] = old.replace(']', "}"),
        }
        let text = lines.join(ending) + ending;
        prop_assert_eq!(repaired(&text, Format::Json), original, "{}", text);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(6000))]

    #[test]
    fn any_text_recovers(
        text in r#"([\[\]{}]|[\[\]{}:,]|\n {0,4}|\r\n|"a"|"a": |1|True|[ '"“”\\é-]|//|/\*|\*/){0,16}"#
    ) {
        for format in [Format::Json, Format::Jsonc, Format::Json5] {
            assert_nested(recover(&text, format).root());
            repaired(&text, format);
        }
    }
}
