//! CEL's operators, extended to exact decimals.

use std::sync::Arc;

use bigdecimal::{BigDecimal, ToPrimitive, Zero};
use cel::{
    Context, ExecutionError, ResolveResult, Value,
    common::ast::{Expr, operators::*},
    extractors::This,
    objects::Opaque,
};

use super::{budget, rewrite};
use crate::values::decimal::MAX_DIGITS;

/// Applies the operator that its first argument names.
pub const APPLY: &str = "@apply";
/// Readies an argument for a function of the standard library.
pub const ARGUMENT: &str = "@argument";
pub const EXTENDED: [&str; 12] = [
    ADD,
    SUBSTRACT,
    MULTIPLY,
    DIVIDE,
    MODULO,
    EQUALS,
    NOT_EQUALS,
    LESS,
    LESS_EQUALS,
    GREATER,
    GREATER_EQUALS,
    IN,
];

#[derive(Debug, PartialEq, Eq)]
struct Decimal(BigDecimal);

impl Opaque for Decimal {
    fn runtime_type_name(&self) -> &str {
        "decimal"
    }
}

pub fn install(context: &mut Context<'_, '_>) {
    _ = context.add_function(APPLY, |operator: Arc<String>, left: Value, right: Value| {
        apply(&operator, left, right)
    });
    _ = context
        .add_function(ARGUMENT, |function: Arc<String>, value: Value| argument(&function, value));
    _ = context.add_function("sum", |This(items): This<Arc<Vec<Value>>>| {
        items.iter().cloned().try_fold(Value::Int(0), |sum, item| apply(ADD, sum, item))
    });
}

/// A number literal with all its digits, unless they are too many.
pub fn exact(literal: &str) -> Value {
    let number = (literal.len() <= 2 * MAX_DIGITS).then(|| literal.parse().ok()).flatten();
    number
        .and_then(|number| wrap(number).ok())
        .unwrap_or_else(|| Value::Float(literal.parse().unwrap_or(f64::NAN)))
}

fn wrap(number: BigDecimal) -> ResolveResult {
    if number.digits().saturating_add(number.fractional_digit_count().unsigned_abs())
        > 4 * MAX_DIGITS as u64
    {
        return Err(ExecutionError::function_error("decimal", "too many digits"));
    }
    Ok(Value::Opaque(Arc::new(Decimal(number))))
}

fn decimal(value: &Value) -> Option<&BigDecimal> {
    let Value::Opaque(opaque) = value else { return None };
    opaque.downcast_ref::<Decimal>().map(|decimal| &decimal.0)
}

/// A double counts as the shortest decimal that gives it, which is what its author wrote.
fn number(value: &Value) -> Option<BigDecimal> {
    match value {
        Value::Int(integer) => Some((*integer).into()),
        Value::UInt(integer) => Some((*integer).into()),
        Value::Float(double) => double.to_string().parse().ok(),
        other => decimal(other).cloned(),
    }
}

fn argument(function: &str, value: Value) -> ResolveResult {
    Ok(match decimal(&value) {
        Some(number) if function == "string" => Value::String(Arc::new(number.to_plain_string())),
        Some(number) if function == NEGATE => wrap(-number)?,
        Some(number) => Value::Float(number.to_f64().unwrap_or(f64::NAN)),
        None if function == NEGATE => return standard(NEGATE, vec![value]),
        None => value,
    })
}

fn apply(operator: &str, left: Value, right: Value) -> ResolveResult {
    if let (IN, Value::List(items)) = (operator, &budget::spend(right.clone())?) {
        let is_it =
            |item: &Value| number(item).zip(number(&left)).map_or(*item == left, |(a, b)| a == b);
        return Ok(Value::Bool(items.iter().any(is_it)));
    }
    let are_integers =
        [&left, &right].iter().all(|value| matches!(value, Value::Int(_) | Value::UInt(_)));
    let Some((a, b)) =
        (!are_integers && operator != IN).then(|| number(&left).zip(number(&right))).flatten()
    else {
        let left = argument("", budget::spend(left)?)?;
        return standard(operator, vec![left, argument("", right)?]);
    };
    match operator {
        ADD => wrap(a + b),
        SUBSTRACT => wrap(a - b),
        MULTIPLY => wrap(a * b),
        DIVIDE | MODULO if b.is_zero() => {
            Err(ExecutionError::function_error(operator, "division by zero"))
        }
        DIVIDE => wrap(a / b),
        MODULO => wrap(a % b),
        EQUALS => Ok(Value::Bool(a == b)),
        NOT_EQUALS => Ok(Value::Bool(a != b)),
        LESS => Ok(Value::Bool(a < b)),
        LESS_EQUALS => Ok(Value::Bool(a <= b)),
        GREATER => Ok(Value::Bool(a > b)),
        _ => Ok(Value::Bool(a >= b)),
    }
}

/// The operator as CEL defines it.
fn standard(operator: &str, operands: Vec<Value>) -> ResolveResult {
    super::CONTEXT.with(|root| {
        let (mut scope, mut names) = (root.new_inner_scope(), Vec::new());
        for (name, operand) in ["left", "right"].into_iter().zip(operands) {
            scope.add_variable_from_value(name, operand);
            names.push(rewrite::node(Expr::Ident(name.to_owned())));
        }
        scope.resolve(&rewrite::call(operator, names))
    })
}
