//! A table gives the same rows whole as in chunks, and what is written of it reads back the same.
//!
//! The first byte of an input chooses the options.

use std::num::NonZero;

use serde_json::Value;

use crate::{
    document::{CellSeparator, Detector, Header, Table, TableOptions},
    emit::table::TableStyle,
    oracles::{assert_in_text, check_document, check_finding, check_nesting, split_settings},
};

pub fn run(input: &str) {
    let Some((settings, text)) = split_settings(input) else { return };
    let options = options(settings);
    let usual = if settings & 8 == 0 { b',' } else { b'\t' };
    let is_key = |name: &str| settings & 16 != 0 && ["id", "name", "a"].contains(&name);
    let table = match Table::detect(&Detector { text, usual, options: &options, is_key: &is_key }) {
        Ok(table) => table,
        Err(finding) => return check_finding(&finding, text),
    };
    for notice in &table.notices {
        check_finding(notice, text);
    }
    for name in &table.names {
        table.marks_of(name);
    }
    check_cells(&table, text);
    let whole = records(&table, text, table.body);
    check_chunks(&table, text, &whole);
    check_writer(&table, text, usual);
}

fn options(settings: usize) -> TableOptions {
    let mut options = TableOptions {
        nests: settings & 32 != 0,
        keeps_guards: settings & 64 == 0,
        ..TableOptions::default()
    };
    match settings & 7 {
        1 => options.separator = Some(CellSeparator(b';')),
        2 => options.separator = Some(CellSeparator(b' ')),
        3 => options.has_quotes = Some(false),
        4 => options.header = NonZero::new(2).map(Header::Line),
        5 => options.header = Some(Header::Given(["a", "b.c", "d"].map(String::from).into())),
        6 => options.header = Some(Header::Given(["a"].map(String::from).into())),
        _ => {}
    }
    options
}

/// Each row as a value, or absent if it is refused.
fn records(table: &Table, text: &str, start: usize) -> Vec<Option<Value>> {
    let mut records = Vec::new();
    let warnings = table.read_each(text, start, |parsed| match parsed {
        Ok(record) => {
            check_document(record);
            check_nesting(record.root());
            records.push(Some(record.root().to_value()));
        }
        Err(finding) => {
            check_finding(&finding, text);
            records.push(None);
        }
    });
    for warning in &warnings {
        check_finding(warning, text);
    }
    records
}

/// The cells are in order, and no text is lost between them.
fn check_cells(table: &Table, text: &str) {
    let is_filler = |byte: u8| byte == table.dialect.separator || b" \r\n".contains(&byte);
    let mut done = table.body;
    for cell in table.rows(text, table.body).flat_map(|row| row.cells) {
        assert_in_text(cell.span, text);
        assert!(text[done..cell.span.range().start].bytes().all(is_filler));
        done = cell.span.range().end;
    }
    assert!(text[done..].bytes().all(is_filler));
}

/// A large file is cut where `last_row_end` says, which must not change its records.
fn check_chunks(table: &Table, text: &str, whole: &[Option<Value>]) {
    // A merge conflict is told by markers on several rows, which a cut may part.
    if text.contains("<<<<<<< ") {
        return;
    }
    let body = &text[table.body..];
    for read in [body.len() / 2, body.len() * 3 / 4, body.len()] {
        let Some(end) = table.dialect.last_row_end(&body.as_bytes()[..read]) else { continue };
        let chunks = [records(table, &body[..end], 0), records(table, &body[end..], 0)].concat();
        // After a stray quote, only the refusal is certain.
        if whole.contains(&None) {
            assert!(chunks.contains(&None), "cut at {end}");
        } else {
            assert_eq!(chunks, whole, "cut at {end}");
        }
    }
}

/// Writes the cells under a plain header, as `convert` does, and reads them without options.
fn check_writer(table: &Table, text: &str, usual: u8) {
    let width = table.names.len();
    let rows = table.rows(text, table.body).filter(|row| row.len() == width && !row.is_blank());
    let cells: Vec<Vec<String>> = rows.map(|row| row.texts().map(String::from).collect()).collect();
    if cells.is_empty() {
        return;
    }
    let style = TableStyle { separator: usual.into(), guards_formulas: true };
    let line = |cells: Vec<String>| cells.join(&style.separator.to_string()) + "\n";
    let mut written = line((0..width).map(|column| format!("c{column}")).collect());
    for row in &cells {
        written += &line(row.iter().map(|cell| style.text(cell)).collect());
    }
    let options = TableOptions::default();
    let detector = Detector { text: &written, usual, options: &options, is_key: &|_| false };
    let table = Table::detect(&detector).unwrap_or_else(|error| panic!("{written:?}: {error:?}"));
    let mut back: Vec<Vec<String>> = Vec::new();
    table.read_each(&written, table.body, |parsed| {
        let record = parsed.unwrap_or_else(|error| panic!("{written:?}: {error:?}"));
        back.push(record.root().members().map(|member| member.value.text().to_owned()).collect());
    });
    assert_eq!(back, cells, "{written:?}");
}
