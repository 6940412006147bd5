//! A step budget for the validator, which has none of its own.
//!
//! Unions and references can multiply the work on one value without end. The validator can only
//! be seen when it looks at the document, and only be stopped by unwinding, so that is done here.

use std::{
    cell::Cell,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
};

use super::Node;
use crate::diagnostic::{Code, Finding};

const STEPS: usize = 30_000_000;
const STEPS_PER_VALUE: usize = 5_000;
/// An error takes memory as well as time.
pub(super) const STEPS_PER_ERROR: usize = 200;

thread_local! {
    static LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
    static IS_IN_DOUBT: Cell<bool> = const { Cell::new(false) };
}

struct Spent;

/// Absent if validating `value` took more steps than its size allows.
#[inline]
pub fn within_budget<T>(value: Node<'_>, validate: impl FnOnce() -> T) -> Option<T> {
    let outer = LEFT
        .replace(STEPS.saturating_add(STEPS_PER_VALUE.saturating_mul(value.descendants().len())));
    let result = catch_unwind(AssertUnwindSafe(validate));
    LEFT.set(outer);
    result
        .map_err(|cause| {
            if !cause.is::<Spent>() {
                resume_unwind(cause)
            }
        })
        .ok()
}

/// As [`within_budget`]. A pass is absent too if a rule ran out of steps on the way, since under
/// `not` or `if` it may be due to that.
#[inline]
pub fn verdict_within_budget(value: Node<'_>, is_valid: impl FnOnce() -> bool) -> Option<bool> {
    let outer = IS_IN_DOUBT.replace(false);
    let verdict = within_budget(value, is_valid);
    let is_in_doubt = IS_IN_DOUBT.replace(outer);
    verdict.filter(|is_valid| !(*is_valid && is_in_doubt))
}

/// Notes that a rule has run out of its own steps.
pub fn note_doubt() {
    IS_IN_DOUBT.set(true);
}

pub fn limit_finding(value: Node<'_>, what: &str) -> Finding {
    Finding::new(Code::Limit, value.span(), format!("{what} takes more than the limit of {STEPS} steps and {STEPS_PER_VALUE} for each value"))
        .help("look in the schema for unions or references that lead to the same subschema more than once, or for a slow rule")
}

#[inline(always)]
pub(super) fn spend(steps: usize) {
    match LEFT.get().checked_sub(steps) {
        Some(left) => LEFT.set(left),
        None => stop(),
    }
}

/// Unlike a panic, this prints nothing.
#[cold]
fn stop() -> ! {
    resume_unwind(Box::new(Spent))
}
