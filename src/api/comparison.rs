//! The comparison of two schemas, as callers see it.

use crate::compare::{self, Direction};

/// Whether every document that one schema accepts is accepted by the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Proved.
    Compatible,
    /// Some documents are not.
    Breaking {
        /// One of them, as JSON.
        witness: String,
    },
    /// Only documents are not that use a key which the first schema left open and the second declares.
    Conditional {
        /// One of them, as JSON.
        witness: String,
    },
    /// Neither proved nor disproved.
    Unknown {
        /// What stood in the way.
        reason: String,
    },
}

/// One difference between two schemas.
#[derive(Clone, Debug)]
pub struct Change {
    kind: compare::ChangeKind,
    path: String,
    message: String,
    breaks: Vec<Direction>,
}

impl Change {
    /// Such as `required-added`.
    pub fn kind(&self) -> &'static str {
        self.kind.name()
    }

    /// A JSON Pointer into a document, with `*` for any item or member.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The change in words, which may differ between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Whether it makes the new schema reject documents that the old one accepts.
    pub fn breaks_backward(&self) -> bool {
        self.breaks.contains(&Direction::Backward)
    }

    /// Whether it makes the new schema accept documents that the old one rejects.
    pub fn breaks_forward(&self) -> bool {
        self.breaks.contains(&Direction::Forward)
    }
}

/// The result of [`Schema::compare`](super::Schema::compare).
#[derive(Clone, Debug)]
pub struct Comparison {
    verdicts: [Verdict; 2],
    changes: Vec<Change>,
}

impl Comparison {
    pub(super) fn new(inner: compare::Comparison) -> Self {
        let verdicts = [inner.backward, inner.forward].map(|verdict| match verdict {
            compare::Verdict::Compatible => Verdict::Compatible,
            compare::Verdict::Breaking(witness) => {
                Verdict::Breaking { witness: witness.to_string() }
            }
            compare::Verdict::Conditional(witness) => {
                Verdict::Conditional { witness: witness.to_string() }
            }
            compare::Verdict::Unknown(reason) => Verdict::Unknown { reason },
        });
        let change = |compare::Change { kind, path, message, breaks, .. }| Change {
            kind,
            path,
            message,
            breaks,
        };
        Self { verdicts, changes: inner.changes.into_iter().map(change).collect() }
    }

    /// Whether the new schema accepts all that the old one does.
    pub fn backward(&self) -> Verdict {
        self.verdicts[0].clone()
    }

    /// Whether the old schema accepts all that the new one does.
    pub fn forward(&self) -> Verdict {
        self.verdicts[1].clone()
    }

    /// What changed, nearest to the root first.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}
