//! One `[[files]]` table: which files it is for, how they are read, and what must hold of them.

use std::path::Path;

use super::{
    formula::{Formula, MessagePart, read_message},
    globs::Globs,
    overrides::{Overrides, choice, parsed},
    selector::Selector,
};
use crate::{
    diagnostic::{Code, Finding, Span},
    document::{Format, Header, Node, TableOptions},
};

/// What `include` takes from a folder.
const JSON_FILES: &str = "**/*.{json,jsonc,json5,jsonl,ndjson,geojson}";

/// A set of files, with what holds for it.
pub struct Entry {
    pub name: Option<String>,
    pub include: Globs,
    pub exclude: Globs,
    pub content: Option<Content>,
    /// As written, perhaps with `{stem}` and `{dir}`, and where.
    pub schema: Option<(String, Span)>,
    pub role: Option<String>,
    pub table: TableOptions,
    pub overrides: Overrides,
    pub expects_invalid: Option<bool>,
    pub assertions: Vec<Assertion>,
    pub orders: Vec<Order>,
}

/// What files hold, whatever their names say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Data(Format),
    /// They count by their paths, and are not read.
    Anything,
}

/// One `[[files.assert]]`.
pub struct Assertion {
    pub at: Selector,
    pub when: Option<Formula>,
    pub rule: Formula,
    pub message: Option<Vec<MessagePart>>,
    pub is_warning: bool,
}

/// One `[[files.order]]`.
pub struct Order {
    pub at: Selector,
    /// Without it, items go by their values and members by their keys.
    pub by: Option<Formula>,
}

impl Entry {
    /// The config's schema has accepted `entry`. Paths are relative to `folder`.
    pub fn read(entry: Node<'_>, folder: &Path, errors: &mut Vec<Finding>) -> Self {
        let text = |key| entry.get(key).map(|node| node.text().to_owned());
        let list = |key| entry.get(key).into_iter().flat_map(Node::items);
        let content = entry
            .get("from")
            .map(|from| choice(Some(from)).map_or(Content::Anything, Content::Data));
        let below_folder = match content {
            Some(Content::Anything) => "**",
            Some(Content::Data(Format::Yaml)) => "**/*.{yaml,yml}",
            Some(Content::Data(Format::Toml)) => "**/*.toml",
            Some(Content::Data(Format::Csv | Format::Tsv)) => "**/*.{csv,tsv}",
            _ => JSON_FILES,
        };
        Self {
            name: text("name"),
            include: Globs::read(entry.get("include"), folder, below_folder, errors),
            exclude: Globs::read(entry.get("exclude"), folder, "**", errors),
            content,
            schema: entry.get("schema").map(|schema| (schema.text().to_owned(), schema.span())),
            role: text("role"),
            table: table_options(entry, errors),
            overrides: Overrides::read(entry, errors),
            expects_invalid: text("expect").map(|expected| expected == "invalid"),
            assertions: list("assert").filter_map(|table| Assertion::read(table, errors)).collect(),
            orders: list("order")
                .map(|table| Order {
                    at: selector_in(table),
                    by: Formula::read(table.get("by"), errors),
                })
                .collect(),
        }
    }
}

impl Assertion {
    fn read(table: Node<'_>, errors: &mut Vec<Finding>) -> Option<Self> {
        Some(Self {
            at: selector_in(table),
            when: Formula::read(table.get("when"), errors),
            message: table.get("message").map(|message| read_message(message, errors)),
            is_warning: table.get("severity").is_some_and(|severity| severity.text() == "warn"),
            rule: Formula::read(table.get("rule"), errors)?,
        })
    }
}

/// A table's `at`, or else the whole document.
pub fn selector_in(table: Node<'_>) -> Selector {
    table
        .get("at")
        .map_or_else(|| Selector::new("", table.span()), |at| Selector::new(at.text(), at.span()))
}

fn table_options(entry: Node<'_>, errors: &mut Vec<Finding>) -> TableOptions {
    let names =
        |list: Node<'_>| Header::Given(list.items().map(|name| name.text().to_owned()).collect());
    let (line, given) =
        (parsed(entry.get("header-row"), errors).map(Header::Line), entry.get("columns"));
    if let (Some(_), Some(given)) = (&line, given) {
        let message =
            "`columns` is for a table without a header, so `header-row` cannot stand beside it";
        errors.push(Finding::new(Code::BadConfig, given.span(), message));
    }
    TableOptions {
        separator: parsed(entry.get("separator"), errors),
        header: line.or(given.map(names)),
        has_quotes: entry.get("no-quotes").and_then(Node::as_bool).map(|is_set| !is_set),
        ..TableOptions::default()
    }
}
