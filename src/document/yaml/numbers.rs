//! Numbers whose spelling in the source says more than their value.

use super::scalars::resolve;
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Document, Kind, Node},
};

impl<'a> Node<'a> {
    /// As [`Node::text`], but a number or boolean as it was typed: `00731`, not `731`.
    pub fn as_typed(self) -> &'a str {
        let source = self.source().get(self.span().range()).unwrap_or_default();
        // The span of an alias, or of a value that was rewritten, holds something else.
        let digits = source.replace('_', "");
        let is_same = resolve(&digits, true, None)
            .is_some_and(|(kind, text)| kind == self.kind() && text == self.text());
        if is_same && matches!(self.kind(), Kind::Number | Kind::Boolean) {
            source
        } else {
            self.text()
        }
    }
}

impl Document<'_> {
    /// A warning for each value that YAML 1.1 and 1.2 do not read as the same number.
    pub fn ambiguous_number_findings(&self) -> impl Iterator<Item = Finding> {
        self.ambiguous_numbers.iter().map(|span| ambiguous_number(self.source(), *span))
    }
}

fn ambiguous_number(source: &str, span: Span) -> Finding {
    let typed = &source[span.range()];
    let readings = match (resolve(typed, true, None), i128::from_str_radix(typed, 8)) {
        (Some((Kind::Number, decimal)), Ok(octal)) => {
            format!("is read as {decimal}, but YAML 1.1 takes it for octal, which is {octal}")
        }
        (Some((Kind::Number, _)), Err(_)) => {
            "is read as a number, and loses its leading zero".to_owned()
        }
        _ => "is read as text, but YAML 1.1 takes it for a number".to_owned(),
    };
    Finding::new(Code::AmbiguousNumber, span, format!("{} {readings}", wording::name(typed))).help(
        format!(
            "write the number in plain decimal digits, or put text in quotes: {}",
            wording::string(typed)
        ),
    )
}
