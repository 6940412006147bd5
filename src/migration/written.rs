//! Gives the members that steps wrote their canonical values, and leaves all others as they are.

use ahash::{AHashMap, AHashSet};

use crate::{
    diagnostic::Span,
    document::{Builder, Document, Format, Kind, Member, Node, pointer},
};

/// Tells the members that steps wrote from the rest of a document.
pub struct Written<'a> {
    /// The keys that the file has, of the members that were moved or set.
    keys: &'a AHashSet<Span>,
    /// The values that those keys have in the file.
    originals: AHashMap<Span, Node<'a>>,
    /// Whether a list or object that was only moved counts too.
    pub counts_moved_containers: bool,
    format: Format,
}

impl<'a> Written<'a> {
    pub fn new(original: Node<'a>, keys: &'a AHashSet<Span>, format: Format) -> Self {
        let members = original.descendants().flat_map(Node::members);
        let originals = members
            .filter(|member| keys.contains(&member.key.span()))
            .map(|member| (member.key.span(), member.value));
        Self { keys, originals: originals.collect(), counts_moved_containers: false, format }
    }

    fn has(&self, member: Member<'_>) -> bool {
        if member.value.kind() >= Kind::Array && !member.value.descendants().all(is_new) {
            return self.counts_moved_containers && self.keys.contains(&member.key.span());
        }
        is_new(member.key) || self.keys.contains(&member.key.span())
    }

    /// A TOML table that gives way to a plain value is taken out, and the value is added.
    fn loses_header(&self, old: Node<'_>, new: Node<'_>) -> bool {
        let is_table = |node: Node<'_>| node.items().next().unwrap_or(node).kind() == Kind::Object;
        let first = old.items().next().unwrap_or(old);
        let is_inline = || old.source()[first.span().start as usize..].starts_with('{');
        self.format == Format::Toml
            && is_table(old)
            && !is_inline()
            && (old.kind() != new.kind() || !is_table(new))
    }

    /// Whether a pointer leads into a member that was written.
    pub fn covers(&self, mut node: Node<'_>, pointer: &str) -> bool {
        for segment in pointer::segments(pointer) {
            let item = || node.items().nth(segment.parse().ok()?);
            node = match node.member(&segment) {
                Some(member) if self.has(member) => return true,
                Some(member) => member.value,
                None if let Some(item) = item() => item,
                None => return false,
            };
        }
        false
    }

    /// `migrated`, with the written values of its canonical copy.
    pub fn merged<'t>(
        &self,
        migrated: Node<'_>,
        canonical: Node<'_>,
        source: &'t str,
    ) -> Document<'t> {
        let mut builder = Builder::new(source);
        self.merge(migrated, canonical, &mut builder);
        builder.finish()
    }

    fn merge(&self, node: Node<'_>, canonical: Node<'_>, builder: &mut Builder<'_>) {
        if node.len() == 0 {
            return builder.copy(node);
        }
        // A set may have been sorted, and an alias renamed.
        let by_span: AHashMap<Span, Node<'_>> =
            canonical.children().map(|child| (child.head().span(), child.value)).collect();
        let open = builder.open(node.kind(), node.span());
        for item in node.items() {
            let twin = by_span.get(&item.span()).filter(|_| !is_new(item));
            self.merge(item, twin.copied().unwrap_or(item), builder);
        }
        for member in node.members() {
            let twin = if is_new(member.key) {
                canonical.get(member.name())
            } else {
                by_span.get(&member.key.span()).copied()
            };
            let twin = twin.unwrap_or(member.value);
            let original = self.originals.get(&member.key.span());
            if original.is_some_and(|&old| self.loses_header(old, twin)) {
                builder.key(member.name(), Span { end: twin.span().start, ..twin.span() });
                builder.copy(twin);
                continue;
            }
            builder.copy(member.key);
            match original {
                _ if !self.has(member) => self.merge(member.value, twin, builder),
                Some(&old) if is_new(member.value) => write_over(old, twin, builder),
                _ => builder.copy(twin),
            }
        }
        builder.close(open);
    }
}

fn is_new(node: Node<'_>) -> bool {
    node.span().range().is_empty()
}

/// Adds `new` with the spans of the parts of `old` that it takes the places of, so that the edits
/// are few, and comments stay.
fn write_over(old: Node<'_>, new: Node<'_>, builder: &mut Builder<'_>) {
    if old.is_opaque() {
        return builder.copy(new);
    }
    if new.kind() < Kind::Array {
        return builder.scalar(new.kind(), new.text(), old.span());
    }
    let open = builder.open(new.kind(), old.span());
    for member in old.members() {
        if let Some(value) = new.get(member.name()) {
            builder.copy(member.key);
            write_over(member.value, value, builder);
        }
    }
    for member in new.members().filter(|member| old.get(member.name()).is_none()) {
        builder.copy(member.key);
        builder.copy(member.value);
    }
    for (item, place) in new.items().zip(places(old, new)) {
        match place {
            Some(place) => write_over(place, item, builder),
            None => builder.copy(item),
        }
    }
    builder.close(open);
}

/// For each new item, the old one that it equals, or else the one at its position if that is gone.
fn places<'a>(old: Node<'a>, new: Node<'_>) -> Vec<Option<Node<'a>>> {
    let (olds, news): (Vec<_>, Vec<_>) = (old.items().collect(), new.items().collect());
    let is_plain = |item: &Node<'_>| item.opaque_values().is_empty();
    // What both lists start and end with comes first, so that equal items keep their order.
    let is_same = |(old, new): &(&Node<'_>, &Node<'_>)| is_plain(old) && old.equals(**new);
    let start = olds.iter().zip(&news).take_while(is_same).count();
    let backwards = olds[start..].iter().rev().zip(news[start..].iter().rev());
    let end = backwards.take_while(is_same).count();
    let middle = places_by_value(&olds[start..olds.len() - end], &news[start..news.len() - end]);
    let kept = |items: &[Node<'a>]| items.iter().copied().map(Some).collect();
    [kept(&olds[..start]), middle, kept(&olds[olds.len() - end..])].concat()
}

fn places_by_value<'a>(olds: &[Node<'a>], news: &[Node<'_>]) -> Vec<Option<Node<'a>>> {
    let mut unused: Vec<Option<Node<'a>>> = olds.iter().copied().map(Some).collect();
    let mut by_value: AHashMap<String, Vec<usize>> = AHashMap::new();
    for (index, item) in olds.iter().enumerate().rev() {
        if item.opaque_values().is_empty() {
            by_value.entry(item.identity()).or_default().push(index);
        }
    }
    let take = |item: &Node<'_>| unused[by_value.get_mut(&item.identity())?.pop()?].take();
    let mut places: Vec<_> = news.iter().map(take).collect();
    for (place, item) in places.iter_mut().zip(unused) {
        *place = place.or(item.filter(|item| !item.is_opaque()));
    }
    places
}
