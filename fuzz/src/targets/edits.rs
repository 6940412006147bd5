//! An edited text reads as the intended document, or the edit is refused.
//!
//! The first line of an input is a byte for the format and three for each step: its place, its
//! kind and its value. The second line is a text that steps may write, and the rest is the document.

use serde_json::{Value, json};

use crate::{
    diagnostic::Span,
    document::{Builder, Document, Format, Kind, Node, read_each},
    edit::{Order, apply_all, changes, edits_between},
    oracles::split_settings,
};

const FORMATS: [Format; 5] =
    [Format::Json, Format::Jsonc, Format::Json5, Format::Yaml, Format::Toml];
const MOST_STEPS: usize = 4;
/// Aliases can make a short text so large that it would take up the run.
const MOST_NODES: usize = 300;

/// What is done to the value at some place.
enum Step {
    Write(Value),
    Rename(String),
    Remove,
    Append(String, Value),
    /// Puts an item before this one.
    Insert(Value),
    Reverse,
    /// Moves a member into a new object, as `migrate` does.
    Nest(String),
}

pub fn run(input: &str) {
    let Some((settings, rest)) = split_settings(input) else { return };
    let [plan, word, text] = rest.splitn(3, '\n').collect::<Vec<_>>()[..] else { return };
    let format = FORMATS[settings % FORMATS.len()];
    let order = if settings < 64 { Order::Follow } else { Order::Ignore };
    let Some(documents) = documents(text, format) else { return };
    let chosen = settings / FORMATS.len() % documents.len();
    let old = documents[chosen].root();
    if documents[chosen].has_repeated_keys() || old.descendants().len() > MOST_NODES {
        return;
    }

    let mut builder = Builder::new(text);
    let mut steps = steps(plan, &word.replace("\\n", "\n"), old);
    steps.retain(|(_, step)| order == Order::Follow || !matches!(step, Step::Reverse));
    copy(old, &steps, &mut builder);
    let new = builder.finish_and_find_repeats();
    if new.has_repeated_keys() {
        return;
    }
    let found = changes(old, new.root(), format, order);
    let edited = apply_all(text, found.edits()).expect("the edits are in the text, and apart");
    assert_eq!(apply_all(text, &edits_between(text, &edited)).as_ref(), Some(&edited));

    // Even with some changes refused, the rest is written.
    let after = self::documents(&edited, format).unwrap_or_else(|| panic!("{edited:?}"));
    assert_eq!(after.len(), documents.len(), "{edited:?}");
    for (index, (before, after)) in documents.iter().zip(&after).enumerate() {
        if index != chosen {
            assert!(after.root().compare(before.root()).is_eq(), "{edited:?}");
        } else if found.refused.is_empty() {
            assert!(after.root().compare(new.root()).is_eq(), "{edited:?}");
        } else {
            assert!(!after.has_repeated_keys(), "{edited:?}");
        }
    }
}

/// Absent if one of them is broken.
fn documents(text: &str, format: Format) -> Option<Vec<Document<'static>>> {
    let mut all = Vec::new();
    read_each(text, format, |parsed| all.push(parsed.ok().map(|one| one.clone().into_owned())));
    all.into_iter().collect()
}

/// Each step with the id of its value.
fn steps(plan: &str, word: &str, root: Node<'_>) -> Vec<(u32, Step)> {
    let values = root.descendants().flat_map(Node::children).map(|child| child.value);
    let places: Vec<u32> = [root].into_iter().chain(values).map(Node::id).collect();
    let step = |&[place, kind, value]: &[u8; 3]| {
        let value = match value % 8 {
            0 => json!(7),
            1 => json!(null),
            2 => json!([]),
            3 => json!([true, word]),
            4 => json!({word: {"q": word}, "s": {}}),
            5 => json!([{"k": 1.5}, {"k": [word]}]),
            _ => json!(word),
        };
        let step = match kind % 7 {
            0 => Step::Write(value),
            1 => Step::Rename(word.to_owned()),
            2 => Step::Remove,
            3 => Step::Append(word.to_owned(), value),
            4 => Step::Reverse,
            5 => Step::Insert(value),
            _ => Step::Nest(word.to_owned()),
        };
        (places[usize::from(place) % places.len()], step)
    };
    plan.as_bytes().as_chunks().0.iter().take(MOST_STEPS).map(step).collect()
}

/// Copies a value with the steps done. What stays keeps its span.
fn copy(node: Node<'_>, steps: &[(u32, Step)], builder: &mut Builder<'_>) {
    let steps_at = |id: u32| steps.iter().filter(move |step| step.0 == id).map(|step| &step.1);
    if let Some(Step::Write(value)) = steps_at(node.id()).next() {
        // A container with the span of the old one would claim to have its children.
        let is_new = node.kind() >= Kind::Array && (value.is_array() || value.is_object());
        if !is_new {
            return builder.value(value, node.span());
        }
    }
    if node.kind() < Kind::Array {
        return builder.copy(node);
    }
    let open = builder.open(node.kind(), node.span());
    let mut children: Vec<_> = node.children().collect();
    if steps_at(node.id()).any(|step| matches!(step, Step::Reverse)) {
        children.reverse();
    }
    for child in children {
        match (steps_at(child.value.id()).last(), child.key) {
            (Some(Step::Remove), _) => continue,
            (Some(Step::Nest(name)), Some(key)) => {
                builder.key(name, Span::default());
                let nest = builder.open(Kind::Object, Span::default());
                builder.copy(key);
                copy(child.value, steps, builder);
                builder.close(nest);
                continue;
            }
            (Some(Step::Insert(value)), None) => builder.value(value, Span::default()),
            (Some(Step::Rename(name)), Some(key)) => builder.key(name, key.span()),
            (_, Some(key)) => builder.copy(key),
            (_, None) => {}
        }
        copy(child.value, steps, builder);
    }
    for step in steps_at(node.id()) {
        if let Step::Append(name, value) = step {
            if node.kind() == Kind::Object {
                builder.key(name, Span::default());
            }
            builder.value(value, Span::default());
        }
    }
    builder.close(open);
}
