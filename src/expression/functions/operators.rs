//! The operators that evaluate all their operands.

use std::cmp::Ordering;

use cel::common::ast::operators as names;

use super::time;
use crate::expression::{
    arithmetic::{self, Operator},
    budget::Budget,
    error::{EvalError, Result},
    value::{Function, Value},
};

pub fn global(name: &str) -> Option<Function> {
    Some(match name {
        names::ADD => add,
        names::SUBSTRACT => |args, budget| calculate(Operator::Subtract, args, budget),
        names::MULTIPLY => |args, budget| calculate(Operator::Multiply, args, budget),
        names::DIVIDE => |args, budget| calculate(Operator::Divide, args, budget),
        names::MODULO => |args, budget| calculate(Operator::Remainder, args, budget),
        names::NEGATE => negate,
        names::LOGICAL_NOT => |args, _| match args {
            [Value::Bool(truth)] => Ok(Value::Bool(!truth)),
            _ => Err(EvalError::NoOverload),
        },
        names::EQUALS => |args, budget| Ok(Value::Bool(equals(args, budget)?)),
        names::NOT_EQUALS => |args, budget| Ok(Value::Bool(!equals(args, budget)?)),
        names::LESS => |args, budget| Ok(Value::Bool(compare(args, budget)?.is_lt())),
        names::LESS_EQUALS => |args, budget| Ok(Value::Bool(compare(args, budget)?.is_le())),
        names::GREATER => |args, budget| Ok(Value::Bool(compare(args, budget)?.is_gt())),
        names::GREATER_EQUALS => |args, budget| Ok(Value::Bool(compare(args, budget)?.is_ge())),
        names::IN => is_in,
        names::INDEX => index,
        names::OPT_INDEX | names::OPT_SELECT => optional_index,
        _ => return None,
    })
}

pub fn add<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    match args {
        [Value::String(left), Value::String(right)] => {
            budget.build_text(left.len() + right.len())?;
            Ok([&**left, &**right].concat().into())
        }
        [Value::Bytes(left), Value::Bytes(right)] => {
            budget.build_text(left.len() + right.len())?;
            Ok(Value::Bytes([&**left, &**right].concat().into()))
        }
        [Value::List(left), Value::List(right)] => {
            let mut items = left.to_vec(budget)?;
            items.append(&mut right.to_vec(budget)?);
            Ok(items.into())
        }
        _ => calculate(Operator::Add, args, budget),
    }
}

fn calculate<'a>(operator: Operator, args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    match args {
        [Value::Number(left), Value::Number(right)] => {
            operator.apply(left, right, budget).map(Value::Number)
        }
        _ => time::calculate(operator, args),
    }
}

fn negate<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::Number(number)] = args else { return Err(EvalError::NoOverload) };
    budget.spend(number.cost())?;
    arithmetic::negate(number).map(Value::Number)
}

fn equals(args: &[Value<'_>], budget: &Budget) -> Result<bool> {
    let [left, right] = args else { return Err(EvalError::NoOverload) };
    left.equals(right, budget)
}

fn compare(args: &[Value<'_>], budget: &Budget) -> Result<Ordering> {
    match args {
        // Lists can be sorted, but CEL has no `<` for them.
        [left, right] if !matches!(left, Value::List(_)) => left.compare(right, budget),
        _ => Err(EvalError::NoOverload),
    }
}

fn is_in<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    match args {
        [item, Value::List(list)] => list.contains(item, budget).map(Value::Bool),
        [key, Value::Map(map)] => Ok(Value::Bool(map.get(key, budget)?.is_some())),
        _ => Err(EvalError::NoOverload),
    }
}

/// `a[b]`
fn index<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    match args {
        [Value::Map(map), key] => map.get(key, budget)?.ok_or_else(|| match key {
            Value::String(key) => EvalError::no_such_key(key),
            Value::Number(key) => EvalError::no_such_key(&key.to_string()),
            _ => EvalError::invalid("the map has no such key"),
        }),
        [Value::List(list), Value::Number(number)] => {
            budget.spend(number.cost())?;
            let Some(index) = number.to_whole() else { return Err(EvalError::NoOverload) };
            let position = usize::try_from(index).unwrap_or(usize::MAX);
            list.get(position, budget)?.ok_or_else(|| EvalError::out_of_range(index))
        }
        [Value::Optional(_), _] => optional_index(args, budget),
        _ => Err(EvalError::NoOverload),
    }
}

/// `a[?b]` and `a.?b`
fn optional_index<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [container, key] = args else { return Err(EvalError::NoOverload) };
    let found = match container {
        Value::Optional(Some(inner)) => {
            return optional_index(&[Value::clone(inner), key.clone()], budget);
        }
        Value::Map(map) => map.get(key, budget),
        Value::List(_) => index(args, budget).map(Some),
        _ => Ok(None),
    };
    match found {
        Err(EvalError::OverBudget) => Err(EvalError::OverBudget),
        found => Ok(Value::optional(found.unwrap_or(None))),
    }
}

/// `a.b`
pub fn select<'a>(value: &Value<'a>, field: &'a str, budget: &Budget) -> Result<Value<'a>> {
    let found = find_field(value, field, budget)?;
    if let Value::Optional(_) = value {
        return Ok(Value::optional(found));
    }
    found.ok_or_else(|| EvalError::no_such_key(field))
}

/// What `has(a.b)` looks for.
pub fn find_field<'a>(
    value: &Value<'a>,
    field: &'a str,
    budget: &Budget,
) -> Result<Option<Value<'a>>> {
    match value {
        Value::Map(map) => map.get(&field.into(), budget),
        Value::Optional(None) => Ok(None),
        Value::Optional(Some(inner)) if matches!(**inner, Value::List(_)) => Ok(None),
        Value::Optional(Some(inner)) => find_field(inner, field, budget),
        _ => Err(EvalError::invalid(format!("{} has no field `{field}`", value.described()))),
    }
}
