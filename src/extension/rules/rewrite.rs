//! Checks the names in a rule, and puts in the calls that give it decimals and a budget.

use std::mem::take;

use cel::{
    ExecutionError, IdedExpr,
    common::ast::{CallExpr, EntryExpr, Expr, LiteralValue, operators::NEGATE},
};

use super::{
    budget::SPEND,
    operators::{APPLY, ARGUMENT, EXTENDED},
};
use crate::diagnostic::wording;

const NAMESPACES: [&str; 3] = ["math", "strings", "optional"];
const TYPE_NAMES: [&str; 10] =
    ["bool", "bytes", "double", "int", "list", "map", "null_type", "string", "type", "uint"];

/// Gives the fields of `self` that the rule names.
pub fn prepare(rule: &mut IdedExpr) -> Result<Vec<String>, String> {
    let mut rewriter = Rewriter { variables: vec!["self".to_owned()], fields: Vec::new() };
    rewriter.visit(rule).map(|()| rewriter.fields)
}

pub fn node(expr: Expr) -> IdedExpr {
    IdedExpr { id: 0, expr }
}

pub fn call(function: &str, args: Vec<IdedExpr>) -> IdedExpr {
    node(Expr::Call(CallExpr { func_name: function.to_owned(), target: None, args }))
}

fn text(text: &str) -> IdedExpr {
    node(Expr::Literal(LiteralValue::String(text.to_owned().into())))
}

fn is_named(expression: &IdedExpr, names: &[&str]) -> bool {
    matches!(&expression.expr, Expr::Ident(name) if names.contains(&name.as_str()))
}

struct Rewriter {
    variables: Vec<String>,
    fields: Vec<String>,
}

impl Rewriter {
    fn visit(&mut self, expression: &mut IdedExpr) -> Result<(), String> {
        match &mut expression.expr {
            Expr::Ident(name)
                if self.variables.contains(name) || TYPE_NAMES.contains(&name.as_str()) => {}
            Expr::Ident(name) => {
                return Err(format!(
                    "{} is not defined; the value is `self`, and its fields are `self.name`",
                    wording::name(name)
                ));
            }
            Expr::Literal(_) => {}
            Expr::Select(select) => {
                self.fields
                    .extend(is_named(&select.operand, &["self"]).then(|| select.field.clone()));
                self.visit(&mut select.operand)?;
            }
            Expr::List(list) => list.elements.iter_mut().try_for_each(|item| self.spent(item))?,
            Expr::Map(map) => {
                for entry in &mut map.entries {
                    if let EntryExpr::MapEntry(entry) = &mut entry.expr {
                        self.visit(&mut entry.key)?;
                        self.spent(&mut entry.value)?;
                    }
                }
            }
            Expr::Comprehension(each) => {
                self.spent(&mut each.iter_range)?;
                let outer = self.variables.len();
                self.variables.extend(
                    [&each.iter_var, &each.accu_var].into_iter().chain(&each.iter_var2).cloned(),
                );
                self.visit(&mut each.loop_step)?;
                self.variables.truncate(outer);
            }
            Expr::Call(written) => *expression = self.call(take(written))?,
            Expr::Struct(_) | Expr::Unspecified => {
                return Err("a rule cannot build a message".to_owned());
            }
        }
        Ok(())
    }

    fn spent(&mut self, expression: &mut IdedExpr) -> Result<(), String> {
        self.visit(expression)?;
        *expression = call(SPEND, vec![take(expression)]);
        Ok(())
    }

    fn call(&mut self, mut written: CallExpr) -> Result<IdedExpr, String> {
        written.args.iter_mut().try_for_each(|argument| self.visit(argument))?;
        let name = written.func_name.clone();
        // The crate knows the steps of its own macros by their shape.
        let is_macro_step = written.args.first().is_some_and(|first| is_named(first, &["@result"]));
        if (EXTENDED.contains(&name.as_str()) && !is_macro_step) || name == NEGATE {
            return Ok(call(
                if name == NEGATE { ARGUMENT } else { APPLY },
                [vec![text(&name)], written.args].concat(),
            ));
        }
        if !name.starts_with(char::is_alphabetic) {
            return Ok(node(Expr::Call(written)));
        }
        if !is_defined(&written) {
            return Err(format!("there is no function {}", wording::name(&name)));
        }
        if let Some(target) =
            written.target.as_mut().filter(|target| !is_named(target, &NAMESPACES))
        {
            self.visit(target)?;
        }
        written.args = written
            .args
            .into_iter()
            .map(|argument| call(ARGUMENT, vec![text(&name), argument]))
            .collect();
        Ok(call(SPEND, vec![node(Expr::Call(written))]))
    }
}

/// The crate lists no functions, but a call without arguments tells an unknown one from a misused.
fn is_defined(written: &CallExpr) -> bool {
    let stand_in = |target: &IdedExpr| {
        Box::new(if is_named(target, &NAMESPACES) { target.clone() } else { text("") })
    };
    let probe = CallExpr {
        func_name: written.func_name.clone(),
        target: written.target.as_deref().map(stand_in),
        args: Vec::new(),
    };
    !matches!(
        super::CONTEXT.with(|context| context.resolve(&node(Expr::Call(probe)))),
        Err(ExecutionError::UndeclaredReference(_))
    )
}
