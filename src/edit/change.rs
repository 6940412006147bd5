//! What the differences between two documents come to.

use ahash::AHashMap;

use crate::{
    diagnostic::{Action, Code, Edit, Finding, Span},
    document::{Kind, Node},
};

/// Whether children that have changed their places are moved in the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Ignore,
    Follow,
}

/// One difference, with the edits that make it.
pub struct Change {
    /// The value or key that is replaced, the child that is removed, or the container that is sorted
    /// or gains a member.
    pub span: Span,
    pub action: Action,
    pub edits: Vec<Edit>,
}

/// Why a difference cannot be made in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Alias,
    Tag,
    /// A member that is moved would have to be written anew, without its tags or comments.
    Loss,
    /// A cell such as `1,500` might be read by another decimal mark than it is written with.
    Mark,
    /// The edited text would not read back as it should.
    Notation,
}

impl Obstacle {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Alias => "a YAML alias shares this value, so it is not edited",
            Self::Tag => "a new value would come under this one's YAML tag, so it is not edited",
            Self::Loss => "at its new place, this would lose a YAML tag or the comments inside it",
            Self::Mark => {
                "its new text would have two readings, unless `--decimal-separator` names this table's mark"
            }
            Self::Notation => "this cannot be edited in place, as it is written",
        }
    }

    pub fn finding(self, span: Span) -> Finding {
        Finding::new(Code::Unrepresentable, span, self.reason()).help("change it by hand")
    }
}

/// All that differs between two documents.
#[derive(Default)]
pub struct Changes {
    /// In the order of their spans.
    pub made: Vec<Change>,
    pub refused: Vec<(Span, Obstacle)>,
}

impl Changes {
    /// Where a block and the one around it end together, what the inner one gains comes first.
    pub fn edits(&self) -> impl Iterator<Item = &Edit> {
        self.made.iter().rev().flat_map(|change| &change.edits)
    }
}

pub(super) fn is_rewritten(old: Node<'_>, new: Node<'_>) -> bool {
    old.kind() != new.kind() || old.text() != new.text()
}

/// Whether anything differs, be it only the order of keys or how a number is written.
pub(super) fn differs(old: Node<'_>, new: Node<'_>) -> bool {
    old.descendants().len() != new.descendants().len()
        || old
            .descendants()
            .zip(new.descendants())
            .any(|(old, new)| is_rewritten(old, new) || old.len() != new.len())
}

/// How many scalars and keys of `old` are others in `new`.
pub fn count_rewritten(old: Node<'_>, new: Node<'_>) -> usize {
    let is_scalar = |node: &Node<'_>| node.kind() < Kind::Array;
    if old.descendants().len() == new.descendants().len()
        && old.descendants().zip(new.descendants()).all(|(a, b)| a.span() == b.span())
    {
        return old
            .descendants()
            .zip(new.descendants())
            .filter(|(a, b)| is_rewritten(*a, *b))
            .count();
    }
    // A cell and its key have one span, and the later of the two counts.
    let before: AHashMap<Span, Node<'_>> =
        old.descendants().filter(is_scalar).map(|node| (node.span(), node)).collect();
    let after: AHashMap<Span, Node<'_>> =
        new.descendants().filter(is_scalar).map(|node| (node.span(), node)).collect();
    after
        .iter()
        .filter(|(span, node)| before.get(span).is_some_and(|old| is_rewritten(*old, **node)))
        .count()
}
