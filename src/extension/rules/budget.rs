//! The step budget of a rule. A step is one part of a value that is looped over or built.

use std::cell::Cell;

use cel::{Context, ExecutionError, ResolveResult, Value};

pub const SPEND: &str = "@spend";
const STEPS: usize = 1_000_000;
/// On top of [`STEPS`], so that a few passes over a value of any size are allowed.
const STEPS_PER_PART: usize = 20;

thread_local! {
    static LEFT: Cell<usize> = const { Cell::new(0) };
}

pub fn install(context: &mut Context<'_, '_>) {
    _ = context.add_function(SPEND, spend);
}

pub fn renew(value: &Value) {
    LEFT.set(STEPS + STEPS_PER_PART * parts(value));
}

pub fn is_spent() -> bool {
    LEFT.get() == 0
}

/// Passes a value on, at the price of its size.
pub fn spend(value: Value) -> ResolveResult {
    LEFT.set(LEFT.get().saturating_sub(parts(&value)));
    if is_spent() { Err(ExecutionError::function_error(SPEND, "out of steps")) } else { Ok(value) }
}

fn parts(value: &Value) -> usize {
    1 + match value {
        Value::List(items) => items.iter().map(parts).sum(),
        Value::Map(members) => members.map.values().map(parts).sum(),
        Value::String(text) => text.len() / 16,
        Value::Bytes(bytes) => bytes.len() / 16,
        _ => 0,
    }
}
