//! The patterns of `matches`, which are RE2's.

use std::fmt::Write;

use regex_automata::meta::Regex;

use super::{
    budget::Budget,
    error::{EvalError, Result},
};
use crate::diagnostic::wording;

/// The steps that go by before a pattern is found to be too large.
const STEPS_TO_SIZE_LIMIT: usize = 2_000_000;

/// A compiled pattern, or why it is none. That is an error only once it is used.
pub struct Pattern(Result<Regex>);

impl Pattern {
    pub fn compile(source: &str, budget: &Budget) -> Result<Self> {
        budget.spend(500 + 20 * source.len())?;
        let error = match Regex::new(&translate(source)) {
            Ok(regex) => {
                budget.spend(regex.memory_usage() / 8)?;
                return Ok(Self(Ok(regex)));
            }
            Err(error) => error,
        };
        let mut problem = "is not a valid RE2 pattern";
        if error.size_limit().is_some() {
            budget.spend(STEPS_TO_SIZE_LIMIT)?;
            problem = "is too large a pattern";
        }
        Ok(Self(Err(EvalError::invalid(format!("{} {problem}", wording::string(source))))))
    }

    pub fn is_match(&self, text: &str, budget: &Budget) -> Result<bool> {
        budget.spend(2)?;
        budget.read_text(text.len())?;
        Ok(self.0.as_ref().map_err(EvalError::clone)?.is_match(text))
    }
}

/// The same pattern in the syntax of the `regex` crates. There the classes are Unicode's, and some
/// characters that are plain to RE2 are operators.
fn translate(source: &str) -> String {
    let mut translator = Translator { rest: source, out: String::new() };
    while let Some(character) = translator.next() {
        match character {
            '\\' if translator.eat("b") => translator.out.push_str(r"(?-u:\b)"),
            '\\' if translator.eat("B") => translator.out.push_str(r"(?-u:\B)"),
            '\\' if translator.eat("Q") => translator.quoted(),
            '\\' => translator.escape(),
            '[' => translator.class(),
            '{' if !starts_with_count(translator.rest) => translator.literal('{'),
            _ => translator.out.push(character),
        }
    }
    translator.out
}

/// Whether the text after a `{` goes on like `2}`, `2,}` or `2,5}`.
fn starts_with_count(text: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let rest = text.trim_start_matches(is_digit);
    let end = rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(is_digit);
    rest.len() < text.len() && end.starts_with('}')
}

/// What is left of an RE2 pattern, and what its start has become.
struct Translator<'s> {
    rest: &'s str,
    out: String,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else { return false };
        self.rest = rest;
        true
    }

    fn literal(&mut self, character: char) {
        _ = write!(self.out, r"\x{{{:x}}}", u32::from(character));
    }

    fn copy_through(&mut self, end: char) {
        while let Some(character) = self.next() {
            self.out.push(character);
            if character == end {
                return;
            }
        }
    }

    fn quoted(&mut self) {
        while !self.eat(r"\E") {
            let Some(character) = self.next() else { return };
            self.literal(character);
        }
    }

    /// What follows a backslash, inside a class or outside.
    fn escape(&mut self) {
        let Some(character) = self.next() else { return self.out.push('\\') };
        let is_octal = |character: char| character.is_digit(8);
        match character {
            'd' => self.out.push_str("[0-9]"),
            'D' => self.out.push_str("[^0-9]"),
            'w' => self.out.push_str("[0-9A-Za-z_]"),
            'W' => self.out.push_str("[^0-9A-Za-z_]"),
            's' => self.out.push_str(r"[\t\n\f\r\x20]"),
            'S' => self.out.push_str(r"[^\t\n\f\r\x20]"),
            '<' | '>' => self.literal(character),
            '0' => self.octal(0),
            '1'..='7' if self.rest.starts_with(is_octal) => {
                self.octal(character as u32 - '0' as u32)
            }
            'p' | 'P' if self.eat("{^") => {
                self.out.push_str(if character == 'p' { r"\P{" } else { r"\p{" });
                self.copy_through('}');
            }
            _ => {
                self.out.extend(['\\', character]);
                if "pPxuU".contains(character) && self.rest.starts_with('{') {
                    self.copy_through('}');
                }
            }
        }
    }

    fn octal(&mut self, mut code: u32) {
        for _ in 0..2 {
            let Some(digit) = self.rest.chars().next().and_then(|next| next.to_digit(8)) else {
                break;
            };
            self.next();
            code = code * 8 + digit;
        }
        self.literal(char::from_u32(code).unwrap_or_default());
    }

    /// What follows a `[`.
    fn class(&mut self) {
        self.out.push('[');
        if self.eat("^") {
            self.out.push('^');
        }
        loop {
            if self.rest.is_empty() {
                return;
            }
            let is_character = self.class_item();
            if is_character && !self.rest.starts_with("-]") && self.eat("-") {
                self.out.push('-');
                self.class_item();
            }
            if self.eat("]") {
                return self.out.push(']');
            }
        }
    }

    /// Whether the item is one character, which can start a range.
    fn class_item(&mut self) -> bool {
        if let Some(name) = self.rest.strip_prefix("[:")
            && name
                .trim_start_matches(|next: char| next == '^' || next.is_ascii_lowercase())
                .starts_with(":]")
        {
            self.copy_through(']');
            return false;
        }
        match self.next() {
            Some('\\') => {
                let is_class = self.rest.starts_with(|next| "dDwWsSpP".contains(next));
                let is_short_name =
                    self.rest.starts_with(['p', 'P']) && !self.rest[1..].starts_with('{');
                self.escape();
                if is_short_name && let Some(name) = self.next() {
                    self.out.push(name);
                }
                return !is_class;
            }
            Some(character) if character.is_ascii_punctuation() => self.literal(character),
            Some(character) => self.out.push(character),
            None => {}
        }
        true
    }
}
