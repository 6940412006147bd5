//! Why an expression has no value.

use std::fmt::{self, Display};

use crate::diagnostic::wording;

pub type Result<T> = std::result::Result<T, EvalError>;

/// What stopped an evaluation.
#[derive(Clone, Debug, PartialEq)]
pub enum EvalError {
    /// Unlike the others, no operator absorbs this one.
    OverBudget,
    /// It was over its budget on another value, and is not quickly done with this one.
    GivenUp,
    /// A function does not take these types. The evaluator adds its name and theirs.
    NoOverload,
    /// Holds the reason.
    Invalid(String),
}

impl EvalError {
    pub(super) fn invalid(reason: impl Into<String>) -> Self {
        Self::Invalid(reason.into())
    }

    pub(super) fn no_such_key(key: &str) -> Self {
        Self::Invalid(format!(
            "{} is absent; guard an optional key with `has()`",
            wording::name(key)
        ))
    }

    pub(super) fn unreadable(text: &str, function: &str) -> Self {
        Self::Invalid(format!("`{function}` cannot read {}", wording::string(text)))
    }

    pub(super) fn out_of_range(index: impl Display) -> Self {
        Self::Invalid(format!("the index {index} is out of range"))
    }
}

impl Display for EvalError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::OverBudget => "it takes too many steps",
            Self::GivenUp => "it took too many steps on another value",
            Self::NoOverload => "a value has the wrong type",
            Self::Invalid(reason) => reason,
        })
    }
}
