//! What YAML and TOML say of a value, and JSON cannot.

use ::toml::de::DeValue;

use super::Node;
use crate::diagnostic::Span;

/// Values by their spans, which they keep in every copy of a document. Each list is sorted.
#[derive(Debug, Default)]
pub(super) struct Marks {
    /// Under a custom YAML tag.
    pub opaque: Vec<Span>,
    /// TOML's dates and times.
    pub dates: Vec<Span>,
}

impl<'a> Node<'a> {
    /// The outermost values in this one that are under a custom tag, in order. Only the program
    /// that knows the tag can say what they stand for.
    pub fn opaque_values(self) -> Vec<Node<'a>> {
        let mut found: Vec<Node<'a>> = Vec::new();
        let Some(marks) = &self.document.marks else { return found };
        for node in self.descendants() {
            let is_inside = found.last().is_some_and(|last| last.contains(node));
            if !is_inside && marks.opaque.binary_search(&node.span()).is_ok() {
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
