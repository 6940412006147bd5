//! Pairs the children of a container with those of its edited copy.

use ahash::AHashMap;

use crate::{
    diagnostic::Span,
    document::{Child, Node},
};

/// The children of one container, before and after.
pub struct Children<'t, 'n> {
    pub container: Node<'t>,
    pub old: Vec<Child<'t>>,
    /// The places in `old` of those that stay, in their new order, with what they become.
    pub kept: Vec<(usize, Child<'n>)>,
    /// The new items that come before one of those, with its position among them.
    pub inserted: Vec<(usize, Child<'n>)>,
    /// The other new children, which go last.
    pub added: Vec<Child<'n>>,
}

impl<'t: 'n, 'n> Children<'t, 'n> {
    /// A child is known by the span of its key, or by its own if it is an item.
    pub fn pair(container: Node<'t>, new: Node<'n>) -> Self {
        let old: Vec<Child<'t>> = container.children().collect();
        let head = |child: &Child<'_>| child.head().span();
        if old.iter().map(head).eq(new.children().map(|child| head(&child))) {
            let kept = new.children().enumerate().collect();
            return Self { container, old, kept, inserted: Vec::new(), added: Vec::new() };
        }
        let mut places: AHashMap<Span, usize> = old.iter().map(head).zip(0..).collect();
        let (mut kept, mut inserted, mut added) = (Vec::new(), Vec::new(), Vec::new());
        for child in new.children() {
            match places.remove(&head(&child)) {
                Some(index) => {
                    if child.key.is_none() {
                        inserted.extend(added.drain(..).map(|item| (kept.len(), item)));
                    }
                    kept.push((index, child));
                }
                None => added.push(child),
            }
        }
        Self { container, old, kept, inserted, added }
    }

    pub fn is_moved(&self) -> bool {
        !self.kept.is_sorted_by_key(|(index, _)| *index)
    }

    pub fn is_rearranged(&self) -> bool {
        self.is_moved()
            || self.inserted.len() + self.added.len() > 0
            || self.kept.len() != self.old.len()
    }

    /// Leaves each child in its place. What changes inside them still does.
    pub fn restore(&mut self) {
        let mut all: Vec<(usize, Child<'n>)> = self.old.iter().copied().enumerate().collect();
        for &(index, new) in &self.kept {
            all[index].1 = new;
        }
        self.kept = all;
        self.inserted.clear();
        self.added.clear();
    }
}
