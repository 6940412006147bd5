//! `+`, `-`, `*`, `/` and `%` on numbers.

use bigdecimal::{BigDecimal, Signed, Zero, num_bigint::BigInt};

use super::{
    budget::Budget,
    error::{EvalError, Result},
    number::Number,
};

/// The significant digits of a quotient that does not end sooner.
const QUOTIENT_DIGITS: i64 = 100;

/// An operator that takes two numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// Integers stay integers. With a `double` on either side, the result is one.
    pub fn apply(self, left: &Number, right: &Number, budget: &Budget) -> Result<Number> {
        match (left, right) {
            (Number::Int(left), Number::Int(right)) => {
                self.on_integers(*left, *right).map(Number::Int)
            }
            (Number::UInt(left), Number::UInt(right)) => {
                self.on_integers(*left, *right).map(Number::UInt)
            }
            (Number::Int(_), Number::UInt(_)) | (Number::UInt(_), Number::Int(_)) => {
                Err(EvalError::NoOverload)
            }
            (Number::NonFinite(_), _) | (_, Number::NonFinite(_)) => {
                budget.spend(10 + left.cost() + right.cost())?;
                Ok(Number::from_float(self.on_floats(left.to_float(), right.to_float())))
            }
            _ => {
                budget.spend(2 + left.cost() + right.cost())?;
                let result = self.on_decimals(&*left.to_decimal()?, &*right.to_decimal()?, budget);
                Number::from_decimal(result?)
            }
        }
    }

    fn on_integers<T: Into<i128> + TryFrom<i128>>(self, left: T, right: T) -> Result<T> {
        let left: i128 = left.into();
        let right: i128 = right.into();
        let result = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left.saturating_mul(right),
            Self::Divide | Self::Remainder if right == 0 => return Err(division_by_zero()),
            Self::Divide => left / right,
            Self::Remainder => left % right,
        };
        narrow(result)
    }

    fn on_floats(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        }
    }

    fn on_decimals(
        self,
        left: &BigDecimal,
        right: &BigDecimal,
        budget: &Budget,
    ) -> Result<BigDecimal> {
        match self {
            Self::Add => Ok(left + right),
            Self::Subtract => Ok(left - right),
            Self::Multiply => Ok(left * right),
            // An infinity would pass for a large number.
            Self::Divide | Self::Remainder if right.is_zero() => Err(division_by_zero()),
            Self::Divide => divide(left, right, budget),
            Self::Remainder => Ok(left % right),
        }
    }
}

pub fn negate(number: &Number) -> Result<Number> {
    match number {
        Number::Int(integer) => narrow(-i128::from(*integer)).map(Number::Int),
        Number::UInt(_) => Err(EvalError::NoOverload),
        Number::Decimal(decimal) => Number::from_decimal(-&**decimal),
        Number::Vast(literal) => Ok(Number::Vast(match literal.strip_prefix('-') {
            Some(positive) => positive.into(),
            None => format!("-{literal}").into(),
        })),
        Number::NonFinite(float) => Ok(Number::NonFinite(-float)),
    }
}

pub fn narrow<T: TryFrom<i128>>(integer: i128) -> Result<T> {
    T::try_from(integer).map_err(|_| EvalError::invalid("integer overflow"))
}

/// `BigDecimal` divides digit by digit, which is quick only where the quotient ends soon.
fn divide(left: &BigDecimal, right: &BigDecimal, budget: &Budget) -> Result<BigDecimal> {
    budget.spend(25)?;
    let (numerator, left_scale) = left.as_bigint_and_scale();
    let (denominator, right_scale) = right.as_bigint_and_scale();
    let mut shift = QUOTIENT_DIGITS + right.digits() as i64 - left.digits() as i64;
    let leading = |decimal: &BigDecimal, integer: &BigInt| {
        BigDecimal::new(integer.abs(), decimal.digits() as i64)
    };
    if leading(left, &numerator) >= leading(right, &denominator) {
        shift -= 1;
    }
    let shift = shift.max(0);
    let shifted = &*numerator * BigInt::from(10).pow(shift as u32);
    let mut quotient = &shifted / &*denominator;
    let remainder = shifted - &quotient * &*denominator;
    if remainder.is_zero() {
        let exact = left / right;
        budget.spend(4 * exact.digits() as usize)?;
        return Ok(exact);
    }
    if remainder.abs() * 2 >= denominator.abs() {
        quotient += quotient.signum();
    }
    Ok(BigDecimal::new(quotient, left_scale - right_scale + shift))
}

fn division_by_zero() -> EvalError {
    EvalError::invalid("division by zero")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn a_quotient_is_that_of_long_division(
            left in "-?[0-9]{1,120}\\.[0-9]{1,9}",
            right in "-?[1-9][0-9]{0,20}(\\.[0-9]{1,9})?",
        ) {
            let left: BigDecimal = left.parse().unwrap();
            let right: BigDecimal = right.parse().unwrap();
            prop_assert_eq!(divide(&left, &right, &Budget::for_parts(0)).unwrap(), left / right);
        }
    }
}
