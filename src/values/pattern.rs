//! A schema's regular expression, in the dialect that the validator reads.

use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};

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

    /// A match that runs out of steps counts as none.
    pub fn matches(&self, text: &str) -> bool {
        self.try_matches(text).unwrap_or(false)
    }

    /// Absent if the match runs out of steps. An invalid pattern matches nothing.
    pub fn try_matches(&self, text: &str) -> Option<bool> {
        let compile = || {
            let translated = jsonschema_regex::to_rust_regex(&self.source).ok()?;
            RegexBuilder::new(&translated).backtrack_limit(self.backtrack_limit).build().ok()
        };
        match self.compiled.get_or_init(compile) {
            Some(regex) => regex.is_match(text).ok(),
            None => Some(false),
        }
    }
}

/// What is wrong with a regular expression, if that can be told.
pub fn syntax_error(source: &str) -> Option<String> {
    let translated = jsonschema_regex::to_rust_regex(source).unwrap_or(source.into());
    let reason = Regex::new(&translated).err()?.to_string();
    Some(reason.lines().last()?.rsplit(": ").next()?.to_lowercase())
}
