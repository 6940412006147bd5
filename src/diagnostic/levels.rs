//! How seriously the user takes each code.

use super::{Code, Diagnostic, Severity};

/// What a user may set a code to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Off,
    Warn,
    Error,
}

/// The levels that a user has set. They decide what is reported, never what is computed.
#[derive(Clone, Debug, Default)]
pub struct Levels(Vec<(Code, Level)>);

impl Levels {
    /// A later setting wins.
    pub fn set(&mut self, code: Code, level: Level) {
        self.0.push((code, level));
    }

    /// Adds the settings of `stronger`.
    pub fn extend(&mut self, stronger: &Self) {
        self.0.extend(&stronger.0);
    }

    pub fn are_default(&self) -> bool {
        self.0.is_empty()
    }

    fn setting(&self, code: Code) -> Option<Level> {
        self.0.iter().rev().find(|(set, _)| *set == code).map(|(_, level)| *level)
    }

    pub fn of(&self, code: Code) -> Level {
        self.setting(code).unwrap_or(match code.severity() {
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warn,
        })
    }

    /// The diagnostic as it is reported, unless it is turned off.
    pub fn apply(&self, mut diagnostic: Diagnostic) -> Option<Diagnostic> {
        match self.setting(diagnostic.code) {
            _ if diagnostic.is_fatal => diagnostic.severity = Severity::Error,
            Some(Level::Off) => return None,
            Some(Level::Warn) => diagnostic.severity = Severity::Warning,
            Some(Level::Error) => diagnostic.severity = Severity::Error,
            None => {}
        }
        Some(diagnostic)
    }
}
