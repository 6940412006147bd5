//! Small parts of sentences: quoting, counting, listing and suggesting.

use std::fmt::{Display, Write};

use super::passwords;

/// The most characters of a user's text that a message repeats.
const QUOTED: usize = 60;
/// The most entries of a list that a message spells out.
pub const LISTED: usize = 16;

/// Whether a terminal or an editor would obey the character instead of showing it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text with its control characters written as escapes.
pub fn printable(text: String) -> String {
    let is_plain_ascii = text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte));
    if is_plain_ascii || !text.contains(is_control) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            _ if is_control(character) => _ = write!(escaped, "\\u{:04x}", character as u32),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// As [`printable`], and without the passwords of URLs.
pub fn showable(text: String) -> String {
    printable(if text.contains('@') { passwords::masked(&text).into_owned() } else { text })
}

pub fn shorten(text: &str, characters: usize) -> String {
    // Once a URL is cut, its password could no longer be told.
    let text = passwords::masked(text);
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into_owned(),
    }
}

/// A key or another name, in backticks.
pub fn name(text: &str) -> String {
    format!("`{}`", shorten(text, QUOTED))
}

/// A string value, as JSON writes it.
pub fn string(text: &str) -> String {
    serde_json::Value::from(shorten(text, QUOTED)).to_string()
}

pub fn value(value: &serde_json::Value) -> String {
    value.as_str().map_or_else(|| shorten(&value.to_string(), QUOTED), string)
}

/// "1 file", "2 files".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b or c".
pub fn any_of(entries: impl IntoIterator<Item = impl Display>) -> String {
    list(entries, "or")
}

/// "a, b and c".
pub fn all_of(entries: impl IntoIterator<Item = impl Display>) -> String {
    list(entries, "and")
}

fn list(entries: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut entries = entries.into_iter();
    let mut shown: Vec<String> = entries.by_ref().take(LISTED).map(|e| e.to_string()).collect();
    let more = entries.count();
    if more > 0 {
        shown.push(format!("{more} more"));
    }
    match shown.split_last() {
        Some((last, first @ [_, ..])) => format!("{} {conjunction} {last}", first.join(", ")),
        _ => shown.concat(),
    }
}

/// The candidate that `written` is most likely a typo for.
pub fn nearest<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    all_nearest(written, candidates).first().copied()
}

/// As [`nearest`], if no other candidate is as near.
pub fn only_nearest<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let nearest = all_nearest(written, candidates);
    nearest.first().copied().filter(|first| nearest.iter().all(|other| other == first))
}

/// The candidates that are equally near, with the most alike in case and separators first.
fn all_nearest<'c>(written: &str, candidates: impl IntoIterator<Item = &'c str>) -> Vec<&'c str> {
    if written.len() > 4 * QUOTED {
        return Vec::new();
    }
    let folded = fold(written);
    let length = folded.chars().count();
    let near = |candidate: &'c str| {
        let other = fold(candidate);
        let other_length = other.chars().count();
        let allowed = allowed_edits(length, other_length);
        if length.abs_diff(other_length) > allowed {
            return None;
        }
        let distance = strsim::osa_distance(&folded, &other);
        (distance <= allowed && candidate != written).then_some((distance, candidate))
    };
    let mut near: Vec<_> = candidates.into_iter().filter_map(near).collect();
    let least = near.iter().map(|(distance, _)| *distance).min();
    near.retain(|(distance, _)| Some(*distance) == least);
    near.sort_by_cached_key(|(_, candidate)| strsim::osa_distance(written, candidate));
    near.into_iter().map(|(_, candidate)| candidate).collect()
}

/// How many edits apart two words of these lengths may be, for one to be a typo of the other.
pub(super) fn allowed_edits(length: usize, other_length: usize) -> usize {
    (length.max(other_length) / 3).min(3)
}

/// The first paragraph of a schema's own words, on one line.
pub fn first_paragraph(text: &str) -> Option<String> {
    let words: Vec<_> = text.trim().split("\n\n").next()?.split_whitespace().collect();
    (!words.is_empty()).then(|| shorten(&words.join(" "), 200))
}

/// Letter case and word separators are the commonest typos, so they count for nothing.
pub(super) fn fold(text: &str) -> String {
    text.chars().filter(|c| !matches!(c, '_' | '-' | ' ')).flat_map(char::to_lowercase).collect()
}

pub fn did_you_mean<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(written, candidates).map(|meant| format!("did you mean {}?", name(meant)))
}

/// The nearest candidate, or else all of them.
pub fn suggest(written: &str, candidates: &[&str]) -> String {
    did_you_mean(written, candidates.iter().copied())
        .unwrap_or_else(|| format!("use {}", any_of(candidates.iter().map(|c| name(c)))))
}

/// What went wrong, without the operating system's error number.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    // Windows ends its messages with a full stop.
    text.split_once(" (os error")
        .map_or(&*text, |(own, _)| own.trim_end_matches('.'))
        .to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cause_from_windows_is_no_sentence() {
        let error = std::io::Error::other("Access is denied. (os error 5)");
        assert_eq!(cause(&error), "access is denied");
    }

    #[test]
    fn suggestions_are_near_or_absent() {
        let keys = ["email", "firstName", "id"];
        assert_eq!(nearest("emial", keys), Some("email"));
        assert_eq!(nearest("first_name", keys), Some("firstName"));
        assert_eq!(nearest("ID", keys), Some("id"));
        assert_eq!(nearest("ok", keys), None);
        assert_eq!(nearest("phone", keys), None);
    }

    #[test]
    fn lists_read_as_prose() {
        assert_eq!(any_of(["a"]), "a");
        assert_eq!(any_of(["a", "b", "c"]), "a, b or c");
        assert!(all_of(0..20).ends_with("15 and 4 more"));
    }
}
