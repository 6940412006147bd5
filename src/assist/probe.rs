//! Makes a tree of an unfinished text, in which a probe stands for what is being typed.

use std::ops::Range;

use super::token::{Token, line_around};
use crate::{
    analysis::Chunk,
    diagnostic::Span,
    document::{self, Document, Format, Node, Table},
};

/// No real key or value is like it.
const PROBE: &str = "\u{E000}probe";

/// A document, and the id of one of its keys or values.
pub struct Found {
    pub document: Document<'static>,
    pub node: u32,
    /// Where in the chunk that key or value stands, or would.
    pub range: Range<usize>,
    /// What must follow it, and is not there yet.
    pub after_key: &'static str,
    pub after_value: &'static str,
}

impl Found {
    fn new(document: Document<'static>, node: u32, range: Range<usize>) -> Self {
        Self { document, node, range, after_key: "", after_value: "" }
    }
}

pub fn is_probe(node: Node<'_>) -> bool {
    node.as_str() == Some(PROBE)
}

/// The ways to read what is being typed. A word on a line of YAML may be a key or a value.
pub fn typed(chunk: &Chunk<'_>, offset: usize) -> Vec<Found> {
    if let Some(table) = chunk.table {
        return typed_cell(chunk.text, offset, table).into_iter().collect();
    }
    let region = region(chunk, offset);
    let (text, format) = (&chunk.text[region.clone()], chunk.format);
    let Some(token) = Token::at(text, offset - region.start, format) else { return Vec::new() };
    let (before, after) = (&text[..token.range.start], &text[token.range.end..]);
    let range = region.start + token.range.start..region.start + token.range.end;
    let mark = match format {
        Format::Toml => " = ",
        _ => ": ",
    };
    let is_followed = after.trim_start_matches([' ', '\t']).starts_with([':', '=', '.', ']']);
    let comma = if format.is_json() && token.lacks_comma() { "," } else { "" };
    let is_header = format == Format::Toml
        && before[line_around(before, before.len()).start..].trim_start().starts_with('[');
    let after_key = if is_followed || is_header { "" } else { mark };
    let found = |(document, node)| Found {
        document,
        node,
        range: range.clone(),
        after_key,
        after_value: comma,
    };
    if format.is_json() {
        let is_key = token.brackets.last() == Some(&b'{') && token.previous != Some(b':');
        let lead = if token.previous.is_some_and(|previous| !b"{[,:".contains(&previous)) {
            ","
        } else {
            ""
        };
        let value = if is_key && token.next != Some(b':') { ": null" } else { "" };
        let patched = format!("{before}{lead}\"{PROBE}\"{value}{comma}{after}");
        return find(&patched, format, is_probe).map(found).into_iter().collect();
    }
    let closer = |open: &u8| if *open == b'{' { '}' } else { ']' };
    let closers: String = token.brackets.iter().rev().map(closer).collect();
    let read = |value: &str| {
        // What comes later may be broken too, and is not needed to know the place.
        [after, &closers]
            .into_iter()
            .find_map(|rest| find(&format!("{before}\"{PROBE}\"{value}{rest}"), format, is_probe))
    };
    let as_key = (!is_followed).then(|| read(&format!("{mark}0"))).flatten();
    as_key.into_iter().chain(read("")).map(found).collect()
}

/// The key or scalar that is written at an offset.
pub fn written(chunk: &Chunk<'_>, offset: usize) -> Option<Found> {
    let region = region(chunk, offset);
    let (text, at) = (&chunk.text[region.clone()], offset - region.start);
    let is_there = |node: Node<'_>| {
        let span = node.span();
        node.len() == 0 && span.start < span.end && (span.start..=span.end).contains(&(at as u32))
    };
    let (document, node) = match chunk.table {
        Some(table) if offset < table.body => return header(chunk.text, offset, table, false),
        Some(table) => find_cell(text, table, is_there)?,
        None => find(text, chunk.format, is_there)?,
    };
    let span = document.root().descendant(node)?.span().range();
    Some(Found::new(document, node, region.start + span.start..region.start + span.end))
}

/// The part of a chunk that holds the document at an offset.
fn region(chunk: &Chunk<'_>, offset: usize) -> Range<usize> {
    if chunk.format.has_records() { line_around(chunk.text, offset) } else { 0..chunk.text.len() }
}

fn find(
    text: &str,
    format: Format,
    is_wanted: impl Fn(Node<'_>) -> bool,
) -> Option<(Document<'static>, u32)> {
    if format.is_json() {
        let document = document::recover(text, format);
        let node = document.root().descendants().find(|&node| is_wanted(node))?.id();
        return Some((document.into_owned(), node));
    }
    let mut found = None;
    document::read_each(text, format, |parsed| {
        let Ok(document) = parsed else { return };
        if let Some(node) = document.root().descendants().find(|&node| is_wanted(node)) {
            found.get_or_insert((document.clone().into_owned(), node.id()));
        }
    });
    found
}

/// Only values count, since the keys of a row stand in the header.
fn find_cell(
    row: &str,
    table: &Table,
    is_wanted: impl Fn(Node<'_>) -> bool,
) -> Option<(Document<'static>, u32)> {
    let mut found = None;
    table.read_each(row, 0, |parsed| {
        let Ok(document) = parsed else { return };
        let mut cells =
            document.root().descendants().flat_map(Node::children).map(|child| child.value);
        found = cells
            .find(|&cell| is_wanted(cell))
            .map(|cell| (document.clone().into_owned(), cell.id()));
    });
    found
}

/// The place of the cell at an offset in its row, its range, and how many cells the row has.
fn cell_at(text: &str, offset: usize, table: &Table) -> (usize, Range<usize>, usize) {
    let line = line_around(text, offset);
    let cells =
        table.rows(&text[..line.end], line.start).next().map(|row| row.cells).unwrap_or_default();
    match cells.iter().position(|cell| offset <= cell.span.end as usize) {
        Some(column) => (column, cells[column].span.range(), cells.len()),
        None => (cells.len().saturating_sub(1), offset..offset, cells.len().max(1)),
    }
}

fn typed_cell(text: &str, offset: usize, table: &Table) -> Option<Found> {
    let line = line_around(text, offset);
    if line.start < table.body {
        return header(text, offset, table, true);
    }
    let (_, range, count) = cell_at(text, offset, table);
    let padding = char::from(table.dialect.separator)
        .to_string()
        .repeat(table.names.len().saturating_sub(count));
    let row =
        [&text[line.start..range.start], PROBE, &text[range.end..line.end], &padding].concat();
    let (document, node) = find_cell(&row, table, is_probe)?;
    Some(Found::new(document, node, range))
}

/// The header as an object, with the key at an offset.
fn header(text: &str, offset: usize, table: &Table, is_typed: bool) -> Option<Found> {
    table.header.filter(|header| (header.start..=header.end).contains(&(offset as u32)))?;
    let (column, range, _) = cell_at(text, offset, table);
    let mut names = table.names.clone();
    let name = names.get_mut(column)?;
    if is_typed {
        PROBE.clone_into(name);
    }
    let name = name.clone();
    let row = names.into_iter().map(|name| (name, serde_json::Value::Null)).collect();
    let document =
        Document::of_value(&serde_json::Value::Object(row), "", Span::default()).into_owned();
    let node = document.root().member(&name)?.key.id();
    Some(Found::new(document, node, range))
}
