//! What the options demand of a stored value. Those that only shape the canonical form, such as
//! `timezone` and `sorted`, demand nothing.

use std::cmp::Ordering;

use super::{Options, options::Bound};
use crate::{
    diagnostic::{Code, wording},
    document::{Kind, Node},
    values::{StoredForm, ValueFormat, ValueRules},
};

/// A demand that a value does not meet.
pub enum OptionViolation<'a> {
    StoredForm(&'a StoredForm),
    Places(usize),
    Bound(&'a Bound),
}

impl Options {
    /// A value that is not in the format at all is left to the `format` keyword.
    pub fn violation(&self, node: Node<'_>) -> Option<OptionViolation<'_>> {
        let (rules, text) = (self.value.as_ref()?, node.text());
        let is_count = rules.stored_as.as_ref().is_some_and(StoredForm::is_number);
        if !(node.kind() == Kind::String || (is_count && node.kind() == Kind::Number)) {
            return None;
        }
        match (&rules.stored_as, rules.places) {
            (Some(form), _) if rules.moment(text).is_none() => {
                return Some(OptionViolation::StoredForm(form));
            }
            (None, Some(places)) if places_in(text) != places && is_in_its_format(rules, text) => {
                return Some(OptionViolation::Places(places));
            }
            _ => {}
        }
        let value = self.bounds.first().and_then(|_| rules.ordinal(text))?;
        let is_broken = |bound: &&Bound| match value.compare(&bound.limit) {
            Ordering::Equal => bound.is_exclusive,
            side => side != bound.side,
        };
        self.bounds.iter().find(is_broken).map(OptionViolation::Bound)
    }
}

fn places_in(text: &str) -> usize {
    text.bytes().skip_while(|byte| *byte != b'.').skip(1).take_while(u8::is_ascii_digit).count()
}

/// `precision` holds for any kind of time, since the format beside it may only be implied.
fn is_in_its_format(rules: &ValueRules, text: &str) -> bool {
    let mut alike = ValueFormat::ALL
        .into_iter()
        .filter(|other| *other == rules.format || (other.has_time() && rules.format.has_time()));
    alike.any(|format| format.accepts(text))
}

impl OptionViolation<'_> {
    /// The code, and the words that follow "must".
    pub fn explain(&self) -> (Code, String) {
        match self {
            Self::StoredForm(StoredForm::Pattern(pattern)) => {
                (Code::BadFormat, format!("be written as {}", wording::name(&pattern.written)))
            }
            Self::StoredForm(form) => {
                let unit =
                    if **form == StoredForm::EpochSeconds { "seconds" } else { "milliseconds" };
                (Code::BadFormat, format!("be whole {unit} since 1970"))
            }
            Self::Places(places) => (
                Code::BadFormat,
                format!("have exactly {} after the point", wording::count(*places, "digit")),
            ),
            Self::Bound(bound) => {
                let (code, words) = match (bound.side, bound.is_exclusive) {
                    (Ordering::Greater, false) => (Code::TooSmall, "at least"),
                    (Ordering::Greater, true) => (Code::TooSmall, "more than"),
                    (_, false) => (Code::TooLarge, "at most"),
                    (_, true) => (Code::TooLarge, "less than"),
                };
                (code, format!("be {words} {}", bound.written))
            }
        }
    }
}
