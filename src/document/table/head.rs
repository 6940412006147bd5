//! Finds a table's separator and header, below whatever people put above it.

use std::cmp::Reverse;

use super::rows::{Row, Rows, is_formula};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{MAX_DEPTH, Parsed, too_deep},
};

const SAMPLED_ROWS: usize = 50;

/// How the user wants cells read.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// Whether a header `a.b` is the key `b` of an object `a`.
    pub nests: bool,
    pub keeps_guards: bool,
}

impl Reading {
    /// Without the `'` that keeps a spreadsheet from running it.
    pub(super) fn unguarded(self, text: &str) -> &str {
        text.strip_prefix('\'')
            .filter(|rest| !self.keeps_guards && is_formula(rest))
            .unwrap_or(text)
    }
}

pub(super) enum Column {
    Cell(usize),
    Group(Vec<(String, Column)>),
}

pub struct Table {
    pub separator: u8,
    /// Where the rows below the header begin.
    pub body: usize,
    /// Says what was skipped.
    pub notice: Option<Finding>,
    pub(super) columns: Vec<(String, Column)>,
    pub(super) width: usize,
    /// Whether a space follows each separator.
    pub(super) is_spaced: bool,
    pub(super) reading: Reading,
}

impl Table {
    /// `usual` is the separator that the file's name implies.
    pub fn detect(text: &str, usual: u8, reading: Reading) -> Parsed<Self> {
        let first_line = text.split(['\r', '\n']).next().unwrap_or_default();
        let (separator, start) = match first_line.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, ..]
                if separator.is_ascii() =>
            {
                (*separator, first_line.len())
            }
            _ => (
                [usual, b';', b'\t', b',', if first_line.contains('|') { b'|' } else { usual }]
                    .into_iter()
                    .min_by_key(|&separator| Reverse(fit(&sample(text, 0, separator))))
                    .unwrap_or(usual),
                0,
            ),
        };
        let rows = sample(text, start, separator);
        let position = header_position(&rows);
        let Some((header, body)) = rows.get(position) else {
            return Err(Finding::new(Code::Syntax, Span::default(), "the file is empty")
                .help("a table needs a header row")
                .into());
        };
        let width = header
            .cells()
            .rposition(|(name, _)| !name.trim().is_empty())
            .map_or(0, |last| last + 1);
        let is_spaced = !header.cell(0).0.ends_with(' ')
            && header.cells().take(width).skip(1).all(|(name, _)| name.starts_with(' '));
        let mut table = Self {
            is_spaced,
            separator,
            body: *body,
            notice: None,
            columns: Vec::new(),
            width,
            reading,
        };
        if let Some(error) = table.error(header, text) {
            return Err(error.into());
        }
        for (index, (name, span)) in header.cells().take(width).enumerate() {
            table.add_column(reading.unguarded(name.trim()), index, span)?;
        }
        table.notice = skipped(text, start, separator, header.span());
        Ok(table)
    }

    fn add_column(&mut self, name: &str, index: usize, span: Span) -> Parsed<()> {
        let way: Vec<&str> =
            if self.reading.nests { name.split('.').collect() } else { vec![name] };
        if way.len() > MAX_DEPTH {
            return Err(too_deep(span).into());
        }
        let mut columns = &mut self.columns;
        for (depth, key) in way.iter().enumerate() {
            let is_last = depth + 1 == way.len();
            let known = columns.iter().position(|column| column.0 == *key);
            let position = known.unwrap_or(columns.len());
            columns.extend(known.is_none().then(|| {
                (
                    (*key).to_owned(),
                    if is_last { Column::Cell(index) } else { Column::Group(Vec::new()) },
                )
            }));
            match &mut columns[position].1 {
                Column::Group(inner) if !is_last => columns = inner,
                _ if known.is_none() => break,
                _ => {
                    return Err(Finding::new(
                        Code::DuplicateKey,
                        span,
                        format!("two columns become the key {}", wording::name(key)),
                    )
                    .help("rename one of them")
                    .into());
                }
            }
        }
        Ok(())
    }
}

/// The first rows that are not blank, each with where the next begins.
fn sample(text: &str, start: usize, separator: u8) -> Vec<(Row, usize)> {
    let (mut rows, mut row) = (Rows::new(text, start, separator), Row::default());
    std::iter::from_fn(|| rows.next_into(&mut row).then(|| (row.clone(), rows.at)))
        .filter(|(row, _)| !row.is_blank())
        .take(SAMPLED_ROWS)
        .collect()
}

/// With the right separator the header has several cells, and most rows have as many.
fn fit(rows: &[(Row, usize)]) -> (usize, usize, Option<usize>) {
    let below = &rows[header_position(rows)..];
    let width = below.first().map(|(header, _)| header.len()).filter(|width| *width > 1);
    let matching = below.iter().filter(|(row, _)| Some(row.len()) == width).count();
    (100 * matching / below.len().max(1), matching, width)
}

/// A title fills at most half as many cells as the header below it, in which no number stands.
fn header_position(rows: &[(Row, usize)]) -> usize {
    let filled = |row: &Row| row.cells().filter(|(text, _)| !text.trim().is_empty()).count();
    let widest = rows.iter().map(|(row, _)| filled(row)).max().unwrap_or(0);
    // Above two columns, one word may as well head a single one of `Last, First`, or a nameless one.
    let is_plain_pair = |row: &Row| {
        row.len() == 1
            && rows
                .get(1)
                .is_some_and(|(below, _)| below.cells().all(|(text, _)| !text.starts_with(' ')))
    };
    let is_title = |row: &Row| {
        let first = row.cell(0).0;
        2 * filled(row) <= widest
            && !first.is_empty()
            && (widest > 2 || first.contains(' ') || is_plain_pair(row))
    };
    let titles = rows.iter().take_while(|(row, _)| is_title(row)).count();
    let is_header = |(row, _): &(Row, usize)| {
        row.cells().any(|(text, _)| text.contains(char::is_alphabetic))
            && row.cell(0).0.trim().parse::<f64>().is_err()
    };
    if titles + 1 < rows.len() && is_header(&rows[titles]) { titles } else { 0 }
}

/// One notice for a title, or else for the first row of empty cells.
fn skipped(text: &str, start: usize, separator: u8, header: Span) -> Option<Finding> {
    let (mut rows, mut row) = (Rows::new(text, start, separator), Row::default());
    while rows.next_into(&mut row) {
        let notice = |message| Finding::new(Code::SkippedRow, row.span(), message);
        if row.span().start < header.start && !row.is_blank() {
            return Some(
                notice("this is taken for a title, and skipped")
                    .related(header, "this is taken for the header"),
            );
        } else if row.is_blank() && row.len() > 1 {
            return Some(notice("empty rows like this one are skipped"));
        }
    }
    None
}
