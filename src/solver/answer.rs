//! How a search ends.

use std::rc::Rc;

use serde_json::Value;

/// The result of a search: a value, a proof that there is none, or neither.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer<T = Value> {
    Found(T),
    /// Proved: no value meets the claims.
    Nothing,
    /// Holds the reason.
    Unknown(Rc<str>),
}

impl<T> Answer<T> {
    pub(super) fn unknown(reason: impl AsRef<str>) -> Self {
        Self::Unknown(reason.as_ref().into())
    }

    pub(super) fn cannot_analyse(what: &str) -> Self {
        Self::unknown(format!("{what} cannot be analysed"))
    }

    pub(super) fn out_of_steps() -> Self {
        Self::unknown("the search reached its limit of steps")
    }

    /// The value, or else this answer for any other type.
    pub(super) fn found<U>(self) -> Result<T, Answer<U>> {
        match self {
            Self::Found(value) => Ok(value),
            Self::Nothing => Err(Answer::Nothing),
            Self::Unknown(reason) => Err(Answer::Unknown(reason)),
        }
    }

    /// The first that is found. It is `Nothing` only if all are.
    pub(super) fn first_of(answers: impl IntoIterator<Item = Self>) -> Self {
        let mut best = Self::Nothing;
        for answer in answers {
            match (&best, answer) {
                (_, found @ Self::Found(_)) => return found,
                (Self::Nothing, other) => best = other,
                _ => {}
            }
        }
        best
    }
}
