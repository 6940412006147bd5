//! Finds a table's separator and header, and says so where the text leaves a doubt.

use std::cmp::Reverse;

use super::{
    options::{CellSeparator, Header, TableOptions},
    reading::Reading,
    rows::Dialect,
};
use crate::{
    diagnostic::{Code, Finding, Span},
    document::Parsed,
};

const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The reading that is taken, and what there is to say of it.
pub struct Detected<'t> {
    pub reading: Reading<'t>,
    pub notices: Vec<Finding>,
    /// The flags for another reading, which may be the right one if rows do not fit this.
    pub other_flags: Option<String>,
}

/// What a table's separator and header are found by.
pub struct Detector<'a> {
    /// The start of the file, in whole lines.
    pub text: &'a str,
    /// The separator that the file's name implies.
    pub usual: u8,
    pub options: &'a TableOptions,
    /// Whether the table's schema has such a key.
    pub is_key: &'a dyn Fn(&str) -> bool,
}

impl<'a> Detector<'a> {
    pub(super) fn detect(&self) -> Parsed<Detected<'a>> {
        let (declared, mut start) = separator_line(self.text);
        if let Some(Header::Line(line)) = self.options.header {
            start = line_start(self.text, line.get());
        }
        let separators = match self.options.separator.map(|separator| separator.0).or(declared) {
            Some(separator) => vec![separator],
            None => [self.usual]
                .into_iter()
                .chain(SEPARATORS.into_iter().filter(|other| *other != self.usual))
                .collect(),
        };
        let has_quotes = self.options.has_quotes.unwrap_or(true);
        let read = |separator| {
            Reading::new(self.text, start, Dialect { separator, has_quotes, is_spaced: false })
        };
        let mut readings: Vec<Reading<'a>> = separators.into_iter().filter_map(read).collect();
        if readings.is_empty() {
            return Err(self.no_header().into());
        }
        let certain = |reading| Detected { reading, notices: Vec::new(), other_flags: None };
        if let Some(Header::Given(names)) = &self.options.header {
            return Ok(without_header(readings, names.len()));
        }
        // A tab is seldom text, and a file that is named for tabs and has none has one column.
        if readings[0].dialect.separator == b'\t'
            && (readings[0].has_columns() || self.is_one_column_of_text(&readings))
        {
            readings.truncate(1);
        }
        if self.options.header.is_none() {
            for reading in &mut readings {
                reading.skip_title();
            }
        }
        let mut detected = self.choose(&mut readings);
        let names_key =
            detected.reading.header_row().texts().any(|text| (self.is_key)(text.trim()));
        if names_key && detected.notices.is_empty() && detected.reading.fits_all() {
            return Ok(detected);
        }
        readings.insert(0, detected.reading);
        let Some(keyed) = self.by_keys(&mut readings) else {
            detected.reading = readings.swap_remove(0);
            return Ok(detected);
        };
        let mut detected = certain(readings.swap_remove(keyed));
        detected.notices.extend(self.title_notice(&detected.reading, false));
        Ok(detected)
    }

    fn is_one_column_of_text(&self, readings: &[Reading<'_>]) -> bool {
        readings.iter().all(|reading| reading.header_row().len() == 1)
            && readings[0].rows.iter().all(|row| row.len() == 1)
    }

    /// The reading whose header names the most keys, which it is then set to.
    fn by_keys(&self, readings: &mut [Reading<'_>]) -> Option<usize> {
        let (mut best, mut most) = (None, 0);
        for (index, reading) in readings.iter_mut().enumerate() {
            let before = reading.header;
            if !reading.find_keys(self.is_key)
                || (self.options.header.is_some() && reading.header > 0)
            {
                reading.header = before;
                continue;
            }
            let keys =
                reading.header_row().texts().filter(|text| (self.is_key)(text.trim())).count();
            if keys > most {
                (best, most) = (Some(index), keys);
            }
        }
        // One column of text is cut least by a separator that it does not have.
        let best = best?;
        if readings[best].width() > 1 {
            return Some(best);
        }
        let header = readings[best].header_row().span();
        let is_whole =
            |reading: &Reading<'_>| reading.header_row().span() == header && reading.width() == 1;
        readings
            .iter()
            .position(|reading| is_whole(reading) && reading.dialect.separator == self.usual)
            .or(Some(best))
    }

    /// Takes the best of the readings out of the list.
    fn choose(&self, readings: &mut Vec<Reading<'a>>) -> Detected<'a> {
        let best = self.best(readings);
        let reading = readings.remove(best);
        let mut notices = Vec::from_iter(self.title_notice(&reading, true));
        let header = reading.header_row().span();
        let fitting = readings.iter().find(|other| other.fits_most() && !other.body().is_empty());
        let rival = fitting.or_else(|| readings.iter().find(|other| splits_finer(other, &reading)));
        if reading.header == 0
            && let Some(rival) = rival
            && is_serious(rival, &reading)
        {
            let message = format!(
                "this table can be read in two ways: {}, or {}",
                self.described(&reading),
                self.described(rival)
            );
            let help = format!(
                "the first is taken; say which with `{}` or `{}`",
                self.flags(&reading),
                self.flags(rival)
            );
            notices.push(Finding::new(Code::AmbiguousTable, header, message).help(help));
        } else if reading.width() == 1
            && let Some(split) = readings.iter().find(|other| splits_all_but_first(other))
        {
            let separator = CellSeparator(split.dialect.separator);
            let message = format!(
                "this is taken for the header of one column, and may be a title above cells between {}",
                separator.plural()
            );
            let help = format!(
                "say which with `{}`, or `--separator {separator}` and `--header-row` or `--columns`",
                self.flags(&reading)
            );
            notices.push(Finding::new(Code::AmbiguousTable, header, message).help(help));
        }
        if self.options.header.is_none() && reading.header_looks_like_data() {
            let help = format!(
                "if there is no header, name the columns with `--columns a,b,c`; if this is it, say `--header-row {}`",
                self.line_of(header)
            );
            notices.push(
                Finding::new(
                    Code::AmbiguousTable,
                    header,
                    "this row is taken for the header, but looks like data",
                )
                .help(help),
            );
        }
        Detected { other_flags: rival.map(|rival| self.flags(rival)), reading, notices }
    }

    /// A header in the first row comes before one below a title, so that a ragged row is only that.
    fn best(&self, readings: &[Reading<'_>]) -> usize {
        let best_of = |is_eligible: &dyn Fn(&Reading<'_>) -> bool| {
            let eligible = (0..readings.len()).filter(|&index| is_eligible(&readings[index]));
            eligible.min_by_key(|&index| {
                let reading = &readings[index];
                let share = 100 * reading.fitting() / reading.body().len().max(1);
                Reverse((
                    reading.fits_most() && reading.has_decimal_comma(),
                    share,
                    reading.width(),
                ))
            })
        };
        let plain = best_of(&|reading| reading.header == 0 && reading.fits_most());
        let titled = best_of(&|reading| reading.header > 0);
        match (plain, titled) {
            (Some(plain), Some(titled)) if cuts_a_title(&readings[plain], &readings[titled]) => {
                titled
            }
            _ => {
                plain.or(titled).or_else(|| best_of(&|reading| reading.has_columns())).unwrap_or(0)
            }
        }
    }

    fn title_notice(&self, reading: &Reading<'_>, is_in_doubt: bool) -> Option<Finding> {
        if reading.header == 0 {
            return None;
        }
        let (title, header) = (&reading.rows[0], reading.header_row().span());
        let mut help = format!("say so with `--header-row {}`", self.line_of(header));
        if is_in_doubt {
            let line = self.line_of(title.span());
            // One column is read by a separator that it does not have.
            let unused = [self.usual, b'\t', b','].into_iter().find(|&separator| {
                separator != reading.dialect.separator
                    && !title.written().contains(char::from(separator))
            });
            help += &if let Some(unused) = unused.filter(|_| title.len() == 1) {
                format!(
                    "; if it heads a single column, say `--header-row {line} --separator {}`",
                    CellSeparator(unused)
                )
            } else {
                format!("; if it is the header, say `--header-row {line}`")
            };
        }
        let notice =
            Finding::new(Code::SkippedRow, title.span(), "this is taken for a title, and skipped");
        Some(notice.related(header, "this is taken for the header").help(help))
    }

    fn described(&self, reading: &Reading<'_>) -> String {
        let below = if reading.header > 0 { ", below a title" } else { "" };
        format!(
            "as {} columns between {}{below}",
            reading.width(),
            CellSeparator(reading.dialect.separator).plural()
        )
    }

    fn flags(&self, reading: &Reading<'_>) -> String {
        let separator = format!("--separator {}", CellSeparator(reading.dialect.separator));
        if reading.header == 0 && reading.width() > 1 {
            return separator;
        }
        format!("{separator} --header-row {}", self.line_of(reading.header_row().span()))
    }

    fn line_of(&self, span: Span) -> usize {
        let before = &self.text[..span.start as usize];
        1 + before.matches(['\r', '\n']).count() - before.matches("\r\n").count()
    }

    fn no_header(&self) -> Finding {
        let finding = |message: String| Finding::new(Code::Syntax, Span::default(), message);
        match self.options.header {
            Some(Header::Line(line)) => finding(format!("the file has no header at line {line}"))
                .help("check `--header-row`"),
            Some(Header::Given(_)) => {
                finding("the file is empty".to_owned()).help("a table needs at least one row")
            }
            None => finding("the file is empty".to_owned()).help("a table needs a header row"),
        }
    }
}

/// The reading in which most rows have `width` cells.
fn without_header(mut readings: Vec<Reading<'_>>, width: usize) -> Detected<'_> {
    let fitting =
        |reading: &Reading<'_>| reading.rows.iter().filter(|row| Reading::fits(row, width)).count();
    let merit = |reading: &Reading<'_>| (fitting(reading), reading.has_decimal_comma());
    readings.sort_by_key(|reading| Reverse(merit(reading)));
    let reading = readings.remove(0);
    let mut notices = Vec::new();
    if let Some(rival) = readings.first()
        && width > 1
        && fitting(&reading) > 0
        && merit(rival) == merit(&reading)
    {
        let [taken, other] = [&reading, rival].map(|own| CellSeparator(own.dialect.separator));
        let message = format!(
            "this table can be read in two ways: between {}, or between {}",
            taken.plural(),
            other.plural()
        );
        let help = format!(
            "the first is taken; say which with `--separator {taken}` or `--separator {other}`"
        );
        notices
            .push(Finding::new(Code::AmbiguousTable, reading.rows[0].span(), message).help(help));
    }
    Detected { reading, notices, other_flags: None }
}

/// Whether a second reading fits as well, and nothing speaks against it.
fn is_serious(rival: &Reading<'_>, taken: &Reading<'_>) -> bool {
    if taken.has_decimal_comma() && rival.dialect.separator == b',' {
        return false;
    }
    if rival.header == 0 {
        return rival.fitting() >= taken.fitting()
            || (!rival.fits_most() && splits_finer(rival, taken));
    }
    // Commas with a space after them may be those of prose.
    rival.fits_all() && taken.fits_all() && (rival.has_decimal_comma() || taken.dialect.is_spaced)
}

/// Whether `rival` finds more names in the header, and splits every row, though they are ragged.
fn splits_finer(rival: &Reading<'_>, taken: &Reading<'_>) -> bool {
    rival.header == 0
        && rival.has_columns()
        && rival.width() > taken.width()
        && !rival.body().is_empty()
        && rival.body().iter().all(|row| row.len() > 1)
        && !taken.header_row().cells.iter().any(|cell| cell.is_quoted)
}

/// Whether `plain` has found its separator in a title, as it is not in the header below that.
fn cuts_a_title(plain: &Reading<'_>, titled: &Reading<'_>) -> bool {
    let cuts_decimals = plain.has_decimal_comma() && titled.dialect.separator == b',';
    titled.fits_all()
        && !cuts_decimals
        && plain.rows.get(titled.header).is_some_and(|row| row.len() == 1)
}

fn splits_all_but_first(reading: &Reading<'_>) -> bool {
    let [_, second, rest @ ..] = reading.rows.as_slice() else { return false };
    second.len() > 1
        && second.bad_quote.is_none()
        && rest.iter().all(|row| row.len() == second.len())
}

/// The separator that a first line like `sep=;` names, and where the table starts.
fn separator_line(text: &str) -> (Option<u8>, usize) {
    let line = text.split(['\r', '\n']).next().unwrap_or_default();
    match line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, rest @ ..]
            if separator.is_ascii()
                && !separator.is_ascii_alphanumeric()
                && !rest.iter().any(u8::is_ascii_alphanumeric) =>
        {
            (Some(*separator), line.len())
        }
        _ => (None, 0),
    }
}

/// The end of the text if it has no such line.
fn line_start(text: &str, line: usize) -> usize {
    let mut start = 0;
    for _ in 1..line {
        let Some(length) = text[start..].find(['\r', '\n']) else { return text.len() };
        start += length + if text[start + length..].starts_with("\r\n") { 2 } else { 1 };
    }
    start
}
