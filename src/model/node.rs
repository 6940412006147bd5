//! The nodes of a model file, as the compiler reads them.

use indexmap::IndexMap;

use crate::{
    diagnostic::Span,
    document::{Member, Node},
};

/// A node of a model file, with the role under which it is read.
#[derive(Clone, Copy)]
pub struct ModelNode<'a> {
    pub file: usize,
    pub node: Node<'a>,
    /// The key under which the node stands, or its variable does.
    pub key: Node<'a>,
    pub role: &'a str,
    /// The role of the models that are named here.
    pub nested_role: &'a str,
}

impl<'a> ModelNode<'a> {
    pub fn with(self, node: Node<'a>) -> Self {
        Self { node, ..self }
    }

    pub fn members(self) -> impl Iterator<Item = Self> {
        self.node.members().map(move |Member { key, value }| Self { node: value, key, ..self })
    }

    pub fn member(self, name: &str) -> Option<Self> {
        self.members().find(|member| member.name() == name)
    }

    pub fn name(self) -> &'a str {
        self.key.text()
    }

    /// The same place, as a nested model sees it.
    pub fn nested(self) -> Self {
        Self { role: self.nested_role, ..self }
    }
}

/// Options by name, as they are for the role.
pub type OptionMap<'a> = IndexMap<&'a str, ModelNode<'a>>;

/// The span of a part of a string, or of all of it if escapes are in the way.
pub fn part_of(at: ModelNode<'_>, part: std::ops::Range<usize>) -> Span {
    let whole = at.node.span();
    let start = at.node.source()[whole.range()]
        .find(at.node.text())
        .map(|offset| whole.start as usize + offset);
    start.map_or(whole, |start| Span::new(start + part.start, start + part.end))
}
