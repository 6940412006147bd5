//! Bytes to text to a tree with spans. Every format is read into the same [`Document`].

mod builder;
pub mod definitions;
mod directives;
mod duplicates;
pub mod encoding;
mod equality;
pub mod foreign;
mod format;
mod json;
mod marks;
mod misnamed;
mod node;
pub mod pointer;
mod scan;
mod source;
pub mod steps;
mod table;
mod toml;
mod tree;
mod types;
mod validator_view;
mod wide;
mod yaml;

pub use builder::Builder;
pub use equality::{DroppedRepeat, repeats};
pub use format::Format;
pub use json::may_hold_surrogate;
pub use node::{Child, Member, Node};
pub use source::{Place, Source};
pub use table::{
    CellSeparator, Detector, Dialect as TableDialect, Header, Marks, Row, Table, TableOptions,
    is_formula,
};
pub use tree::{Document, FINGERPRINTS, Kind};
pub use types::Types;
pub use validator_view::Tree;

use crate::diagnostic::{Code, Finding, Span};
use json::Dialect;

/// The deepest nesting of arrays and objects that is read.
pub const MAX_DEPTH: usize = 512;
/// The largest document that is read, in bytes.
pub const MAX_BYTES: usize = 1 << 30;

pub const TOO_LARGE: &str = "the document is larger than the limit of 1 GiB";

/// A document, or the reason why its text is none.
pub type Parsed<T> = Result<T, Box<Finding>>;

/// Reads each document of a text: one in most formats. Tables are read by a [`Table`].
pub fn read_each<'t>(text: &'t str, format: Format, mut visit: impl FnMut(Parsed<&Document<'t>>)) {
    if format == Format::Yaml {
        return yaml::read_each(text, |parsed| visit(parsed.as_ref().map_err(Clone::clone)));
    }
    if format != Format::JsonLines {
        return match read(text, format) {
            Ok(document) => visit(Ok(&document)),
            Err(finding) => visit(Err(misnamed::with_likely_format(finding, text, format))),
        };
    }
    let mut document = Document::new(text);
    let (mut start, mut is_first) = (0, true);
    for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        let line = text[start..end].trim_ascii_end();
        if !line.is_empty() {
            let parsed = json::parse(&mut document, start..start + line.len(), Dialect::Line);
            if is_first
                && parsed.is_err()
                && let Some(finding) = misnamed::json_as_lines(text)
            {
                return visit(Err(finding.into()));
            }
            is_first = false;
            visit(parsed.map(|()| &document));
        }
        start = end + 1;
    }
}

/// Reads a text that holds one document.
pub fn read(text: &str, format: Format) -> Parsed<Document<'_>> {
    if text.len() > MAX_BYTES {
        return Err(Finding::new(Code::Limit, Span::default(), TOO_LARGE).into());
    }
    let dialect = match format {
        Format::Json | Format::JsonLines => Dialect::Strict,
        Format::Jsonc => Dialect::Comments,
        Format::Json5 => Dialect::Json5,
        Format::Toml => return toml::read(text),
        Format::Yaml => return only_yaml_document(text),
        Format::Csv | Format::Tsv => {
            return Err(Finding::new(
                Code::Syntax,
                Span::default(),
                "a table holds records, not one document",
            )
            .help("use JSON, YAML or TOML here")
            .into());
        }
    };
    let mut document = Document::new(text);
    json::parse(&mut document, 0..text.len(), dialect)?;
    Ok(document)
}

/// The best tree that a text has, even if it does not parse.
///
/// Keys and values keep their spans. An unfinished string ends with its line, a key without a value
/// has a null with an empty span, and an unclosed container reaches as far as its indentation.
/// Of JSON Lines, `text` is one line. A broken text that is no kind of JSON is a null.
pub fn recover(text: &str, format: Format) -> Document<'_> {
    let nothing = || Document::of_value(&serde_json::Value::Null, text, Span::default());
    match format {
        _ if text.len() > MAX_BYTES => nothing(),
        Format::Json | Format::JsonLines => json::recover(text, Dialect::Strict),
        Format::Jsonc => json::recover(text, Dialect::Comments),
        Format::Json5 => json::recover(text, Dialect::Json5),
        _ => read(text, format).unwrap_or_else(|_| nothing()),
    }
}

impl Format {
    /// The format of a settings file, by its text alone. Absent if it is none of ours.
    pub fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{FEFF}');
        if text.trim_start().starts_with('{') || read(text, Self::Jsonc).is_ok() {
            return Some(Self::Jsonc);
        }
        let holds_settings =
            |format: &Self| read(text, *format).is_ok_and(|document| document.root().len() > 0);
        [Self::Toml, Self::Yaml].into_iter().find(holds_settings)
    }
}

fn only_yaml_document(text: &str) -> Parsed<Document<'_>> {
    let mut documents = Vec::new();
    yaml::read_each(text, |parsed| documents.push(parsed));
    let mut documents = documents.into_iter().collect::<Parsed<Vec<_>>>()?;
    match documents.get(1) {
        Some(second) => Err(Finding::new(
            Code::Syntax,
            second.root().span(),
            "only one document can stand in this file",
        )
        .help("move this one to its own")
        .into()),
        None => Ok(documents.swap_remove(0)),
    }
}

fn too_deep(span: Span) -> Finding {
    Finding::new(
        Code::Limit,
        span,
        format!("nesting is deeper than the limit of {MAX_DEPTH} levels"),
    )
    .help("flatten the data, for instance into a list of records that name their parents")
}
