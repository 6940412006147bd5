//! In every format, an edited text reads as the intended document, and the rest of it stays.

use proptest::{prelude::*, sample::select};
use serde_json::{Value, json};

use super::{Order, apply_all, change::Obstacle, changes};
use crate::{
    diagnostic::Span,
    document::{self, Builder, Format, Kind, Node},
};

/// Each has comments with a `c` and a digit, and each kind of container that its format has.
const SAMPLES: [(Format, &str); 7] = [
    (Format::Json, r#"{"a":"x","list":["b","a",3],"in":{"k":true,"l":[{"m":1,"n":2}]},"none":{}}"#),
    (
        Format::Json,
        "{\r\n\t\"a\": \"x\",\r\n\t\"list\": [ \"b\", 1.50 ],\r\n\t\"in\": {\r\n\t\t\"k\": 1\r\n\t}\r\n}",
    ),
    (
        Format::Jsonc,
        "{\n  // c1\n  \"a\": \"x\", // c2\n  \"list\": [\n    \"b\", // c3\n    /* c4 */\n    \"a\",\n  ],\n  \"z\": 1 // c5\n}\n",
    ),
    (Format::Json5, "{a: 'x', list: ['b', 0x10,], in: {k: .5, \"q r\": null}}"),
    (
        Format::Yaml,
        "# c1\na: x # c2\nlist:\n- 'b' # c3\n# c4\n- a\nrows:\n  - m: 1 # c5\n    n: \"2\"\n    o:\n  - - deep\n    - [p, q]\nin: {k: true}\nz: 1",
    ),
    (
        Format::Yaml,
        "---\r\ntext: |\r\n  two\r\n  lines\r\nin:\r\n    k: 1 # c1\r\n    l: 2\r\nz: 1\r\n",
    ),
    (
        Format::Toml,
        "# c1\na = 'x' # c2\nlist = [\n  \"b\", # c3\n  \"a\",\n]\npoint = { x = 1, y = 2 }\n\n[in]\nk = true # c4\nday = 2024-01-05\n\n[[rows]]\nm = 1\nn = 2\n\n[[rows]]\nm = 3\nn = 4\n",
    ),
];

/// What is done to the child at some place.
#[derive(Clone, Debug)]
enum Step {
    Write(Value),
    Rename,
    Remove,
    AddBeside(Value),
    ReverseSiblings,
}

fn steps() -> impl Strategy<Value = Step> {
    let values = || {
        let texts = [
            "plain",
            "no",
            "007",
            "1e3",
            "11:45",
            "it's \"so\"",
            "a: b #c",
            "x, y",
            "",
            "two\nlines",
            "2024-01-05",
        ];
        let others = [json!(7), json!(true), json!([1, "a, b"]), json!({"p": {"q": "r"}, "s": []})];
        select(texts.into_iter().map(Value::from).chain(others).collect::<Vec<_>>())
    };
    prop_oneof![
        values().prop_map(Step::Write),
        Just(Step::Rename),
        Just(Step::Remove),
        values().prop_map(Step::AddBeside),
        Just(Step::ReverseSiblings)
    ]
}

/// Copies a value, with each step done to the value that has its id.
fn edit(node: Node<'_>, steps: &[(u32, Step)], builder: &mut Builder<'_>) {
    let step_at =
        |node: Node<'_>| steps.iter().find(|(id, _)| *id == node.id()).map(|(_, step)| step);
    match step_at(node) {
        Some(Step::Write(value)) if node.kind() < Kind::Array => {
            return builder.value(value, node.span());
        }
        _ if node.kind() < Kind::Array => return builder.copy(node),
        _ => {}
    }
    let open = builder.open(node.kind(), node.span());
    let mut children: Vec<_> = node.children().collect();
    if children.iter().any(|child| matches!(step_at(child.value), Some(Step::ReverseSiblings))) {
        children.reverse();
    }
    let may_empty = node.len() > steps.len();
    for child in &children {
        match (step_at(child.value), child.key) {
            (Some(Step::Remove), _) if may_empty => continue,
            (Some(Step::Rename), Some(key)) if child.value.kind() < Kind::Array => {
                builder.key(&format!("new{}", key.id()), key.span())
            }
            (_, Some(key)) => builder.copy(key),
            (_, None) => {}
        }
        edit(child.value, steps, builder);
    }
    for child in &children {
        if let (Some(Step::AddBeside(value)), Some(key)) = (step_at(child.value), child.key) {
            builder.key(&format!("more {}", key.id()), Span::default());
            builder.value(value, Span::default());
        }
    }
    builder.close(open);
}

fn edited(
    text: &str,
    format: Format,
    change: impl FnOnce(Node<'_>, &mut Builder<'_>),
) -> (String, Vec<Obstacle>) {
    let (old, mut builder) = (document::read(text, format).unwrap(), Builder::new(text));
    change(old.root(), &mut builder);
    let changes = changes(old.root(), builder.finish().root(), format, Order::Follow);
    (
        apply_all(text, changes.edits()).unwrap(),
        changes.refused.iter().map(|refused| refused.1).collect(),
    )
}

proptest! {
    #![proptest_config(crate::testing::seeded(4000))]

    #[test]
    fn an_edited_text_holds_the_intended_document((format, text) in select(SAMPLES.to_vec()), steps in prop::collection::vec((1..30_u32, steps()), 1..3)) {
        let (old, mut builder) = (document::read(text, format).unwrap(), Builder::new(text));
        edit(old.root(), &steps, &mut builder);
        let new = builder.finish();
        let found = changes(old.root(), new.root(), format, Order::Follow);
        let result = apply_all(text, found.edits()).unwrap();
        let is_alone = steps.len() == 1;
        prop_assert!(found.refused.is_empty() || !is_alone, "{}", text);
        prop_assume!(found.refused.is_empty());

        let read_back = document::read(&result, format).unwrap();
        prop_assert!(read_back.root().equals(new.root()), "{}", result);
        let removes_container = steps.iter().any(|(id, step)| matches!(step, Step::Remove) && old.root().descendant(*id).is_some_and(|node| node.len() > 0));
        for comment in ["c1", "c2", "c3", "c4", "c5"].into_iter().filter(|_| !removes_container) {
            prop_assert_eq!(result.matches(comment).count(), text.matches(comment).count(), "{}", result);
        }
        // A line that no change is about stands as it stood.
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            let range = start..start + line.len();
            start = range.end;
            let is_touched = found.edits().any(|edit| (edit.span.start as usize) < range.end && range.start <= edit.span.end as usize);
            prop_assert!(is_touched || result.contains(line), "{}", result);
        }
        if is_alone && matches!(steps[0].1, Step::Write(Value::String(_)) | Step::Rename) {
            prop_assert!(found.edits().count() <= 1 && result.lines().count() <= text.lines().count(), "{}", result);
        }
    }
}

/// The text with every scalar value replaced.
fn with_values(text: &str, format: Format, value: &str) -> (String, Vec<Obstacle>) {
    edited(text, format, |root, builder| {
        let values = root.descendants().flat_map(Node::children).map(|child| child.value.id());
        edit(root, &values.map(|id| (id, Step::Write(value.into()))).collect::<Vec<_>>(), builder);
    })
}

#[test]
fn a_value_keeps_its_quoting() {
    let text = "a: x\nb: 'x'\nc: \"x\"\n";
    assert_eq!(with_values(text, Format::Yaml, "it's").0, "a: it's\nb: 'it''s'\nc: \"it's\"\n");
    for (value, written) in [
        ("2024-01-05", "2024-01-05"),
        ("09:05:00", "\"09:05:00\""),
        ("NO", "\"NO\""),
        ("1_0", "\"1_0\""),
        ("1 kg", "1 kg"),
    ] {
        assert_eq!(with_values("a: x", Format::Yaml, value).0, format!("a: {written}"));
    }
    assert_eq!(
        with_values("a = 1990-02-03\nb = 'x'", Format::Toml, "2024-01-05").0,
        "a = 2024-01-05\nb = '2024-01-05'"
    );
    assert_eq!(with_values("{a: 'x'}", Format::Json5, "it's").0, r"{a: 'it\'s'}");
}

#[test]
fn what_an_alias_shares_is_refused() {
    let (text, refused) = with_values(
        "a: &x 1\nb: *x\nc: &y\n  k: 1\nd:\n  <<: *y\n  e: &unused 1\n",
        Format::Yaml,
        "new",
    );
    assert_eq!(text, "a: &x 1\nb: *x\nc: &y\n  k: 1\nd:\n  <<: *y\n  e: &unused new\n");
    assert_eq!(refused, [Obstacle::Alias; 4]);
}

#[test]
fn comments_follow_what_is_sorted() {
    let reversed = |text, format, id| {
        edited(text, format, |root, builder| edit(root, &[(id, Step::ReverseSiblings)], builder)).0
    };
    assert_eq!(
        reversed("[\n  // two\n  2,\n  1 // one\n]", Format::Jsonc, 1),
        "[\n  1, // one\n  // two\n  2\n]"
    );
    assert_eq!(
        reversed("# file\n- 2 # two\n# one\n- 1\n", Format::Yaml, 1),
        "# file\n# one\n- 1\n- 2 # two\n"
    );
}

#[test]
fn a_key_without_a_colon_is_given_no_value() {
    for (text, wanted) in [("? a", "? a"), ("? a\né: 1", "? a\né: new")] {
        let refused = vec![Obstacle::Notation];
        assert_eq!(with_values(text, Format::Yaml, "new"), (wanted.to_owned(), refused));
    }
}

#[test]
fn a_tag_on_a_line_of_its_own_is_read_back_too() {
    let text = "a:\n  !tag\n";
    assert_eq!(with_values(text, Format::Yaml, "new"), (text.to_owned(), vec![Obstacle::Tag]));
    let text = "!!str\nx\n";
    let result = edited(text, Format::Yaml, |root, builder| builder.value(&json!(7), root.span()));
    assert_eq!(result, (text.to_owned(), vec![Obstacle::Notation]));
}

#[test]
fn no_edit_makes_a_key_stand_twice() {
    // The first key is empty and cannot be renamed, so the second cannot take its name.
    let text = "? # none\na: 1\n";
    let (result, refused) = edited(text, Format::Yaml, |root, builder| {
        let open = builder.open(Kind::Object, root.span());
        for (member, name) in root.members().zip(["b", ""]) {
            builder.key(name, member.key.span());
            builder.copy(member.value);
        }
        builder.close(open);
    });
    let after = crate::document::read(&result, Format::Yaml).unwrap();
    assert!(!after.has_repeated_keys() && !refused.is_empty(), "{result}");
}
