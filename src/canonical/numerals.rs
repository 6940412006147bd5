//! Reads the number in a cell, by the decimal mark that its column has.

use crate::{
    diagnostic::{Code, Finding, Severity, wording},
    document::{Marks, Node},
    values::{Separator, decimal},
};

const WAY_OUT: &str = "say which with `--decimal-separator`";

/// All that tells which decimal mark one column has.
pub struct NumberColumn {
    /// What the schema says of the column.
    pub declared: Option<Separator>,
    /// What the user says of the files.
    pub assumed: Option<Separator>,
    pub marks: Marks,
    pub cell_separator: u8,
    pub is_whole: bool,
    pub is_decimal: bool,
}

/// What a cell was read as.
#[derive(Default)]
pub struct Numeral {
    /// Absent if the cell stands as it is: it has no local form, is no number, or is in doubt.
    pub plain: Option<String>,
    pub finding: Option<Finding>,
}

impl NumberColumn {
    pub fn read(&self, cell: Node<'_>) -> Numeral {
        let text = cell.text().trim();
        // A number with a point alone is left as it was typed, digit for digit.
        let local = |plain: String, mark| {
            let lacks_digit = text.trim_start_matches('-').starts_with('.') || text.ends_with('.');
            let is_as_typed = mark == Separator::Point
                && (self.is_decimal || !lacks_digit)
                && text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
            Numeral { plain: (!is_as_typed).then_some(plain), finding: None }
        };
        let (plain, mark) = match (
            decimal::read_with(text, Separator::Point),
            decimal::read_with(text, Separator::Comma),
        ) {
            (None, None) => return Numeral::default(),
            (Some(point), Some(comma)) if point == comma => return local(point, Separator::Point),
            (Some(point), Some(comma)) => match self.mark_in_doubt(text) {
                Some(Separator::Point) => {
                    let finding =
                        self.is_unproven().then(|| warning(two_readings(cell, &point, &comma)));
                    return Numeral { finding, ..local(point, Separator::Point) };
                }
                Some(Separator::Comma) => {
                    let finding = self.may_be_canonical(text).then(|| {
                        let help = format!("it is read as {comma}; if this table has decimal points, say `--decimal-separator .`");
                        warning(two_readings(cell, &point, &comma).help(help))
                    });
                    return Numeral { finding, ..local(comma, Separator::Comma) };
                }
                None => {
                    return Numeral {
                        plain: None,
                        finding: Some(two_readings(cell, &point, &comma)),
                    };
                }
            },
            (Some(point), None) => (point, Separator::Point),
            (None, Some(comma)) => (comma, Separator::Comma),
        };
        match self.contradiction(cell, mark) {
            Some(finding) if finding.severity.is_none() => {
                Numeral { plain: None, finding: Some(finding) }
            }
            finding => Numeral { finding, ..local(plain, mark) },
        }
    }

    fn stated(&self) -> Option<Separator> {
        self.declared.or(self.assumed)
    }

    /// Spreadsheets use semicolons where the comma is the decimal mark.
    fn is_local_file(&self) -> bool {
        !matches!(self.cell_separator, b',' | b'\t')
    }

    /// The mark of a number like `1.500` or `1,500`. Absent if that would be a guess.
    fn mark_in_doubt(&self, text: &str) -> Option<Separator> {
        let has_point = text.contains('.');
        let only = self.marks.first.filter(|_| !self.marks.has_both);
        match self.stated() {
            // The column is as `convert` writes it, with points, whatever people would type.
            Some(Separator::Comma) if has_point && only == Some(Separator::Point) => {
                if self.is_local_file() { None } else { only }
            }
            Some(Separator::Comma) if has_point && self.is_unproven() => Some(Separator::Point),
            Some(Separator::Comma)
                if has_point && self.assumed == Some(Separator::Point) && only.is_none() =>
            {
                self.assumed
            }
            Some(stated) => Some(stated),
            None if !has_point || self.is_whole => None,
            None if self.cell_separator == b';' && only.is_none() => None,
            None if self.marks.has_both || only == Some(Separator::Comma) => None,
            None => Some(Separator::Point),
        }
    }

    /// Whether only a schema speaks of a comma, in a column that may well be our own output.
    fn is_unproven(&self) -> bool {
        self.is_decimal
            && (self.declared, self.assumed, self.marks.first)
                == (Some(Separator::Comma), None, None)
            && !self.is_local_file()
    }

    /// Whether `1.500` may be a decimal in its canonical form, which has a point whatever the mark.
    fn may_be_canonical(&self, text: &str) -> bool {
        self.is_decimal
            && self.marks.first.is_none()
            && !self.is_local_file()
            && decimal::is_plain(text)
    }

    /// What speaks against a cell that can only have this mark.
    fn contradiction(&self, cell: Node<'_>, mark: Separator) -> Option<Finding> {
        let name = |mark| if mark == Separator::Point { "point" } else { "comma" };
        let finding = |reason: String, help| {
            let message = format!("{} has a decimal {}, but {reason}", cell.shown(), name(mark));
            Finding::new(Code::AmbiguousValue, cell.span(), message).help(help)
        };
        let is_canonical = decimal::is_plain(cell.text().trim());
        let is_mixed = self.marks.has_both || self.marks.first.is_some_and(|first| first != mark);
        match (self.stated(), self.marks.first) {
            (Some(stated), _) if stated == mark || (is_canonical && !is_mixed) => None,
            (Some(stated), _) => Some(finding(
                format!("the decimal separator is set to a {}", name(stated)),
                "write all of the column alike",
            )),
            (None, Some(first)) if first == mark => None,
            (None, Some(first)) => Some(finding(
                format!("its column starts with a {}", name(first)),
                "write all of the column alike",
            )),
            // The rows that were sampled had no such number, so any `1.500` was taken as it stands.
            (None, None) if (mark == Separator::Comma) != (self.cell_separator == b';') => {
                Some(warning(finding("that is not usual in such a file".to_owned(), WAY_OUT)))
            }
            (None, None) => None,
        }
    }
}

fn two_readings(cell: Node<'_>, point: &str, comma: &str) -> Finding {
    let message = format!("{} could mean {}", cell.shown(), wording::any_of([point, comma]));
    Finding::new(Code::AmbiguousValue, cell.span(), message).help(WAY_OUT)
}

fn warning(finding: Finding) -> Finding {
    Finding { severity: Some(Severity::Warning), ..finding }
}
