//! Colours, where they are wanted.

use std::fmt::Display;

use anstyle::{AnsiColor, Style};

use crate::diagnostic::Severity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Plain,
    Coloured,
}

impl Paint {
    pub fn with(self, style: Style, text: impl Display) -> String {
        match self {
            Self::Plain => text.to_string(),
            Self::Coloured => format!("{style}{text}{style:#}"),
        }
    }

    pub fn bold(self, text: impl Display) -> String {
        self.with(Style::new().bold(), text)
    }

    pub fn loud(self, colour: AnsiColor, text: impl Display) -> String {
        self.with(colour.on_default().bold(), text)
    }

    pub fn severity(self, severity: Severity, text: impl Display) -> String {
        self.loud(
            if severity == Severity::Error { AnsiColor::Red } else { AnsiColor::Yellow },
            text,
        )
    }
}
