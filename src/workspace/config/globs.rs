//! Glob patterns, as configs and the command line write them. `*` stays within one name.

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use globset::{Candidate, Glob, GlobBuilder, GlobSet};

use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::Node,
};

pub const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

/// The names that a pattern starts with, and the rest of it, from its first wildcard.
pub fn split(pattern: &Path) -> (PathBuf, PathBuf) {
    let is_literal = |part: &&OsStr| !part.to_string_lossy().contains(SPECIAL);
    (
        pattern.iter().take_while(is_literal).collect(),
        pattern.iter().skip_while(is_literal).collect(),
    )
}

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
    glob: Glob,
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
                    set.add(glob.clone());
                    patterns.push(Pattern {
                        written: item.text().to_owned(),
                        glob,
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

    /// Whether they cover everything in a relative folder, whatever that holds.
    pub fn cover_all_below(&self, folder: &Path) -> bool {
        let takes_all = |&index: &usize| self.patterns[index].glob.glob().ends_with("/**");
        !self.has_negation()
            && (self.cover(folder) || self.set.matches(folder.join("any")).iter().any(takes_all))
    }

    /// Whether they could match something in a relative folder, whatever that holds.
    pub fn may_match_below(&self, folder: &Path) -> bool {
        let mut including = self.patterns.iter().filter(|pattern| !pattern.is_negated);
        including.any(|pattern| leads_into(pattern.glob.glob(), folder))
    }

    /// The patterns, with their places, for which [`Globs::matches`] has seen no path.
    pub fn unmatched(&self) -> impl Iterator<Item = (&str, Span)> {
        self.patterns
            .iter()
            .filter(|pattern| !pattern.is_negated && !pattern.has_matched.load(Relaxed))
            .map(|pattern| (pattern.written.as_str(), pattern.span))
    }
}

/// Whether the first names of a pattern match the folder. A cut within braces counts as a match.
fn leads_into(pattern: &str, folder: &Path) -> bool {
    let starts = pattern.match_indices('/').map(|(slash, _)| &pattern[..slash]);
    let mut starts = starts.chain(pattern.ends_with("**").then_some(pattern));
    folder.as_os_str().is_empty()
        || starts
            .any(|start| parse(start).map_or(true, |own| own.compile_matcher().is_match(folder)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_leads_only_into_folders_that_can_hold_a_match() {
        for pattern in ["**/*.json", "**", "a/**", "a/*/*.json", "a/b/c/d.json", "{a/b,c}/d.json"] {
            assert!(leads_into(pattern, "a/b".as_ref()), "{pattern}");
        }
        for pattern in ["*.json", "a/*", "a/*.json", "a/c/**", "b/**/*.json"] {
            assert!(!leads_into(pattern, "a/b".as_ref()), "{pattern}");
        }
    }
}
