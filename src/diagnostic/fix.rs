//! Fixes as data: what is done, and the edits that do it.

use serde::{Deserialize, Serialize};

use super::{Span, wording};

/// New text for a span. An empty span inserts, and an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: impl Into<Span>, text: impl Into<String>) -> Self {
        Self { span: span.into(), text: text.into() }
    }

    pub fn delete(span: impl Into<Span>) -> Self {
        Self::replace(span, "")
    }
}

/// What a fix does, apart from how a format spells it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Holds the new value, as a message shows it.
    Write(String),
    /// Holds the new key.
    Rename(String),
    Remove,
    /// `value` is as a message shows it.
    Add {
        key: String,
        value: String,
    },
    Sort,
    /// Changes other values than the marked one.
    Several,
    /// Makes a text parse. Holds the title.
    Repair(String),
}

impl Action {
    /// "rename to `email`".
    pub fn title(&self) -> String {
        match self {
            Self::Write(value) => format!("write {value}"),
            Self::Rename(key) => format!("rename to {}", wording::name(key)),
            Self::Add { key, value } => format!("add {} as {value}", wording::name(key)),
            Self::Sort => "sort it".to_owned(),
            Self::Remove => "remove it".to_owned(),
            Self::Several => "make its values canonical".to_owned(),
            Self::Repair(title) => title.clone(),
        }
    }

    /// "`fmt --write` renames it to `email`".
    pub fn done_by(&self, command: &str) -> String {
        match self {
            Self::Write(value) => format!("`{command}` writes {value}"),
            Self::Rename(key) => format!("`{command}` renames it to {}", wording::name(key)),
            Self::Add { key, value } => {
                format!("`{command}` adds {} as {value}", wording::name(key))
            }
            Self::Sort => format!("`{command}` sorts it"),
            Self::Remove => format!("`{command}` removes it"),
            Self::Several | Self::Repair(_) => format!("`{command}` fixes it"),
        }
    }
}

/// The edits that make one diagnostic go away. They are in order, and do not overlap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix<E = Edit> {
    pub action: Action,
    /// Whether it neither guesses nor loses anything.
    pub is_safe: bool,
    pub edits: Vec<E>,
}
