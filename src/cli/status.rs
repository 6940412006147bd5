//! Exit codes.

use crate::{diagnostic::Severity, workspace::Outcome};

/// How a run ended. The order is that of gravity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    Findings = 1,
    Failed = 2,
}

impl Status {
    pub fn of(outcome: &Outcome) -> Self {
        if !outcome.failures.is_empty() {
            Self::Failed
        } else if outcome.count(Severity::Error) > 0 {
            Self::Findings
        } else {
            Self::Clean
        }
    }
}
