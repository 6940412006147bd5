//! What YAML and TOML say of a value, and JSON cannot.

use ::toml::de::DeValue;

use super::Node;
use crate::diagnostic::{Finding, Span};

/// Values by their spans, which they keep in every copy of a document. Each list is sorted.
#[derive(Debug, Default)]
pub(super) struct Marks {
    /// Under a custom YAML tag.
    pub opaque: Vec<Span>,
    /// TOML's dates and times.
    pub dates: Vec<Span>,
    /// Those that YAML 1.1 and 1.2 do not read as the same number.
    pub ambiguous_numbers: Vec<Span>,
    /// On those that were read, but are likely mistakes.
    pub warnings: Vec<Finding>,
}

impl<'a> Node<'a> {
    /// Whether this is, or took the place of, a value under a custom tag.
    #[inline]
    pub fn is_opaque(self) -> bool {
        let marks = self.document.marks.as_ref();
        marks.is_some_and(|marks| marks.opaque.binary_search(&self.span()).is_ok())
    }

    /// The outermost values in this one that are under a custom tag, in order. Only the program
    /// that knows the tag can say what they stand for.
    pub fn opaque_values(self) -> Vec<Node<'a>> {
        let mut found: Vec<Node<'a>> = Vec::new();
        for node in self.descendants().take_while(|_| self.document.marks.is_some()) {
            let is_inside = found.last().is_some_and(|last| last.contains(node));
            if !is_inside && node.is_opaque() {
                found.push(node);
            }
        }
        found
    }

    /// Whether this string was a date or time in TOML, and can still be written as one.
    pub fn is_toml_date(self) -> bool {
        let Some(marks) = &self.document.marks else { return false };
        marks.dates.binary_search(&self.span()).is_ok()
            && DeValue::parse(self.text()).is_ok_and(|value| value.get_ref().is_datetime())
    }
}
