//! Says so when a text is in another format than the one that it is read as.

use super::{Format, read, yaml};
use crate::{
    choice::Choice,
    diagnostic::{Code, Finding},
};

/// Points to `--from` if what failed as JSON is TOML or YAML.
pub fn with_likely_format(error: Box<Finding>, text: &str, format: Format) -> Box<Finding> {
    if !format.is_json() || error.code != Code::Syntax {
        return error;
    }
    let likely = if read(text, Format::Toml).is_ok_and(|document| document.root().len() > 0) {
        Format::Toml
    } else if is_block_yaml(text) {
        Format::Yaml
    } else {
        return error;
    };
    let name = likely.name();
    let help = format!(
        "if this is {}, pass `--from {name}` or name the file `.{name}`",
        name.to_uppercase()
    );
    error.help(help).into()
}

/// Much broken JSON is valid YAML, so it must not start as JSON does.
fn is_block_yaml(text: &str) -> bool {
    let mut content = text.lines().map(str::trim_start).filter(|line| !line.is_empty());
    let first = content.find(|line| !line.starts_with('#')).unwrap_or_default();
    if first.starts_with(['{', '[', '"', '/']) {
        return false;
    }
    let mut is_yaml = true;
    yaml::read_each(text, |parsed| {
        is_yaml &= parsed.is_ok_and(|document| document.root().len() > 0)
    });
    is_yaml
}

/// One error for JSON that is spread over lines. The first line is known to be no document.
pub fn json_as_lines(text: &str) -> Option<Finding> {
    let content = text.trim_ascii_start();
    let mut lines = content.lines();
    let (first, second) = (lines.next()?.trim_ascii_end(), lines.next()?);
    let is_indented = matches!(first, "[" | "{") && second.starts_with([' ', '\t']);
    if !is_indented && read(text, Format::Json).is_err() {
        return None;
    }
    let start = text.len() - content.len();
    let message = "this is JSON that is spread over lines, but JSON Lines has one document on each";
    Some(Finding::new(Code::Syntax, start..start + first.len(), message).help(
        "name the file `.json` or pass `--from json`; `convert --to jsonl` then makes lines of it",
    ))
}
