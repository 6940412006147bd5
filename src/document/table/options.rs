//! What a user can say of how a table is read.

use std::{num::NonZero, str::FromStr, sync::Arc};

use super::rows::is_formula;

/// The character between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellSeparator(pub u8);

impl FromStr for CellSeparator {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        match written.as_bytes() {
            b"tab" | b"\\t" => Ok(Self(b'\t')),
            [b'"' | b'\'' | b'\r' | b'\n'] => Err("a quote or a line break cannot separate cells"),
            [byte] if !byte.is_ascii_alphanumeric() => Ok(Self(*byte)),
            _ => Err("write `tab`, or one ASCII character that is no letter or digit"),
        }
    }
}

impl CellSeparator {
    /// "commas".
    pub fn plural(self) -> String {
        match self.0 {
            b'\t' => "tabs".to_owned(),
            b',' => "commas".to_owned(),
            b';' => "semicolons".to_owned(),
            other => format!("`{}`", char::from(other)),
        }
    }
}

/// As a shell takes it.
impl std::fmt::Display for CellSeparator {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            b'\t' => out.write_str("tab"),
            b',' => out.write_str(","),
            other => write!(out, "'{}'", char::from(other)),
        }
    }
}

/// Where the names of the columns come from.
#[derive(Clone)]
pub enum Header {
    Line(NonZero<usize>),
    /// The table has no header, and these are the names.
    Given(Arc<[String]>),
}

/// How the user wants a table read. What is absent is detected.
#[derive(Clone, Default)]
pub struct TableOptions {
    pub separator: Option<CellSeparator>,
    pub header: Option<Header>,
    pub has_quotes: Option<bool>,
    /// Whether a header `a.b` is the key `b` of an object `a`.
    pub nests: bool,
    pub keeps_guards: bool,
}

impl TableOptions {
    /// These options, and those of `other` where these are silent.
    pub fn or(self, other: &Self) -> Self {
        Self {
            separator: self.separator.or(other.separator),
            header: self.header.or_else(|| other.header.clone()),
            has_quotes: self.has_quotes.or(other.has_quotes),
            ..self
        }
    }

    /// Without the `'` that keeps a spreadsheet from running it.
    pub(super) fn unguarded<'t>(&self, text: &'t str) -> &'t str {
        match text.strip_prefix('\'') {
            Some(rest) if !self.keeps_guards && is_formula(rest) => rest,
            _ => text,
        }
    }
}
