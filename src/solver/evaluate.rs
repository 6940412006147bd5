//! Whether a candidate meets a term. This steers the search; verdicts come from the validator.

use std::cell::{Cell, RefCell};

use ahash::AHashMap;
use bigdecimal::Zero;
use serde_json::{Value, json};

use super::{
    Literal, Terms,
    terms::{Scalar, Term, number},
};
use crate::{
    diagnostic::Span,
    document::{Document, Types, repeats},
    schema::Schema,
    values::pattern::Pattern,
};

const MOST_STEPS: usize = 2_000_000;
const DEEPEST: usize = 2000;

pub struct Verdict {
    pub holds: bool,
    /// What had to be guessed, if anything.
    pub guess: Option<String>,
}

#[derive(Default)]
pub struct Evaluator {
    patterns: RefCell<AHashMap<String, Pattern>>,
    formats: RefCell<AHashMap<String, Option<Schema>>>,
    guess: Cell<Option<String>>,
    steps: Cell<usize>,
}

impl Evaluator {
    pub fn evaluate(&self, literal: Literal, value: &Value, terms: &Terms<'_>) -> Verdict {
        self.steps.set(0);
        Verdict { holds: self.holds(literal, value, terms, 0), guess: self.guess.take() }
    }

    fn holds(&self, literal: Literal, value: &Value, terms: &Terms<'_>, depth: usize) -> bool {
        if self.steps.replace(self.steps.get() + 1) > MOST_STEPS || depth > DEEPEST {
            self.guess.set(Some("a schema of this many branches".to_owned()));
            return true;
        }
        let (term, holds) = (terms.get(literal), |literal: &Literal, value: &Value| {
            self.holds(*literal, value, terms, depth + 1)
        });
        let (text, document) =
            (value.as_str().unwrap_or_default(), || Document::of_value(value, "", Span::default()));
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
                Scalar::of(value).is_some_and(|own| values.binary_search(&own).is_ok())
            }
            Term::Bound { limit, side, is_exclusive } => number(value)
                .is_some_and(|own| own.cmp(limit) == *side || (own == *limit && !is_exclusive)),
            Term::MultipleOf(step) => number(value).is_some_and(|own| (own % step).is_zero()),
            Term::Size { limit, side, .. } => {
                let size = text.chars().count()
                    + items.len()
                    + value.as_object().map_or(0, |members| members.len());
                (size as u64).cmp(limit) != side.reverse()
            }
            Term::Pattern(source) => self
                .patterns
                .borrow_mut()
                .entry(source.clone())
                .or_insert_with(|| Pattern::new(source))
                .matches(text),
            Term::Format(name) => {
                let compile = || Schema::built_in(&json!({"format": name}).to_string()).ok();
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
            Term::Unique => repeats(document().root()).next().is_none(),
            Term::Opaque(text) => {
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
