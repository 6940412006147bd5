//! Evaluates the expressions of a config on one document, and words what goes wrong.

use super::file::FileRules;
use crate::{
    diagnostic::{Code, Finding, Recurrence, Span, wording},
    document::{Node, pointer::Step},
    expression::{EvalError, Scope, Value, Viewer},
    workspace::config::{Formula, Selected},
};

/// The place of `pointer` among the variables of a [`Formula`].
const POINTER: usize = 2;

/// Evaluates expressions on one document.
pub struct Context<'a, 'r, 'w> {
    pub(super) rules: &'a FileRules<'r, 'w>,
    pub root: Node<'a>,
    pub viewer: &'a Viewer,
}

impl<'r, 'w> FileRules<'r, 'w> {
    /// `viewer` must be for this document alone.
    pub fn context<'a>(&'a self, root: Node<'a>, viewer: &'a Viewer) -> Context<'a, 'r, 'w> {
        Context { rules: self, root, viewer }
    }
}

impl<'a> Context<'a, '_, '_> {
    pub fn value_of(&self, node: Node<'a>) -> Value<'a> {
        self.viewer.view(node, None).into()
    }

    pub fn evaluate(
        &self,
        formula: &'a Formula,
        at: Selected<'_, 'a>,
    ) -> Result<Value<'a>, EvalError> {
        let key = |step: &Step<'a>| match *step {
            Step::Key(key) => Value::from(key.text()),
            Step::Index(index) => Value::from(index as i64),
        };
        let pointer = if formula.expression.uses(POINTER) {
            at.steps.iter().map(key).collect::<Vec<_>>().into()
        } else {
            Value::Null
        };
        let rules = self.rules;
        // Both lists are in the order of the names in `config/formula.rs`.
        let scope = Scope {
            variables: &[
                self.value_of(at.node),
                at.steps.last().map_or(Value::Null, key),
                pointer,
                self.value_of(self.root),
                rules.file.clone(),
            ],
            functions: &[
                &|arguments| rules.is_file(arguments),
                &|arguments| rules.read(arguments),
                &|arguments| rules.set(arguments, false),
                &|arguments| rules.set(arguments, true),
            ],
        };
        formula.expression.evaluate(scope, Some((&formula.limiter, at.node)))
    }

    /// A condition that is absent holds.
    pub fn holds(
        &self,
        condition: Option<&'a Formula>,
        at: Selected<'_, 'a>,
    ) -> Result<bool, EvalError> {
        condition.map_or(Ok(true), |formula| self.evaluate(formula, at)?.as_bool())
    }

    /// A finding at a selected value, which says where its rule stands.
    pub fn finding(
        &self,
        code: Code,
        formula: &Formula,
        at: Selected<'_, '_>,
        message: String,
    ) -> Finding {
        let mut finding = Finding::new(code, at.node.span(), message).pointer(at.pointer());
        finding.notes.extend(self.rule_note(formula.span));
        finding
    }

    /// Says where in the config a rule stands.
    pub(super) fn rule_note(&self, span: Span) -> Option<String> {
        let place = self.rules.input.project.config.place(span)?;
        Some(format!("rule: {place}"))
    }

    /// Says why an expression has no value.
    pub fn failure(&self, formula: &Formula, at: Selected<'_, '_>, error: &EvalError) -> Finding {
        let source = wording::shorten(&formula.source, 200);
        let recurrence = match error {
            EvalError::OverBudget => Recurrence::Cause,
            EvalError::GivenUp => Recurrence::Consequence,
            _ => {
                let finding = self.finding(
                    Code::FailedRule,
                    formula,
                    at,
                    format!("the rule `{source}` cannot be evaluated"),
                );
                return finding.help(wording::shorten(&error.to_string(), 200));
            }
        };
        let message = format!("the rule `{source}` takes more than the limit of 10,000,000 steps");
        Finding {
            recurrence,
            ..self.finding(Code::Limit, formula, at, message).help("avoid loops inside loops")
        }
    }
}
