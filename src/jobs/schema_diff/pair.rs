//! One schema in its old and its new version, of which one may be missing.

use std::sync::Arc;

use crate::{
    canonical::LoadedSchema,
    compare::{Bump, ChangeKind, Comparison, Direction, Verdict},
    diagnostic::Level,
};

/// Two schemas and their comparison.
pub struct Pair {
    /// What tells it from the other pairs.
    pub name: String,
    /// What the old and the new schema are called.
    pub names: [String; 2],
    /// Absent on a side that lacks it, and on both if its text shows that nothing changed.
    pub schemas: [Option<Arc<LoadedSchema>>; 2],
    pub comparison: Comparison,
    /// That of `breaking`.
    pub(super) level: Level,
    pub passes: bool,
}

/// What became of a schema.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Changed,
    Removed,
    Added,
    Unchanged,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::Changed, Self::Removed, Self::Added, Self::Unchanged];

    pub fn name(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::Removed => "removed",
            Self::Added => "added",
            Self::Unchanged => "unchanged",
        }
    }
}

impl Pair {
    pub fn status(&self) -> Status {
        match self.comparison.changes.first().map(|change| change.kind) {
            Some(ChangeKind::SchemaAdded) => Status::Added,
            Some(ChangeKind::SchemaRemoved) => Status::Removed,
            None if self.comparison.is_equivalent() == Some(true) => Status::Unchanged,
            _ => Status::Changed,
        }
    }

    /// Absent where a removed schema breaks, which takes no witness.
    pub fn verdict(&self, direction: Direction) -> Option<&Verdict> {
        let is_lost = direction == Direction::Backward && self.status() == Status::Removed;
        (!is_lost).then(|| self.comparison.verdict(direction))
    }

    /// Absent if that is not known.
    pub fn is_equivalent(&self) -> Option<bool> {
        match self.status() {
            Status::Added | Status::Removed => Some(false),
            _ => self.comparison.is_equivalent(),
        }
    }

    pub fn bump(&self) -> Bump {
        match self.status() {
            Status::Removed => Bump::Major,
            Status::Added => Bump::Minor,
            _ => self.comparison.bump(),
        }
    }
}
