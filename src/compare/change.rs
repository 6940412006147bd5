//! One change between two schemas.

use super::kind::ChangeKind;
use crate::{document::Place, schema::Graph};

/// Which of the two schemas must accept all that the other does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Every document that the old schema accepts, the new one does.
    Backward,
    Forward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Backward, Self::Forward];

    pub fn name(self) -> &'static str {
        if self == Self::Backward { "backward" } else { "forward" }
    }
}

/// One listed difference between two schemas, with the directions that it breaks.
pub struct Change {
    pub kind: ChangeKind,
    /// A JSON Pointer into a document, with `*` for any item or member. For a definition that
    /// the root does not use, it starts with `#` and that definition's pointer.
    pub path: String,
    pub message: String,
    pub breaks: Vec<Direction>,
    /// Whether it breaks only documents that already use a key that was not declared.
    pub is_conditional: bool,
    /// Whether it is in a definition that the root does not use.
    pub is_unused: bool,
    pub old: Option<Place>,
    pub new: Option<Place>,
}

/// What a change breaks is decided where it stands, and the verdict on the whole has the last word.
pub fn reconcile(
    changes: &mut Vec<Change>,
    direction: Direction,
    is_compatible: bool,
    graphs: [&Graph; 2],
) {
    if is_compatible {
        return changes.iter_mut().for_each(|change| change.breaks.retain(|own| *own != direction));
    }
    if changes.iter().any(|change| change.breaks.contains(&direction)) {
        return;
    }
    let matters =
        |change: &Change| change.kind != ChangeKind::AnnotationChanged && !change.is_unused;
    if !changes.iter().any(matters) {
        let [old, new] = graphs.map(|graph| graph.place(graph.root, &[]));
        let message = "the schema was restructured".to_owned();
        changes.push(Change {
            kind: ChangeKind::Restructured,
            path: String::new(),
            message,
            breaks: Vec::new(),
            is_conditional: false,
            is_unused: false,
            old,
            new,
        });
    }
    for change in changes.iter_mut().filter(|change| matters(change)) {
        change.breaks.insert(
            if direction == Direction::Backward { 0 } else { change.breaks.len() },
            direction,
        );
    }
}
