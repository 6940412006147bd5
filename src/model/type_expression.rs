//! Parses types as they are written: `list<geo.Address | null>!`.

use std::ops::Range;

use crate::diagnostic::wording;

const MAX_NESTING: usize = 64;

/// One name, with what stands between its `<` and `>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Term<'a> {
    pub name: &'a str,
    /// Where the name stands in the text.
    pub range: Range<usize>,
    pub arguments: Vec<Union<'a>>,
}

/// The terms between the `|`s of a type.
pub type Union<'a> = Vec<Term<'a>>;

/// A syntax error in a type, with its range in that text.
#[derive(Debug, PartialEq)]
pub struct TypeError {
    pub range: Range<usize>,
    pub message: String,
}

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// A `!` at the end is allowed. It is about the field, and no part of the type.
pub fn parse(text: &str) -> Result<Union<'_>, TypeError> {
    let mut parser = Parser { text, at: 0 };
    let union = parser.union(0)?;
    parser.eat('!');
    if parser.rest().is_empty() { Ok(union) } else { Err(parser.wanted("the end of the type")) }
}

/// A position in the text of a type.
struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    /// What follows the next spaces.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_there = self.rest().starts_with(mark);
        self.at += usize::from(is_there);
        is_there
    }

    fn wanted(&mut self, what: &str) -> TypeError {
        let next = self.rest().chars().next().map(String::from).unwrap_or_default();
        let found = if next.is_empty() {
            "the type ends".to_owned()
        } else {
            format!("found {}", wording::name(&next))
        };
        TypeError {
            range: self.at..self.at + next.len(),
            message: format!("expected {what}, but {found}"),
        }
    }

    fn union(&mut self, depth: usize) -> Result<Union<'a>, TypeError> {
        let mut terms = vec![self.term(depth)?];
        while self.eat('|') {
            terms.push(self.term(depth)?);
        }
        Ok(terms)
    }

    fn term(&mut self, depth: usize) -> Result<Term<'a>, TypeError> {
        let name =
            self.rest().split(|c| !is_name_character(c) && c != '.').next().unwrap_or_default();
        let range = self.at..self.at + name.len();
        if name.is_empty() {
            return Err(self.wanted("the name of a type"));
        }
        if depth == MAX_NESTING {
            return Err(TypeError {
                range,
                message: format!("types nest deeper than the limit of {MAX_NESTING} levels"),
            });
        }
        self.at = range.end;
        let mut arguments = Vec::new();
        if self.eat('<') {
            while arguments.is_empty() || self.eat(',') {
                arguments.push(self.union(depth + 1)?);
            }
            if !self.eat('>') {
                return Err(self.wanted("`>`"));
            }
        }
        Ok(Term { name, range, arguments })
    }
}
