//! The ranges of a type expression, and of its errors, are in its text.

use crate::type_expression;

pub fn run(text: &str) {
    match type_expression::parse(text) {
        Ok(union) => assert!(union.iter().all(|term| text[term.range.clone()] == *term.name)),
        Err(error) => assert!(text.get(error.range).is_some()),
    }
}
