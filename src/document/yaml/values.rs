//! Fills one document's slots from the parser's events. An alias is a copy of its anchor's slots.

use std::{borrow::Cow, sync::Arc};

use ahash::AHashMap;
use granit_parser::{Event, StructureStyle};

use super::{EXPANSION, events::Events, merges, scalars, syntax_errors};
use crate::{
    diagnostic::{Code, Finding, Span},
    document::{
        Document, Kind, MAX_DEPTH, Parsed, foreign,
        marks::Marks,
        too_deep,
        tree::{Slot, key_head},
    },
};

/// The number of texts that are remembered, so that a key of many records is stored once.
const RECENT: usize = 256;

/// What is known of a value once it has been read.
#[derive(Clone, Copy)]
struct Extent {
    span: Span,
    /// About the bytes that it takes with its aliases expanded.
    weight: usize,
    depth: usize,
}

/// A value that aliases may repeat.
struct Anchor<'t> {
    content: Content<'t>,
    extent: Extent,
    is_opaque: bool,
}

#[derive(Clone)]
enum Content<'t> {
    /// As a value, and as it was written, which is what a key is.
    Scalar {
        kind: Kind,
        text: String,
        written: Cow<'t, str>,
    },
    Container {
        slot: usize,
    },
}

/// Makes one document.
pub struct Composer<'c, 't> {
    text: &'t str,
    events: &'c mut Events<'t>,
    room: &'c mut usize,
    document: Document<'t>,
    anchors: AHashMap<usize, Anchor<'t>>,
    opaque: Vec<Span>,
    has_merges: bool,
    /// Links to texts, by their fingerprints.
    recent: [u32; RECENT],
}

impl<'c, 't> Composer<'c, 't> {
    pub fn new(text: &'t str, events: &'c mut Events<'t>, room: &'c mut usize) -> Self {
        Self {
            text,
            events,
            room,
            document: Document::new(text),
            anchors: AHashMap::new(),
            opaque: Vec::new(),
            has_merges: false,
            recent: [0; RECENT],
        }
    }

    pub fn compose(mut self, root: (Event<'t>, Span)) -> Parsed<Document<'t>> {
        self.value(root, 0, false)?;
        let (mut document, mut opaque) = (self.document, self.opaque);
        opaque.sort_unstable();
        if self.has_merges {
            merges::apply(&mut document, &opaque)?;
        }
        if !opaque.is_empty() {
            document.marks = Some(Arc::new(Marks { opaque, ..Marks::default() }));
        }
        document.note_all_repeated_keys();
        Ok(document)
    }

    fn value(
        &mut self,
        (event, span): (Event<'t>, Span),
        depth: usize,
        is_key: bool,
    ) -> Parsed<Extent> {
        let slot = self.document.slots.len();
        let tag = event.tag().map(scalars::core_name);
        let (is_opaque, tag) = (tag == Some(None), tag.flatten());
        if is_opaque {
            let place = self.events.tag.unwrap_or(span);
            self.document.loss.get_or_insert((place, &["this value's tag", "remove the tag"]));
        }
        let (extent, anchor_id, content) = match event {
            Event::Alias { anchor_id, .. } => (self.alias(anchor_id, span, is_key)?, 0, None),
            Event::Scalar { value: written, style, anchor_id, .. } => {
                // The parser writes `~` for a value that is left out.
                let written = if style.is_omitted() { "".into() } else { written };
                let (kind, text) = scalars::resolve(&written, style.is_plain(), tag)
                    .ok_or_else(|| wrong_tag(span, tag))?;
                let is_bare = style.is_plain() && tag.is_none() && !is_opaque;
                if is_bare {
                    self.note_doubts(&written, span, is_key);
                }
                match written.as_ref() {
                    "<<" if is_key && is_bare => {
                        self.has_merges = true;
                        self.document.slots.push(merges::merge_key(span));
                    }
                    name if is_key => self.key(name, span),
                    _ => self.scalar(kind, &text, span),
                }
                let extent = Extent { span, weight: written.len() + 4, depth: 0 };
                let text = (anchor_id > 0).then(|| text.into_owned());
                (extent, anchor_id, text.map(|text| Content::Scalar { kind, text, written }))
            }
            Event::SequenceStart { style, anchor_id, .. } => {
                let extent = self.container(Kind::Array, style, span, depth)?;
                (extent, anchor_id, Some(Content::Container { slot }))
            }
            Event::MappingStart { style, anchor_id, .. } => {
                let extent = self.container(Kind::Object, style, span, depth)?;
                (extent, anchor_id, Some(Content::Container { slot }))
            }
            _ => return Err(syntax_errors::no_value(span.start as usize).into()),
        };
        if depth + extent.depth > MAX_DEPTH {
            return Err(too_deep(span).into());
        }
        if is_key && extent.depth > 0 {
            return Err(syntax_errors::complex_key(self.text, extent.span).into());
        }
        if is_opaque {
            self.opaque.push(extent.span);
        }
        if let Some(content) = content.filter(|_| anchor_id > 0) {
            self.anchors.insert(anchor_id, Anchor { content, extent, is_opaque });
        }
        Ok(extent)
    }

    fn container(
        &mut self,
        kind: Kind,
        style: StructureStyle,
        start: Span,
        depth: usize,
    ) -> Parsed<Extent> {
        if depth >= MAX_DEPTH {
            return Err(too_deep(start).into());
        }
        let slot = self.document.slots.len();
        self.document.slots.push(Slot::new(kind, 0, start, 0));
        let mut extent = Extent { span: start, weight: 2, depth: 1 };
        let mut children = 0;
        let closer = loop {
            let mut next = self.events.next()?;
            let is_key = kind == Kind::Object && children % 2 == 0;
            match &next.0 {
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => break next.1,
                Event::Scalar { style, .. }
                    if style.is_omitted() && kind == Kind::Object && !is_key =>
                {
                    next.1 = self.after_colon(extent.span.end, next.1);
                }
                Event::SequenceStart { style: StructureStyle::Block, .. }
                    if kind == Kind::Object && !is_key =>
                {
                    next.1 = self.first_dash(extent.span.end, next.1);
                }
                _ => {}
            }
            let child = self.value(next, depth + 1, is_key)?;
            extent.span.end = child.span.end.max(start.start);
            extent.weight += child.weight;
            extent.depth = extent.depth.max(child.depth + 1);
            children += 1;
        };
        // The pair in `[a: 1]` has no brackets of its own.
        let brackets = if kind == Kind::Array { ['[', ']'] } else { ['{', '}'] };
        if style == StructureStyle::Flow
            && self.text[start.range()].starts_with(brackets[0])
            && self.text[closer.range()].starts_with(brackets[1])
        {
            extent.span.end = closer.start + 1;
        }
        let length = if kind == Kind::Object { children / 2 } else { children };
        let descendants = (self.document.slots.len() - slot - 1) as u32;
        self.document.slots[slot] = Slot::new(kind, length, extent.span, descendants);
        Ok(extent)
    }

    /// Where the value of a key would stand, if the parser has it somewhere else.
    fn after_colon(&self, key_end: u32, reported: Span) -> Span {
        let rest = self.text[key_end as usize..].trim_start_matches([' ', '\t']);
        let at = self.text.len() - rest.len() + 1;
        if rest.starts_with(':') { Span::new(at, at) } else { reported }
    }

    /// The parser starts a list that is not indented under its key only after its first dash.
    fn first_dash(&self, key_end: u32, reported: Span) -> Span {
        let between = self.text.get(key_end as usize..reported.start as usize).unwrap_or_default();
        for (line_end, _) in between.match_indices(['\n', '\r']) {
            let rest = between[line_end + 1..].trim_start_matches(' ');
            if rest.starts_with('-') {
                let at = reported.start as usize - rest.len();
                return Span::new(at, at);
            }
        }
        reported
    }

    fn alias(&mut self, anchor_id: usize, span: Span, is_key: bool) -> Parsed<Extent> {
        let anchor = self.anchors.get(&anchor_id).ok_or_else(|| {
            Finding::new(Code::Syntax, span, "this alias stands inside its own anchor")
                .help("JSON has no cycles")
        })?;
        let extent = Extent { span, ..anchor.extent };
        *self.room = self.room.checked_sub(extent.weight).ok_or_else(|| too_many_aliases(span))?;
        if anchor.is_opaque {
            self.opaque.push(span);
        }
        match anchor.content.clone() {
            Content::Scalar { written, .. } if is_key => self.key(&written, span),
            Content::Scalar { kind, text, .. } => self.scalar(kind, &text, span),
            Content::Container { slot } => {
                let slots = &mut self.document.slots;
                let copy = slots.len();
                slots.extend_from_within(slot..slot + slots[slot].width() as usize);
                slots[copy].span = span;
            }
        }
        Ok(extent)
    }

    fn key(&mut self, name: &str, span: Span) {
        let link = self.link(name);
        self.document.slots.push(Slot { span, head: key_head(name.as_bytes()), link });
    }

    fn scalar(&mut self, kind: Kind, text: &str, span: Span) {
        let source = &self.text[span.range()];
        let slot = match kind {
            Kind::Number if source == text => Slot::new(kind, 0, span, 0),
            Kind::String if is_quoted_as_in_json(source, text) => Slot::new(kind, 0, span, 0),
            Kind::Number | Kind::String => Slot::new(kind, 0, span, self.link(text)),
            _ => Slot::new(kind, u32::from(text == "true"), span, 0),
        };
        self.document.slots.push(slot);
    }

    fn link(&mut self, text: &str) -> u32 {
        let recent = &mut self.recent[(key_head(text.as_bytes()) >> 24) as usize % RECENT];
        let kept = Slot::new(Kind::String, 0, Span::default(), *recent);
        if *recent == 0 || self.document.text_of(kept) != text {
            *recent = self.document.keep_text(text);
        }
        *recent
    }

    /// Notes a plain scalar that may not be what its author thinks.
    fn note_doubts(&mut self, written: &str, span: Span, is_key: bool) {
        if !is_key && scalars::differs_in_1_1(written) {
            self.document.ambiguous_numbers.push(span);
        }
        if let Some((index, character)) = scalars::false_space(&self.text[span.range()]) {
            let at = span.start as usize + index;
            let warning = foreign::invisible_finding(Code::InvisibleCharacter, at, character);
            self.document.warnings.push(warning.help(
                "YAML takes it for text; put a plain space there, or quotes around the text",
            ));
        }
    }
}

fn is_quoted_as_in_json(source: &str, text: &str) -> bool {
    source.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) == Some(text)
        && text.bytes().all(|byte| !matches!(byte, ..b' ' | b'"' | b'\\'))
}

fn wrong_tag(span: Span, tag: Option<&str>) -> Finding {
    Finding::new(Code::Syntax, span, format!("this is no `!!{}`", tag.unwrap_or_default()))
        .help("remove the tag")
}

fn too_many_aliases(span: Span) -> Finding {
    let message = format!(
        "the aliases expand beyond the limit of {EXPANSION} times the file's size, or 1 MB"
    );
    Finding::new(Code::Limit, span, message)
        .help("avoid aliases of values that themselves repeat aliases")
}
