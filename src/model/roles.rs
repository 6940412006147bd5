//! Role matchers.

use super::library::Library;
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::Node,
};

pub const DEFAULT_ROLE: &str = "default";

/// `db`, `db|response`, `admin_*` or `*`, perhaps after `!`.
pub fn matches(matcher: &str, role: &str) -> bool {
    names(matcher).any(|name| name_matches(name, role)) != matcher.trim_start().starts_with('!')
}

pub fn names(matcher: &str) -> impl Iterator<Item = &str> {
    matcher.trim_start().trim_start_matches('!').split('|').map(str::trim)
}

fn name_matches(name: &str, role: &str) -> bool {
    let Some((start, rest)) = name.split_once('*') else { return name == role };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = role.strip_prefix(start).and_then(|role| role.strip_suffix(end));
    between
        .and_then(|between| {
            middle.split('*').try_fold(between, |rest, part| Some(rest.split_once(part)?.1))
        })
        .is_some()
}

/// The names in all matchers of a library.
pub struct RoleNames<'a> {
    names: Vec<&'a str>,
    /// The matchers that start with `!`, which hold for roles that nothing names.
    negated: Vec<&'a str>,
}

pub fn mentioned(library: &Library) -> RoleNames<'_> {
    let mut matchers = Vec::new();
    for member in library
        .files
        .iter()
        .flat_map(|file| file.source.root().descendants())
        .flat_map(Node::members)
    {
        match member.name() {
            "$role" | "scopes" => matchers.extend(member.value.members().map(|case| case.name())),
            "$propagate" | "propagateRoles" => matchers.extend(member.value.as_str()),
            _ => {}
        }
    }
    let mut found: Vec<&str> = matchers.iter().copied().flat_map(names).collect();
    found.retain(|name| *name != "*");
    found.sort_unstable();
    found.dedup();
    matchers.retain(|matcher| matcher.trim_start().starts_with('!'));
    RoleNames { names: found, negated: matchers }
}

impl<'a> RoleNames<'a> {
    /// A role for each name. A name with `*` matches itself.
    pub fn examples(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().copied().chain([DEFAULT_ROLE])
    }

    pub fn warning_for(&self, role: &str, file: &str) -> Option<Diagnostic> {
        if self.examples().any(|name| name_matches(name, role)) {
            return None;
        }
        let help = if self.names.is_empty() {
            "it has no roles".to_owned()
        } else if let Some(matcher) = self.negated.iter().find(|matcher| matches(matcher, role)) {
            wording::did_you_mean(role, self.names.iter().copied()).unwrap_or_else(|| {
                format!(
                    "it falls under {}; if that is meant, name it in a matcher too",
                    wording::name(matcher)
                )
            })
        } else {
            // To recommend one would hand out the fields that this role is meant to lack.
            wording::did_you_mean(role, self.names.iter().copied()).unwrap_or_else(|| {
                let known = wording::all_of(self.names.iter().map(|name| wording::name(name)));
                format!("they mention {known}; any other role gets nothing that is only for those")
            })
        };
        let message = format!("no matcher mentions the role {}", wording::name(role));
        Some(Diagnostic::in_file(Code::UnknownRole, file, message).help(help))
    }
}
