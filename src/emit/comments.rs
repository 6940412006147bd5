//! Gives each comment to a member or item, so that it moves with it.

use ahash::{AHashMap, AHashSet};

use crate::{
    diagnostic::Span,
    document::{Document, DroppedRepeat, Node},
};

/// One `//` or `/* */` comment of the source, with its marks.
#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub text: &'a str,
    pub span: Span,
    /// Whether something followed it on its line.
    pub is_inline: bool,
}

impl Comment<'_> {
    pub fn ends_its_line(&self) -> bool {
        self.text.starts_with("//")
    }
}

/// The comments of one key, item or value.
#[derive(Default)]
pub struct Attached<'a> {
    pub before: Vec<Comment<'a>>,
    pub after: Vec<Comment<'a>>,
    /// On the line of a container's opening bracket. These stay at its top.
    pub opening: Vec<Comment<'a>>,
    /// After a container's last child, or on the lines after the document.
    pub inside: Vec<Comment<'a>>,
}

/// The comments of a document, by the span of their owner: a member's key or value, an item, or the
/// root.
#[derive(Default)]
pub struct Comments<'a> {
    owned: AHashMap<Span, Attached<'a>>,
    pub below: Vec<Comment<'a>>,
}

impl<'a> Comments<'a> {
    /// `written` is the document as it will be written. The comments of what it lacks pass on to
    /// the next neighbour, and those of a repeat to the item that is kept.
    pub fn of(original: &'a Document<'_>, written: Node<'_>, dropped: &[DroppedRepeat]) -> Self {
        let (source, root) = (original.source(), original.root());
        if original.comments().is_empty() {
            return Self::default();
        }
        let comment = |&span: &Span| {
            let rest = source[span.end as usize..].trim_start_matches([' ', '\t']);
            Comment {
                text: source[span.range()].trim_end(),
                span,
                is_inline: !rest.is_empty() && !rest.starts_with(['\r', '\n']),
            }
        };
        let mut pending: Vec<Comment<'a>> = original.comments().iter().map(comment).collect();
        pending.reverse();
        let kept = written.descendants().map(Node::span).collect();
        let twins = dropped.iter().map(|dropped| (dropped.repeat, dropped.kept)).collect();
        let mut attacher = Attacher { source, pending, kept, twins, comments: Self::default() };
        attacher.child(root, root, u32::MAX);
        attacher.comments.below = attacher.take_before(u32::MAX);
        attacher.comments
    }

    pub fn is_empty(&self) -> bool {
        self.owned.is_empty() && self.below.is_empty()
    }

    #[inline]
    pub fn on(&self, node: Node<'_>) -> &Attached<'a> {
        static NONE: Attached<'static> = Attached {
            before: Vec::new(),
            after: Vec::new(),
            opening: Vec::new(),
            inside: Vec::new(),
        };
        if self.owned.is_empty() { &NONE } else { self.owned.get(&node.span()).unwrap_or(&NONE) }
    }
}

/// Walks a document in order, and gives each comment to its owner.
struct Attacher<'a> {
    source: &'a str,
    /// The next comment is the last.
    pending: Vec<Comment<'a>>,
    kept: AHashSet<Span>,
    /// For each dropped repeat, the earlier item that it equals.
    twins: AHashMap<Span, Span>,
    comments: Comments<'a>,
}

impl<'a> Attacher<'a> {
    fn take_before(&mut self, offset: u32) -> Vec<Comment<'a>> {
        std::iter::from_fn(|| self.pending.pop_if(|comment| comment.span.start < offset)).collect()
    }

    fn give(
        &mut self,
        owner: Node<'_>,
        comments: Vec<Comment<'a>>,
        list: for<'l> fn(&'l mut Attached<'a>) -> &'l mut Vec<Comment<'a>>,
    ) {
        if !comments.is_empty() {
            list(self.comments.owned.entry(owner.span()).or_default()).extend(comments);
        }
    }

    /// `head` is a member's key, or the value itself. The next sibling starts at `next`.
    fn child(&mut self, head: Node<'_>, value: Node<'_>, next: u32) {
        let before = self.take_before(head.span().start);
        self.give(head, before, |attached| &mut attached.before);
        let between = self.take_before(value.span().start);
        let owner = if between.iter().any(Comment::ends_its_line) { head } else { value };
        self.give(owner, between, |attached| &mut attached.before);

        let start = value.span().start as usize;
        let source = self.source;
        let opens = |comment: &mut Comment<'_>| {
            value.len() > 0
                && comment.ends_its_line()
                && comment.span.start < value.span().end
                && source[start + 1..comment.span.start as usize]
                    .trim_matches([' ', '\t'])
                    .is_empty()
        };
        let opening = self.pending.pop_if(opens).into_iter().collect();
        self.give(value, opening, |attached| &mut attached.opening);

        let children: Vec<_> = value
            .items()
            .map(|item| (item, item))
            .chain(value.members().map(|m| (m.key, m.value)))
            .collect();
        for (position, &(head, inner)) in children.iter().enumerate() {
            let next =
                children.get(position + 1).map_or(value.span().end, |next| next.0.span().start);
            if self.kept.contains(&head.span()) {
                self.child(head, inner, next);
            } else if let Some(twin) = self.kept_twin(head.span()) {
                self.repeat(inner, twin, next);
            }
        }
        let inside = self.take_before(value.span().end);
        self.give(value, inside, |attached| &mut attached.inside);

        let after = self.take_trailing(value, next);
        self.give(head, after, |attached| &mut attached.after);
    }

    /// A twin may itself have been dropped by a later pass.
    fn kept_twin(&self, repeat: Span) -> Option<Span> {
        let twins = std::iter::successors(Some(repeat), |span| self.twins.get(span).copied());
        twins.take(self.twins.len() + 1).find(|span| self.kept.contains(span))
    }

    fn repeat(&mut self, item: Node<'_>, twin: Span, next: u32) {
        let before = self.take_before(item.span().end);
        let after = self.take_trailing(item, next);
        let attached = self.comments.owned.entry(twin).or_default();
        attached.before.extend(before);
        if attached.after.is_empty() {
            attached.after = after;
        } else {
            attached.before.extend(after);
        }
    }

    /// The comments after a value on its line, but for those that lead to the next one.
    fn take_trailing(&mut self, value: Node<'_>, next: u32) -> Vec<Comment<'a>> {
        let (source, end) = (self.source, value.span().end as usize);
        let runs_on = self
            .pending
            .iter()
            .rev()
            .take_while(|comment| comment.span.start < next)
            .all(|comment| comment.is_inline);
        let trails = |comment: &mut Comment<'_>| {
            comment.span.start < next && {
                let gap = &source[end..comment.span.start as usize];
                let leads_next = runs_on && gap.contains(',');
                !gap.contains(['\n', '\r']) && !leads_next
            }
        };
        std::iter::from_fn(|| self.pending.pop_if(trails)).collect()
    }
}
