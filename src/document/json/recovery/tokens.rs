//! Splits any text into tokens that know their indentation.

use super::{Dialect, quotes};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Curly,
    Square,
}

impl Bracket {
    pub fn opener(self) -> char {
        if self == Self::Curly { '{' } else { '[' }
    }

    pub fn closer(self) -> char {
        if self == Self::Curly { '}' } else { ']' }
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Curly { "object" } else { "array" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open(Bracket),
    Close(Bracket),
    Comma,
    Colon,
    /// In quotes of any kind.
    Quoted,
    /// A string without its closing quote. It ends with its line.
    Unfinished,
    /// A number, a literal or a bare word.
    Word,
    Junk,
}

/// A piece of the text. One with an empty span is not there, but should be.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// The white space at the start of its line.
    pub margin: Span,
    pub starts_line: bool,
}

impl Token {
    pub fn indent(self) -> u32 {
        self.margin.end - self.margin.start
    }

    pub fn is_written(self) -> bool {
        self.span.start < self.span.end
    }

    pub fn is_closer(self) -> bool {
        matches!(self.kind, TokenKind::Close(_))
    }

    pub fn is_scalar(self) -> bool {
        matches!(self.kind, TokenKind::Quoted | TokenKind::Unfinished | TokenKind::Word)
    }

    /// A token that is missing at an offset near this one.
    pub fn supplied(self, kind: TokenKind, at: u32) -> Self {
        Self { kind, span: Span { start: at, end: at }, starts_line: false, ..self }
    }
}

pub fn split(text: &str, start: usize, dialect: Dialect, comments: &mut Vec<Span>) -> Vec<Token> {
    let mut tokens = Vec::new();
    let (mut at, mut margin, mut starts_line) = (start, margin_at(text, start), true);
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        if matches!(character, '\n' | '\r') {
            at += 1;
            (margin, starts_line) = (margin_at(text, at), true);
        } else if is_space(character, dialect) {
            at += character.len_utf8();
        } else if let Some(length) = comment_length(rest) {
            comments.push(Span::new(at, at + length));
            at += length;
        } else {
            let (kind, length) = token_at(rest, character, dialect);
            tokens.push(Token { kind, span: Span::new(at, at + length), margin, starts_line });
            starts_line = false;
            at += length;
        }
    }
    tokens
}

/// Whether there are signs of a template, a merge conflict, YAML or the like.
pub fn are_foreign(tokens: &[Token], text: &str) -> bool {
    tokens.iter().any(|token| match token.kind {
        TokenKind::Junk => true,
        TokenKind::Word => matches!(&text[token.span.range()], "-" | "---" | "..." | "$"),
        TokenKind::Open(Bracket::Curly) => text[token.span.end as usize..].starts_with('{'),
        _ => false,
    })
}

fn margin_at(text: &str, start: usize) -> Span {
    let length = text[start..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    Span::new(start, start + length)
}

fn is_space(character: char, dialect: Dialect) -> bool {
    matches!(character, ' ' | '\t')
        || (dialect == Dialect::Json5 && (character.is_whitespace() || character == '\u{FEFF}'))
}

fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find(['\n', '\r']).unwrap_or(rest.len()));
    }
    Some(rest.strip_prefix("/*")?.find("*/").map_or(rest.len(), |length| length + 4))
}

fn token_at(rest: &str, first: char, dialect: Dialect) -> (TokenKind, usize) {
    let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '-' | '+' | '.' | '\\');
    match first {
        '{' => (TokenKind::Open(Bracket::Curly), 1),
        '[' => (TokenKind::Open(Bracket::Square), 1),
        '}' => (TokenKind::Close(Bracket::Curly), 1),
        ']' => (TokenKind::Close(Bracket::Square), 1),
        ',' => (TokenKind::Comma, 1),
        ':' => (TokenKind::Colon, 1),
        _ if quotes::is_quote(first) => match quotes::length(rest, first, dialect) {
            Ok(length) => (TokenKind::Quoted, length),
            Err(length) => (TokenKind::Unfinished, length),
        },
        _ if in_word(first) => (TokenKind::Word, rest.find(|c| !in_word(c)).unwrap_or(rest.len())),
        _ => (TokenKind::Junk, first.len_utf8()),
    }
}
