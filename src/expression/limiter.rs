//! Keeps a rule that is too slow from being paid for again on every record.

use std::sync::OnceLock;

use ahash::RandomState;

use super::{
    budget::Budget,
    error::{EvalError, Result},
};
use crate::document::Node;

/// Remembers the value on which one rule first ran out of steps.
#[derive(Default)]
pub struct Limiter {
    offender: OnceLock<u64>,
}

impl Limiter {
    /// Once the rule has been over its budget, the run has failed, and other values get few steps.
    pub(super) fn evaluate<T>(
        &self,
        value: Node<'_>,
        parts: usize,
        evaluate: impl FnOnce(&Budget) -> Result<T>,
    ) -> Result<T> {
        let fingerprint = || RandomState::with_seeds(1, 2, 3, 4).hash_one(value.identity());
        let Some(&offender) = self.offender.get() else {
            let result = evaluate(&Budget::for_parts(parts));
            if matches!(result, Err(EvalError::OverBudget)) {
                _ = self.offender.set(fingerprint());
            }
            return result;
        };
        match evaluate(&Budget::small(value.descendants().len())) {
            Err(EvalError::OverBudget) if fingerprint() != offender => Err(EvalError::GivenUp),
            result => result,
        }
    }
}
