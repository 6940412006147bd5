//! What the tool has to say about a file: a code, a place, a message and a way out.
//!
//! A [`Finding`] points into a text by byte offsets and is cheap to make. A [`Locator`] turns it
//! into a [`Diagnostic`], which has lines, columns and an excerpt, and outlives the text.

mod code;
mod explain;
mod fix;
mod levels;
mod locate;
pub mod passwords;
mod shortlist;
mod tally;
pub mod typo;
pub mod wording;

use std::{borrow::Cow, ops::Range, sync::Arc};

use serde::{Deserialize, Serialize};

pub use code::{Code, Severity};
pub use fix::{Action, Edit, Fix};
pub use levels::{Level, Levels};
pub use locate::{LocatedEdit, Locator, Mark, Position};
pub use shortlist::Shortlist;
pub use tally::Tally;

/// A range of bytes in a text.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Texts are limited to 1 GiB, so their offsets fit.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// Whether findings with one message are each reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Recurrence {
    Each,
    /// Only the first is.
    Cause,
    /// Only if there is no cause, and then the first.
    Consequence,
}

/// A diagnostic that is not located yet: it points into a text that is still in memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub code: Code,
    pub span: Span,
    /// Whether the span is in the header of a table, which only its first chunk has.
    pub is_in_header: bool,
    pub message: String,
    pub help: Option<String>,
    pub notes: Vec<String>,
    /// Other places in the same text that take part in it.
    pub related: Vec<(Span, String)>,
    pub pointer: String,
    /// The key that is missing, which tells apart the findings of one object.
    pub missing_key: Option<String>,
    /// Whether it is about a key whatever its value, and so in a table about a whole column.
    pub is_about_key: bool,
    /// The key or choice that the marked one is a typo of, if only one is close.
    pub meant: Option<String>,
    pub fix: Option<Box<Fix>>,
    /// Whether `fmt --write` fixes it.
    pub fixable: bool,
    /// Whether it keeps a command from giving its output. No level turns that down.
    pub is_fatal: bool,
    pub recurrence: Recurrence,
    /// Set where the code's own severity does not fit.
    pub severity: Option<Severity>,
}

impl Finding {
    pub fn new(code: Code, span: impl Into<Span>, message: impl Into<String>) -> Self {
        Self {
            code,
            span: span.into(),
            is_in_header: false,
            message: message.into(),
            help: None,
            notes: Vec::new(),
            related: Vec::new(),
            pointer: String::new(),
            missing_key: None,
            is_about_key: false,
            meant: None,
            fix: None,
            fixable: false,
            is_fatal: false,
            recurrence: Recurrence::Each,
            severity: None,
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Self {
        self.help = help.or(self.help);
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn related(mut self, span: impl Into<Span>, label: impl Into<String>) -> Self {
        self.related.push((span.into(), label.into()));
        self
    }

    pub fn pointer(mut self, pointer: impl Into<String>) -> Self {
        self.pointer = pointer.into();
        self
    }

    pub fn fatal(self) -> Self {
        Self { is_fatal: true, ..self }
    }

    /// Whether it will be reported as an error.
    pub fn is_error(&self, levels: &Levels) -> bool {
        self.severity.is_none() && levels.of(self.code) == Level::Error
    }
}

/// Something to tell the user, with all that a report needs. Its texts hold no control characters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// Empty when it is about the command line.
    #[serde(skip)]
    pub file: Arc<str>,
    /// Absent when it concerns the file as a whole.
    pub mark: Option<Mark>,
    pub message: String,
    pub help: Option<String>,
    pub notes: Vec<String>,
    pub related: Vec<Related>,
    pub pointer: String,
    pub fix: Option<Box<Fix<LocatedEdit>>>,
    pub fixable: bool,
    pub is_fatal: bool,
    pub recurrence: Recurrence,
}

/// A second place that takes part in a diagnostic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Related {
    #[serde(skip)]
    pub file: Arc<str>,
    pub mark: Mark,
    pub label: String,
}

impl Diagnostic {
    /// A diagnostic that belongs to no file.
    pub fn general(code: Code, message: impl Into<String>) -> Self {
        Self::in_file(code, "", message)
    }

    /// A diagnostic of a whole file.
    pub fn in_file(code: Code, file: &str, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            file: passwords::masked(file).into(),
            mark: None,
            message: wording::showable(message.into()),
            help: None,
            notes: Vec::new(),
            related: Vec::new(),
            pointer: String::new(),
            fix: None,
            fixable: false,
            is_fatal: false,
            recurrence: Recurrence::Each,
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Self {
        self.help = help.map(wording::showable).or(self.help);
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(wording::showable(note.into()));
        self
    }

    pub fn fatal(self) -> Self {
        Self { is_fatal: true, ..self }
    }

    /// A diagnostic of a whole file stands at its start.
    pub fn start(&self) -> Position {
        self.mark.as_ref().map_or(Position { line: 1, column: 1 }, |mark| mark.start)
    }

    pub fn end(&self) -> Position {
        self.mark.as_ref().map_or(self.start(), |mark| mark.end)
    }

    /// The way out: what `fmt --write` does about it, or else the help.
    pub fn advice(&self) -> Option<Cow<'_, str>> {
        match &self.fix {
            Some(fix) if self.fixable => {
                Some(wording::showable(fix.action.done_by("fmt --write")).into())
            }
            // The help for these says more than their fixes do.
            Some(fix) if fix.is_safe && !matches!(self.code, Code::Syntax | Code::WrongType) => {
                Some(wording::showable(fix.action.done_by("check --fix")).into())
            }
            _ => self.help.as_deref().map(Cow::Borrowed),
        }
    }

    /// The message with its help, for reports that have one line for both.
    pub fn one_line(&self) -> String {
        self.advice().map_or(self.message.clone(), |help| format!("{}; {help}", self.message))
    }

    /// The order of reports: by path, then position.
    pub fn order(&self) -> (&str, Option<Position>) {
        (&self.file, self.mark.as_ref().map(|mark| mark.start))
    }
}

/// The reasons why a job could not be done at all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Failure(pub Vec<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(reason: Diagnostic) -> Self {
        Self(vec![reason])
    }
}
