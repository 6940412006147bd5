//! What the steps of an explanation share.

use std::cell::Cell;

use crate::{
    diagnostic::Levels,
    document::{Node, pointer::Paths},
    schema::{Graph, Id, Schema},
};

const FEW_KEYS: usize = 500;
const COMPARISONS: usize = 300_000;

/// What is known while one document is explained.
pub struct Explainer<'a> {
    pub schema: &'a Schema,
    pub graph: &'a Graph,
    /// The subschema that the root is held to.
    pub start: Id,
    pub paths: Paths<'a>,
    /// The outermost values under custom tags, in order.
    pub opaque: Vec<Node<'a>>,
    pub levels: &'a Levels,
    /// What messages call the root.
    pub root_name: &'a str,
    /// How many keys have been compared with long lists of keys.
    pub comparisons: Cell<usize>,
}

impl Explainer<'_> {
    /// Whether a key may still be compared with so many others, for a better hint. Thousands of
    /// wrong keys in one object would take quadratic time.
    pub fn may_compare(&self, keys: usize) -> bool {
        if keys > FEW_KEYS {
            self.comparisons.set(self.comparisons.get().saturating_add(keys));
        }
        keys <= FEW_KEYS || self.comparisons.get() <= COMPARISONS
    }

    /// What a message calls a value: "`price`", "`tags[2]`", "item [2]" or the root's name.
    pub fn name_of(&self, node: Node<'_>) -> String {
        self.paths.name_of(node).unwrap_or_else(|| self.root_name.to_owned())
    }
}
