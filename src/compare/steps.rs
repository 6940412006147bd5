//! The steps that bring data along, and what the walk notes in order to find them.

use crate::schema::Id;

/// What is done to a member.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Holds the new key.
    Move(String),
    /// Holds the value, as JSON.
    Default(String),
    Drop,
}

/// One step of `jsonmodel migrate`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// The pointer of the objects, with `*` for any item or member.
    pub object: String,
    pub key: String,
    pub action: Action,
}

/// The steps in the order in which they must run.
#[derive(Default)]
pub struct Migration {
    pub steps: Vec<Step>,
    /// Whether some places have no pointer that takes them and no others, as in a recursive schema.
    pub is_partial: bool,
}

/// One way by which a pair of subschemas is reached.
pub struct Entrance {
    /// The number of the pair before it.
    pub from: usize,
    /// What it adds to the pointer.
    pub suffix: String,
    /// Whether all values at that pointer come this way.
    pub is_exact: bool,
}

/// What the walk notes about one pair of subschemas.
#[derive(Default)]
pub struct Visit {
    pub path: String,
    pub entrances: Vec<Entrance>,
    /// Each key with what is done to it.
    pub actions: Vec<(String, Action)>,
    /// The new subschemas.
    pub parts: Vec<Id>,
}
