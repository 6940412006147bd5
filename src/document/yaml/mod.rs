//! Reads YAML 1.2. Aliases are shared until the size of their expansion is known to be sane.

mod scalars;

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use saphyr_parser::{Event, Parser, ScalarStyle, Tag};

use super::{Builder, Document, Kind, MAX_DEPTH, Parsed, directives, too_deep};
use crate::diagnostic::{Code, Finding, Span};

const EXPANSION: usize = 100;
const EXPANSION_AT_LEAST: usize = 1_000_000;

#[derive(Clone)]
struct Item {
    span: Span,
    content: Rc<Content>,
    /// About the bytes that it takes once expanded.
    weight: usize,
    depth: usize,
}

enum Content {
    /// With the text as it was written, which is what a key is.
    Scalar {
        kind: Kind,
        text: String,
        written: String,
        is_merge: bool,
    },
    Sequence(Vec<Item>),
    Mapping(Vec<(Item, Item)>),
}

impl Item {
    fn key(&self) -> Option<&str> {
        if let Content::Scalar { written, .. } = &*self.content { Some(written) } else { None }
    }
}

/// Visits each document of the stream, up to the first that is broken.
pub fn read_each<'t>(text: &'t str, mut visit: impl FnMut(Parsed<Document<'t>>)) {
    let offsets = if text.is_ascii() {
        Vec::new()
    } else {
        text.char_indices().map(|(at, _)| at as u32).collect()
    };
    let room = EXPANSION_AT_LEAST.max(EXPANSION * text.len());
    let mut reader = Reader {
        text,
        offsets,
        events: Parser::new_from_str(text),
        anchors: AHashMap::new(),
        room,
        tagged: None,
    };
    let (schema_line, mut has_visited, mut start) =
        (directives::schema_line(text, &["yaml-language-server:", "$schema="]), false, 0);
    loop {
        let (root, end) = match reader.document() {
            Ok(Some(read)) => read,
            Ok(None) if has_visited => return,
            Ok(None) => (scalar(Kind::Null, "null", "", Span::default()), text.len() as u32),
            Err(finding) => return visit(Err(finding)),
        };
        let mut builder = Builder::new(text);
        build(&root, &mut builder);
        let mut document = builder.finish_and_find_repeats();
        document
            .comments
            .extend(directives::first_comment(&document, Span { start, end: end.max(start) }));
        document.schema_line = schema_line;
        document.loss =
            reader.tagged.take().map(|span| (span, &["this value's tag", "remove the tag"]));
        visit(Ok(document));
        (has_visited, start) = (true, end.max(start));
    }
}

struct Reader<'t> {
    text: &'t str,
    /// The parser counts characters. Empty where those are bytes.
    offsets: Vec<u32>,
    events: Parser<'t, saphyr_parser::StrInput<'t>>,
    anchors: AHashMap<usize, Item>,
    /// How much more the aliases may expand to.
    room: usize,
    /// The first value whose tag means nothing here.
    tagged: Option<Span>,
}

impl<'t> Reader<'t> {
    fn offset(&self, characters: usize) -> u32 {
        if self.offsets.is_empty() {
            characters.min(self.text.len()) as u32
        } else {
            self.offsets.get(characters).copied().unwrap_or(self.text.len() as u32)
        }
    }

    fn next(&mut self) -> Parsed<(Event<'t>, Span)> {
        match self.events.next() {
            Some(Ok((event, span))) => Ok((
                event,
                Span {
                    start: self.offset(span.start.index()),
                    end: self.offset(span.end.index().max(span.start.index())),
                },
            )),
            Some(Err(error)) => {
                Err(self.syntax_error(error.info(), self.offset(error.marker().index())).into())
            }
            None => Ok((Event::StreamEnd, Span::new(self.text.len(), self.text.len()))),
        }
    }

    fn syntax_error(&self, reason: &str, at: u32) -> Finding {
        let (before, rest) = self.text.split_at(at as usize);
        let line = &self.text[before.rfind('\n').map_or(0, |end| end + 1)..];
        let span = Span::new(
            at as usize,
            at as usize
                + rest.chars().next().filter(|next| *next != '\n').map_or(0, char::len_utf8),
        );
        let help = match reason {
            _ if reason.contains("recursion limit") => return too_deep(span),
            _ if self.text.lines().any(|line| line.starts_with("<<<<<<< ")) => {
                "the file has merge conflict markers; resolve the conflict"
            }
            _ if line.trim_start_matches(' ').starts_with('\t') => {
                "indent with spaces; YAML allows no tabs there"
            }
            _ if reason.contains("mapping values are not allowed") => {
                "put a value that holds `: ` in quotes, or check this line's indentation"
            }
            _ if reason.contains("anchor") => {
                "define it earlier with `&name`, or put a value that starts with `*` in quotes"
            }
            _ => "check the indentation, quotes and brackets here and on the line above",
        };
        Finding::new(Code::Syntax, span, reason).help(help)
    }

    /// The next document that is not empty, and where it ends.
    fn document(&mut self) -> Parsed<Option<(Item, u32)>> {
        loop {
            match self.next()? {
                (Event::StreamEnd, _) => return Ok(None),
                (
                    Event::StreamStart
                    | Event::DocumentStart(_)
                    | Event::DocumentEnd
                    | Event::Nothing,
                    _,
                ) => {}
                (Event::Scalar(text, ScalarStyle::Plain, _, None), span)
                    if text.is_empty()
                        || (text == "~" && !self.text[span.range()].starts_with('~')) => {}
                first => return Ok(Some((self.item(first, 0)?, self.next()?.1.start))),
            }
        }
    }

    fn item(&mut self, (event, span): (Event<'t>, Span), depth: usize) -> Parsed<Item> {
        let (item, anchor, tag) = match event {
            _ if depth > MAX_DEPTH => return Err(too_deep(span).into()),
            Event::Alias(anchor) => (self.alias(anchor, span)?, 0, None),
            Event::Scalar(text, style, anchor, tag) => {
                (self.scalar(&text, style, tag.as_deref(), span)?, anchor, tag)
            }
            Event::SequenceStart(anchor, tag) => {
                (self.container(Kind::Array, span, depth)?, anchor, tag)
            }
            Event::MappingStart(anchor, tag) => {
                (self.container(Kind::Object, span, depth)?, anchor, tag)
            }
            _ => return Err(self.syntax_error("a value was expected here", span.start).into()),
        };
        if depth + item.depth > MAX_DEPTH {
            return Err(too_deep(span).into());
        }
        self.tagged =
            self.tagged.or(tag.filter(|tag| scalars::core_name(tag).is_none()).map(|_| item.span));
        self.anchors.extend((anchor > 0).then(|| (anchor, item.clone())));
        Ok(item)
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Parsed<Item> {
        let target = self.anchors.get(&anchor).ok_or_else(|| {
            Finding::new(Code::Syntax, span, "this alias stands inside its own anchor")
                .help("JSON has no cycles")
        })?;
        self.room = self.room.checked_sub(target.weight).ok_or_else(|| {
            Finding::new(Code::Limit, span, format!("the aliases expand beyond the limit of {EXPANSION} times the file's size, or 1 MB"))
                .help("avoid aliases of values that themselves repeat aliases")
        })?;
        Ok(Item { span, ..target.clone() })
    }

    fn scalar(
        &self,
        written: &str,
        style: ScalarStyle,
        tag: Option<&Tag>,
        span: Span,
    ) -> Parsed<Item> {
        let tag = tag.and_then(scalars::core_name);
        let (kind, text) =
            scalars::resolve(written, style == ScalarStyle::Plain, tag).ok_or_else(|| {
                Finding::new(
                    Code::Syntax,
                    span,
                    format!("this is no `!!{}`", tag.unwrap_or_default()),
                )
                .help("remove the tag")
            })?;
        let is_merge = written == "<<" && style == ScalarStyle::Plain && tag.is_none();
        let length = self.text[span.range()].trim_end().len();
        let span = Span { end: span.start + length as u32, ..span };
        Ok(Item {
            content: Content::Scalar { kind, text, written: written.to_owned(), is_merge }.into(),
            ..scalar(kind, "", written, span)
        })
    }

    fn container(&mut self, kind: Kind, start: Span, depth: usize) -> Parsed<Item> {
        let mut items = Vec::new();
        let closer = loop {
            match self.next()? {
                (Event::SequenceEnd | Event::MappingEnd, closer) => break closer,
                event => items.push(self.item(event, depth + 1)?),
            }
        };
        let is_flow =
            self.text[closer.start as usize..].starts_with([']', '}']) && closer.end > closer.start;
        let end = if is_flow {
            closer.start + 1
        } else {
            items.last().map_or(start.end, |last| last.span.end)
        };
        let (weight, depth) = (
            items.iter().map(|item| item.weight).sum::<usize>() + 2,
            items.iter().map(|item| item.depth).max().unwrap_or(0) + 1,
        );
        let content = if kind == Kind::Array {
            Content::Sequence(items)
        } else {
            Content::Mapping(merged(&items)?)
        };
        Ok(Item {
            span: Span { start: start.start, end: end.max(start.start) },
            content: content.into(),
            weight,
            depth,
        })
    }
}

fn scalar(kind: Kind, text: &str, written: &str, span: Span) -> Item {
    let content =
        Content::Scalar { kind, text: text.to_owned(), written: String::new(), is_merge: false };
    Item { span, content: content.into(), weight: written.len() + 4, depth: 0 }
}

/// The members of a mapping, given its keys and values in turn. Its own keys win over merged ones.
fn merged(items: &[Item]) -> Parsed<Vec<(Item, Item)>> {
    let (pairs, mut members) = (items.as_chunks().0, Vec::new());
    let mut taken: Option<AHashSet<&str>> = None;
    for [key, value] in pairs {
        match &*key.content {
            Content::Scalar { is_merge: false, .. } => members.push((key.clone(), value.clone())),
            Content::Scalar { .. } => {
                let taken = taken
                    .get_or_insert_with(|| pairs.iter().filter_map(|[key, _]| key.key()).collect());
                for source in if let Content::Sequence(sources) = &*value.content {
                    sources
                } else {
                    std::slice::from_ref(value)
                } {
                    let Content::Mapping(inherited) = &*source.content else {
                        return Err(Finding::new(
                            Code::Syntax,
                            source.span,
                            "`<<` merges only mappings",
                        )
                        .help("put a key named `<<` in quotes")
                        .into());
                    };
                    members.extend(
                        inherited
                            .iter()
                            .filter(|(key, _)| key.key().is_some_and(|key| taken.insert(key)))
                            .cloned(),
                    );
                }
            }
            _ => {
                return Err(Finding::new(
                    Code::Unrepresentable,
                    key.span,
                    "a key must be a scalar",
                )
                .help("if this is a template such as `{{ name }}`, put it in quotes")
                .into());
            }
        }
    }
    Ok(members)
}

fn build(item: &Item, builder: &mut Builder<'_>) {
    match &*item.content {
        Content::Scalar { kind, text, .. } => builder.scalar(*kind, text, item.span),
        Content::Sequence(items) => {
            let open = builder.open(Kind::Array, item.span);
            items.iter().for_each(|item| build(item, builder));
            builder.close(open);
        }
        Content::Mapping(members) => {
            let open = builder.open(Kind::Object, item.span);
            for (key, value) in members {
                builder.key(key.key().unwrap_or_default(), key.span);
                build(value, builder);
            }
            builder.close(open);
        }
    }
}
