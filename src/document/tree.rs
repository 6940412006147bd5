//! How a document is stored: a flat array of 16-byte slots that point into the text.
//!
//! Slots are in source order. A container is followed by its descendants, and an object's member
//! is a key slot followed by the value's slots.

use std::{borrow::Cow, ops::Range, sync::Arc};

use super::{Node, directives::NO_SCHEMA, marks::Marks, wide::WideKeys};
use crate::diagnostic::{Code, Finding, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

const KIND_BITS: u32 = 3;
/// The last bits of a key's `head`: it is a string with an odd payload, and other strings have none.
const KEY: u32 = 1 << KIND_BITS | Kind::String as u32;
const KEY_MASK: u32 = (2 << KIND_BITS) - 1;

/// Hashes alike in every run.
pub const FINGERPRINTS: ahash::RandomState = ahash::RandomState::with_seeds(
    0x243F_6A88_85A3_08D3,
    0x1319_8A2E_0370_7344,
    0x4528_21E6_38D0_1377,
    0x082E_FA98_EC4E_6C89,
);

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub span: Span,
    /// The kind, under a payload: a container's length, a boolean's truth or a key's fingerprint.
    pub head: u32,
    /// A container's number of descendants. For a number or string, 0 if the span holds its very
    /// text, else its place in [`Document::texts`], counted from 1.
    pub link: u32,
}

impl Slot {
    #[inline]
    pub fn new(kind: Kind, payload: u32, span: Span, link: u32) -> Self {
        Self { span, head: payload << KIND_BITS | kind as u32, link }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.head & ((1 << KIND_BITS) - 1) {
            0 => Kind::Null,
            1 => Kind::Boolean,
            2 => Kind::Number,
            3 => Kind::String,
            4 => Kind::Array,
            _ => Kind::Object,
        }
    }

    #[inline]
    pub fn payload(self) -> u32 {
        self.head >> KIND_BITS
    }

    #[inline]
    pub fn is_key(self) -> bool {
        self.head & KEY_MASK == KEY
    }

    /// The number of slots that the value takes, this one included.
    #[inline]
    pub fn width(self) -> u32 {
        if self.head & Kind::Array as u32 == 0 { 1 } else { 1 + self.link }
    }
}

/// The `head` of the slot of this key. Most unequal keys differ in it, so a search seldom reads
/// the text.
#[inline]
pub(super) fn key_head(key: &[u8]) -> u32 {
    let sample = match key {
        [] => 0,
        [first, ..] => {
            let [middle, last] = [key[key.len() / 2], key[key.len() - 1]];
            u32::from_le_bytes([*first, middle, last, key.len() as u8])
        }
    };
    sample.wrapping_mul(0x9E37_79B1) & !KEY_MASK | KEY
}

/// A number's or string's text, where it is not simply a slice of the source.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub range: Range<usize>,
    /// Whether the slot's span holds this very string as JSON writes it, with escapes.
    pub is_in_source: bool,
}

/// One value and all that it holds, with the text that it was read from.
#[derive(Clone, Debug, Default)]
pub struct Document<'t> {
    pub(super) source: Cow<'t, str>,
    pub(super) slots: Vec<Slot>,
    pub(super) texts: Vec<Text>,
    /// The storage of `texts`.
    pub(super) arena: String,
    pub(super) comments: Vec<Span>,
    /// The first thing in the text that the tree does not hold: its place, its name and the way out.
    pub(super) loss: Option<(Span, &'static [&'static str; 2])>,
    /// The schema that a comment names.
    pub(super) schema_line: Option<Span>,
    /// For each key that its object already has: the slot of the earlier key, and its own.
    pub(super) repeated_keys: Vec<(u32, u32)>,
    pub(super) marks: Option<Arc<Marks>>,
    /// Whether its YAML stream has another document.
    pub(super) is_one_of_several: bool,
    pub(super) wide_keys: WideKeys,
}

impl<'t> Document<'t> {
    /// An empty document, for a reader to fill.
    pub(super) fn new(source: &'t str) -> Self {
        Self { source: Cow::Borrowed(source), ..Self::default() }
    }

    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.texts.clear();
        self.arena.clear();
        self.comments.clear();
        self.loss = None;
        self.repeated_keys.clear();
        self.wide_keys = WideKeys::default();
    }

    pub fn root(&self) -> Node<'_> {
        Node { document: self, index: 0 }
    }

    /// The text that all spans point into.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The root's text, if that is JSON with nothing between its tokens. It must have been parsed as JSON.
    pub fn as_compact(&self) -> Option<&str> {
        let length = |slot: &Slot| match slot.kind() {
            Kind::Array => 1 + slot.payload().max(1),
            Kind::Object => 1 + (2 * slot.payload()).max(1),
            _ => slot.span.end - slot.span.start,
        };
        let span = self.root().span();
        (self.slots.iter().map(length).sum::<u32>() == span.end - span.start)
            .then(|| &self.source[span.range()])
    }

    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    pub fn warnings(&self) -> &[Finding] {
        self.marks.as_ref().map_or(&[], |marks| &marks.warnings)
    }

    pub fn is_one_of_several(&self) -> bool {
        self.is_one_of_several
    }

    /// Whether its schema line says `none`.
    pub fn declines_schema(&self) -> bool {
        self.schema_line.is_some_and(|span| &self.source[span.range()] == NO_SCHEMA)
    }

    /// Says what `writer` would lose, if it writes from the tree alone.
    pub fn loss_finding(&self, writer: &str) -> Option<Finding> {
        let (span, &[what, help]) = self.loss?;
        Some(
            Finding::new(Code::Unrepresentable, span, format!("{writer} cannot hold {what}"))
                .help(help),
        )
    }

    /// Ties a copy to the text itself, rather than to the document that it was made from.
    pub fn with_source(self, same_source: &str) -> Document<'_> {
        Document { source: Cow::Borrowed(same_source), ..self }
    }

    /// The path or URL by which the document names its own schema, and where.
    pub fn own_schema(&self) -> Option<(&str, Span)> {
        if self.declines_schema() {
            return None;
        }
        let by_key = || {
            self.root()
                .get("$schema")
                .and_then(|own| Some((own.as_str().filter(|text| !text.is_empty())?, own.span())))
        };
        self.schema_line.map(|span| (&self.source[span.range()], span)).or_else(by_key)
    }

    pub fn into_owned(self) -> Document<'static> {
        Document { source: Cow::Owned(self.source.into_owned()), ..self }
    }

    /// Keeps a text for a slot to link to.
    #[inline]
    pub(super) fn keep_text(&mut self, text: &str) -> u32 {
        let start = self.arena.len();
        self.arena.push_str(text);
        self.keep_arena_from(start, false)
    }

    /// Keeps what was written to the arena since `start` for a slot to link to.
    pub(super) fn keep_arena_from(&mut self, start: usize, is_in_source: bool) -> u32 {
        self.texts.push(Text { range: start..self.arena.len(), is_in_source });
        self.texts.len() as u32
    }

    /// Tells a key from all that have another name. Most keys are short and stand in the source as
    /// they are. Those are read as a first and a last block, without a branch on their length.
    #[inline(always)]
    pub(super) fn fingerprint(&self, key: Slot) -> u64 {
        let start = key.span.start as usize + 1;
        let length = (key.span.end as usize).wrapping_sub(start + 1);
        let window = self.source.as_bytes().get(start..start + 32);
        let Some(window) = window.filter(|_| key.link == 0 && (1..=32).contains(&length)) else {
            return self.fingerprint_of_any(key);
        };
        let block = |at: usize| window[at..].first_chunk().map_or(0, |b| u128::from_le_bytes(*b));
        let mask = FIRST_BYTES[length.min(16)];
        let first = fold(block(0) & mask ^ 0x9E37_79B9_7F4A_7C15_A409_3822_299F_31D0);
        let last = fold(
            block(length.saturating_sub(16)) & mask ^ 0xC0AC_29B7_C97C_50DD_BE54_66CF_34E9_0C6C,
        );
        first.wrapping_add(last).wrapping_add((length as u64) << 1)
    }

    #[inline(never)]
    fn fingerprint_of_any(&self, key: Slot) -> u64 {
        FINGERPRINTS.hash_one(self.text_of(key))
    }

    /// The text of a string or number.
    #[inline]
    pub(super) fn text_of(&self, slot: Slot) -> &str {
        if slot.kind() == Kind::String { self.string_of(slot) } else { self.number_of(slot) }
    }

    #[inline(always)]
    pub(super) fn string_of(&self, slot: Slot) -> &str {
        if slot.link != 0 {
            return self.linked_text(slot.link);
        }
        &self.source[slot.span.start as usize + 1..slot.span.end as usize - 1]
    }

    #[inline]
    pub(super) fn number_of(&self, slot: Slot) -> &str {
        if slot.link != 0 { self.linked_text(slot.link) } else { &self.source[slot.span.range()] }
    }

    #[inline(never)]
    pub(super) fn linked_text(&self, link: u32) -> &str {
        &self.arena[self.texts[link as usize - 1].range.clone()]
    }
}

/// For each count, the mask that keeps so many bytes of a block.
const FIRST_BYTES: [u128; 17] = {
    let (mut masks, mut count) = ([0; 17], 1);
    while count < masks.len() {
        masks[count] = masks[count - 1] << 8 | 0xFF;
        count += 1;
    }
    masks
};

/// Mixes the halves of a block by multiplying them.
#[inline(always)]
fn fold(block: u128) -> u64 {
    let product = u128::from(block as u64) * (block >> 64);
    product as u64 ^ (product >> 64) as u64
}
