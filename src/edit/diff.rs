//! What differs between a document and an edited copy, whose values have kept their spans.

use ahash::AHashSet;

use super::{
    blocks,
    change::{Change, Changes, Obstacle, Order, differs, is_rewritten},
    children::Children,
    insertion::Writer,
    mentions,
    proof::reads_as,
    rearrange,
    shared::Shared,
    spelling,
    text::Text,
};
use crate::{
    diagnostic::{Action, Edit, Span},
    document::{Builder, Document, Format, Kind, Node},
};

/// How often a text is read again, to find the changes that its notation does not take.
const TRIALS: usize = 48;

/// The changes that turn the text of `old` into `new`. Each is refused unless it then reads so.
pub fn changes<'t>(old: Node<'t>, new: Node<'_>, format: Format, order: Order) -> Changes {
    let text = Text { text: old.source(), format };
    let shared = if format == Format::Yaml { Shared::of(old) } else { Shared::default() };
    let mut differ = Differ {
        text,
        order,
        shared,
        writer: Writer::new(text, old),
        changes: Changes::default(),
        sites: Vec::new(),
        allowed: None,
        has_moved_member: false,
        is_stuck: false,
    };
    if differ.is_sound(old, new) {
        return differ.changes;
    }
    if let Some(span) = differ.writer.lossy {
        return Changes { made: Vec::new(), refused: vec![(span, Obstacle::Loss)] };
    }
    // To take a member out without putting it in elsewhere would lose it.
    let is_divisible = !differ.has_moved_member && !differ.writer.has_moved_member();
    let sites = if is_divisible { std::mem::take(&mut differ.sites) } else { Vec::new() };
    let (mut accepted, mut groups) = (AHashSet::new(), vec![sites.as_slice()]);
    for _ in 0..TRIALS {
        let Some(group) = groups.pop() else { break };
        differ.allowed = Some(accepted.iter().chain(group).copied().collect());
        if differ.is_sound(old, new) {
            accepted.extend(group);
        } else if group.len() > 1 {
            groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]);
        }
    }
    differ.allowed = Some(accepted);
    if !differ.is_sound(old, new) {
        differ.changes =
            Changes { made: Vec::new(), refused: vec![(old.span(), Obstacle::Notation)] };
    }
    differ.changes
}

struct Differ<'t> {
    text: Text<'t>,
    order: Order,
    shared: Shared,
    writer: Writer<'t>,
    changes: Changes,
    /// The ids of the values, keys and containers that have changes of their own.
    sites: Vec<u32>,
    /// The only sites that may change, once it is known that not all can.
    allowed: Option<AHashSet<u32>>,
    has_moved_member: bool,
    /// Whether a container was allowed to change, and could not.
    is_stuck: bool,
}

impl<'t> Differ<'t> {
    /// Works out the changes, and tells whether the text then reads as it should.
    fn is_sound(&mut self, old: Node<'t>, new: Node<'_>) -> bool {
        let carried = self.writer.carried.len();
        let mut expected = self.run(old, new);
        // A member may be taken out before it is known that its comments went with it.
        if self.writer.carried.len() > carried {
            expected = self.run(old, new);
        }
        self.changes.made.sort_by_key(|change| change.span);
        if self.is_stuck || self.changes.made.is_empty() {
            return !self.is_stuck;
        }
        reads_as(&self.changes, self.text, old, expected.root())
    }

    fn is_allowed(&self, site: Node<'_>) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| allowed.contains(&site.id()))
    }

    /// Gives the document that the text will hold, which lacks what was refused.
    fn run(&mut self, old: Node<'t>, new: Node<'_>) -> Document<'t> {
        self.changes = Changes::default();
        self.sites.clear();
        self.is_stuck = false;
        let mut expected = Builder::new(old.source());
        self.value(old, new, None, &mut expected);
        expected.finish()
    }

    fn refuse(&mut self, old: Node<'t>, obstacle: Obstacle, expected: &mut Builder<'_>) {
        self.changes.refused.push((old.span(), obstacle));
        expected.copy(old);
    }

    fn value(
        &mut self,
        old: Node<'t>,
        new: Node<'_>,
        parent: Option<Node<'t>>,
        expected: &mut Builder<'_>,
    ) {
        if self.text.format.is_json() && new.is_copy_of(old) {
            return expected.copy(old);
        }
        if self.shared.has(old) {
            let is_same = !differs(old, new);
            let is_only_sorted = self.order == Order::Ignore && old.equals(new);
            return if is_same || is_only_sorted {
                expected.copy(old)
            } else {
                self.refuse(old, Obstacle::Alias, expected)
            };
        }
        let is_same_value =
            old.span() == new.span() || (old.kind() < Kind::Array && !old.is_opaque());
        if !is_rewritten(old, new) && is_same_value {
            return if old.kind() < Kind::Array {
                expected.copy(old)
            } else {
                self.container(old, new, expected)
            };
        }
        if old.is_opaque() {
            return self.refuse(old, Obstacle::Tag, expected);
        }
        let Some(edit) = self.is_allowed(old).then(|| self.replacement(old, new, parent)).flatten()
        else {
            return self.refuse(old, Obstacle::Notation, expected);
        };
        self.sites.push(old.id());
        self.changes.made.push(Change {
            span: old.span(),
            action: Action::Write(new.shown()),
            edits: vec![edit],
        });
        expected.copy(new);
    }

    fn replacement(
        &mut self,
        old: Node<'t>,
        new: Node<'_>,
        parent: Option<Node<'t>>,
    ) -> Option<Edit> {
        let (text, mut range) = (self.text, old.span().range());
        let is_inline = parent.is_some_and(|parent| !text.is_block(parent));
        if let Some(edit) = blocks::rewrite_scalar(text, old, new) {
            return Some(edit);
        }
        let mut written = if new.kind() < Kind::Array {
            let before = if old.kind() < Kind::Array { &text.text[range.clone()] } else { "" };
            spelling::scalar(new, before, text.format, is_inline)?
        } else {
            let holder = parent.unwrap_or(old);
            let manner = self.writer.manner(holder, &text.extents(holder));
            self.writer.value(new, &manner)?
        };
        if text.format == Format::Yaml && (range.is_empty() || text.is_block(old)) {
            // The new value goes right after the colon or dash.
            let parent = parent?;
            let index = parent.children().position(|child| child.value.id() == old.id())?;
            let own = text.extents(parent).swap_remove(index).own;
            let start = text.after_indicator(parent.children().nth(index)?)?;
            range = start..own.end.max(start);
            written.insert(0, ' ');
        }
        written += blocks::header_comment(text, old);
        Some(Edit::replace(range, written))
    }

    fn container(&mut self, container: Node<'t>, new: Node<'_>, expected: &mut Builder<'_>) {
        let mut children = Children::pair(container, new);
        if self.order == Order::Ignore {
            children.kept.sort_by_key(|(index, _)| *index);
        }
        self.has_moved_member |= children
            .added
            .iter()
            .any(|child| child.key.is_some_and(|key| !key.span().range().is_empty()));
        if children.is_rearranged() && !self.is_allowed(container) {
            self.changes.refused.push((container.span(), Obstacle::Notation));
            children.restore();
        }
        let known = self.changes.made.len();
        let open = expected.open(container.kind(), container.span());
        let mut inserted = children.inserted.iter().peekable();
        for (position, &(index, new)) in children.kept.iter().enumerate() {
            while let Some((_, item)) = inserted.next_if(|(before, _)| *before == position) {
                expected.copy(item.value);
            }
            let old = children.old[index];
            if let (Some(key), Some(new_key)) = (old.key, new.key) {
                self.key(key, new_key, old.value, expected);
            }
            self.value(old.value, new.value, Some(container), expected);
        }
        for child in &children.added {
            child.key.into_iter().chain([child.value]).for_each(|node| expected.copy(node));
        }
        expected.close(open);

        if !children.is_rearranged() {
            return;
        }
        let inner = self.changes.made.split_off(known);
        match rearrange::changes(self.text, &mut self.writer, &children, inner) {
            Some(changes) => {
                self.sites.push(container.id());
                self.changes.made.extend(changes);
            }
            None => self.is_stuck = true,
        }
    }

    fn key(&mut self, old: Node<'t>, new: Node<'_>, value: Node<'t>, expected: &mut Builder<'_>) {
        if old.text() != new.text() {
            if self.shared.has(old) {
                return self.refuse(old, Obstacle::Alias, expected);
            }
            if !self.is_allowed(old) {
                return self.refuse(old, Obstacle::Notation, expected);
            }
            self.sites.push(old.id());
            let Text { text, format } = self.text;
            let rename = |span: Span| {
                Edit::replace(span, spelling::key(new.text(), &text[span.range()], format))
            };
            let edits = mentions::of(self.text, old, value).into_iter().map(rename).collect();
            self.changes.made.push(Change {
                span: old.span(),
                action: Action::Rename(new.text().to_owned()),
                edits,
            });
        }
        expected.copy(new);
    }
}
