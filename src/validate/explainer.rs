//! What the steps of an explanation share.

use crate::{
    diagnostic::Levels,
    document::{Node, pointer::Paths},
    schema::{Graph, Id, Schema},
};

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
}

impl Explainer<'_> {
    /// What a message calls a value: "`price`", "`tags[2]`", "item [2]" or the root's name.
    pub fn name_of(&self, node: Node<'_>) -> String {
        self.paths.name_of(node).unwrap_or_else(|| self.root_name.to_owned())
    }
}
