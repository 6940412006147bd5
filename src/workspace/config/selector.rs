//! Pointers with wildcards, by which a config picks values.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ahash::AHashSet;

use crate::{
    diagnostic::Span,
    document::{
        Node,
        pointer::{self, Step},
    },
};

/// A JSON Pointer in which `*` is every item or member, and `**` any depth, none included.
pub struct Selector {
    pub written: String,
    /// In the config.
    pub span: Span,
    way: Vec<Segment>,
    has_selected: AtomicBool,
}

#[derive(PartialEq)]
enum Segment {
    Named(String),
    Each,
    AnyDepth,
}

/// A value that was selected.
#[derive(Clone, Copy)]
pub struct Selected<'s, 'a> {
    pub node: Node<'a>,
    /// From the root of its document.
    pub steps: &'s [Step<'a>],
}

impl Selected<'_, '_> {
    pub fn pointer(self) -> String {
        self.steps.iter().fold(String::new(), |at, step| match step {
            Step::Key(key) => pointer::join(&at, key.text()),
            Step::Index(index) => pointer::join(&at, index),
        })
    }
}

impl Selector {
    pub fn new(written: &str, span: Span) -> Self {
        let segment = |segment: std::borrow::Cow<'_, str>| match &*segment {
            "*" => Segment::Each,
            "**" => Segment::AnyDepth,
            _ => Segment::Named(segment.into_owned()),
        };
        let mut way: Vec<Segment> = pointer::segments(written).map(segment).collect();
        way.dedup_by(|a, b| *a == Segment::AnyDepth && *b == Segment::AnyDepth);
        Self { written: written.to_owned(), span, way, has_selected: false.into() }
    }

    /// Visits each value once. What is absent is skipped.
    pub fn select<'a>(&self, root: Node<'a>, mut visit: impl FnMut(Selected<'_, 'a>)) {
        let may_repeat =
            self.way.iter().filter(|segment| **segment == Segment::AnyDepth).count() > 1;
        let mut walk = Walk {
            steps: Vec::new(),
            seen: may_repeat.then(AHashSet::new),
            has_selected: false,
            visit: &mut visit,
        };
        walk.follow(root, &self.way);
        if walk.has_selected && !self.has_selected() {
            self.has_selected.store(true, Relaxed);
        }
    }

    /// Whether it has found anything in any document so far.
    pub fn has_selected(&self) -> bool {
        self.has_selected.load(Relaxed)
    }
}

struct Walk<'w, 'a> {
    steps: Vec<Step<'a>>,
    /// The nodes that have been reached, each with how much of the way was left.
    seen: Option<AHashSet<(u32, usize)>>,
    has_selected: bool,
    visit: &'w mut dyn FnMut(Selected<'_, 'a>),
}

impl<'a> Walk<'_, 'a> {
    fn follow(&mut self, node: Node<'a>, way: &[Segment]) {
        if self.seen.as_mut().is_some_and(|seen| !seen.insert((node.id(), way.len()))) {
            return;
        }
        match way {
            [] => {
                self.has_selected = true;
                (self.visit)(Selected { node, steps: &self.steps });
            }
            [Segment::Named(name), rest @ ..] => {
                if let Some(member) = node.member(name) {
                    self.enter(Step::Key(member.key), member.value, rest);
                } else if node.items().next().is_some()
                    && let Ok(index) = name.parse()
                    && let Some(item) = node.items().nth(index)
                {
                    self.enter(Step::Index(index), item, rest);
                }
            }
            [Segment::Each, rest @ ..] => self.enter_each(node, rest),
            [Segment::AnyDepth, rest @ ..] => {
                self.follow(node, rest);
                self.enter_each(node, way);
            }
        }
    }

    fn enter_each(&mut self, node: Node<'a>, way: &[Segment]) {
        for (index, item) in node.items().enumerate() {
            self.enter(Step::Index(index), item, way);
        }
        for member in node.members() {
            self.enter(Step::Key(member.key), member.value, way);
        }
    }

    fn enter(&mut self, step: Step<'a>, child: Node<'a>, way: &[Segment]) {
        if child.len() > 0 || way.iter().all(|segment| *segment == Segment::AnyDepth) {
            self.steps.push(step);
            self.follow(child, way);
            self.steps.pop();
        }
    }
}
