//! Whether a candidate meets a term. This steers the search; verdicts come from the validator.

use std::cell::{Cell, RefCell};

use ahash::AHashMap;
use bigdecimal::Zero;
use serde_json::{Value, json};

use super::{
    Literal, Terms,
    budget::{Budget, steps_to_copy},
    terms::{EARLY_HOSTNAME, Scalar, Term, number},
};
use crate::{
    diagnostic::Span,
    document::{Document, Types, repeats},
    schema::{Draft, Schema},
    values::pattern::Pattern,
};

const MOST_STEPS: usize = 2_000_000;
const DEEPEST: usize = 2000;
/// For asking the validator or a rule, each of which has a limit of its own.
const STEPS_PER_GUESS: usize = 500;
/// A match does not tell how often it backtracked, so it is tried with each limit in turn.
const BACKTRACK_LIMITS: [usize; 3] = [100, 10_000, Pattern::BACKTRACK_LIMIT];

/// Whether one value meets one literal.
pub struct Evaluation {
    pub holds: bool,
    /// What had to be guessed, if anything.
    pub guess: Option<String>,
}

/// Tests values against terms, and keeps the patterns and formats that it has compiled.
#[derive(Default)]
pub struct Evaluator {
    patterns: RefCell<AHashMap<String, [Pattern; 3]>>,
    formats: RefCell<AHashMap<String, Option<Schema>>>,
    guess: Cell<Option<String>>,
    steps: Cell<usize>,
}

impl Evaluator {
    pub fn evaluate(&self, literal: Literal, value: &Value, terms: &Terms<'_>) -> Evaluation {
        self.steps.set(0);
        Evaluation { holds: self.holds(literal, value, terms, 0), guess: self.guess.take() }
    }

    /// As [`Pattern::matches`], and paid for.
    fn matches(&self, source: &str, text: &str, budget: &Budget) -> bool {
        let mut patterns = self.patterns.borrow_mut();
        let attempts = patterns.entry(source.to_owned()).or_insert_with(|| {
            budget.spend(1000 + 100 * source.len());
            BACKTRACK_LIMITS.map(|limit| Pattern::with_backtrack_limit(source, limit))
        });
        budget.spend(5 + (source.len() + text.len()) / 8);
        for (attempt, pattern) in attempts.iter().enumerate() {
            if attempt > 0 {
                budget.spend(BACKTRACK_LIMITS[attempt]);
            }
            if let Some(is_match) = pattern.try_matches(text) {
                return is_match;
            }
        }
        self.guess.set(Some("a pattern that is invalid or backtracks this much".to_owned()));
        false
    }

    fn holds(&self, literal: Literal, value: &Value, terms: &Terms<'_>, depth: usize) -> bool {
        if self.steps.replace(self.steps.get() + 1) > MOST_STEPS || depth > DEEPEST {
            self.guess.set(Some("a schema of this many branches".to_owned()));
            return true;
        }
        let term = terms.get(literal);
        let holds =
            |literal: &Literal, value: &Value| self.holds(*literal, value, terms, depth + 1);
        let text = value.as_str().unwrap_or_default();
        let document = || {
            terms.budget.spend(20 + 2 * steps_to_copy(value));
            Document::of_value(value, "", Span::default())
        };
        let number = || {
            terms.budget.spend(10 + value.as_number().map_or(0, |number| number.as_str().len()));
            number(value)
        };
        let items = value.as_array().map_or(&[][..], Vec::as_slice);
        let is_true = match &*term {
            _ if term.applies_to() != Types::ALL
                && !term.applies_to().meets(Types::of_value(value)) =>
            {
                true
            }
            Term::All(parts) => parts.iter().all(|part| holds(part, value)),
            Term::ExactlyOne(parts) => {
                parts.iter().filter(|part| holds(part, value)).take(2).count() == 1
            }
            Term::Link(target, _) => holds(target, value),
            Term::Types(types) => types.meets(Types::of_value(value)),
            Term::Values(values) => {
                terms.budget.spend(if value.is_number() { 20 } else { 3 + text.len() / 32 });
                Scalar::of(value).is_some_and(|own| values.binary_search(&own).is_ok())
            }
            Term::Bound { limit, side, is_exclusive } => number()
                .is_some_and(|own| own.cmp(limit) == *side || (own == *limit && !is_exclusive)),
            Term::MultipleOf(step) => number().is_some_and(|own| (own % step).is_zero()),
            Term::Size { limit, side, .. } => {
                terms.budget.spend(text.len() / 128);
                let size = text.chars().count()
                    + items.len()
                    + value.as_object().map_or(0, |members| members.len());
                (size as u64).cmp(limit) != side.reverse()
            }
            Term::Pattern(source) => self.matches(source, text, &terms.budget),
            Term::Format(name) => {
                let compile = || {
                    let schema = match name.as_str() {
                        EARLY_HOSTNAME => json!({"$schema": Draft::V4.uri(), "format": "hostname"}),
                        _ => json!({"format": name}),
                    };
                    Schema::built_in(&schema.to_string()).ok()
                };
                self.formats
                    .borrow_mut()
                    .entry(name.clone())
                    .or_insert_with(compile)
                    .as_ref()
                    .is_none_or(|schema| schema.accepts(document().root()))
            }
            Term::Demand(demand) => terms.demands[demand].violation(document().root()).is_none(),
            Term::Required(key) => value.get(key).is_some(),
            Term::Member(key, member) => value.get(key).is_none_or(|own| holds(member, own)),
            Term::Members(keys, members) => value
                .as_object()
                .into_iter()
                .flatten()
                .all(|(key, own)| !holds(keys, &key.as_str().into()) || holds(members, own)),
            Term::Item(index, item) => items.get(*index).is_none_or(|own| holds(item, own)),
            Term::ItemsFrom(start, item) => items.iter().skip(*start).all(|own| holds(item, own)),
            Term::AtLeast(count, item) => {
                items.iter().filter(|own| holds(item, own)).count() as u64 >= *count
            }
            Term::WrittenWhole => !value.to_string().contains(['.', 'e', 'E']),
            Term::Unique => repeats(document().root()).next().is_none(),
            Term::Opaque(text) => {
                terms.budget.spend(STEPS_PER_GUESS + text.len() / 4);
                let opaque = &terms.opaque[text];
                self.guess.set(Some(opaque.what.clone()));
                opaque.owner.is_none_or(|(schema, id)| match &opaque.rule {
                    Some(rule) => schema.rule_holds(rule, id, document().root()),
                    None => schema.part_accepts(id, document().root()),
                })
            }
        };
        is_true == literal.is_positive()
    }
}
