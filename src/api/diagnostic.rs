//! Diagnostics and errors, as callers see them.

use std::fmt;

use crate::diagnostic;

/// One error, with its place and a way out. Its text holds no control characters.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) diagnostic::Diagnostic);

impl Diagnostic {
    /// The kind of error, such as `unknown-key`. `jsonmodel explain` lists them.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to fix it, if there is more to say.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The JSON Pointer of the value.
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.start().line
    }

    /// The column in Unicode characters, from 1.
    pub fn column(&self) -> usize {
        self.0.start().column
    }

    /// Whether [`Schema::format`](super::Schema::format) fixes it.
    pub fn is_fixable(&self) -> bool {
        self.0.fixable
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.file.is_empty() {
            write!(out, "{}:{}:{}: ", self.0.file.escape_debug(), self.line(), self.column())?;
        }
        write!(out, "{}[{}]: {}", self.0.severity.name(), self.code(), self.0.one_line())
    }
}

/// The reasons why a schema could not be loaded, or a text not be formatted.
#[derive(Clone, Debug)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    pub(super) fn new(reasons: Vec<diagnostic::Diagnostic>) -> Self {
        Self(reasons.into_iter().map(Diagnostic).collect())
    }

    /// Each reason, in order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}
