//! Lets the `jsonschema` crate validate a [`Document`] as it is, with no copy.

use std::{borrow::Cow, ops::ControlFlow};

use jsonschema::{
    JsonType,
    json::{self, JsonNumber, NodeIdentity},
};
use jsonschema_value::LazyInstance;
use serde_json::Value;

use super::{
    Document, Kind, Node,
    builder::Builder,
    node::{BEYOND, Items, Members},
    steps::{STEPS_PER_ERROR, spend},
    tree::key_head,
};
use crate::{diagnostic::Span, values::Exact};

/// Names this representation of JSON, for `jsonschema::options_for`.
pub struct Tree;

pub struct PreparedKey {
    name: Box<str>,
    head: u32,
}

impl json::Json for Tree {
    type Node<'a> = Node<'a>;
    type PreparedKey = PreparedKey;
    type StringBuffer = ();

    // A look-up is itself a pass over the members, so one pass always beats several look-ups.
    const MEMBERS_PER_PROPERTY: usize = 64;
    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> PreparedKey {
        PreparedKey { name: key.into(), head: key_head(key.as_bytes()) }
    }

    fn with_string_node<T>((): &mut (), string: &str, visit: impl FnOnce(Node<'_>) -> T) -> T {
        let mut builder = Builder::new("");
        builder.scalar(Kind::String, string, Span::default());
        visit(builder.finish().root())
    }
}

impl<'a> json::Node<'a, Tree> for Node<'a> {
    type Object = Self;
    type Array = Self;
    type Number = Literal<'a>;

    #[inline]
    fn as_object(&self) -> Option<Self> {
        spend(1);
        (self.kind() == Kind::Object).then_some(*self)
    }

    #[inline]
    fn as_array(&self) -> Option<Self> {
        spend(1);
        (self.kind() == Kind::Array).then_some(*self)
    }

    #[inline]
    fn as_string(&self) -> Option<Cow<'a, str>> {
        spend(1);
        self.as_str().map(Cow::Borrowed)
    }

    #[inline]
    fn as_number(&self) -> Option<Literal<'a>> {
        spend(1);
        Node::as_number(*self).map(Literal)
    }

    #[inline]
    fn as_boolean(&self) -> Option<bool> {
        spend(1);
        self.as_bool()
    }

    #[inline]
    fn is_null(&self) -> bool {
        spend(1);
        self.kind() == Kind::Null
    }

    #[inline]
    fn is_number(&self) -> bool {
        spend(1);
        self.kind() == Kind::Number
    }

    #[inline]
    fn json_type(&self) -> JsonType {
        spend(1);
        match self.kind() {
            Kind::Null => JsonType::Null,
            Kind::Boolean => JsonType::Boolean,
            Kind::Number => JsonType::Number,
            Kind::String => JsonType::String,
            Kind::Array => JsonType::Array,
            Kind::Object => JsonType::Object,
        }
    }

    /// A character has one to four bytes, so they seldom need counting.
    #[inline]
    fn string_length_within(&self, min: u64, max: u64) -> Option<bool> {
        spend(1);
        let text = self.as_str()?;
        let bytes = text.len() as u64;
        let is_surely_within = bytes <= max && bytes.div_ceil(4) >= min;
        Some(is_surely_within || (min..=max).contains(&(text.chars().count() as u64)))
    }

    fn equals_value(&self, expected: &Value) -> bool {
        spend(1);
        Node::equals_value(*self, expected)
    }

    fn to_value(&self) -> Cow<'a, Value> {
        spend(STEPS_PER_ERROR);
        Cow::Owned(Node::to_value(*self))
    }

    /// Errors are explained from their paths, so they need no copy of a container. The root is the
    /// exception: when a regex runs out of steps, the crate looks for the string inside it.
    fn lazy_value(&self) -> LazyInstance<'a> {
        spend(STEPS_PER_ERROR);
        LazyInstance::Ready(Cow::Owned(match (self.index, self.kind()) {
            (0, _) | (_, Kind::String) => Node::to_value(*self),
            _ => Value::Null,
        }))
    }

    #[inline]
    fn identity(&self) -> Option<NodeIdentity> {
        spend(1);
        let document: *const Document<'_> = self.document;
        Some(NodeIdentity::tagged(document.addr(), self.index))
    }
}

impl<'a> json::Object<'a, Tree> for Node<'a> {
    type Node = Self;
    type MemberName = &'a str;
    type MembersIter = NamedValues<'a>;

    #[inline]
    fn len(&self) -> usize {
        Node::len(*self)
    }

    #[inline]
    fn get(&self, key: &PreparedKey) -> Option<Self> {
        self.find(&key.name, key.head).map(|member| member.value)
    }

    #[inline]
    fn members(&self) -> Self::MembersIter {
        NamedValues(Node::members(*self))
    }

    fn try_for_each_name_node<B>(
        &self,
        (): &mut (),
        mut visit: impl FnMut(Node<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        Node::members(*self).try_for_each(|member| visit(member.key))
    }
}

impl<'a> json::Array<'a, Tree> for Node<'a> {
    type Node = Self;
    type ElementsIter = Items<'a>;

    #[inline]
    fn len(&self) -> usize {
        Node::len(*self)
    }

    #[inline]
    fn elements(&self) -> Items<'a> {
        self.items()
    }

    fn is_unique(&self) -> bool {
        super::repeats(*self).next().is_none()
    }
}

/// The members of an object, as the validator takes them.
pub struct NamedValues<'a>(Members<'a>);

impl<'a> Iterator for NamedValues<'a> {
    type Item = (&'a str, Node<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let member = self.0.next()?;
        Some((member.name(), member.value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

/// A number as it was written.
pub struct Literal<'a>(&'a str);

impl JsonNumber for Literal<'_> {
    fn as_u64(&self) -> Option<u64> {
        self.0.parse().ok()
    }

    fn as_i64(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    fn as_f64(&self) -> Option<f64> {
        self.0.parse().ok().filter(|float: &f64| float.is_finite())
    }

    fn as_str(&self) -> Cow<'_, str> {
        Cow::Borrowed(self.0)
    }

    fn to_number(&self) -> Cow<'_, serde_json::Number> {
        // Every reader stores numbers as JSON literals, so the fallback is never taken.
        Cow::Owned(self.0.parse().unwrap_or_else(|_| 0.into()))
    }

    fn is_integer(&self) -> bool {
        self.is_written_as_integer()
            || (Exact::new(self.0).is_integer() && !self.0.ends_with(&BEYOND[1..]))
    }

    fn is_written_as_integer(&self) -> bool {
        self.0.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
    }
}

#[cfg(test)]
mod tests {
    use jsonschema_value::conformance;

    use super::*;
    use crate::document::{Format, read};

    #[test]
    fn the_tree_behaves_as_the_validator_expects() {
        let text = conformance::document().to_string();
        conformance::assert_conformance::<Tree>(&read(&text, Format::Json).unwrap().root());
    }
}
