//! Role matchers, and the variables that choose by them.

use super::{
    DEFAULT_ROLE,
    compiler::{At, Compiler},
    library::Library,
};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::{Kind, Node},
};

/// `db`, `db|response`, `admin_*` or `*`, perhaps after `!`.
pub fn matches(matcher: &str, role: &str) -> bool {
    names(matcher).any(|name| name_matches(name, role)) != matcher.trim_start().starts_with('!')
}

fn names(matcher: &str) -> impl Iterator<Item = &str> {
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

impl<'a> Compiler<'a> {
    /// Whether the matcher that stands here takes the role.
    pub fn takes_role(&mut self, at: At<'a>, matcher: Node<'a>) -> bool {
        let is_name = |name: &str| !name.is_empty() && !name.contains(['!', ',', ' ', '&']);
        if !matcher.as_str().is_some_and(|text| names(text).all(is_name)) {
            let help = "write it like `db`, `db|response`, `admin_*` or `!request`";
            self.report(at, matcher, format!("{} is no role matcher", matcher.shown()), help);
        }
        matches(matcher.text(), at.role)
    }

    /// What stands here for the role, which is nothing if a variable has no match.
    pub fn chosen(&mut self, at: At<'a>) -> Option<At<'a>> {
        let Some(cases) = at.node.get("$role") else { return Some(at) };
        for other in
            at.node.members().filter(|member| !["$role", "$propagate"].contains(&member.name()))
        {
            let message = format!("{} cannot stand beside `$role`", wording::name(other.name()));
            self.report(
                at,
                other.key,
                message,
                "a variable has only `$role` and `$propagate`; move it into each case",
            );
        }
        self.expect(at.with(cases), Kind::Object, "an object of matchers and values")?;
        let stops = at.node.get("$propagate").is_some_and(|matcher| !self.takes_role(at, matcher));
        let case = cases.members().find(|case| self.takes_role(at, case.key))?;
        self.chosen(At {
            node: case.value,
            nested_role: if stops { DEFAULT_ROLE } else { at.nested_role },
            ..at
        })
    }
}

/// The names in all matchers of a library.
pub struct Mentioned<'a>(Vec<&'a str>);

pub fn mentioned(library: &Library) -> Mentioned<'_> {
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
    Mentioned(found)
}

impl<'a> Mentioned<'a> {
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
