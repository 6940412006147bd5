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
pub struct RoleNames<'a>(Vec<&'a str>);

pub fn mentioned(library: &Library) -> RoleNames<'_> {
    let mut found = Vec::new();
    for member in library
        .files
        .iter()
        .flat_map(|file| file.source.root().descendants())
        .flat_map(Node::members)
    {
        match member.name() {
            "$role" | "scopes" => {
                found.extend(member.value.members().flat_map(|case| names(case.name())))
            }
            "$propagate" | "propagateRoles" => {
                found.extend(member.value.as_str().into_iter().flat_map(names))
            }
            _ => {}
        }
    }
    found.retain(|name| *name != "*");
    found.sort_unstable();
    found.dedup();
    RoleNames(found)
}

impl<'a> RoleNames<'a> {
    /// A role for each name. A name with `*` matches itself.
    pub fn examples(&self) -> impl Iterator<Item = &'a str> {
        self.0.iter().copied().chain([DEFAULT_ROLE])
    }

    pub fn warning_for(&self, role: &str, file: &str) -> Option<Diagnostic> {
        (!self.examples().any(|name| name_matches(name, role))).then(|| {
            let help = if self.0.is_empty() {
                "it has no roles".to_owned()
            } else {
                wording::suggest(role, &self.0)
            };
            Diagnostic::in_file(
                Code::UnknownRole,
                file,
                format!("no matcher mentions the role {}", wording::name(role)),
            )
            .help(help)
        })
    }
}
