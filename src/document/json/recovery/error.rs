//! The syntax errors that the recovering reader gets past.

use super::tokens::Bracket;
use crate::diagnostic::{Edit, Span};

/// One error, with its repair.
pub struct SyntaxError {
    pub cause: Cause,
    pub span: Span,
    /// Empty if the text does not show what was meant.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Quotes,
    BareKey,
    /// Holds JSON's word for it.
    PythonLiteral(&'static str),
    TrailingComma,
    /// A comma that is left over once a bracket is repaired.
    LeftoverComma,
    MissingComma,
    LostCloser {
        bracket: Bracket,
        opener: Span,
    },
    LostOpener {
        bracket: Bracket,
        closer: Span,
    },
    /// `open` is the opener of the container that goes on after it.
    SurplusCloser {
        bracket: Bracket,
        open: Option<Span>,
    },
    WrongCloser {
        wanted: Bracket,
        opener: Span,
    },
    WrongOpener {
        wanted: Bracket,
        closer: Span,
    },
    /// The text ends before the closer.
    EarlyEnd(Bracket),
}

impl Cause {
    /// Whether the text has only one meaning.
    pub fn is_safe(self) -> bool {
        matches!(self, Self::Quotes | Self::BareKey | Self::PythonLiteral(_) | Self::TrailingComma)
    }

    pub fn is_about_brackets(self) -> bool {
        !self.is_safe() && !matches!(self, Self::MissingComma | Self::LeftoverComma)
    }

    pub fn title(self) -> String {
        match self {
            Self::Quotes => "use double quotes".to_owned(),
            Self::BareKey => "put the key in double quotes".to_owned(),
            Self::PythonLiteral(word) => format!("write `{word}`"),
            Self::TrailingComma | Self::LeftoverComma => "remove the comma".to_owned(),
            Self::MissingComma => "add the comma".to_owned(),
            Self::LostCloser { bracket, .. } | Self::EarlyEnd(bracket) => {
                format!("add the `{}`", bracket.closer())
            }
            Self::LostOpener { bracket, .. } => format!("add the `{}`", bracket.opener()),
            Self::SurplusCloser { bracket, .. } => format!("remove the `{}`", bracket.closer()),
            Self::WrongCloser { wanted, .. } => format!("write `{}`", wanted.closer()),
            Self::WrongOpener { wanted, .. } => format!("write `{}`", wanted.opener()),
        }
    }
}
