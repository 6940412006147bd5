//! The text of each record in the target format.

use std::path::Path;

use indexmap::IndexMap;

use crate::{
    choice::Choice,
    diagnostic::{Code, Diagnostic, Finding, Locator, Span, wording},
    document::{CellSeparator, Format, Kind, Node, pointer::Paths},
    emit::{
        self, Comments, Layout, Style,
        table::{JOINT, TableStyle},
    },
};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Json,
    Jsonl,
    Yaml,
    Toml,
    Csv,
    Tsv,
}

impl Choice for Target {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("json", Self::Json),
        ("jsonl", Self::Jsonl),
        ("yaml", Self::Yaml),
        ("toml", Self::Toml),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
    ];
    const ALIASES: &'static [(&'static str, Self)] =
        &[("ndjson", Self::Jsonl), ("yml", Self::Yaml)];
}

impl Target {
    pub fn of(path: &Path) -> Option<Self> {
        Some(match Format::from_extension(path)? {
            Format::Json | Format::Jsonc | Format::Json5 => Self::Json,
            Format::JsonLines => Self::Jsonl,
            Format::Yaml => Self::Yaml,
            Format::Toml => Self::Toml,
            Format::Csv => Self::Csv,
            Format::Tsv => Self::Tsv,
        })
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    /// Whether an array's items become its records.
    pub fn has_records(self) -> bool {
        matches!(self, Self::Jsonl | Self::Csv | Self::Tsv)
    }
}

/// The output of one chunk.
#[derive(Default)]
pub struct Encoded {
    /// Whether the input is a stream of records, rather than one document.
    pub is_stream: bool,
    /// Each record of a stream starts with what separates it from the one before.
    pub text: String,
    /// For a table: its columns, each with where it was first met, and each row's cells by column.
    pub columns: IndexMap<String, Span, ahash::RandomState>,
    pub rows: Vec<Vec<(usize, String)>>,
    /// The headers of an input that is a table, for when it has no rows.
    pub headers: Vec<String>,
    /// The first thing that would not come back from the table.
    pub loss: Option<Finding>,
    /// What to say if a column turns out to clash with another.
    pub clashes: Vec<Option<Diagnostic>>,
}

impl Encoded {
    pub fn locate_columns(&mut self, locator: &Locator<'_>) {
        let clash = |(path, span): (&String, &Span)| {
            let message =
                format!("two keys become the column {}", wording::name(&path.replace(JOINT, ".")));
            path.contains([JOINT, '.']).then(|| {
                locator.locate(
                    Finding::new(Code::Unrepresentable, *span, message)
                        .help("rename the key that has a dot"),
                )
            })
        };
        self.clashes = self.columns.iter().map(clash).collect();
    }
}

/// Writes records in the target format.
#[derive(Clone, Copy)]
pub struct Encoder {
    pub target: Target,
    pub layout: Layout,
    pub table: TableStyle,
}

impl Encoder {
    pub fn new(
        target: Target,
        mut layout: Layout,
        separator: Option<CellSeparator>,
        guards_formulas: bool,
    ) -> Self {
        if target == Target::Jsonl && layout.style != Style::Jcs {
            layout.style = Style::Compact;
        }
        let usual = if target == Target::Tsv { '\t' } else { ',' };
        let separator = separator.map_or(usual, |separator| separator.0.into());
        Self { target, layout, table: TableStyle { separator, guards_formulas } }
    }

    pub fn check_representable(self, root: Node<'_>) -> Result<(), Vec<Finding>> {
        let violation = |node: Node<'_>| match self.target {
            Target::Toml => emit::toml::violation(node),
            Target::Yaml => None,
            _ => (node.kind() == Kind::Number && node.text().ends_with(['f', 'n'])).then_some((
                "JSON has no infinity (`.inf`) and no NaN",
                "store it as a string, or convert to YAML or TOML",
            )),
        };
        let paths = std::cell::LazyCell::new(|| Paths::new(root));
        let error = |node: Node<'_>| {
            let (message, help) = violation(node)?;
            let finding = Finding::new(Code::Unrepresentable, node.span(), message);
            Some(finding.help(help).pointer(paths.pointer_to(node)))
        };
        let is_suspect =
            |node: &Node<'_>| self.target == Target::Toml || node.kind() == Kind::Number;
        let errors: Vec<_> = root.descendants().filter(is_suspect).filter_map(error).collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    pub fn encode(self, record: Node<'_>, encoded: &mut Encoded) -> Result<(), Vec<Finding>> {
        let error = |message: String, help| {
            Err(vec![Finding::new(Code::Unrepresentable, record.span(), message).help(help)])
        };
        let (start, out) = (encoded.text.len(), &mut encoded.text);
        match self.target {
            Target::Json | Target::Jsonl => return self.json(record, encoded.is_stream, out),
            Target::Toml if encoded.is_stream => {
                return error(
                    "TOML holds one object, not a stream of records".to_owned(),
                    "convert to JSON, and put the array under a key",
                );
            }
            Target::Toml if record.kind() != Kind::Object => {
                return error(
                    format!("the root of TOML must be an object, not {}", record.described()),
                    "put it under a key",
                );
            }
            Target::Toml => emit::toml::write(record, out),
            Target::Yaml => {
                out.push_str(if encoded.is_stream { "---\n" } else { "" });
                emit::yaml::write(record, out);
            }
            _ if record.kind() != Kind::Object => {
                return error(
                    format!("a row must be an object, not {}", record.described()),
                    "put it under a key",
                );
            }
            Target::Csv | Target::Tsv => {
                let mut cells = Vec::new();
                self.table.cells(record, "", &mut cells);
                let row = cells.into_iter().map(|cell| {
                    let column = encoded.columns.entry(cell.path);
                    let index = column.index();
                    column.or_insert(cell.key);
                    (index, cell.text)
                });
                encoded.rows.push(row.collect());
            }
        }
        if self.layout.is_crlf {
            let own = encoded.text.split_off(start);
            encoded.text.push_str(&own.replace('\n', "\r\n"));
        }
        Ok(())
    }

    fn json(self, record: Node<'_>, is_stream: bool, out: &mut String) -> Result<(), Vec<Finding>> {
        let is_item = is_stream && self.target == Target::Json;
        out.push_str(if is_item { "," } else { "" });
        match self.layout.style {
            Style::Jcs => {
                let inexact = emit::jcs::write(record, out);
                if !inexact.is_empty() {
                    return Err(inexact);
                }
                out.push_str(if self.target == Target::Jsonl { self.layout.newline() } else { "" });
            }
            _ if is_item => emit::json::write_item(record, &self.layout, out),
            _ => emit::json::write(record, &self.layout, &Comments::default(), out),
        }
        Ok(())
    }
}
