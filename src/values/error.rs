//! Why a text has no canonical form.

/// The canonical text of a value, or why it has none.
pub type Reading = Result<String, ValueError>;

/// Why a text cannot be given its canonical form.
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
    pub(super) const NO_SUCH_VALUE: Self = Self::Unreadable(None);

    pub(super) fn because(reason: impl Into<String>) -> Self {
        Self::Unreadable(Some(reason.into()))
    }
}

/// `result`, refused if something was lost on the way to it.
pub fn unless_lost(result: String, lost: Option<&'static str>) -> Reading {
    match lost {
        Some(what) => Err(ValueError::Lossy { result, what }),
        None => Ok(result),
    }
}
