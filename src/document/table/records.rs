//! A table whose header is known, and the documents that its rows become.

use std::sync::OnceLock;

use ahash::AHashMap;

use super::{
    columns::{self, Column, Columns},
    detect::{Detected, Detector},
    options::{Header, TableOptions},
    rows::{BadQuote, Dialect, Row, Rows, is_formula},
};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Builder, Document, Format, Kind, Parsed, foreign, pointer},
    values::{Separator, decimal},
};

/// All that the start of a file says of how its rows are read.
pub struct Table {
    pub dialect: Dialect,
    /// The start of the file, which the spans of the header point into.
    pub start: String,
    /// Where the rows begin in that.
    pub body: usize,
    /// The headers, in order.
    pub names: Vec<String>,
    /// Says what was skipped, or is in doubt.
    pub notices: Vec<Finding>,
    /// Absent if the user gave the names.
    pub header: Option<Span>,
    columns: Columns,
    other_flags: Option<String>,
    options: TableOptions,
    marks: OnceLock<AHashMap<String, Marks>>,
    lowered_spans: OnceLock<AHashMap<String, Span>>,
}

/// The decimal marks that leave no doubt in the first rows of one column.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub first: Option<Separator>,
    pub has_both: bool,
}

impl Table {
    pub fn detect(detector: &Detector<'_>) -> Parsed<Self> {
        if ["<<<<<<< ", "```"].iter().any(|start| detector.text.starts_with(start))
            && let Some(cause) = foreign::explain(detector.text, 0, Format::Csv)
        {
            return Err(cause.into());
        }
        let Detected { reading, notices, other_flags } = detector.detect()?;
        let (row, options) = (reading.header_row(), detector.options);
        let (names, header, body): (Vec<String>, _, _) = match &options.header {
            Some(Header::Given(names)) => (names.to_vec(), None, row.span().start as usize),
            _ => {
                let names = row.texts().take(reading.width());
                (
                    names.map(|name| options.unguarded(name.trim()).to_owned()).collect(),
                    Some(row.span()),
                    row.end,
                )
            }
        };
        if header.is_some()
            && let Some(bad) = row.bad_quote
        {
            return Err(quote_error(bad).into());
        }
        let mut columns = Columns::default();
        for (cell, name) in names.iter().enumerate() {
            // Only the first column without a name is a key; any other must stay empty.
            if !name.is_empty() || !columns.contains_key("") {
                let way: Vec<&str> =
                    if options.nests { name.split('.').collect() } else { vec![name] };
                columns::add(
                    &mut columns,
                    &way,
                    cell,
                    header.map_or(Span::default(), |_| row.cells[cell].span),
                )?;
            }
        }
        let (start, options, marks) = (detector.text.to_owned(), options.clone(), OnceLock::new());
        Ok(Self {
            dialect: reading.dialect,
            start,
            body,
            names,
            notices,
            header,
            columns,
            other_flags,
            options,
            marks,
            lowered_spans: OnceLock::new(),
        })
    }

    /// `start` is where in `text` the rows begin. Gives the warnings about them.
    pub fn read_each<'t>(
        &self,
        text: &'t str,
        start: usize,
        mut visit: impl FnMut(Parsed<&Document<'t>>),
    ) -> Vec<Finding> {
        let (mut rows, mut row) = (Rows::new(text, start, self.dialect), Row::default());
        let (mut warnings, mut has_skipped) = (Vec::new(), false);
        let mut document = Document::new(text);
        while rows.next_into(&mut row) {
            if row.is_blank() && !row.is_deliberate() {
                if row.len() > 1 && !std::mem::replace(&mut has_skipped, true) {
                    warnings.push(Finding::new(
                        Code::SkippedRow,
                        row.span(),
                        "empty rows like this one are skipped",
                    ));
                }
                continue;
            }
            if let Some(error) = self.foreign(&row, text).or_else(|| self.error(&row)) {
                visit(Err(error.into()));
                continue;
            }
            warnings.extend(self.swallowed_rows(&row).or_else(|| self.doubtful_record(&row)));
            let mut builder = Builder::reusing(document);
            self.add(&self.columns, &row, &mut builder);
            document = builder.finish();
            visit(Ok(&document));
        }
        warnings
    }

    /// The rows from an offset on, as they are written, empty and ragged ones too.
    pub fn rows<'t>(&self, text: &'t str, start: usize) -> impl Iterator<Item = Row<'t>> + use<'t> {
        let (mut rows, mut row) =
            (Rows::new(text, start.min(text.len()), self.dialect), Row::default());
        std::iter::from_fn(move || rows.next_into(&mut row).then(|| row.clone()))
    }

    /// Whether the header `a.b` is the key `b` of an object `a`.
    pub fn nests(&self) -> bool {
        self.options.nests
    }

    /// Where the header has the column that a pointer into a row leads to, in any letter case.
    pub fn header_of(&self, pointer: &str) -> Option<Span> {
        let exact = pointer::segments(pointer)
            .try_fold((&self.columns, None), |(columns, _), key| {
                columns.get(&*key).map(|column| (&column.inner, Some(column.span)))
            });
        if let Some((_, span)) = exact {
            return span;
        }
        let spans = self.lowered_spans.get_or_init(|| columns::by_lowered_pointer(&self.columns));
        spans.get(&pointer.to_lowercase()).copied()
    }

    /// A text as a cell of this table, in the quoting of the one that it replaces.
    pub fn cell(&self, text: &str, old: &str) -> String {
        let is_number = decimal::is_plain(&text.replacen(',', ".", 1));
        let guard =
            if is_formula(text) && !is_number && !self.options.keeps_guards { "'" } else { "" };
        let is_special = |character: char| {
            character == char::from(self.dialect.separator)
                || matches!(character, '"' | '\r' | '\n')
        };
        if self.dialect.has_quotes && (old.starts_with('"') || text.contains(is_special)) {
            format!("\"{guard}{}\"", text.replace('"', "\"\""))
        } else {
            [guard, text].concat()
        }
    }

    /// The marks in the column with this header.
    pub fn marks_of(&self, name: &str) -> Marks {
        self.marks.get_or_init(|| self.find_marks()).get(name).copied().unwrap_or_default()
    }

    fn find_marks(&self) -> AHashMap<String, Marks> {
        let mut all = vec![Marks::default(); self.names.len()];
        let (mut rows, mut row) = (Rows::new(&self.start, self.body, self.dialect), Row::default());
        while rows.next_into(&mut row) {
            for (text, marks) in row.texts().zip(&mut all) {
                if let Some(mark) = decimal::evident_mark(self.options.unguarded(text.trim())) {
                    marks.has_both |= *marks.first.get_or_insert(mark) != mark;
                }
            }
        }
        self.names.iter().cloned().zip(all).collect()
    }

    /// A row that is the work of a merge, or a Markdown fence.
    fn foreign(&self, row: &Row<'_>, text: &str) -> Option<Finding> {
        let begins = |starts: &[&str]| starts.iter().any(|start| row.written().starts_with(start));
        let at = row.span().start as usize;
        if row.len() == 1 && begins(&["<<<<<<< ", ">>>>>>> ", "```"]) {
            return foreign::explain(text, at, Format::Csv);
        }
        if self.names.len() > 1 && begins(&["=======", "||||||| "]) {
            return foreign::conflict(text, at);
        }
        None
    }

    fn error(&self, row: &Row<'_>) -> Option<Finding> {
        if let Some(bad) = row.bad_quote {
            return Some(quote_error(bad));
        }
        let width = self.names.len();
        let has_text = |cell: usize| !row.text(cell).trim().is_empty();
        let ragged = |span: Span, help: &str| {
            let names = if self.header.is_some() { "the header" } else { "`--columns`" };
            let message =
                format!("this row has {}, and {names} {width}", wording::count(row.len(), "cell"));
            let finding = Finding::new(Code::Syntax, span, message).help(help);
            match &self.other_flags {
                Some(flags) => finding.note(format!("the table can also be read with `{flags}`")),
                None if width == 1 => {
                    finding.note("`--separator` and `--header-row` say how a table is read")
                }
                None => finding,
            }
        };
        if row.len() < width {
            return Some(ragged(
                row.span(),
                "add the empty cells, or remove the row if it is a footer",
            ));
        }
        if let Some(extra) = (width..row.len()).find(|&cell| has_text(cell)) {
            return Some(ragged(
                row.cells[extra].span,
                "put a cell that holds the separator in quotes, or name the column",
            ));
        }
        if self.columns.len() == width {
            return None;
        }
        let mut nameless = (0..width).filter(|&cell| self.names[cell].is_empty()).skip(1);
        if let Some(cell) = nameless.find(|&cell| has_text(cell)) {
            let finding = Finding::new(
                Code::Syntax,
                row.cells[cell].span,
                "this cell is in a second column without a name",
            );
            return Some(finding.help("name the column in the header"));
        }
        clash(&self.columns, row)
    }

    /// A row that fits the header, and is likely no record.
    fn doubtful_record(&self, row: &Row<'_>) -> Option<Finding> {
        let is_header = self.names.len() > 1
            && row.cells[0].span.range().len() >= self.names[0].len()
            && row
                .texts()
                .zip(&self.names)
                .all(|(text, name)| text.trim_start_matches('\u{FEFF}').trim() == name);
        let is_rule = self.dialect.separator == b'|'
            && row.written().bytes().all(|byte| b"|-: ".contains(&byte))
            && row.written().contains("---");
        let (message, help) = if is_header && self.header.is_none() {
            (
                "this row is taken for a record, but has the names of `--columns`",
                "leave out `--columns` if it is a header",
            )
        } else if is_header {
            (
                "this row is taken for a record, but repeats the header",
                "remove it if tables were joined",
            )
        } else if is_rule {
            (
                "this row is taken for a record, but looks like the rule of a Markdown table",
                "remove it, and the spaces that pad the cells",
            )
        } else {
            return None;
        };
        Some(Finding::new(Code::AmbiguousTable, row.span(), message).help(help))
    }

    /// Two stray quotes make one cell of the rows between them.
    fn swallowed_rows(&self, row: &Row<'_>) -> Option<Finding> {
        let (written, width) = (row.written(), self.names.len());
        let cell = row.cells.iter().find(|cell| cell.is_quoted)?;
        if width < 2
            || self.options.has_quotes.is_some()
            || memchr::memchr2(b'\r', b'\n', written.as_bytes()).is_none()
        {
            return None;
        }
        let lines: Vec<&str> =
            written.split(['\r', '\n']).filter(|line| !line.is_empty()).collect();
        let are_rows = lines
            .iter()
            .all(|line| line.split(char::from(self.dialect.separator)).count() == width);
        // An address of two lines, with a comma in the second, is no such case.
        let is_likely = self.dialect.separator == b'\t' || lines.len() > 2 || width > 2;
        if !(are_rows && is_likely && lines.len() > 1) {
            return None;
        }
        let message =
            format!("quotes make one row of {} lines, each of which could be a row", lines.len());
        let finding = Finding::new(
            Code::AmbiguousTable,
            Span { end: cell.span.start + 1, ..cell.span },
            message,
        );
        Some(finding.help("if quotes are ordinary characters in this file, say `--no-quotes`"))
    }

    fn add(&self, columns: &Columns, row: &Row<'_>, builder: &mut Builder<'_>) {
        let open = builder.open(Kind::Object, row.span());
        for (name, column) in columns {
            match column.cell {
                Some(cell) if column.inner.is_empty() || !is_filled(&column.inner, row) => {
                    let (text, span) = (row.text(cell), row.cells[cell].span);
                    if !(name.is_empty() && text.is_empty()) {
                        builder.key(name, span);
                        builder.scalar(Kind::String, self.options.unguarded(&text), span);
                    }
                }
                _ => {
                    builder.key(name, row.span());
                    self.add(&column.inner, row, builder);
                }
            }
        }
        builder.close(open);
    }
}

fn is_filled(columns: &Columns, row: &Row<'_>) -> bool {
    columns.values().any(|column| has_own_text(column, row) || is_filled(&column.inner, row))
}

fn has_own_text(column: &Column, row: &Row<'_>) -> bool {
    column.cell.is_some_and(|cell| !row.text(cell).is_empty())
}

/// A key that has both a value and keys of its own in this row.
fn clash(columns: &Columns, row: &Row<'_>) -> Option<Finding> {
    columns.iter().find_map(|(name, column)| {
        if !(has_own_text(column, row) && is_filled(&column.inner, row)) {
            return clash(&column.inner, row);
        }
        let message =
            format!("{} has a value here, and keys of its own in other cells", wording::name(name));
        Some(
            Finding::new(Code::Syntax, row.cells[column.cell?].span, message)
                .help("empty the one or the others"),
        )
    })
}

fn quote_error(bad: BadQuote) -> Finding {
    let (at, message) = match bad {
        BadQuote::Open(at) => (at, "this quoted cell does not end with its closing quote"),
        BadQuote::Undoubled(at) => {
            (at, "this quote stands inside a quoted cell, and is not doubled")
        }
    };
    let help = "inside quotes, write a quote as `\"\"`; if quotes are ordinary characters here, say `--no-quotes`";
    Finding::new(Code::Syntax, at..at + 1, message).help(help)
}
