//! The math extension, on exact numbers.

use std::cmp::Ordering;

use bigdecimal::{BigDecimal, RoundingMode, Signed};

use crate::expression::{
    arithmetic::negate,
    budget::Budget,
    error::{EvalError, Result},
    number::Number,
    value::{Function, Value},
};

pub fn global(name: &str) -> Option<Function> {
    Some(match name.strip_prefix("math.")? {
        "ceil" => |args, budget| round(args, RoundingMode::Ceiling, budget),
        "floor" => |args, budget| round(args, RoundingMode::Floor, budget),
        "round" => |args, budget| round(args, RoundingMode::HalfUp, budget),
        "trunc" => |args, budget| round(args, RoundingMode::Down, budget),
        "isNaN" => |args, budget| Ok(Value::Bool(number(args, budget)?.is_nan())),
        "isInf" => |args, budget| {
            let number = number(args, budget)?;
            Ok(Value::Bool(matches!(number, Number::NonFinite(float) if float.is_infinite())))
        },
        "isFinite" => {
            |args, budget| Ok(Value::Bool(!matches!(number(args, budget)?, Number::NonFinite(_))))
        }
        "abs" => |args, budget| abs(number(args, budget)?, budget).map(Value::Number),
        "sign" => |args, budget| sign(number(args, budget)?, budget).map(Value::Number),
        "sqrt" => |args, budget| sqrt(number(args, budget)?, budget).map(Value::Number),
        "greatest" => |args, budget| extreme(args, Ordering::Greater, budget),
        "least" => |args, budget| extreme(args, Ordering::Less, budget),
        "bitAnd" => |args, _| bitwise(args, |left, right| left & right),
        "bitOr" => |args, _| bitwise(args, |left, right| left | right),
        "bitXor" => |args, _| bitwise(args, |left, right| left ^ right),
        "bitNot" => |args, _| match args {
            [value] => map_bits(value, |bits| !bits),
            _ => Err(EvalError::NoOverload),
        },
        "bitShiftLeft" => |args, _| shift(args, u64::checked_shl),
        "bitShiftRight" => |args, _| shift(args, u64::checked_shr),
        _ => return None,
    })
}

fn number<'v>(args: &'v [Value<'_>], budget: &Budget) -> Result<&'v Number> {
    let [Value::Number(number)] = args else { return Err(EvalError::NoOverload) };
    budget.spend(2 + 2 * number.cost())?;
    Ok(number)
}

/// It takes integers too, since in JSON a `3` may stand where a `3.5` does.
fn round<'a>(args: &[Value<'a>], mode: RoundingMode, budget: &Budget) -> Result<Value<'a>> {
    number(args, budget)?.round(mode).map(Value::Number)
}

fn abs(number: &Number, budget: &Budget) -> Result<Number> {
    match number.compare(&Number::Int(0), budget)? {
        Some(Ordering::Less) => shortest(&negate(number)?, budget),
        _ => shortest(number, budget),
    }
}

/// A result does not keep the zeros with which its operand was written.
fn shortest(number: &Number, budget: &Budget) -> Result<Number> {
    budget.spend(3 * number.cost())?;
    Ok(if number.as_integer().is_some() { number.clone() } else { number.to_double() })
}

fn sign(number: &Number, budget: &Budget) -> Result<Number> {
    let Some(order) = number.compare(&Number::Int(0), budget)? else { return Ok(number.clone()) };
    Ok(match number {
        Number::Int(_) => Number::Int(order as i64),
        Number::UInt(_) => Number::UInt(order as u64),
        _ => Number::Int(order as i64).to_double(),
    })
}

/// Exact where the root is a decimal, else the nearest binary float.
fn sqrt(number: &Number, budget: &Budget) -> Result<Number> {
    if let Number::NonFinite(float) = number {
        return Ok(Number::NonFinite(float.sqrt()));
    }
    budget.spend(30 + 8 * number.cost())?;
    let decimal = number.to_decimal()?;
    if decimal.is_negative() {
        return Ok(Number::NonFinite(f64::NAN));
    }
    let half_scale = (decimal.fractional_digit_count() + 1).div_euclid(2);
    let (digits, _) = decimal.with_scale(2 * half_scale).into_bigint_and_scale();
    let root = digits.sqrt();
    if &root * &root == digits {
        return Ok(Number::from_decimal(BigDecimal::new(root, half_scale))?.to_double());
    }
    let float = number.to_float();
    if !float.is_normal() {
        return Err(EvalError::invalid("the number is out of the range of `math.sqrt`"));
    }
    Ok(Number::from_float(float.sqrt()))
}

/// Of the arguments, or of the items of one list. The first wins a tie.
fn extreme<'a>(args: &[Value<'a>], wanted: Ordering, budget: &Budget) -> Result<Value<'a>> {
    let candidates = match args {
        [Value::List(list)] => list.to_vec(budget)?,
        _ => args.to_vec(),
    };
    let mut best = None;
    for candidate in candidates {
        let Value::Number(_) = candidate else { return Err(EvalError::NoOverload) };
        match &best {
            Some(best) if candidate.compare(best, budget)? != wanted => {}
            _ => best = Some(candidate),
        }
    }
    let Some(Value::Number(best)) = best else {
        return Err(EvalError::invalid("an empty list has no greatest or least number"));
    };
    shortest(&best, budget).map(Value::Number)
}

fn map_bits<'a>(value: &Value<'a>, change: impl Fn(u64) -> u64) -> Result<Value<'a>> {
    match value {
        Value::Number(Number::Int(bits)) => Ok(change(bits.cast_unsigned()).cast_signed().into()),
        Value::Number(Number::UInt(bits)) => Ok(Value::Number(Number::UInt(change(*bits)))),
        _ => Err(EvalError::NoOverload),
    }
}

fn bitwise<'a>(args: &[Value<'a>], combine: fn(u64, u64) -> u64) -> Result<Value<'a>> {
    let right = match args {
        [Value::Number(Number::Int(_)), Value::Number(Number::Int(right))] => right.cast_unsigned(),
        [Value::Number(Number::UInt(_)), Value::Number(Number::UInt(right))] => *right,
        _ => return Err(EvalError::NoOverload),
    };
    map_bits(&args[0], |left| combine(left, right))
}

fn shift<'a>(args: &[Value<'a>], shift: fn(u64, u32) -> Option<u64>) -> Result<Value<'a>> {
    let [value, count] = args else { return Err(EvalError::NoOverload) };
    let Ok(count) = u32::try_from(count.as_int()?.min(64)) else {
        return Err(EvalError::invalid("bits cannot be shifted by a negative count"));
    };
    map_bits(value, |bits| shift(bits, count).unwrap_or(0))
}
