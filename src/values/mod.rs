//! Numbers, dates, times and patterns: text in, text out. Nothing here knows of JSON documents.

mod assumptions;
mod canonical;
pub mod decimal;
mod error;
mod format;
mod moment;
mod number;
mod ordinal;
pub mod pattern;
mod rules;
mod spelling;
mod stored;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod typed_tests;
mod widths;

pub use assumptions::{Assumptions, Zone};
pub use decimal::Separator;
pub use error::{Reading, ValueError};
pub use format::ValueFormat;
pub use moment::Moment;
pub use number::{Exact, may_be_literal};
pub use ordinal::Ordinal;
pub use rules::ValueRules;
pub use spelling::DateOrder;
pub use stored::{StoredForm, TimePattern};
