//! A schema's regular expression: ECMA-262 with the `u` flag, or else without.
//!
//! The validator reads only a part of that rightly. [`plain`] writes any other pattern in that
//! part, and every matcher starts from what it writes.

mod plain;
mod set;
#[cfg(test)]
mod tests;
mod tokens;

use std::{borrow::Cow, sync::OnceLock};

use fancy_regex::{CompileError, Error, Regex, RegexBuilder};
use jsonschema_regex::{is_valid_ecma_regex, to_rust_regex};
use tokens::Token;

/// Around the original of a respelled pattern, in hexadecimal. Repeated no times, it matches nothing.
const ORIGINAL: [&str; 2] = ["(?:written", "){0}"];

/// An ECMA-262 regular expression, compiled when it is first used.
#[derive(Debug)]
pub struct Pattern {
    pub source: String,
    backtrack_limit: usize,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    pub const BACKTRACK_LIMIT: usize = 1_000_000;

    pub fn new(source: &str) -> Self {
        Self::with_backtrack_limit(source, Self::BACKTRACK_LIMIT)
    }

    pub fn with_backtrack_limit(source: &str, backtrack_limit: usize) -> Self {
        Self { source: source.to_owned(), backtrack_limit, compiled: OnceLock::new() }
    }

    /// A match that cannot be told counts as none.
    pub fn matches(&self, text: &str) -> bool {
        self.try_matches(text).unwrap_or(false)
    }

    /// Absent if the match runs out of steps, or the pattern is invalid: the validator takes a few
    /// of those, such as `^+++`.
    pub fn try_matches(&self, text: &str) -> Option<bool> {
        let compile = || {
            let translated = for_engine(&self.source)?;
            RegexBuilder::new(&translated).backtrack_limit(self.backtrack_limit).build().ok()
        };
        self.compiled.get_or_init(compile).as_ref()?.is_match(text).ok()
    }
}

/// What is wrong with a regular expression, if that can be told.
pub fn syntax_error(source: &str) -> Option<String> {
    let translated = for_engine(source).unwrap_or(source.into());
    let error = Regex::new(&translated).err()?;
    let mut reason = error.to_string();
    if let Error::CompileError(error) = &error
        && let CompileError::InnerError(inner) = &**error
        && let Some(syntax) = inner.syntax_error()
    {
        reason = syntax.to_string();
    }
    Some(reason.lines().last()?.rsplit(": ").next()?.to_lowercase())
}

fn for_engine(source: &str) -> Option<String> {
    Some(to_rust_regex(&plain::respell(source, &plain::BY_LOOK_AROUND)).ok()?.into_owned())
}

/// The pattern in the dialect of the `regex` crate, after `simplify` has had its plain form.
pub fn for_automaton(source: &str, simplify: impl Fn(&str) -> String) -> Option<String> {
    // To the validator `a*+` is possessive and `a*{2}` ends in text. To that crate both repeat `a*`.
    let is_stacked =
        |pair: &[Token<'_>]| matches!(pair, [Token::Quantifier(_), Token::Quantifier(_)]);
    if tokens::read(source).is_some_and(|tokens| tokens.list.windows(2).any(is_stacked)) {
        return None;
    }
    Some(to_rust_regex(&simplify(&plain::respell(source, &plain::BY_FLAG))).ok()?.into_owned())
}

/// What the validator gets in the place of a pattern, if it must get another.
///
/// That carries the original, so two keys of `patternProperties` never become one, and
/// [`as_written`] needs no table.
pub fn for_validator(source: &str) -> Option<String> {
    let Cow::Owned(plain) = plain::respell(source, &plain::BY_LOOK_AROUND) else { return None };
    let original: String = source.bytes().map(|byte| format!("{byte:02x}")).collect();
    Some([&plain, ORIGINAL[0], &original, ORIGINAL[1]].concat())
}

/// The original of a pattern that [`for_validator`] gave.
pub fn original(pattern: &str) -> Option<String> {
    let digits = pattern.strip_suffix(ORIGINAL[1])?.rsplit_once(ORIGINAL[0])?.1;
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    let bytes = (0..digits.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    String::from_utf8(bytes).ok().filter(|source| for_validator(source).as_deref() == Some(pattern))
}

/// A pattern that the validator has, as its author wrote it.
pub fn as_written(pattern: &str) -> String {
    original(pattern).unwrap_or_else(|| pattern.to_owned())
}

/// Whether a text meets `format: regex`. The official tests allow no escape such as `\a` there.
pub fn is_ecma(source: &str) -> bool {
    is_valid_ecma_regex(source)
        || (tokens::read(source).is_some_and(|tokens| !tokens.escapes_a_letter)
            && is_valid_ecma_regex(&plain::respell(source, &plain::BY_LOOK_AROUND)))
}

/// Whether each part of a pattern means on its own what it means in the whole.
pub fn can_be_split(source: &str) -> bool {
    let has_surrogates =
        |token: &Token<'_>| matches!(token, Token::Set(set) if set.has_surrogates());
    tokens::read(source).is_some_and(|tokens| {
        !(tokens.depends_on_groups || (tokens.is_legacy && tokens.list.iter().any(has_surrogates)))
    })
}
