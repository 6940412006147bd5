//! One way to read the start of a table, and how well its rows fit that.

use super::rows::{Dialect, Row, Rows};

const SAMPLED_ROWS: usize = 50;
/// The most rows that a title has.
const TITLE_ROWS: usize = 20;

/// The first rows under one dialect, of which one is taken for the header.
pub struct Reading<'t> {
    pub dialect: Dialect,
    /// Without those that are blank.
    pub rows: Vec<Row<'t>>,
    /// The rows above it are a title.
    pub header: usize,
}

impl<'t> Reading<'t> {
    /// Absent if the text has no row from `start` on.
    pub fn new(text: &'t str, start: usize, dialect: Dialect) -> Option<Self> {
        let (mut reader, mut row, mut rows) =
            (Rows::new(text, start, dialect), Row::default(), Vec::new());
        while rows.len() < SAMPLED_ROWS && reader.next_into(&mut row) {
            if !row.is_blank() {
                rows.push(row.clone());
            }
        }
        let is_spaced = |row: &Row<'_>| {
            row.len() > 1
                && !row.text(0).ends_with(' ')
                && row.cells[1..].iter().all(|cell| text[cell.span.range()].starts_with(' '))
        };
        let first_split = rows.iter().find(|row| row.filled() > 1);
        if !dialect.is_spaced && dialect.separator != b' ' && first_split.is_some_and(is_spaced) {
            return Self::new(text, start, Dialect { is_spaced: true, ..dialect });
        }
        (!rows.is_empty()).then_some(Self { dialect, rows, header: 0 })
    }

    pub fn header_row(&self) -> &Row<'t> {
        &self.rows[self.header]
    }

    pub fn body(&self) -> &[Row<'t>] {
        &self.rows[self.header + 1..]
    }

    /// Columns without a name at the end do not count.
    pub fn width(&self) -> usize {
        self.header_row()
            .texts()
            .rposition(|name| !name.trim().is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn fits(row: &Row<'_>, width: usize) -> bool {
        row.bad_quote.is_none()
            && row.len() >= width
            && row.texts().skip(width).all(|text| text.trim().is_empty())
    }

    /// How many rows below the header have its cells.
    pub fn fitting(&self) -> usize {
        let width = self.width();
        self.body().iter().filter(|row| Self::fits(row, width)).count()
    }

    pub fn fits_all(&self) -> bool {
        self.has_columns() && self.fitting() == self.body().len()
    }

    pub fn fits_most(&self) -> bool {
        self.has_columns() && 2 * self.fitting() >= self.body().len()
    }

    pub fn has_columns(&self) -> bool {
        self.width() > 1 && self.header_row().bad_quote.is_none()
    }

    /// Whether some cell is a number with a decimal comma.
    pub fn has_decimal_comma(&self) -> bool {
        let is_such = |text: &str| text.contains(',') && Content::of(text) == Content::Digits;
        self.body().iter().any(|row| row.texts().any(|text| is_such(&text)))
    }

    /// Takes the first row for the header whose cells are mostly keys, if there is one.
    pub fn find_keys(&mut self, is_key: &dyn Fn(&str) -> bool) -> bool {
        let names_keys = |row: &Row<'_>| {
            2 * row.texts().filter(|text| is_key(text.trim())).count() >= row.filled()
        };
        let found = self.rows.iter().take(TITLE_ROWS).position(names_keys);
        self.header = found.unwrap_or(self.header);
        found.is_some()
    }

    /// Moves the header below a title, if the rows then fit better. A title fills at most half as
    /// many cells as the header, which holds names.
    pub fn skip_title(&mut self) {
        let as_it_stands = (self.fits_most(), self.fitting(), self.width());
        let mut fullest = 0;
        for position in 1..self.rows.len().min(TITLE_ROWS) {
            fullest = self.rows[position - 1].filled().max(fullest);
            self.header = position;
            if 2 * fullest > self.header_row().filled() {
                continue;
            }
            let is_needed = match as_it_stands {
                (true, fitting, width) => {
                    self.fitting() + position >= fitting && width < self.width()
                }
                _ => true,
            };
            if is_needed && self.fits_most() && self.holds_names() && self.is_below_title() {
                return;
            }
            break;
        }
        self.header = 0;
    }

    fn holds_names(&self) -> bool {
        let header = self.header_row();
        let is_name = |text: &str| Content::of(text) == Content::Text || text.trim().is_empty();
        header
            .texts()
            .enumerate()
            .all(|(column, text)| is_name(&text) || (column > 0 && is_period(&text)))
    }

    fn is_below_title(&self) -> bool {
        let first = &self.rows[0];
        if self.width() > 2 {
            return !first.text(0).trim().is_empty();
        }
        // One word may as well head a single column of `Last, First`, or one beside a nameless one.
        !self.body().is_empty()
            && (first.text(0).trim().contains(' ') || (first.len() == 1 && !self.dialect.is_spaced))
    }

    /// Whether the header has a number, a date or an address where the row below it has one too.
    pub fn header_looks_like_data(&self) -> bool {
        let header = self.header_row();
        let starts_with_name = Content::of(&header.text(0)) == Content::Text;
        header.texts().enumerate().any(|(column, text)| {
            let content = Content::of(&text);
            let mut below =
                self.body().iter().filter(|row| column < row.len()).map(|row| row.text(column));
            let is_like = |other: &str| Content::of(other) == content;
            content != Content::Text
                && (self.body().is_empty() || below.clone().any(|other| is_like(&other)))
                // Years and months may head columns of amounts.
                && !(starts_with_name && is_period(&text) && !below.any(|other| is_period(&other)))
        })
    }
}

/// What kind of thing a cell holds, roughly.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// A number, an amount, a date or a time.
    Digits,
    Boolean,
    Address,
    Text,
}

impl Content {
    fn of(text: &str) -> Self {
        let text = text.trim().trim_matches(['$', '€', '£', '¥']).trim();
        let is_mark = |character: char| "+-.,:/ %TZ".contains(character);
        if text.trim_start_matches(['-', '+']).starts_with(|first: char| first.is_ascii_digit())
            && text.chars().all(|character| character.is_ascii_digit() || is_mark(character))
        {
            Self::Digits
        } else if text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false") {
            Self::Boolean
        } else if !text.contains(' ')
            && (text.contains("://")
                || text.find('@').is_some_and(|at| at > 0 && text[at..].contains('.')))
        {
            Self::Address
        } else {
            Self::Text
        }
    }
}

/// Whether the text is a year, or a date that starts with one.
fn is_period(text: &str) -> bool {
    let year = text.trim().split('-').next().unwrap_or_default();
    year.len() == 4 && year.parse().is_ok_and(|year: u16| (1800..2200).contains(&year))
}
