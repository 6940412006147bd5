//! The expressions of a config, and the messages that hold them.

use crate::{
    diagnostic::{Code, Finding, Span},
    document::Node,
    expression::{Expression, Limiter, Names},
};

/// What an expression in a config can name, in the order of their slots.
const NAMES: Names<'static> = Names {
    variables: &["self", "key", "pointer", "root", "file"],
    functions: &["isFile", "read", "values", "keys"],
};

/// An expression with its text and its place.
pub struct Formula {
    pub expression: Expression,
    pub source: String,
    pub span: Span,
    pub limiter: Limiter,
}

impl Formula {
    pub fn read(node: Option<Node<'_>>, errors: &mut Vec<Finding>) -> Option<Self> {
        let node = node?;
        Self::in_config(node.text(), node.span(), errors)
    }

    /// The error is in words.
    pub fn parse(source: &str, span: Span) -> Result<Self, String> {
        let expression = Expression::parse(source, NAMES)?;
        Ok(Self { expression, source: source.to_owned(), span, limiter: Limiter::default() })
    }

    fn in_config(source: &str, span: Span, errors: &mut Vec<Finding>) -> Option<Self> {
        let invalid = |reason| {
            Finding::new(Code::BadConfig, span, format!("this is no valid expression: {reason}"))
        };
        Self::parse(source, span).map_err(|reason| errors.push(invalid(reason))).ok()
    }
}

/// A part of a message.
pub enum MessagePart {
    Text(String),
    Value(Formula),
}

/// Each `{…}` is an expression, and a doubled brace is a brace.
pub fn read_message(node: Node<'_>, errors: &mut Vec<Finding>) -> Vec<MessagePart> {
    let (mut parts, mut rest) = (Vec::new(), node.text());
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        if brace == "}" || after.starts_with('{') {
            parts.push(MessagePart::Text(rest[..=at].to_owned()));
            rest = after.strip_prefix(brace).unwrap_or(after);
            continue;
        }
        let Some(length) = expression_length(after) else {
            errors.push(
                Finding::new(Code::BadConfig, node.span(), "a `{` in this message is never closed")
                    .help("write `{{` for a brace"),
            );
            break;
        };
        parts.push(MessagePart::Text(rest[..at].to_owned()));
        parts.extend(
            Formula::in_config(&after[..length], node.span(), errors).map(MessagePart::Value),
        );
        rest = &after[length + 1..];
    }
    parts.push(MessagePart::Text(rest.to_owned()));
    parts
}

/// Up to the brace that closes an expression, which may hold braces and strings of its own.
fn expression_length(text: &str) -> Option<usize> {
    let (mut depth, mut quote, mut characters) = (0_usize, None, text.char_indices());
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => _ = characters.next(),
            (Some(open), _) => quote = quote.filter(|_| open != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '{') => depth += 1,
            (None, '}') if depth == 0 => return Some(at),
            (None, '}') => depth -= 1,
            (None, _) => {}
        }
    }
    None
}
