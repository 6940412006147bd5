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
pub struct Levels {
    settings: Vec<(Code, Level)>,
    may_be_excused: bool,
}

impl Levels {
    /// A later setting wins.
    pub fn set(&mut self, code: Code, level: Level) {
        self.settings.push((code, level));
    }

    /// Adds the settings of `stronger`.
    pub fn extend(&mut self, stronger: &Self) {
        self.settings.extend(&stronger.settings);
    }

    /// The same, for a file that a baseline lists.
    pub fn under_baseline(&self) -> Self {
        Self { may_be_excused: true, ..self.clone() }
    }

    /// Whether any error may go unreported, and so cannot stand in for a rule that fails.
    pub fn may_be_excused(&self) -> bool {
        self.may_be_excused
    }

    pub fn are_default(&self) -> bool {
        self.settings.is_empty()
    }

    fn setting(&self, code: Code) -> Option<Level> {
        self.settings.iter().rev().find(|(set, _)| *set == code).map(|(_, level)| *level)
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
