//! A table that is written as people write them gives its records, or a diagnostic.

use proptest::{prelude::*, sample::select};

use super::{Detector, Table, TableOptions};

const NAMES: [&str; 5] = ["name", "Unit price", "city, region", "note", "qty"];

/// How a table is saved.
#[derive(Clone, Debug)]
struct Habits {
    separator: char,
    quotes_all: bool,
    title: Option<&'static str>,
    pads_title: bool,
    has_empty_row: bool,
    /// Whether the empty row has its separators, as a spreadsheet saves it.
    pads_empty_row: bool,
    has_last_newline: bool,
    decimal_mark: &'static str,
    newline: &'static str,
    /// The row that gets one cell more, or one less.
    ragged: Option<usize>,
    is_ragged_short: bool,
}

fn habits() -> impl Strategy<Value = Habits> {
    let titles = prop::option::weighted(
        0.3,
        select(vec!["Report", "Stock list", "Sales, May", "As of 2024; draft"]),
    );
    let flags = any::<[bool; 6]>();
    (
        select(vec![',', ';', '\t', '|']),
        flags,
        titles,
        select(vec![".", ","]),
        select(vec!["\n", "\r\n", "\r"]),
        prop::option::weighted(0.3, 0..5_usize),
    )
        .prop_map(
            |(
                separator,
                [
                    quotes_all,
                    pads_title,
                    has_empty_row,
                    pads_empty_row,
                    has_last_newline,
                    is_ragged_short,
                ],
                title,
                decimal_mark,
                newline,
                ragged,
            )| Habits {
                separator,
                quotes_all,
                title,
                pads_title,
                has_empty_row,
                pads_empty_row,
                has_last_newline,
                is_ragged_short,
                decimal_mark,
                newline,
                ragged,
            },
        )
}

/// `#` stands for the decimal mark.
fn records() -> impl Strategy<Value = Vec<Vec<&'static str>>> {
    let cell = select(vec![
        "Ann",
        "Oslo, Norway",
        "a;b",
        "x|y",
        "12",
        "1#50",
        "2#5",
        "",
        "say \"hi\"",
        "two\nlines",
        "2024-01-05",
    ]);
    (1..=NAMES.len()).prop_flat_map(move |width| {
        prop::collection::vec(prop::collection::vec(cell.clone(), width), 1..6)
    })
}

impl Habits {
    fn line(&self, cells: &[String]) -> String {
        let written = cells.iter().map(|cell| {
            let needs_quotes = self.quotes_all || cell.contains([self.separator, '"', '\n']);
            if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.clone() }
        });
        written.collect::<Vec<_>>().join(&self.separator.to_string()) + self.newline
    }

    fn write(&self, records: &[Vec<String>]) -> String {
        let width = records[0].len();
        let mut text = String::new();
        if let Some(title) = self.title {
            let mut cells = vec![title.to_owned()];
            cells.resize(if self.pads_title { width } else { 1 }, String::new());
            text += &self.line(&cells);
        }
        text += &self.line(&NAMES.map(str::to_owned)[..width]);
        for (index, record) in records.iter().enumerate() {
            let mut cells = record.clone();
            if self.ragged == Some(index) {
                // A short row of empty cells would be an empty row.
                if self.is_ragged_short && width > 1 && !cells[0].is_empty() {
                    cells.pop();
                } else {
                    cells.push("more".to_owned());
                }
            }
            text += &self.line(&cells);
            if self.has_empty_row && index == 0 {
                let padding = if self.pads_empty_row { width - 1 } else { 0 };
                text += &self.separator.to_string().repeat(padding);
                text += self.newline;
            }
        }
        if !self.has_last_newline {
            text.truncate(text.len() - self.newline.len());
        }
        text
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(3000))]

    #[test]
    fn no_table_gives_other_records_in_silence(habits in habits(), records in records()) {
        let fill = |record: &Vec<&str>| record.iter().map(|cell| cell.replace('#', habits.decimal_mark)).collect();
        let mut records: Vec<Vec<String>> = records.iter().map(fill).collect();
        records.retain(|record| record.iter().any(|cell| !cell.is_empty()));
        // A title above one column cannot be told from its header, nor can another separator be seen.
        prop_assume!(!records.is_empty());
        let is_single = records[0].len() == 1;
        let habits = Habits { title: habits.title.filter(|_| !is_single), separator: if is_single { ',' } else { habits.separator }, ..habits };
        let text = habits.write(&records);

        let options = TableOptions::default();
        let Ok(table) = Table::detect(&Detector { text: &text, usual: b',', options: &options, is_key: &|_| false }) else { return Ok(()) };
        let (mut read, mut errors) = (Vec::new(), 0);
        let warnings = table.read_each(&text, table.body, |row| match row {
            Ok(row) => read.push(row.root().members().map(|member| member.value.text().to_owned()).collect::<Vec<_>>()),
            Err(_) => errors += 1,
        });
        let is_silent = errors == 0 && warnings.is_empty() && table.notices.is_empty();
        let is_ragged = habits.ragged.is_some_and(|row| row < records.len());
        prop_assert!(!is_silent || (read == records && !is_ragged), "{}", text);
        // A first row of one cell may as well be a header with another separator, below a title.
        let is_in_doubt = habits.is_ragged_short && habits.ragged == Some(0) && records[0].len() == 2 && !table.notices.is_empty();
        if habits.title.is_none() && !is_single && !is_in_doubt && records.len() > 2 {
            prop_assert_eq!((table.dialect.separator as char, errors), (habits.separator, usize::from(is_ragged)), "{}", text);
        }
    }

    #[test]
    fn a_chunk_ends_where_a_row_does(habits in habits(), records in records(), cut in 0..200_usize) {
        let records: Vec<Vec<String>> = records.iter().map(|record| record.iter().map(|&cell| cell.to_owned()).collect()).collect();
        let text = habits.write(&records);
        let dialect = super::Dialect { separator: habits.separator as u8, has_quotes: true, is_spaced: false };
        if let Some(end) = dialect.last_row_end(&text.as_bytes()[..cut.min(text.len())]) {
            prop_assert!(text[..end].matches('"').count().is_multiple_of(2), "{}", &text[..end]);
        }
    }
}

#[test]
fn a_chunk_keeps_the_quote_that_shows_an_earlier_one_to_be_text() {
    let dialect = super::Dialect { separator: b'\t', has_quotes: true, is_spaced: false };
    assert_eq!(dialect.last_row_end(b"a\n\"b\nc\"d"), Some(2));
    assert_eq!(dialect.last_row_end(b"a\n\"b\nc\"d\n"), Some(9));
}

#[test]
fn a_row_that_only_begins_like_a_merge_marker_is_a_record() {
    let (text, options) = ("~~~a,b\n=======x,y\n", TableOptions::default());
    let detector = Detector { text, usual: b',', options: &options, is_key: &|_| false };
    let table = Table::detect(&detector).unwrap();
    let mut records = Vec::new();
    table.read_each(text, table.body, |parsed| records.push(parsed.is_ok()));
    assert_eq!(records, [true]);
}
