//! JSON Pointers (RFC 6901): from a node to its pointer, and back.

use std::{borrow::Cow, cell::RefCell, rc::Rc};

use ahash::AHashMap;

use super::{Kind, Node};

/// The pointer to a member or item of the value at `pointer`.
pub fn join(pointer: &str, segment: impl std::fmt::Display) -> String {
    let mut joined = pointer.to_owned();
    push(&mut joined, &segment.to_string());
    joined
}

/// Adds a segment to a pointer.
pub fn push(pointer: &mut String, segment: &str) {
    pointer.push('/');
    if segment.contains(['~', '/']) {
        pointer.push_str(&segment.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(segment);
    }
}

pub fn segments(pointer: &str) -> impl DoubleEndedIterator<Item = Cow<'_, str>> {
    let rest = pointer.strip_prefix('/');
    rest.into_iter().flat_map(|rest| rest.split('/')).map(referencing::unescape_segment)
}

/// One step from a container to a child.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Key(Node<'a>),
    Index(usize),
}

/// Finds the ways to nodes of one document. It indexes each container that it passes, so that a
/// million look-ups in one array stay linear.
pub struct Paths<'a> {
    root: Node<'a>,
    /// An array's items, or an object's keys.
    children: RefCell<AHashMap<u32, Rc<[Node<'a>]>>>,
}

impl<'a> Paths<'a> {
    pub fn new(root: Node<'a>) -> Self {
        Self { root, children: RefCell::default() }
    }

    fn children(&self, container: Node<'a>) -> Rc<[Node<'a>]> {
        let list = || container.items().chain(container.members().map(|m| m.key)).collect();
        self.children.borrow_mut().entry(container.index).or_insert_with(list).clone()
    }

    /// The node of an object's key.
    pub fn key(&self, object: Node<'a>, name: &str) -> Option<Node<'a>> {
        object.member(name).map(|member| member.key)
    }

    pub fn child(&self, container: Node<'a>, segment: &str) -> Option<Node<'a>> {
        match container.kind() {
            Kind::Array => self.children(container).get(segment.parse::<usize>().ok()?).copied(),
            _ => self.key(container, segment).map(|key| key.at(key.index + 1)),
        }
    }

    /// The node at the pointer, or else the last one on the way there.
    pub fn nearest(&self, pointer: &str) -> Node<'a> {
        self.nearest_from(self.root, pointer)
    }

    pub fn nearest_from(&self, start: Node<'a>, pointer: &str) -> Node<'a> {
        let step = |node, segment: Cow<'_, str>| self.child(node, &segment).ok_or(node);
        segments(pointer).try_fold(start, step).unwrap_or_else(|last| last)
    }

    /// The steps from the root to a value, or to the value of a key.
    pub fn steps_to(&self, target: Node<'_>) -> Vec<Step<'a>> {
        let (mut steps, mut node) = (Vec::new(), self.root);
        while node.index < target.index {
            let children = self.children(node);
            let Some(position) =
                children.partition_point(|c| c.index <= target.index).checked_sub(1)
            else {
                break;
            };
            let child = children[position];
            let (step, value) = match node.kind() {
                Kind::Object => (Step::Key(child), child.at(child.index + 1)),
                _ => (Step::Index(position), child),
            };
            steps.push(step);
            node = value;
        }
        steps
    }

    pub fn pointer_to(&self, target: Node<'_>) -> String {
        self.steps_to(target).into_iter().fold(String::new(), |pointer, step| match step {
            Step::Key(key) => join(&pointer, key.text()),
            Step::Index(index) => join(&pointer, index),
        })
    }

    /// The key under which a value stands, if its parent is an object.
    pub fn key_of(&self, value: Node<'_>) -> Option<Node<'a>> {
        match self.steps_to(value).pop()? {
            Step::Key(key) => Some(key),
            Step::Index(_) => None,
        }
    }

    /// What a message calls a value: "`price`", "`tags[2]`", or "item [2]". The root has no name.
    pub fn name_of(&self, value: Node<'_>) -> Option<String> {
        let mut indexes = String::new();
        for step in self.steps_to(value).into_iter().rev() {
            match step {
                Step::Index(index) => indexes.insert_str(0, &format!("[{index}]")),
                Step::Key(key) => {
                    return Some(crate::diagnostic::wording::name(&format!(
                        "{}{indexes}",
                        key.text()
                    )));
                }
            }
        }
        if indexes.is_empty() { None } else { Some(format!("item {indexes}")) }
    }
}
