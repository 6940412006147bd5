//! Conversions between types, and optional values.

use bigdecimal::RoundingMode;

use super::time;
use crate::expression::{
    arithmetic::narrow,
    budget::Budget,
    error::{EvalError, Result},
    number::Number,
    value::{Function, Value},
};

pub fn global(name: &str) -> Option<Function> {
    Some(match name {
        "int" => |args, budget| match args {
            [Value::Timestamp(time)] => Ok(time.timestamp().into()),
            _ => Ok(Value::Number(Number::Int(narrow(integer(args, budget)?)?))),
        },
        "uint" => uint,
        "double" => double,
        "string" => string,
        "bool" => boolean,
        "bytes" => |args, budget| match only(args)? {
            Value::String(text) => {
                budget.build_text(text.len())?;
                Ok(Value::Bytes(text.as_bytes().into()))
            }
            bytes @ Value::Bytes(_) => Ok(bytes.clone()),
            _ => Err(EvalError::NoOverload),
        },
        "dyn" => |args, _| only(args).cloned(),
        "type" => |args, _| Ok(Value::Type(only(args)?.type_name())),
        "optional.of" => |args, _| Ok(Value::optional(Some(only(args)?.clone()))),
        "optional.none" => |args, _| match args {
            [] => Ok(Value::Optional(None)),
            _ => Err(EvalError::NoOverload),
        },
        "optional.ofNonZeroValue" => |args, budget| match only(args)? {
            value if is_zero(value, budget)? => Ok(Value::Optional(None)),
            value => Ok(Value::optional(Some(value.clone()))),
        },
        _ => return None,
    })
}

pub fn method(name: &str) -> Option<Function> {
    Some(match name {
        "hasValue" => |args, _| match args {
            [Value::Optional(value)] => Ok(Value::Bool(value.is_some())),
            _ => Err(EvalError::NoOverload),
        },
        "value" => |args, _| match args {
            [Value::Optional(Some(value))] => Ok(Value::clone(value)),
            [Value::Optional(None)] => Err(EvalError::invalid("the optional has no value")),
            _ => Err(EvalError::NoOverload),
        },
        _ => return None,
    })
}

fn only<'v, 'a>(args: &'v [Value<'a>]) -> Result<&'v Value<'a>> {
    let [value] = args else { return Err(EvalError::NoOverload) };
    Ok(value)
}

/// Drops a fraction. What is too large for any integer type stays too large.
fn integer(args: &[Value<'_>], budget: &Budget) -> Result<i128> {
    match args {
        [Value::Number(number)] if let Some(integer) = number.as_integer() => Ok(integer),
        [Value::Number(number)] => {
            budget.spend(2 * number.cost())?;
            Ok(number.round(RoundingMode::Down)?.to_whole().unwrap_or(i128::MAX))
        }
        [Value::String(text)] => {
            budget.read_text(text.len())?;
            text.parse().map_err(|_| EvalError::unreadable(text, "int"))
        }
        _ => Err(EvalError::NoOverload),
    }
}

fn uint<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    if let [Value::Number(number)] = args
        && number.compare(&Number::Int(0), budget)?.is_some_and(|order| order.is_lt())
    {
        return Err(EvalError::invalid("a uint cannot be negative"));
    }
    Ok(Value::Number(Number::UInt(narrow(integer(args, budget)?)?)))
}

fn double<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let number = match args {
        [Value::Number(number)] => number.clone(),
        [Value::String(text)] => {
            budget.build_text(text.len())?;
            Number::parse_double(text).ok_or_else(|| EvalError::unreadable(text, "double"))?
        }
        _ => return Err(EvalError::NoOverload),
    };
    budget.spend(6 + 3 * number.cost())?;
    Ok(Value::Number(number.to_double()))
}

pub fn string<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    match args {
        [text @ Value::String(_)] => Ok(text.clone()),
        [Value::Bool(truth)] => Ok(if *truth { "true" } else { "false" }.into()),
        [Value::Number(number)] => {
            budget.spend(4 + 2 * number.cost())?;
            Ok(number.to_string().into())
        }
        [Value::Type(name)] => Ok((*name).into()),
        [Value::Bytes(bytes)] => {
            budget.build_text(bytes.len())?;
            let text = String::from_utf8(bytes.to_vec());
            text.map(Value::from).map_err(|_| EvalError::invalid("the bytes are not UTF-8"))
        }
        [Value::Timestamp(instant)] => {
            budget.spend(20).map(|()| time::print_timestamp(instant).into())
        }
        [Value::Duration(span)] => budget.spend(20).map(|()| time::print_duration(span).into()),
        _ => Err(EvalError::NoOverload),
    }
}

fn boolean<'a>(args: &[Value<'a>], _: &Budget) -> Result<Value<'a>> {
    match only(args)? {
        Value::Bool(truth) => Ok(Value::Bool(*truth)),
        Value::String(text) => match &**text {
            "1" | "t" | "true" | "TRUE" | "True" => Ok(Value::Bool(true)),
            "0" | "f" | "false" | "FALSE" | "False" => Ok(Value::Bool(false)),
            _ => Err(EvalError::unreadable(text, "bool")),
        },
        _ => Err(EvalError::NoOverload),
    }
}

fn is_zero(value: &Value<'_>, budget: &Budget) -> Result<bool> {
    Ok(match value {
        Value::Null => true,
        Value::Bool(truth) => !truth,
        Value::Number(_) => value.equals(&0.into(), budget)?,
        Value::String(text) => text.is_empty(),
        Value::Bytes(bytes) => bytes.is_empty(),
        Value::Timestamp(time) => time.timestamp_nanos_opt() == Some(0),
        Value::Duration(span) => span.is_zero(),
        Value::List(list) => list.len() == 0,
        Value::Map(map) => map.len() == 0,
        Value::Type(_) | Value::Optional(_) => false,
    })
}
