//! What a caller adds to CEL: first as names, then as their values.

use super::value::{Supplied, Value};

/// The variables and functions that an expression may use beside CEL's own.
#[derive(Clone, Copy)]
pub struct Names<'n> {
    pub variables: &'n [&'n str],
    pub functions: &'n [&'n str],
}

/// What the [`Names`] stand for in one evaluation, in the same order.
#[derive(Clone, Copy)]
pub struct Scope<'s, 'a> {
    pub variables: &'s [Value<'a>],
    pub functions: &'s [Supplied<'s, 'a>],
}
