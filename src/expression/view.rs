//! Lazy views of a document's nodes.

use std::{
    collections::BTreeMap,
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use ahash::AHashMap;
use chrono::{DateTime, TimeDelta, Utc};

use super::{budget::Budget, error::Result};
use crate::{
    diagnostic::Span,
    document::{Member, Node},
};

/// Up to this many items or members, a walk beats building an index.
const FEW_CHILDREN: usize = 64;

/// What a string or a number stands for.
pub enum Scalar {
    /// What JSON says.
    Plain,
    /// A `double`, also if it is written as an integer or a string.
    Double,
    Timestamp(DateTime<Utc>),
    Duration(TimeDelta),
}

/// Says what the value at one place of a document means. It is asked only about values that an
/// expression touches. A place without one is plain JSON, all the way down.
pub trait Typing: Sync {
    fn scalar(&self, node: Node<'_>) -> Scalar;
    fn item(&self, index: usize) -> Option<&dyn Typing>;
    fn member(&self, key: &str) -> Option<&dyn Typing>;
    /// The keys whose members also go by `name`.
    fn keys_named(&self, name: &str) -> &[String];
}

/// What the views of one document share. Kept for many evaluations, it builds each index once.
///
/// Building an index takes no steps, or a verdict would depend on which evaluation came first.
#[derive(Default)]
pub struct Viewer {
    items: Indexes<Vec<u32>>,
    members: Indexes<MemberIndex>,
    first_opaque: OnceLock<Span>,
}

/// By the id of the array or object.
type Indexes<T> = RwLock<BTreeMap<u32, Arc<T>>>;

type MemberIndex = AHashMap<Box<str>, MemberIds>;

/// The ids of a member's two nodes.
#[derive(Clone, Copy)]
struct MemberIds {
    key: u32,
    value: u32,
}

impl Viewer {
    /// All the nodes given to one viewer must be of one document, which has no repeated keys.
    pub fn view<'a>(&'a self, node: Node<'a>, typing: Option<&'a dyn Typing>) -> View<'a> {
        View { node, typing, viewer: self }
    }

    /// The first value under a custom tag that was read, and so was taken for what it is not.
    pub fn first_opaque(&self) -> Option<Span> {
        self.first_opaque.get().copied()
    }
}

/// A node, with the means to type it and to look into it quickly.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(super) node: Node<'a>,
    typing: Option<&'a dyn Typing>,
    viewer: &'a Viewer,
}

impl<'a> View<'a> {
    pub(super) fn note_read(self) {
        if self.node.is_opaque() {
            _ = self.viewer.first_opaque.set(self.node.span());
        }
    }

    pub(super) fn scalar(self) -> Scalar {
        self.typing.map_or(Scalar::Plain, |typing| typing.scalar(self.node))
    }

    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        self.node.items().enumerate().map(move |(index, node)| self.of_item(index, node))
    }

    pub(super) fn item(self, index: usize, budget: &Budget) -> Result<Option<Self>> {
        let node = if index < FEW_CHILDREN {
            budget.spend(index / 8)?;
            self.node.items().nth(index)
        } else {
            budget.spend(2)?;
            let build = || self.node.items().map(Node::id).collect();
            let ids = index_of(&self.viewer.items, self.node, build);
            ids.get(index).and_then(|&id| self.node.descendant(id))
        };
        Ok(node.map(|node| self.of_item(index, node)))
    }

    fn of_item(self, index: usize, node: Node<'a>) -> Self {
        Self { node, typing: self.typing.and_then(|typing| typing.item(index)), ..self }
    }

    pub(super) fn member(self, key: &str, budget: &Budget) -> Result<Option<Self>> {
        budget.read_text(key.len())?;
        let member = if self.node.len() <= FEW_CHILDREN {
            budget.spend(self.node.len() / 16)?;
            self.node.member(key)
        } else {
            budget.spend(6)?;
            self.member_index().get(key).and_then(|&ids| self.member_at(ids))
        };
        Ok(member.map(|member| self.of_member(member)))
    }

    /// The member that goes by `name`, which is not its key.
    pub(super) fn member_named(self, name: &str, budget: &Budget) -> Result<Option<Self>> {
        let Some(typing) = self.typing else { return Ok(None) };
        budget.spend(4)?;
        for key in typing.keys_named(name) {
            if let Some(member) = self.member(key, budget)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    pub(super) fn of_member(self, member: Member<'a>) -> Self {
        let typing = self.typing.and_then(|typing| typing.member(member.name()));
        Self { node: member.value, typing, ..self }
    }

    fn member_at(self, ids: MemberIds) -> Option<Member<'a>> {
        Some(Member {
            key: self.node.descendant(ids.key)?,
            value: self.node.descendant(ids.value)?,
        })
    }

    fn member_index(self) -> Arc<MemberIndex> {
        let entry = |member: Member<'_>| {
            (member.name().into(), MemberIds { key: member.key.id(), value: member.value.id() })
        };
        index_of(&self.viewer.members, self.node, || self.node.members().map(entry).collect())
    }
}

fn index_of<T>(indexes: &Indexes<T>, node: Node<'_>, build: impl FnOnce() -> T) -> Arc<T> {
    if let Some(index) = indexes.read().unwrap_or_else(PoisonError::into_inner).get(&node.id()) {
        return index.clone();
    }
    let mut indexes = indexes.write().unwrap_or_else(PoisonError::into_inner);
    indexes.entry(node.id()).or_insert_with(|| Arc::new(build())).clone()
}
