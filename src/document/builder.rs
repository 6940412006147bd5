//! Makes documents step by step: for readers of other formats, and for edited copies.

use std::borrow::Cow;

use serde_json::Value;

use super::{
    Document, Kind, Node,
    tree::{Slot, key_head},
};
use crate::diagnostic::Span;

/// A container that is still being filled.
#[must_use]
pub struct Open(usize);

pub struct Builder<'t> {
    document: Document<'t>,
}

impl<'t> Builder<'t> {
    pub fn new(source: &'t str) -> Self {
        Self { document: Document::new(source) }
    }

    /// Starts anew in the memory of an earlier document of the same text.
    pub fn reusing(mut document: Document<'t>) -> Self {
        document.clear();
        Self { document }
    }

    pub fn finish(self) -> Document<'t> {
        self.document
    }

    /// For a document whose keys may repeat.
    pub fn finish_and_find_repeats(mut self) -> Document<'t> {
        self.document.note_all_repeated_keys();
        self.document
    }

    pub fn source(&self) -> &str {
        self.document.source()
    }

    pub fn reserve(&mut self, slots: usize, bytes: usize) {
        self.document.slots.reserve(slots);
        self.document.texts.reserve(slots);
        self.document.arena.reserve(bytes);
    }

    /// Adds a scalar. `text` is what [`Node::text`] will give.
    #[inline]
    pub fn scalar(&mut self, kind: Kind, text: &str, span: Span) {
        let slot = match kind {
            Kind::Number | Kind::String => Slot::new(kind, 0, span, self.document.keep_text(text)),
            _ => Slot::new(kind, u32::from(text == "true"), span, 0),
        };
        self.document.slots.push(slot);
    }

    #[inline]
    pub fn key(&mut self, name: &str, span: Span) {
        let link = self.document.keep_text(name);
        self.document.slots.push(Slot { span, head: key_head(name.as_bytes()), link });
    }

    pub fn open(&mut self, kind: Kind, span: Span) -> Open {
        self.document.slots.push(Slot::new(kind, 0, span, 0));
        Open(self.document.slots.len() - 1)
    }

    pub fn close(&mut self, Open(index): Open) {
        let slots = &mut self.document.slots;
        let (mut children, mut next) = (0, index + 1);
        while let Some(child) = slots.get(next) {
            children += 1;
            next += child.width() as usize;
        }
        let (kind, span) = (slots[index].kind(), slots[index].span);
        let length = if kind == Kind::Object { children / 2 } else { children };
        slots[index] = Slot::new(kind, length, span, (next - index - 1) as u32);
    }

    pub fn value(&mut self, value: &Value, span: Span) {
        match value {
            Value::Null => self.scalar(Kind::Null, "null", span),
            Value::Bool(truth) => {
                self.scalar(Kind::Boolean, if *truth { "true" } else { "false" }, span)
            }
            Value::Number(number) => self.scalar(Kind::Number, number.as_str(), span),
            Value::String(text) => self.scalar(Kind::String, text, span),
            Value::Array(items) => {
                let open = self.open(Kind::Array, span);
                items.iter().for_each(|item| self.value(item, span));
                self.close(open);
            }
            Value::Object(members) => {
                let open = self.open(Kind::Object, span);
                for (name, value) in members {
                    self.key(name, span);
                    self.value(value, span);
                }
                self.close(open);
            }
        }
    }

    /// Adds a value of another text, with its numbers as they are written. All of it gets this span.
    pub fn copy_at(&mut self, node: Node<'_>, span: Span) {
        if node.kind() < Kind::Array {
            return self.scalar(node.kind(), node.text(), span);
        }
        let open = self.open(node.kind(), span);
        for child in node.children() {
            if let Some(key) = child.key {
                self.key(key.text(), span);
            }
            self.copy_at(child.value, span);
        }
        self.close(open);
    }

    /// Adds a value or key of a document that has the same source.
    pub fn copy(&mut self, node: Node<'_>) {
        let from = node.document;
        if self.document.marks.is_none() {
            self.document.marks.clone_from(&from.marks);
        }
        let start = node.index as usize;
        for mut slot in from.slots[start..start + node.slot().width() as usize].iter().copied() {
            if slot.kind() < Kind::Array && slot.link != 0 {
                let start = self.document.arena.len();
                self.document.arena.push_str(from.text_of(slot));
                slot.link = self
                    .document
                    .keep_arena_from(start, from.texts[slot.link as usize - 1].is_in_source);
            }
            self.document.slots.push(slot);
        }
    }
}

impl<'t> Document<'t> {
    /// A document of one value of another.
    pub fn of_node(node: Node<'t>) -> Self {
        let mut builder = Builder::new(node.source());
        builder.copy(node);
        builder.finish()
    }

    /// A document of a value that `source` does not have. All of it gets this span.
    pub fn of_value(value: &Value, source: &'t str, span: Span) -> Self {
        let mut builder = Builder::new(source);
        builder.value(value, span);
        builder.finish()
    }

    /// A copy of a value in which the keys of every object are sorted.
    pub fn with_sorted_keys(node: Node<'t>) -> Self {
        fn copy(builder: &mut Builder<'_>, node: Node<'_>) {
            if node.len() == 0 {
                return builder.copy(node);
            }
            let open = builder.open(node.kind(), node.span());
            node.items().for_each(|item| copy(builder, item));
            for member in node.sorted_members() {
                builder.copy(member.key);
                copy(builder, member.value);
            }
            builder.close(open);
        }
        let mut builder = Builder::new(node.source());
        copy(&mut builder, node);
        builder.finish()
    }

    /// A copy without the members whose keys are `dropped`.
    pub fn without(&self, dropped: &impl Fn(Node<'_>) -> bool) -> Document<'_> {
        fn copy(builder: &mut Builder<'_>, node: Node<'_>, dropped: &impl Fn(Node<'_>) -> bool) {
            if node.len() == 0 {
                return builder.copy(node);
            }
            let open = builder.open(node.kind(), node.span());
            node.items().for_each(|item| copy(builder, item, dropped));
            for member in node.members().filter(|member| !dropped(member.key)) {
                builder.copy(member.key);
                copy(builder, member.value, dropped);
            }
            builder.close(open);
        }
        let mut builder = Builder::new(self.source());
        copy(&mut builder, self.root(), dropped);
        builder.finish()
    }

    /// The document as most readers see it: of a repeated key, only the last member.
    pub fn without_repeated_keys(&self) -> Cow<'_, Document<'_>> {
        if self.repeated_keys.is_empty() {
            return Cow::Borrowed(self);
        }
        let earlier: ahash::AHashSet<u32> = self.repeated_keys.iter().map(|pair| pair.0).collect();
        Cow::Owned(self.without(&|key| earlier.contains(&key.index)))
    }
}
