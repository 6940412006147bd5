//! What differs between a document and an edited copy, whose values have kept their spans.

use ahash::AHashMap;

use super::{apply::apply, json};
use crate::{
    diagnostic::{Action, Edit, Span},
    document::{self, Child, Format, Kind, Node},
};

/// One difference, with edits that can be made alone or together with those of the others.
pub struct Change {
    /// The value or key that is replaced, or the member or item that is removed.
    pub span: Span,
    pub action: Action,
    pub edits: Vec<Edit>,
}

/// The changes that turn the text of `old` into `new`, but for the order of members and items.
/// Absent unless the edited text reads back as that.
pub fn changes(old: Node<'_>, new: Node<'_>, format: Format) -> Option<Vec<Change>> {
    let mut changes = Vec::new();
    compare(old, new, &mut changes);
    let edits = changes.iter().flat_map(|change| &change.edits);
    let edited = apply(old.source(), old.span(), edits)?;
    let read_back = document::read(&edited, format).ok()?;
    (unordered(read_back.root()) == unordered(new)).then_some(changes)
}

fn compare(old: Node<'_>, new: Node<'_>, changes: &mut Vec<Change>) {
    if old.kind() != new.kind() || old.text() != new.text() {
        let edits = vec![json::replace(old, new)];
        changes.push(Change { span: old.span(), action: Action::Write(new.shown()), edits });
        return;
    }
    if old.kind() < Kind::Array {
        return;
    }
    let kept: AHashMap<Span, Child<'_>> =
        new.children().map(|child| (child.head().span(), child)).collect();
    let children: Vec<Child<'_>> = old.children().collect();
    let last_kept = children.iter().rposition(|child| kept.contains_key(&child.head().span()));
    for (index, child) in children.iter().enumerate() {
        let Some(new) = kept.get(&child.head().span()) else {
            let edits = json::remove(&children, index, Some(index) < last_kept);
            changes.push(Change { span: child.span(), action: Action::Remove, edits });
            continue;
        };
        if let (Some(key), Some(new_key)) = (child.key, new.key)
            && key.text() != new_key.text()
        {
            let action = Action::Rename(new_key.text().to_owned());
            changes.push(Change {
                span: key.span(),
                action,
                edits: vec![json::replace(key, new_key)],
            });
        }
        compare(child.value, new.value, changes);
    }
}

/// A text that is equal for values which differ only in the order of their members and items.
fn unordered(node: Node<'_>) -> String {
    let mut parts = Vec::with_capacity(node.len());
    for child in node.children() {
        parts.push(format!("{:?}{}", child.key.map(Node::text), unordered(child.value)));
    }
    parts.sort_unstable();
    format!("{}{:?}({})", node.kind() as u8, node.text(), parts.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text without the members whose keys start with `x`.
    fn without_x(text: &str) -> String {
        let old = document::read(text, Format::Jsonc).unwrap();
        let new = old.without(&|key| key.text().starts_with('x'));
        let changes = changes(old.root(), new.root(), Format::Jsonc).unwrap();
        apply(text, Span::new(0, text.len()), changes.iter().flat_map(|change| &change.edits))
            .unwrap()
    }

    #[test]
    fn a_member_goes_with_one_comma_and_comments_stay() {
        assert_eq!(without_x(r#"{"x": 1, "a": 2}"#), r#"{"a": 2}"#);
        assert_eq!(without_x(r#"{"a": 1, "x": 2, "x2": 3}"#), r#"{"a": 1}"#);
        assert_eq!(without_x(r#"{"x": 1, "x2": 2}"#), "{}");
        assert_eq!(without_x("{\n  \"a\": 1, // why\n  \"x\": 2\n}"), "{\n  \"a\": 1 // why\n}");
    }
}
