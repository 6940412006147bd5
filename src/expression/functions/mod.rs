//! The operators and functions that take plain values, by name.

mod convert;
mod format;
mod lists;
mod math;
mod operators;
mod strings;
mod time;

pub use lists::{merge_sort, sort_by_keys};
pub use operators::{find_field, select};

use super::value::Function;

/// One that is called like `size(x)` or `math.abs(x)`, or an operator by the parser's name for it.
pub fn global(name: &str) -> Option<Function> {
    operators::global(name)
        .or_else(|| convert::global(name))
        .or_else(|| math::global(name))
        .or_else(|| lists::global(name))
        .or_else(|| strings::global(name))
        .or_else(|| time::global(name))
}

/// One that is called like `x.size()`.
pub fn method(name: &str) -> Option<Function> {
    lists::method(name)
        .or_else(|| strings::method(name))
        .or_else(|| time::method(name))
        .or_else(|| convert::method(name))
        .or_else(|| format::method(name))
}
