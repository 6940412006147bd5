//! A handle on one value of a document.

use serde_json::Value;

use super::wide::WIDE;
use super::{
    Document, Kind,
    tree::{Slot, key_head},
};
use crate::{
    diagnostic::{Span, wording},
    values::Exact,
};

/// Stands for negative infinity, and without its sign for infinity.
pub(super) const BEYOND: &str = "-1.00e+0999999999";
/// NaN is not infinity, but its stand-in ends alike.
const NAN: &str = "11.00e+0999999999";

/// One value or key of a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) index: u32,
}

/// A key of an object, with its value.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub key: Node<'a>,
    pub value: Node<'a>,
}

impl<'a> Member<'a> {
    #[inline(always)]
    pub fn name(self) -> &'a str {
        self.key.document.string_of(self.key.slot())
    }
}

/// An item of an array, or a member of an object.
#[derive(Clone, Copy)]
pub struct Child<'a> {
    pub key: Option<Node<'a>>,
    pub value: Node<'a>,
}

impl<'a> Child<'a> {
    /// What it starts with: its key, if it has one.
    pub fn head(self) -> Node<'a> {
        self.key.unwrap_or(self.value)
    }

    pub fn span(self) -> Span {
        Span { start: self.head().span().start, end: self.value.span().end }
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub(super) fn slot(self) -> Slot {
        self.document.slots[self.index as usize]
    }

    #[inline]
    pub(super) fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// Tells this node from the others of its document. It rises in source order.
    pub fn id(self) -> u32 {
        self.index
    }

    /// Whether `other`, of the same document, is this node or lies inside it.
    pub fn contains(self, other: Node<'_>) -> bool {
        (self.index..self.index + self.slot().width()).contains(&other.index)
    }

    /// This node, and every key and value inside it.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> {
        (self.index..self.index + self.slot().width()).map(move |index| self.at(index))
    }

    /// Shows `visit` every key inside this node in source order, with a 64-bit fingerprint of its name.
    #[inline]
    pub fn each_key(self, mut visit: impl FnMut(Self, u64)) {
        let slots = &self.document.slots[self.index as usize..][..self.slot().width() as usize];
        for (run, first) in slots.chunks(64).zip((self.index..).step_by(64)) {
            // A branch on each slot would often be mispredicted.
            let mut keys = 0_u64;
            for slot in run.iter().rev() {
                keys = keys << 1 | u64::from(slot.is_key());
            }
            while keys != 0 {
                let offset = keys.trailing_zeros();
                keys &= keys - 1;
                visit(self.at(first + offset), self.document.fingerprint(run[offset as usize]));
            }
        }
    }

    /// Whether this is an untouched copy of `original`, with all its spans.
    pub fn is_copy_of(self, original: Node<'_>) -> bool {
        let is_same = |(own, other): (Node<'_>, Node<'_>)| {
            let (a, b) = (own.slot(), other.slot());
            (a.span, a.head, a.width()) == (b.span, b.head, b.width())
                && (a.link | b.link == 0 || own.text() == other.text())
        };
        std::ptr::eq(self.source(), original.source())
            && self.descendants().zip(original.descendants()).all(is_same)
    }

    /// The node inside this one that has this id.
    pub fn descendant(self, id: u32) -> Option<Self> {
        Some(self.at(id)).filter(|node| self.contains(*node))
    }

    /// The text that all spans point into.
    pub fn source(self) -> &'a str {
        self.document.source()
    }

    /// A scalar as JSON writes it. Absent for a string that the source does not have in that form.
    #[inline]
    pub fn token(self) -> Option<&'a str> {
        let slot = self.slot();
        if slot.kind() != Kind::String {
            return Some(self.text());
        }
        let is_in_source =
            slot.link == 0 || self.document.texts[slot.link as usize - 1].is_in_source;
        is_in_source
            .then(|| &self.source()[slot.span.range()])
            .filter(|token| token.starts_with('"'))
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.slot().kind()
    }

    #[inline]
    pub fn span(self) -> Span {
        self.slot().span
    }

    /// A string without its quotes and escapes, or a literal as JSON writes it. Empty for a container.
    #[inline]
    pub fn text(self) -> &'a str {
        let slot = self.slot();
        match slot.kind() {
            Kind::String => self.document.string_of(slot),
            Kind::Number => self.document.number_of(slot),
            Kind::Null => "null",
            Kind::Boolean if slot.payload() == 1 => "true",
            Kind::Boolean => "false",
            Kind::Array | Kind::Object => "",
        }
    }

    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        let slot = self.slot();
        (slot.kind() == Kind::String).then(|| self.document.string_of(slot))
    }

    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then(|| self.slot().payload() == 1)
    }

    /// A number as a JSON literal. The infinities and NaN of other formats have none, so they stand
    /// beyond every bound, as fractions.
    #[inline]
    pub fn as_number(self) -> Option<&'a str> {
        let slot = self.slot();
        (slot.kind() == Kind::Number).then(|| match self.document.number_of(slot) {
            "inf" => &BEYOND[1..],
            "nan" => NAN,
            "-inf" => BEYOND,
            literal => literal,
        })
    }

    pub fn as_exact(self) -> Option<Exact<'a>> {
        self.as_number().map(Exact::new)
    }

    /// The number of items or members; 0 for a scalar.
    #[inline]
    pub fn len(self) -> usize {
        let slot = self.slot();
        if slot.kind() >= Kind::Array { slot.payload() as usize } else { 0 }
    }

    /// The items of an array; none for anything else.
    #[inline]
    pub fn items(self) -> Items<'a> {
        let left = if self.kind() == Kind::Array { self.slot().payload() } else { 0 };
        Items { next: self.at(self.index + 1), left }
    }

    /// The members of an object; none for anything else.
    #[inline]
    pub fn members(self) -> Members<'a> {
        let left = if self.kind() == Kind::Object { self.slot().payload() } else { 0 };
        Members { next: self.at(self.index + 1), left }
    }

    pub fn children(self) -> impl Iterator<Item = Child<'a>> {
        let members =
            self.members().map(|member| Child { key: Some(member.key), value: member.value });
        self.items().map(|value| Child { key: None, value }).chain(members)
    }

    #[inline]
    pub fn member(self, key: &str) -> Option<Member<'a>> {
        self.find(key, key_head(key.as_bytes()))
    }

    #[inline]
    pub(super) fn find(self, key: &str, head: u32) -> Option<Member<'a>> {
        if self.len() > WIDE && self.kind() == Kind::Object {
            return self.find_in_wide(key, head);
        }
        self.find_in_order(key, head)
    }

    #[inline]
    pub(super) fn find_in_order(self, key: &str, head: u32) -> Option<Member<'a>> {
        self.members().find(|member| member.key.slot().head == head && member.name() == key)
    }

    #[inline]
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.member(key).map(|member| member.value)
    }

    /// Whether a table's cell is empty, or all the cells of a group are.
    pub fn is_blank(self) -> bool {
        self.text().is_empty() && self.members().all(|member| member.value.is_blank())
    }

    /// A copy for code that is not on the hot path. Of a repeated key, the last value counts.
    pub fn to_value(self) -> Value {
        match self.kind() {
            Kind::Null => Value::Null,
            Kind::Boolean => Value::Bool(self.as_bool() == Some(true)),
            Kind::Number => self
                .as_number()
                .and_then(|text| text.parse().ok())
                .map_or(Value::Null, Value::Number),
            Kind::String => Value::from(self.text()),
            Kind::Array => self.items().map(Node::to_value).collect(),
            Kind::Object => self.members().map(|m| (m.name(), m.value.to_value())).collect(),
        }
    }

    /// The value as a message shows it: never more than a few words.
    pub fn shown(self) -> String {
        match self.kind() {
            Kind::String => wording::string(self.text()),
            Kind::Array => "an array".to_owned(),
            Kind::Object => "an object".to_owned(),
            _ => wording::shorten(self.as_typed(), 40),
        }
    }

    /// As [`Node::shown`], with the type spelt out.
    pub fn described(self) -> String {
        match self.kind() {
            Kind::String => format!("the string {}", self.shown()),
            Kind::Number => format!("the number {}", self.shown()),
            _ => self.shown(),
        }
    }
}

#[derive(Clone)]
pub struct Items<'a> {
    next: Node<'a>,
    left: u32,
}

impl<'a> Iterator for Items<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        self.left = self.left.checked_sub(1)?;
        let item = self.next;
        self.next.index += item.slot().width();
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}

#[derive(Clone)]
pub struct Members<'a> {
    next: Node<'a>,
    left: u32,
}

impl<'a> Iterator for Members<'a> {
    type Item = Member<'a>;

    #[inline]
    fn next(&mut self) -> Option<Member<'a>> {
        self.left = self.left.checked_sub(1)?;
        let (key, value) = (self.next, self.next.at(self.next.index + 1));
        self.next.index += 1 + value.slot().width();
        Some(Member { key, value })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}
