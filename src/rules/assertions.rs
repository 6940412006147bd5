//! `[[files.assert]]`: what must be true of some values of a document.

use super::context::Context;
use crate::{
    diagnostic::{Code, Finding, Severity, wording},
    workspace::config::{Assertion, MessagePart, Selected},
};

/// With `has_error`, an assertion that cannot be evaluated is left out, as that error is the cause.
pub fn check_assertions(context: &Context<'_, '_, '_>, has_error: bool) -> Vec<Finding> {
    let mut findings = Vec::new();
    for assertion in context.rules.entries().flat_map(|entry| &entry.assertions) {
        assertion.at.select(context.root, |at| {
            let Some(mut finding) = check(context, assertion, at, has_error) else { return };
            if assertion.is_warning {
                finding.severity = Some(Severity::Warning);
            }
            findings.push(finding);
        });
    }
    findings
}

fn check<'a>(
    context: &Context<'a, '_, '_>,
    assertion: &'a Assertion,
    at: Selected<'_, 'a>,
    has_error: bool,
) -> Option<Finding> {
    let failure = |formula, error| {
        Some(context.failure(formula, at, &error))
            .filter(|found| !has_error || found.code == Code::Limit)
    };
    match context.holds(assertion.when.as_ref(), at) {
        Ok(true) => {}
        Ok(false) => return None,
        Err(error) => return failure(assertion.when.as_ref()?, error),
    }
    let rule = &assertion.rule;
    match context.holds(Some(rule), at) {
        Ok(true) => return None,
        Ok(false) => {}
        Err(error) => return failure(rule, error),
    }
    let source = wording::shorten(&rule.source, 200);
    Some(match &assertion.message {
        Some(parts) => context
            .finding(Code::FailedRule, rule, at, message(context, parts, at))
            .help(format!("the rule is `{source}`")),
        None => context.finding(
            Code::FailedRule,
            rule,
            at,
            format!("the rule `{source}` does not hold"),
        ),
    })
}

/// An expression that has no value stands as it was written.
fn message<'a>(
    context: &Context<'a, '_, '_>,
    parts: &'a [MessagePart],
    at: Selected<'_, 'a>,
) -> String {
    let text = |part: &'a MessagePart| match part {
        MessagePart::Text(text) => text.clone(),
        MessagePart::Value(formula) => {
            match context.evaluate(formula, at).and_then(|value| value.shown()) {
                Ok(shown) => wording::shorten(&shown, 200),
                Err(_) => format!("{{{}}}", formula.source),
            }
        }
    };
    parts.iter().map(text).collect()
}
