//! The parser's events with exact spans, and its comments set aside.

use granit_parser::{Event, Parser, StrInput};

use super::syntax_errors;
use crate::{
    diagnostic::Span,
    document::{MAX_DEPTH, Parsed},
};

/// The events of one text.
pub struct Events<'t> {
    text: &'t str,
    parser: Parser<'t, StrInput<'t>>,
    /// Those that were met, and have not been taken yet.
    pub comments: Vec<Span>,
    /// The tag of the latest event, if it has one.
    pub tag: Option<Span>,
}

impl<'t> Events<'t> {
    pub fn new(text: &'t str) -> Self {
        let options = granit_parser::options! {
            flow_nesting_limit: MAX_DEPTH,
            block_nesting_limit: MAX_DEPTH,
            max_buffered_comment_events: usize::MAX,
        };
        Self {
            text,
            parser: Parser::new_from_str_with_options(text, options),
            comments: Vec::new(),
            tag: None,
        }
    }

    /// A scalar's span has its quotes or its block header, but not its anchor or tag.
    pub fn next(&mut self) -> Parsed<(Event<'t>, Span)> {
        loop {
            let (event, place) = match self.parser.next() {
                Some(Ok(next)) => next,
                Some(Err(error)) => return Err(syntax_errors::explain(self.text, &error).into()),
                None => return Err(syntax_errors::no_value(self.text.len()).into()),
            };
            let mut range = place.byte_range().unwrap_or_default();
            range.end = range.end.max(range.start);
            match &event {
                Event::Comment { .. } => {
                    self.comments.push(range.into());
                    continue;
                }
                Event::Scalar { style, .. } if style.is_omitted() => range.end = range.start,
                Event::Scalar { style, .. } => {
                    let syntax = style.block_syntax();
                    if let Some(header) = syntax.and_then(|block| block.header_byte_range(&place)) {
                        range = header.start..range.end.max(header.end);
                    }
                    range.end = range.start + self.text[range.clone()].trim_ascii_end().len();
                }
                _ => {}
            }
            self.tag = place.tag_span().and_then(|tag| tag.byte_range()).map(Span::from);
            return Ok((event, range.into()));
        }
    }
}
