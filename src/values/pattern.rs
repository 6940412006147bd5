//! A schema's regular expression, in the dialect that the validator reads.

use std::sync::OnceLock;

use fancy_regex::Regex;

#[derive(Debug)]
pub struct Pattern {
    pub source: String,
    compiled: OnceLock<Option<Regex>>,
}

impl Pattern {
    pub fn new(source: &str) -> Self {
        Self { source: source.to_owned(), compiled: OnceLock::new() }
    }

    /// A match that runs out of steps counts as none.
    pub fn matches(&self, text: &str) -> bool {
        let compile = || Regex::new(&jsonschema_regex::to_rust_regex(&self.source).ok()?).ok();
        let regex = self.compiled.get_or_init(compile).as_ref();
        regex.is_some_and(|regex| regex.is_match(text).unwrap_or(false))
    }
}

/// What is wrong with a regular expression, if that can be told.
pub fn syntax_error(source: &str) -> Option<String> {
    let translated = jsonschema_regex::to_rust_regex(source).unwrap_or(source.into());
    let reason = Regex::new(&translated).err()?.to_string();
    Some(reason.lines().last()?.rsplit(": ").next()?.to_lowercase())
}
