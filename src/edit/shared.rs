//! The values of a YAML document that stand in more than one place.

use ahash::AHashSet;

use crate::document::Node;

/// The aliases of a document, and the values that they name.
#[derive(Default)]
pub struct Shared(AHashSet<u32>);

impl Shared {
    pub fn of(root: Node<'_>) -> Self {
        let (text, mut shared) = (root.source(), AHashSet::new());
        let own = &text[root.span().range()];
        let names: AHashSet<&str> =
            own.match_indices('*').map(|(at, _)| name_at(&own[at + 1..])).collect();
        if names.is_empty() {
            return Self::default();
        }
        for container in root.descendants() {
            for child in container.children() {
                let start = child.value.span().start as usize;
                let is_merged = !container.span().contains(child.head().span());
                if is_merged
                    || text[start..].starts_with('*')
                    || anchor_of(&text[..start]).is_some_and(|name| names.contains(name))
                {
                    shared.insert(child.value.id());
                }
                if is_merged {
                    shared.extend(child.key.map(Node::id));
                }
            }
        }
        Self(shared)
    }

    /// Nothing inside such a value may be edited either.
    pub fn has(&self, node: Node<'_>) -> bool {
        self.0.contains(&node.id())
    }
}

fn name_at(text: &str) -> &str {
    text.split(|character: char| character.is_whitespace() || ",[]{}".contains(character))
        .next()
        .unwrap_or_default()
}

/// The anchor that a text ends with, apart from tags, dashes and comments.
fn anchor_of(before: &str) -> Option<&str> {
    for line in before.rsplit('\n') {
        let line = if line.trim_start().starts_with('#') { "" } else { line.split(" #").next()? };
        if let Some(word) = line
            .split([' ', '\t', '\r', '[', '{', ','])
            .rfind(|word| !word.is_empty() && *word != "-" && !word.starts_with('!'))
        {
            return word.strip_prefix('&');
        }
    }
    None
}
