//! What several rewrites of one value have in common.

use ahash::{AHashMap, AHashSet};

use super::pass::Rewrite;
use crate::{
    diagnostic::Span,
    document::{Builder, Kind, Member, Node},
};

/// The changes that all rewrites make alike.
pub struct Agreement<'a> {
    pub rewrite: Rewrite<'a>,
    /// The values that stay as they are because the rewrites differ on them.
    pub disputed: Vec<Node<'a>>,
}

/// The first rewrite gives the order of keys.
pub fn agreement<'a>(node: Node<'a>, rewrites: &[Rewrite<'a>]) -> Agreement<'a> {
    let mut rewrite = rewrites.first().cloned().unwrap_or_default();
    for other in rewrites.iter().skip(1) {
        let failed: AHashSet<u32> = other.errors.iter().map(|(at, _)| at.id()).collect();
        rewrite.errors.retain(|(at, _)| failed.contains(&at.id()));
    }
    let mut walk = Walk { builder: Builder::new(node.source()), disputed: Vec::new() };
    let versions: Vec<Node<'_>> = rewrites.iter().map(|rewrite| rewrite.or(node)).collect();
    walk.value(node, &versions);
    rewrite.document = Some(walk.builder.finish()).filter(|new| !is_same(new.root(), node));
    Agreement { rewrite, disputed: walk.disputed }
}

/// Whether both would be written alike.
fn is_same(first: Node<'_>, second: Node<'_>) -> bool {
    first.descendants().len() == second.descendants().len()
        && first.descendants().zip(second.descendants()).all(|(a, b)| {
            (a.kind(), a.len(), a.text(), a.as_bool()) == (b.kind(), b.len(), b.text(), b.as_bool())
        })
}

/// Builds the agreed value. The parts of a version are found by their spans, which they keep.
struct Walk<'a> {
    builder: Builder<'a>,
    disputed: Vec<Node<'a>>,
}

impl<'a> Walk<'a> {
    fn value(&mut self, node: Node<'a>, versions: &[Node<'_>]) {
        let first = versions.first().copied().unwrap_or(node);
        let keeps_items =
            |version: &Node<'_>| version.items().map(Node::span).eq(node.items().map(Node::span));
        if versions.iter().all(|version| is_same(*version, first)) {
            self.builder.copy(first);
        } else if node.kind() == Kind::Object {
            self.object(node, versions);
        } else if node.kind() == Kind::Array && versions.iter().all(keeps_items) {
            let open = self.builder.open(Kind::Array, node.span());
            let mut lists: Vec<_> = versions.iter().map(|version| version.items()).collect();
            for item in node.items() {
                self.value(item, &lists.iter_mut().filter_map(Iterator::next).collect::<Vec<_>>());
            }
            self.builder.close(open);
        } else {
            self.disputed.push(node);
            self.builder.copy(node);
        }
    }

    fn object(&mut self, node: Node<'a>, versions: &[Node<'_>]) {
        let originals = by_place(node);
        let tables: Vec<_> = versions.iter().map(|version| by_place(*version)).collect();
        // Keys that share their place cannot be followed into the versions.
        if originals.len() < node.len() {
            self.disputed.push(node);
            return self.builder.copy(node);
        }
        let mut places: Vec<_> = versions[0].members().map(place_of).collect();
        for (position, member) in node.members().enumerate() {
            if !tables[0].contains_key(&place_of(member)) {
                places.insert(position.min(places.len()), place_of(member));
            }
        }
        let open = self.builder.open(Kind::Object, node.span());
        for place in places {
            let found: Vec<Member<'_>> =
                tables.iter().filter_map(|table| table.get(&place).copied()).collect();
            let Some(&first) = found.first() else { continue };
            let is_in_all = found.len() == versions.len()
                && found.iter().all(|other| other.name() == first.name());
            match originals.get(&place) {
                Some(original) if is_in_all => {
                    self.builder.copy(first.key);
                    self.value(
                        original.value,
                        &found.iter().map(|member| member.value).collect::<Vec<_>>(),
                    );
                }
                Some(original) => {
                    self.disputed.push(original.value);
                    self.builder.copy(original.key);
                    self.builder.copy(original.value);
                }
                None if is_in_all
                    && found.iter().all(|other| is_same(other.value, first.value)) =>
                {
                    self.builder.copy(first.key);
                    self.builder.copy(first.value);
                }
                None => {}
            }
        }
        self.builder.close(open);
    }
}

/// What a member is known by in every version.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place<'n> {
    span: Span,
    /// Only for a default, since those share one empty span. Other keys may be renamed.
    name: Option<&'n str>,
}

fn place_of(member: Member<'_>) -> Place<'_> {
    let span = member.key.span();
    Place { span, name: (span.start == span.end).then(|| member.name()) }
}

fn by_place(object: Node<'_>) -> AHashMap<Place<'_>, Member<'_>> {
    object.members().map(|member| (place_of(member), member)).collect()
}
