//! Fills a document from tokens whose brackets pair up, whatever else is wrong with them.

use super::{
    Obstacle, Parser,
    error::{Cause, SyntaxError},
    quotes,
    tokens::{Bracket, Token, TokenKind},
};
use crate::{
    diagnostic::{Edit, Span},
    document::{
        Kind, MAX_DEPTH,
        tree::{Slot, key_head},
    },
};

const PYTHON_LITERALS: [(&str, &str); 3] = [("True", "true"), ("False", "false"), ("None", "null")];

/// What the reader met on its way.
#[derive(Default)]
pub struct Reading {
    pub errors: Vec<SyntaxError>,
    pub obstacle: Option<Obstacle>,
    /// Whether both a key and a text stand without quotes.
    pub is_like_yaml: bool,
}

struct Reader<'p, 't> {
    /// Reads the scalars that are valid, and holds the document.
    parser: Parser<'p, 't>,
    tokens: &'p [Token],
    next: usize,
    reading: Reading,
    has_bare_key: bool,
    has_bare_text: bool,
}

pub fn read<'p>(parser: Parser<'p, '_>, tokens: &'p [Token]) -> Reading {
    let reading = Reading::default();
    let mut reader =
        Reader { parser, tokens, next: 0, reading, has_bare_key: false, has_bare_text: false };
    reader.whole();
    Reading { is_like_yaml: reader.has_bare_key && reader.has_bare_text, ..reader.reading }
}

fn starts_value(token: Token) -> bool {
    token.is_scalar() || matches!(token.kind, TokenKind::Open(_))
}

impl<'t> Reader<'_, 't> {
    fn whole(&mut self) {
        let start = self.parser.at as u32;
        while self.peek().is_some_and(|token| !starts_value(token)) {
            self.skip();
        }
        match self.peek() {
            Some(token) => self.value(token, 0),
            None => self.absent_value(start),
        }
        if self.peek().is_some() {
            self.not_understood();
        }
        if let Some(comment) = self.parser.document.comments.first()
            && self.parser.dialect.is_strict()
            && self.reading.obstacle.is_none_or(|obstacle| comment.start < obstacle.at)
        {
            let at = comment.start;
            let doubt_from = self.reading.obstacle.map_or(at, |later| later.doubt_from.min(at));
            self.reading.obstacle = Some(Obstacle { at, doubt_from });
        }
    }

    fn peek(&self) -> Option<Token> {
        self.tokens.get(self.next).copied()
    }

    fn is_at(&self, kind: TokenKind) -> bool {
        self.peek().is_some_and(|token| token.kind == kind)
    }

    fn is_at_key(&self) -> bool {
        matches!(self.tokens[self.next..], [key, colon, ..] if key.is_scalar() && colon.kind == TokenKind::Colon)
    }

    fn previous(&self) -> Span {
        self.tokens[..self.next].last().map_or(Span::default(), |token| token.span)
    }

    fn written(&self, token: Token) -> &'t str {
        &self.parser.text[token.span.range()]
    }

    fn not_understood(&mut self) {
        let at = self.peek().map_or(self.parser.text.len() as u32, |token| token.span.start);
        let doubt_from = self.previous().start;
        self.reading.obstacle.get_or_insert(Obstacle { at, doubt_from });
    }

    fn note(&mut self, cause: Cause, span: Span, text: impl Into<String>) {
        self.reading.errors.push(SyntaxError {
            cause,
            span,
            edits: vec![Edit::replace(span, text)],
        });
    }

    /// Passes over a token, or a whole container.
    fn skip(&mut self) {
        self.not_understood();
        let mut depth = 0;
        while let Some(token) = self.peek() {
            self.next += 1;
            depth += i32::from(matches!(token.kind, TokenKind::Open(_)));
            depth -= i32::from(token.is_closer());
            if depth <= 0 {
                return;
            }
        }
    }

    fn push(&mut self, kind: Kind, payload: u32, span: Span, link: u32) {
        self.parser.document.slots.push(Slot::new(kind, payload, span, link));
    }

    fn absent_value(&mut self, at: u32) {
        self.not_understood();
        self.push(Kind::Null, 0, Span { start: at, end: at }, 0);
    }

    fn value(&mut self, token: Token, depth: usize) {
        match token.kind {
            TokenKind::Open(_) if depth == MAX_DEPTH => {
                self.absent_value(token.span.start);
                self.skip();
            }
            TokenKind::Open(bracket) => self.container(bracket, token, depth),
            _ => {
                if !self.parse_scalar(token, false) {
                    self.invalid_scalar(token);
                }
                self.next += 1;
            }
        }
    }

    /// Adds the token as the parser reads it, if it does.
    fn parse_scalar(&mut self, token: Token, is_key: bool) -> bool {
        let parser = &mut self.parser;
        let length = parser.document.slots.len();
        parser.at = token.span.start as usize;

        let is_read = if is_key { parser.key().is_ok() } else { parser.value().is_ok() };
        let is_whole = is_read && parser.at == token.span.end as usize;
        if !is_whole {
            parser.document.slots.truncate(length);
        }
        is_whole
    }

    fn invalid_scalar(&mut self, token: Token) {
        let written = self.written(token);
        if let Some((_, word)) = PYTHON_LITERALS.into_iter().find(|(python, _)| *python == written)
        {
            self.note(Cause::PythonLiteral(word), token.span, word);
            let kind = if word == "null" { Kind::Null } else { Kind::Boolean };
            return self.push(kind, u32::from(word == "true"), token.span, 0);
        }
        self.has_bare_text |= written.starts_with(char::is_alphabetic);
        let text = self.text_of_invalid(token);
        let link = self.parser.document.keep_text(&text);
        self.push(Kind::String, 0, token.span, link);
    }

    /// The text that a token stands for, though it is no string of this dialect.
    fn text_of_invalid(&mut self, token: Token) -> String {
        let written = self.written(token);
        if token.kind == TokenKind::Quoted
            && !written.starts_with('"')
            && let Some(straight) = quotes::straightened(written)
            && let Ok(text) = serde_json::from_str(&straight)
        {
            self.note(Cause::Quotes, token.span, straight);
            return text;
        }
        self.not_understood();
        match token.kind {
            TokenKind::Quoted => quotes::inside(written).to_owned(),
            TokenKind::Unfinished => written.chars().skip(1).collect(),
            _ => written.to_owned(),
        }
    }

    fn container(&mut self, bracket: Bracket, opener: Token, depth: usize) {
        let kind = if bracket == Bracket::Curly { Kind::Object } else { Kind::Array };
        let slot = self.parser.document.slots.len();
        self.push(kind, 0, opener.span, 0);
        self.next += 1;
        let mut length = 0;
        while let Some(token) = self.peek().filter(|token| !token.is_closer()) {
            match kind {
                Kind::Object if token.is_scalar() => self.member(token, depth),
                Kind::Array if starts_value(token) => self.value(token, depth + 1),
                _ => {
                    self.skip();
                    continue;
                }
            }
            length += 1;
            self.separator(kind, token);
        }
        let span = Span { start: opener.span.start, end: self.reach() };
        self.next = self.tokens.len().min(self.next + 1);
        let document = &mut *self.parser.document;
        let descendants = (document.slots.len() - slot - 1) as u32;
        document.slots[slot] = Slot::new(kind, length, span, descendants);
        if kind == Kind::Object {
            document.note_repeated_keys(slot);
        }
    }

    /// The end of the container whose closer is next. One that has none takes all up to what follows.
    fn reach(&self) -> u32 {
        if let Some(closer) = self.peek().filter(|closer| closer.is_written()) {
            return closer.span.end;
        }
        let mut rest = self.tokens[self.next..].iter();
        match rest.find(|token| token.is_written() || starts_value(**token)) {
            Some(next) if next.starts_line => next.margin.start,
            Some(next) => next.span.start,
            None => self.parser.text.len() as u32,
        }
    }

    fn member(&mut self, key: Token, depth: usize) {
        if !self.parse_scalar(key, true) {
            self.invalid_key(key);
        }
        self.next += 1;
        let mut at = key.span.end;
        let has_colon = self.is_at(TokenKind::Colon);
        if has_colon {
            self.next += 1;
            at = self.previous().end;
            at += u32::from(self.parser.text[at as usize..].starts_with(' '));
        } else {
            self.not_understood();
        }
        let is_new_key =
            |token: Token| token.kind == TokenKind::Unfinished && token.indent() <= key.indent();
        match self.peek().filter(|&token| starts_value(token) && !self.is_at_key()) {
            Some(token) if !token.starts_line || (has_colon && !is_new_key(token)) => {
                self.value(token, depth + 1);
            }
            _ => self.absent_value(at),
        }
    }

    fn invalid_key(&mut self, key: Token) {
        let written = self.written(key);
        let name = if key.kind == TokenKind::Word && is_plain_key(written) && self.is_at_key() {
            self.has_bare_key = true;
            self.note(Cause::BareKey, key.span, format!("\"{written}\""));
            written.to_owned()
        } else {
            self.text_of_invalid(key)
        };
        let link = self.parser.document.keep_text(&name);
        self.parser.document.slots.push(Slot {
            span: key.span,
            head: key_head(name.as_bytes()),
            link,
        });
    }

    /// Passes what follows the item or member that began with `first`.
    fn separator(&mut self, container: Kind, first: Token) {
        let Some(token) = self.peek().filter(|token| !token.is_closer()) else { return };
        if token.kind == TokenKind::Comma {
            self.next += 1;
            return self.note_if_trailing(token);
        }
        let end = self.previous().end;
        let is_aligned = !first.starts_line || token.indent() == first.indent();
        let is_next_child = match container {
            Kind::Object if token.starts_line => self.is_at_key() && is_aligned,
            Kind::Object => self.is_at_key() && token.span.start > end,
            _ => starts_value(token) && (token.starts_line || !token.is_written()) && is_aligned,
        };
        if is_next_child {
            self.note(Cause::MissingComma, Span { start: end, end }, ",");
        } else {
            self.not_understood();
        }
    }

    fn note_if_trailing(&mut self, comma: Token) {
        let Some(closer) = self.peek().filter(|token| token.is_closer()) else { return };
        if !self.parser.dialect.is_strict() {
            return;
        }
        let gap = &self.parser.text[comma.span.end as usize..closer.span.start as usize];
        let is_as_written = closer.is_written() && gap.trim_ascii().is_empty();
        let cause = if is_as_written { Cause::TrailingComma } else { Cause::LeftoverComma };
        self.note(cause, comma.span, "");
    }
}

/// Whether every language that allows this key without quotes takes it for this very text.
fn is_plain_key(word: &str) -> bool {
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return word == "0" || !word.starts_with('0');
    }
    word.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '$'))
        && !word.contains(['\\', '+'])
        && PYTHON_LITERALS.iter().all(|(python, _)| *python != word)
}
