//! One change between two schemas.

use super::{Verdict, kind::ChangeKind};
use crate::{diagnostic::wording, document::Place, schema::Graph};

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
#[derive(Clone)]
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
    /// For a removed key, its new name.
    pub renamed_to: Option<String>,
    pub line: Line,
}

impl Change {
    /// One that is about a whole schema, and breaks nothing.
    pub fn of_whole(kind: ChangeKind, message: &str) -> Self {
        Self {
            kind,
            path: String::new(),
            message: wording::printable(message.to_owned()),
            breaks: Vec::new(),
            is_conditional: false,
            is_unused: false,
            old: None,
            new: None,
            renamed_to: None,
            line: Line::Own,
        }
    }
}

/// How a change is shown to people.
#[derive(Clone, PartialEq, Eq)]
pub enum Line {
    Own,
    /// Only counted, unless all is asked for.
    Folded,
    /// Holds the message for it and those that follow it.
    Leads(String),
    /// In the line of the change that is listed this far before it.
    Follows {
        distance: isize,
    },
}

/// What a change breaks is decided where it stands, and the verdict on the whole has the last word.
pub fn reconcile(
    changes: &mut Vec<Change>,
    direction: Direction,
    verdict: &Verdict,
    graphs: [&Graph; 2],
) {
    if *verdict == Verdict::Compatible {
        return changes.iter_mut().for_each(|change| change.breaks.retain(|own| *own != direction));
    }
    let mut culprits: Vec<_> =
        changes.iter_mut().filter(|change| change.breaks.contains(&direction)).collect();
    if matches!(verdict, Verdict::Breaking(_)) && culprits.iter().all(|own| own.is_conditional) {
        culprits.iter_mut().for_each(|change| change.is_conditional = false);
    }
    if !culprits.is_empty() {
        return;
    }
    let matters = |change: &Change| {
        !matches!(change.kind, ChangeKind::AnnotationChanged | ChangeKind::NotCompared)
            && !change.is_unused
    };
    if !changes.iter().any(matters) {
        let [old, new] = graphs.map(|graph| graph.place(graph.root, &[]));
        let change = Change::of_whole(ChangeKind::Restructured, "the schema was restructured");
        changes.push(Change { old, new, ..change });
    }
    for change in changes.iter_mut().filter(|change| matters(change)) {
        change.breaks.insert(
            if direction == Direction::Backward { 0 } else { change.breaks.len() },
            direction,
        );
    }
}
