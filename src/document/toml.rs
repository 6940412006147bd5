//! Reads TOML. Dates and times become strings, which are marked as having been dates.

use std::sync::Arc;

use ::toml::{
    Spanned,
    de::{DeString, DeTable, DeValue, Error},
};
use toml_parser::{Source, lexer::TokenKind};

use super::{
    Document, Format, Kind, MAX_DEPTH, Parsed, builder::Builder, directives, foreign, marks::Marks,
    too_deep,
};
use crate::diagnostic::{Code, Finding, Span};

/// The parser's own limit, for brackets and for the parts of a key.
const PARSER_DEPTH: usize = 80;

pub fn read(text: &str) -> Parsed<Document<'_>> {
    let root = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    let mut reader = Reader { builder: Builder::new(text), dates: Vec::new() };
    reader.table(root.get_ref(), root.span().into(), 0)?;
    let (mut document, mut dates) = (reader.builder.finish(), reader.dates);
    if !dates.is_empty() {
        dates.sort_unstable();
        document.marks = Some(Arc::new(Marks { dates, ..Marks::default() }));
    }
    if text.contains('#') {
        let comments = Source::new(text).lex().filter(|token| token.kind() == TokenKind::Comment);
        document.comments =
            comments.map(|token| Span::new(token.span().start(), token.span().end())).collect();
    }
    let schema_line = |comment: &Span| directives::schema_line(text, *comment, &[":schema "]);
    document.schema_line = document.comments.iter().find_map(schema_line);
    Ok(document)
}

/// The parser's errors have no kinds, only words.
fn explain(text: &str, error: &Error) -> Finding {
    let (message, span) = (error.message(), error.span().unwrap_or_default());
    if message.contains("recursion") {
        let message = format!("nesting is deeper than the limit of {PARSER_DEPTH} levels for TOML");
        return Finding { message, ..too_deep(span.into()) };
    }
    let code = if message.starts_with("duplicate key") { Code::DuplicateKey } else { Code::Syntax };
    foreign::explain(text, span.start, Format::Toml)
        .unwrap_or_else(|| Finding::new(code, span, message))
}

/// Copies the parser's tree into a document.
struct Reader<'t> {
    builder: Builder<'t>,
    dates: Vec<Span>,
}

impl Reader<'_> {
    fn table(&mut self, table: &DeTable<'_>, span: Span, depth: usize) -> Parsed<()> {
        let mut members: Vec<_> = table.iter().collect();
        // The parser moves a table whose header follows that of a table inside it.
        members.sort_by_cached_key(|(key, value)| first_mention(key, value));
        let open = self.builder.open(Kind::Object, span);
        for (key, value) in members {
            self.builder.key(key.get_ref(), key.span().into());
            self.value(value, depth + 1)?;
        }
        self.builder.close(open);
        Ok(())
    }

    fn value(&mut self, value: &Spanned<DeValue<'_>>, depth: usize) -> Parsed<()> {
        let (builder, span) = (&mut self.builder, value.span().into());
        match value.get_ref() {
            DeValue::String(text) if text.contains('\r') => {
                // A file's line endings are no part of its values, but an escaped `\r` is.
                let written = builder.source()[value.span()].replace("\r\n", "\n");
                let again = DeValue::parse(&written).ok();
                let with_line_feeds = again.as_ref().and_then(|again| again.get_ref().as_str());
                builder.scalar(Kind::String, with_line_feeds.unwrap_or(text), span);
            }
            DeValue::String(text) => builder.scalar(Kind::String, text, span),
            DeValue::Boolean(truth) => builder.scalar(Kind::Boolean, &truth.to_string(), span),
            // From the source, which has every digit of a fraction.
            DeValue::Datetime(_) => {
                builder.scalar(Kind::String, &rfc_3339(&builder.source()[value.span()]), span);
                self.dates.push(span);
            }
            DeValue::Integer(integer) => {
                let number =
                    i128::from_str_radix(integer.as_str(), integer.radix()).map_err(|_| {
                        Finding::new(Code::Syntax, span, "this integer is too large for TOML")
                            .help("put it in quotes")
                    })?;
                builder.scalar(Kind::Number, &number.to_string(), span);
            }
            DeValue::Float(float) => {
                let literal = float.as_str().trim_start_matches('+');
                builder.scalar(Kind::Number, if literal == "-nan" { "nan" } else { literal }, span);
            }
            _ if depth >= MAX_DEPTH => return Err(too_deep(span).into()),
            DeValue::Array(items) => {
                let open = builder.open(Kind::Array, span);
                items.iter().try_for_each(|item| self.value(item, depth + 1))?;
                self.builder.close(open);
            }
            DeValue::Table(table) => self.table(table, span, depth)?,
        }
        Ok(())
    }
}

/// Where a key first stands, be it in the header of a table inside it.
fn first_mention(key: &Spanned<DeString<'_>>, value: &Spanned<DeValue<'_>>) -> usize {
    let mut first = key.span().start.min(value.span().start);
    if let DeValue::Table(table) = value.get_ref() {
        for (key, value) in table {
            first = first.min(first_mention(key, value));
        }
    }
    first
}

/// With a `T` before the time, and with the seconds that TOML 1.1 may leave out.
fn rfc_3339(written: &str) -> String {
    let mut text = written.replace(' ', "T");
    if let Some(colon) = text.find(':')
        && let Some(after_minutes) = text.get(colon + 3..)
        && !after_minutes.starts_with(':')
    {
        text.insert_str(colon + 3, ":00");
    }
    text
}
