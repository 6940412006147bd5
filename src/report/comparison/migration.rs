//! The `jsonmodel migrate` command that brings the data along.

use crate::{
    compare::{Action, Migration, Step},
    diagnostic::wording,
    document::pointer,
};

/// What the command is run on.
#[derive(Default)]
pub struct MigrationTarget {
    pub data: Vec<String>,
    /// The new schema, if it is a file of the working tree.
    pub schema: Option<String>,
    pub role: Option<String>,
}

/// A command for a POSIX shell, with the sentence that leads to it.
pub struct Advice {
    pub heading: String,
    pub command: String,
}

/// Absent if there is no step.
pub fn advice(migration: &Migration, target: &MigrationTarget) -> Option<Advice> {
    // An escaped control character would name another key.
    let is_printable = |text: &String| !text.contains(wording::is_control);
    let steps: Vec<String> = migration.steps.iter().map(flag).filter(is_printable).collect();
    if steps.is_empty() {
        return None;
    }
    let heading = if migration.is_partial || steps.len() < migration.steps.len() {
        "To bring the data along in part (some places have no pointer of their own)"
    } else {
        "To bring the data along"
    };
    let drops = migration.steps.iter().any(|step| step.action == Action::Drop);
    let caution =
        if drops { "; to keep a dropped value, add a `--move` or `--set` before it" } else { "" };
    let heading = format!("{heading}{caution}");
    let mut words = vec!["jsonmodel migrate".to_owned()];
    words.extend(target.data.iter().map(|data| path(data)));
    if target.data.is_empty() {
        words.push("DATA".to_owned());
    }
    if let Some(schema) = &target.schema {
        words.push(format!("--schema {}", path(schema)));
        words.extend(target.role.iter().map(|role| format!("--role {}", quoted(role))));
    }
    words.extend(steps);
    Some(Advice { heading, command: wording::printable(words.join(" ")) })
}

fn flag(step: &Step) -> String {
    let at = |key: &str| pointer::join(&step.object, key).replace('=', "~2");
    let own = at(&step.key);
    match &step.action {
        Action::Move(to) => format!("--move {}", quoted(&format!("{own}={}", at(to)))),
        // JSON is CEL too.
        Action::Default(value) => format!("--default {}", quoted(&format!("{own}={value}"))),
        Action::Drop => format!("--drop {}", quoted(&own)),
    }
}

fn path(text: &str) -> String {
    if text.starts_with('-') { quoted(&format!("./{text}")) } else { quoted(text) }
}

fn quoted(word: &str) -> String {
    let is_safe = |own: char| own.is_ascii_alphanumeric() || "/=._-:,+@".contains(own);
    if !word.is_empty() && word.chars().all(is_safe) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
