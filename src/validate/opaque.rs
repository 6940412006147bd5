//! Drops the violations that depend on a value under a custom tag, which could stand for anything.

use jsonschema::error::ValidationErrorKind as Error;

use super::{
    explainer::Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    document::{Node, Types},
    schema::{ExtensionViolation, Id},
};

impl<'a> Explainer<'a> {
    /// The first opaque value that this node is or holds.
    pub fn opaque_in(&self, node: Node<'_>) -> Option<Node<'a>> {
        let first = self.opaque.partition_point(|opaque| opaque.id() < node.id());
        self.opaque.get(first).copied().filter(|opaque| node.contains(*opaque))
    }

    /// The opaque value that this node is or lies in.
    pub fn opaque_around(&self, node: Node<'_>) -> Option<Node<'a>> {
        let after = self.opaque.partition_point(|opaque| opaque.id() <= node.id());
        self.opaque[..after].last().copied().filter(|opaque| opaque.contains(node))
    }

    pub fn depends_on_opaque(&self, violation: &Violation<'_>) -> bool {
        if let Some(opaque) = self.opaque_around(violation.node) {
            // Where no value may stand, it does not matter which this is.
            return !(violation.is_at(opaque)
                && matches!(violation.kind, ViolationKind::Forbidden));
        }
        if self.opaque_in(violation.node).is_none() {
            return matches!(violation.kind, ViolationKind::RepeatedItem { first } if self.opaque_in(first).is_some());
        }
        match &violation.kind {
            ViolationKind::NotAmong { values, .. } => values
                .iter()
                .any(|value| Types::of_value(value).meets(Types::of_node(violation.node))),
            ViolationKind::RepeatedItem { .. } | ViolationKind::Keyword(Error::Contains) => true,
            ViolationKind::SeveralMatches(_) => self.looks_at_values(self.branches_of(violation)),
            ViolationKind::Keyword(Error::Not { .. }) => {
                let not = violation.origin.and_then(|origin| self.graph[origin.schema].not);
                self.looks_at_values(not.as_slice())
            }
            ViolationKind::Keyword(error) => {
                ExtensionViolation::of(error).is_some_and(|own| own.is_of_a_rule())
            }
            _ => false,
        }
    }

    /// Whether these subschemas ask more of a container than its keys and its size.
    fn looks_at_values(&self, ids: &[Id]) -> bool {
        self.graph.in_place(ids.iter().copied()).into_iter().any(|id| {
            let part = &self.graph[id];
            part.values.is_some()
                || part.properties.len() + part.pattern_properties.len() + part.prefix_items.len()
                    > 0
                || part.additional_properties.or(part.items).or(part.contains).is_some()
        })
    }
}
