//! What differs between a document and an edited copy, whose values have kept their spans.

use ahash::AHashSet;

use super::{
    apply::apply,
    blocks, brackets,
    change::{Change, Changes, Obstacle, Order, differs, is_rewritten},
    children::Children,
    insertion::Writer,
    mentions,
    proof::reads_as,
    remarks,
    shared::Shared,
    slots::{Slot, Text},
    spelling,
};
use crate::{
    diagnostic::{Action, Edit, Span},
    document::{self, Builder, Child, Format, Kind, Node},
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
    fn run(&mut self, old: Node<'t>, new: Node<'_>) -> document::Document<'t> {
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
        if !is_rewritten(old, new) && (old.kind() < Kind::Array || old.span() == new.span()) {
            return if old.kind() < Kind::Array {
                expected.copy(old)
            } else {
                self.container(old, new, expected)
            };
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
            let manner = self.writer.manner(holder, &text.slots(holder));
            self.writer.value(new, &manner)?
        };
        if text.format == Format::Yaml && (range.is_empty() || text.is_block(old)) {
            // The new value goes right after the colon or dash.
            let parent = parent?;
            let index = parent.children().position(|child| child.value.id() == old.id())?;
            let own = text.slots(parent).swap_remove(index).own;
            let head = parent
                .members()
                .nth(index)
                .map_or(own.start, |member| text.next_token(member.key.span().end as usize));
            range = head + 1..own.end.max(head + 1);
            written.insert(0, ' ');
        }
        written += blocks::header_comment(text, old);
        Some(Edit::replace(range, written))
    }

    fn container(&mut self, container: Node<'t>, new: Node<'_>, expected: &mut Builder<'_>) {
        let old: Vec<Child<'t>> = container.children().collect();
        let mut children = Children { container, old, kept: Vec::new(), added: Vec::new() };
        children.pair_with(new);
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
        for &(index, new) in &children.kept {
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
        let is_moved = children.is_moved();
        let slots = self.text.slots(container);
        let inner = if is_moved { self.changes.made.split_off(known) } else { Vec::new() };
        let mut own = self.removals_and_additions(&children, &slots);
        if is_moved && let Some(changes) = &mut own {
            let mut edits: Vec<Edit> = changes.drain(..).flat_map(|change| change.edits).collect();
            own = self.moves(&children, &slots, &inner).map(|moves| {
                edits.splice(..0, moves);
                vec![Change { span: container.span(), action: Action::Sort, edits }]
            });
        }
        match own {
            Some(own) => {
                self.sites.push(container.id());
                self.changes.made.extend(own);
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

    fn removals_and_additions(
        &mut self,
        children: &Children<'t, '_>,
        slots: &[Slot],
    ) -> Option<Vec<Change>> {
        let (text, container) = (self.text, children.container);
        let mut is_kept = vec![false; slots.len()];
        for &(index, _) in &children.kept {
            is_kept[index] = true;
        }
        let last_kept = is_kept.iter().rposition(|is_kept| *is_kept);
        let is_block = text.is_block(container);
        let mut changes = Vec::new();
        let is_emptied_block = is_block && text.format == Format::Yaml && last_kept.is_none();
        for (index, child) in children
            .old
            .iter()
            .enumerate()
            .filter(|(index, _)| !is_kept[*index] && !is_emptied_block)
        {
            let takes_comments = self.writer.carried.contains(&child.head().span());
            let mut edits = if is_block {
                blocks::remove(text, slots, index, &is_kept, takes_comments)
            } else {
                brackets::remove(text, slots, index, last_kept, takes_comments)
            };
            if child.key.is_none() {
                remarks::keep_inner(text, child.value, &slots[index], &mut edits);
            }
            changes.push(Change { span: child.span(), action: Action::Remove, edits });
        }
        if children.added.is_empty() && !is_emptied_block {
            return Some(changes);
        }

        let manner = self.writer.manner(container, slots);
        let added: Vec<_> = children
            .added
            .iter()
            .map(|child| self.writer.child(*child, &manner))
            .collect::<Option<_>>()?;
        let edits = if is_emptied_block {
            let takes_comments =
                children.old.iter().all(|child| self.writer.carried.contains(&child.head().span()));
            vec![blocks::replace_all(text, container, slots, &added, &manner, takes_comments)?]
        } else if is_block {
            let appended = blocks::append(text, container, slots, &added, &manner)?;
            vec![blocks::clear_of(changes.iter().flat_map(|change| &change.edits), appended, text)]
        } else {
            brackets::append(text, container.span(), slots, last_kept, &added, &manner)
        };
        let action = match children.added[..] {
            [] => Action::Remove,
            [Child { key: Some(key), value }] => {
                Action::Add { key: key.text().to_owned(), value: value.shown() }
            }
            _ => Action::Several,
        };
        changes.push(Change { span: container.span(), action, edits });
        Some(changes)
    }

    /// Gives each place that stays the text of the child that belongs there, with its comments and
    /// its `inner` changes. TOML's tables can change places only with each other.
    fn moves(
        &self,
        children: &Children<'t, '_>,
        slots: &[Slot],
        inner: &[Change],
    ) -> Option<Vec<Edit>> {
        let text = self.text;
        let mut inner: Vec<&Edit> = inner.iter().flat_map(|change| &change.edits).collect();
        inner.sort_by_key(|edit| edit.span);
        let has_tails = children.kept.iter().all(|(index, _)| slots[*index].tail.is_some());
        let mut edits = Vec::new();
        for has_header in [false, true] {
            let is_in_group = |index: &usize| {
                (text.is_block(children.container) && blocks::has_header(text, &slots[*index]))
                    == has_header
            };
            let wanted: Vec<usize> =
                children.kept.iter().map(|(index, _)| *index).filter(is_in_group).collect();
            let mut places = wanted.clone();
            places.sort_unstable();
            for (place, source) in places.into_iter().zip(wanted) {
                let (place, source) = (&slots[place], &slots[source]);
                let is_whole =
                    has_tails || text.comments_of(source).1.is_empty() || place.own == source.own;
                let end = |slot: &Slot| {
                    remarks::end_with_comments(text, slot, text.is_block(children.container))
                };
                let body = Span::new(source.start, end(source));
                let first = inner.partition_point(|edit| edit.span.start < body.start);
                let own =
                    inner[first..].iter().take_while(|edit| edit.span.start <= body.end).copied();
                let mut moved = apply(text.text, body, own).filter(|_| is_whole)?;
                let mut start = place.start;
                // A comment need not be indented as its child is.
                if text.starts_line(place.start) && text.starts_line(source.start) {
                    start = text.line_start(start);
                    let first = if source.start < source.own.start {
                        source.start
                    } else {
                        place.own.start
                    };
                    moved.insert_str(0, text.indentation(first));
                }
                edits.push(Edit::replace(start..end(place), moved));
                if has_tails && !text.is_block(children.container) {
                    edits
                        .push(Edit::replace(place.tail.clone()?, &text.text[source.tail.clone()?]));
                }
            }
        }
        edits.retain(|edit| edit.text != text.text[edit.span.range()]);
        Some(edits)
    }
}
