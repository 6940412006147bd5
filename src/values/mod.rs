//! Numbers, dates and times: text in, text out. Nothing here knows of JSON documents.

pub mod decimal;
mod moment;
mod number;
pub mod pattern;
mod rules;
mod spelling;
mod stored;
mod temporal;
#[cfg(test)]
mod tests;

pub use moment::Moment;
pub use number::Exact;
pub use rules::{Assumptions, DateOrder, Ordinal, Separator, ValueFormat, ValueRules, Zone};
pub use stored::{StoredForm, TimePattern};

/// The canonical text of a value, or why it has none.
pub type Reading = Result<String, ValueError>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueError {
    /// It is no such value. Holds the reason, if there is more to say than that.
    Unreadable(Option<String>),
    /// It could be either of two values. `way_out` names the option that decides it.
    Ambiguous {
        readings: [String; 2],
        way_out: &'static str,
    },
    /// The canonical form would drop `what`.
    Lossy {
        result: String,
        what: &'static str,
    },
    TooLong,
}

impl ValueError {
    const NO_SUCH_VALUE: Self = Self::Unreadable(None);

    fn because(reason: impl Into<String>) -> Self {
        Self::Unreadable(Some(reason.into()))
    }
}

/// `result`, refused if something was lost on the way to it.
fn unless_lost(result: String, lost: Option<&'static str>) -> Reading {
    match lost {
        Some(what) => Err(ValueError::Lossy { result, what }),
        None => Ok(result),
    }
}

/// A quick test that every string passes which spells a number or a boolean.
pub fn may_be_literal(text: &str) -> bool {
    let text = text.trim();
    let is_numeric = || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    text.eq_ignore_ascii_case("true")
        || text.eq_ignore_ascii_case("false")
        || (!text.is_empty() && is_numeric())
}
