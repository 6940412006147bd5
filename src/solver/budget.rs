//! The limit on a search, counted in steps so that an answer is the same on every machine.

use std::cell::Cell;

use serde_json::Value;

/// The steps that are left. Reading one term is a step, and other work is priced against that.
#[derive(Default)]
pub struct Budget {
    left: Cell<usize>,
}

impl Budget {
    pub fn set(&self, steps: usize) {
        self.left.set(steps);
    }

    pub fn spend(&self, steps: usize) {
        self.left.set(self.left.get().saturating_sub(steps));
    }

    pub fn is_spent(&self) -> bool {
        self.left.get() == 0
    }
}

/// The steps that it takes to copy a value.
pub fn steps_to_copy(value: &Value) -> usize {
    let inside = match value {
        Value::String(text) => text.len() / 32,
        Value::Array(items) => items.iter().map(steps_to_copy).sum(),
        Value::Object(members) => members.values().map(|member| 4 + steps_to_copy(member)).sum(),
        _ => 0,
    };
    2 + inside
}
