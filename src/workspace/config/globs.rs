//! Glob patterns, as configs and the command line write them. `*` stays within one name.

use std::{
    path::Path,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use globset::{Candidate, Glob, GlobBuilder, GlobSet};

use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::Node,
};

pub const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

/// Gives the reason in words if the pattern is none.
pub fn parse(pattern: &str) -> Result<Glob, String> {
    let plain = pattern.trim_start_matches("./").trim_start_matches('/').trim_end_matches('/');
    // By default a backslash would be a separator on Windows, but a config is for every system.
    let glob = GlobBuilder::new(plain)
        .literal_separator(true)
        .empty_alternates(true)
        .backslash_escape(true)
        .build();
    glob.map_err(|error| {
        format!("{} is not a valid glob: {}", wording::name(pattern), error.kind())
    })
}

/// A config's list of patterns. The last that matches a path decides; one with `!` says no.
#[derive(Default)]
pub struct Globs {
    set: GlobSet,
    patterns: Vec<Pattern>,
}

struct Pattern {
    written: String,
    span: Span,
    is_negated: bool,
    has_matched: AtomicBool,
}

impl Globs {
    /// A pattern that names a folder gets `below_folder` appended.
    pub fn read(
        list: Option<Node<'_>>,
        base: &Path,
        below_folder: &str,
        errors: &mut Vec<Finding>,
    ) -> Self {
        let (mut set, mut patterns) = (GlobSet::builder(), Vec::new());
        for item in list.into_iter().flat_map(Node::items) {
            let negated = item.text().strip_prefix('!');
            let mut pattern = negated.unwrap_or(item.text()).trim_start_matches('/').to_owned();
            if base.join(&pattern).is_dir() {
                pattern = format!(
                    "{}/{}",
                    pattern.trim_end_matches('/'),
                    if negated.is_some() { "**" } else { below_folder }
                );
            }
            match parse(&pattern) {
                Ok(glob) => {
                    set.add(glob);
                    patterns.push(Pattern {
                        written: item.text().to_owned(),
                        span: item.span(),
                        is_negated: negated.is_some(),
                        has_matched: false.into(),
                    });
                }
                Err(reason) => errors.push(Finding::new(Code::BadConfig, item.span(), reason)),
            }
        }
        match set.build() {
            Ok(set) => Self { set, patterns },
            Err(error) => {
                errors.push(Finding::new(
                    Code::BadConfig,
                    list.map(Node::span).unwrap_or_default(),
                    error.to_string(),
                ));
                Self::default()
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    pub fn has_negation(&self) -> bool {
        self.patterns.iter().any(|pattern| pattern.is_negated)
    }

    pub fn matches(&self, path: &Candidate<'_>) -> bool {
        let matches = self.set.matches_candidate(path);
        for pattern in matches.iter().map(|&index| &self.patterns[index]) {
            if !pattern.has_matched.load(Relaxed) {
                pattern.has_matched.store(true, Relaxed);
            }
        }
        matches.last().is_some_and(|&last| !self.patterns[last].is_negated)
    }

    /// Whether they match a relative path, or a folder that it lies in.
    pub fn cover(&self, path: &Path) -> bool {
        let parts =
            path.ancestors().filter(|part| !self.is_empty() && !part.as_os_str().is_empty());
        let last = parts.filter_map(|part| self.set.matches(part).pop()).max();
        last.is_some_and(|last| !self.patterns[last].is_negated)
    }

    /// The patterns, with their places, for which [`Globs::matches`] has seen no path.
    pub fn unmatched(&self) -> impl Iterator<Item = (&str, Span)> {
        self.patterns
            .iter()
            .filter(|pattern| !pattern.is_negated && !pattern.has_matched.load(Relaxed))
            .map(|pattern| (pattern.written.as_str(), pattern.span))
    }
}
