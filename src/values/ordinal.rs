//! The order of decimals, dates and times.

use std::cmp::Ordering;

use super::Exact;

/// A decimal, date or time, ordered by value.
#[derive(Clone, Debug)]
pub enum Ordinal {
    Decimal(String),
    /// Minutes since 1970 in UTC, then seconds, then the digits of the fraction.
    Instant(i64, u8, String),
}

impl Ordinal {
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Decimal(a), Self::Decimal(b)) => Exact::new(a).cmp(&Exact::new(b)),
            (Self::Instant(a, b, c), Self::Instant(x, y, z)) => (a, b, c).cmp(&(x, y, z)),
            (Self::Decimal(_), _) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }
}
