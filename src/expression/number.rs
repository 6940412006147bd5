//! Exact numbers. What CEL calls a `double` is a decimal here, so `0.1 + 0.2 == 0.3`.

use std::{
    borrow::Cow,
    cmp::Ordering,
    fmt::{self, Display},
    hash::{Hash, Hasher},
    sync::Arc,
};

use bigdecimal::{BigDecimal, RoundingMode, ToPrimitive};

use super::{
    budget::Budget,
    error::{EvalError, Result},
};
use crate::values::{Exact, decimal::MAX_DIGITS};

/// The most that a decimal's digits and the size of its exponent may add up to.
const MOST_DIGITS: u64 = 4 * MAX_DIGITS as u64;

/// An `int`, a `uint`, or one of the three forms of a `double`.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    UInt(u64),
    Decimal(Arc<BigDecimal>),
    /// A literal with too many digits to calculate with. It still compares exactly.
    Vast(Arc<str>),
    /// An infinity or NaN.
    NonFinite(f64),
}

impl Number {
    /// A `double` with all the digits of `literal`. Absent if that is no number.
    pub fn parse_double(literal: &str) -> Option<Self> {
        // This settles the syntax. Only the words for infinity and NaN have no digit.
        let rounded: f64 = literal.parse().ok()?;
        if !literal.bytes().any(|byte| byte.is_ascii_digit()) {
            return Some(Self::NonFinite(rounded));
        }
        let literal = literal.trim_start_matches('+');
        if literal.len() <= 2 * MAX_DIGITS
            && let Ok(decimal) = literal.parse()
            && let Ok(number) = Self::from_decimal(decimal)
        {
            return Some(number);
        }
        Some(Self::Vast(literal.into()))
    }

    pub fn from_decimal(decimal: BigDecimal) -> Result<Self> {
        if digits(&decimal) > MOST_DIGITS {
            return Err(too_many_digits());
        }
        Ok(Self::Decimal(Arc::new(decimal)))
    }

    /// The shortest decimal that gives `float`.
    pub fn from_float(float: f64) -> Self {
        Self::parse_double(&float.to_string()).unwrap_or(Self::NonFinite(float))
    }

    /// The same value as a `double`, without zeros at the end of its fraction.
    pub fn to_double(&self) -> Self {
        let Ok(decimal) = self.to_decimal() else { return self.clone() };
        let shortest = decimal.normalized();
        Self::Decimal(Arc::new(shortest.with_scale(shortest.fractional_digit_count().max(0))))
    }

    pub fn to_decimal(&self) -> Result<Cow<'_, BigDecimal>> {
        match self {
            Self::Int(integer) => Ok(Cow::Owned((*integer).into())),
            Self::UInt(integer) => Ok(Cow::Owned((*integer).into())),
            Self::Decimal(decimal) => Ok(Cow::Borrowed(decimal)),
            Self::Vast(_) => Err(too_many_digits()),
            Self::NonFinite(float) => Err(EvalError::invalid(format!("{float} is not finite"))),
        }
    }

    /// The nearest binary float.
    pub fn to_float(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    /// The value of an `int` or a `uint`.
    pub fn as_integer(&self) -> Option<i128> {
        match self {
            Self::Int(integer) => Some((*integer).into()),
            Self::UInt(integer) => Some((*integer).into()),
            _ => None,
        }
    }

    /// The value of any number that has no fraction and is not huge.
    pub fn to_whole(&self) -> Option<i128> {
        match self {
            Self::Decimal(decimal) if decimal.is_integer() => decimal.to_i128(),
            _ => self.as_integer(),
        }
    }

    /// A whole `double`.
    pub fn round(&self, mode: RoundingMode) -> Result<Self> {
        if let Self::NonFinite(_) = self {
            return Ok(self.clone());
        }
        Self::from_decimal(self.to_decimal()?.with_scale_round(0, mode))
    }

    pub fn is_nan(&self) -> bool {
        matches!(self, Self::NonFinite(float) if float.is_nan())
    }

    /// The steps that one operation on this number takes.
    pub fn cost(&self) -> usize {
        match self {
            Self::Int(_) | Self::UInt(_) | Self::NonFinite(_) => 0,
            Self::Decimal(decimal) => {
                let words = digits(decimal) as usize / 20;
                3 + words + words * words / 8
            }
            Self::Vast(literal) => 20 + literal.len() / 8,
        }
    }

    /// By value, across all types. Absent if either is NaN.
    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Option<Ordering>> {
        if let (Some(left), Some(right)) = (self.as_integer(), other.as_integer()) {
            return Ok(Some(left.cmp(&right)));
        }
        budget.spend(self.cost() + other.cost())?;
        Ok(match (self, other) {
            (Self::NonFinite(left), Self::NonFinite(right)) => left.partial_cmp(right),
            (Self::NonFinite(left), _) => left.partial_cmp(&0.0),
            (_, Self::NonFinite(right)) => 0.0.partial_cmp(right),
            (Self::Vast(_), _) | (_, Self::Vast(_)) => {
                Some(Exact::new(&self.to_string()).cmp(&Exact::new(&other.to_string())))
            }
            _ => Some(self.to_decimal()?.cmp(&other.to_decimal()?)),
        })
    }
}

/// Equal values hash alike, whatever their types.
impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::NonFinite(float) => float.to_bits().hash(state),
            _ => Exact::new(&self.to_string()).hash(state),
        }
    }
}

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(integer) => integer.fmt(out),
            Self::UInt(integer) => integer.fmt(out),
            Self::Decimal(decimal) => decimal.write_plain_string(out),
            Self::Vast(literal) => literal.fmt(out),
            Self::NonFinite(float) => float.fmt(out),
        }
    }
}

/// Estimated from the bits, since counting them takes longer than most operations.
fn digits(decimal: &BigDecimal) -> u64 {
    let (integer, scale) = decimal.as_bigint_and_scale();
    (integer.bits() * 3 / 10).saturating_add(scale.unsigned_abs())
}

fn too_many_digits() -> EvalError {
    EvalError::invalid(format!("a number has more than the limit of {MOST_DIGITS} digits"))
}
