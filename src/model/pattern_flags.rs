//! JSON Schema's patterns have no flags, so the pattern itself is rewritten to do what they would.

use std::{iter::Peekable, str::Chars};

/// The pattern and the flags of `/a+/i`. Without flags, `/api/` is a pattern for a path, unless an
/// anchor shows that its slashes could never match.
pub fn between_slashes(written: &str) -> Option<(&str, &str)> {
    let (pattern, flags) = written.strip_prefix('/')?.rsplit_once('/')?;
    let is_anchored =
        pattern.starts_with('^') || (pattern.ends_with('$') && !pattern.ends_with("\\$"));
    let are_flags =
        ["i", "m", "s"].iter().filter(|flag| flags.contains(**flag)).count() == flags.len();
    (are_flags && !pattern.is_empty() && (is_anchored || !flags.is_empty()))
        .then_some((pattern, flags))
}

/// `flags` has any of `i`, `m` and `s`.
pub fn spell_out(pattern: &str, flags: &str) -> String {
    let (mut out, mut rest) = (String::new(), pattern.chars().peekable());
    while let Some(character) = rest.next() {
        match character {
            '\\' => copy_escape(&mut rest, &mut out),
            '[' => copy_class(&mut rest, flags.contains('i'), &mut out),
            '<' if out.ends_with("(?")
                && rest.peek().is_some_and(|next| !matches!(next, '=' | '!')) =>
            {
                out.push('<');
                copy_through('>', &mut rest, &mut out);
            }
            '.' if flags.contains('s') => out.push_str(r"[\s\S]"),
            '^' if flags.contains('m') => out.push_str(r"(?<![^\n])"),
            '$' if flags.contains('m') => out.push_str(r"(?![^\n])"),
            _ => match other_case(character).filter(|_| flags.contains('i')) {
                Some(other) => out.extend(['[', character, other, ']']),
                None => out.push(character),
            },
        }
    }
    out
}

fn other_case(letter: char) -> Option<char> {
    let other: Vec<char> = if letter.is_lowercase() {
        letter.to_uppercase().collect()
    } else {
        letter.to_lowercase().collect()
    };
    other.first().copied().filter(|first| other.len() == 1 && *first != letter)
}

fn copy_through(last: char, rest: &mut Peekable<Chars<'_>>, out: &mut String) {
    out.extend(rest.take_while(|character| *character != last).chain([last]));
}

/// The letters in an escape are no text.
fn copy_escape(rest: &mut Peekable<Chars<'_>>, out: &mut String) {
    let letter = rest.next();
    out.extend(['\\'].into_iter().chain(letter));
    match (letter, rest.peek()) {
        (Some('p' | 'P' | 'u'), Some('{')) => copy_through('}', rest, out),
        (Some('k'), Some('<')) => copy_through('>', rest, out),
        (Some('u'), _) => out.extend(rest.take(4)),
        (Some('x'), _) => out.extend(rest.take(2)),
        (Some('c'), _) => out.extend(rest.next()),
        _ => {}
    }
}

fn copy_class(rest: &mut Peekable<Chars<'_>>, ignores_case: bool, out: &mut String) {
    out.push('[');
    out.extend(rest.next_if_eq(&'^'));
    while let Some(first) = rest.next_if(|next| *next != ']') {
        if first == '\\' {
            copy_escape(rest, out);
            continue;
        }
        out.push(first);
        let range = first..=copy_range_end(rest, out).unwrap_or(first);
        let others: Vec<char> = range
            .clone()
            .filter_map(other_case)
            .filter(|other| ignores_case && !range.contains(other))
            .collect();
        let mut ends_in_single = false;
        for run in others.chunk_by(|a, b| *a as u32 + 1 == *b as u32) {
            out.push(run[0]);
            out.extend(run[1..].last().into_iter().flat_map(|last| ['-', *last]));
            ends_in_single = run.len() == 1;
        }
        // A `-` that stands for itself must not make a range with what was added.
        if ends_in_single && starts_range_end(rest) {
            out.push('\\');
        }
    }
    out.extend(rest.next());
}

fn starts_range_end(rest: &Peekable<Chars<'_>>) -> bool {
    let mut ahead = rest.clone();
    ahead.next() == Some('-') && ahead.next().is_some_and(|last| last != ']')
}

/// Copies the `-z` of a range, if one comes next. Gives its last character, if that can be told.
fn copy_range_end(rest: &mut Peekable<Chars<'_>>, out: &mut String) -> Option<char> {
    if !starts_range_end(rest) {
        return None;
    }
    out.extend(rest.next());
    let last = rest.next()?;
    if last != '\\' {
        out.push(last);
        return Some(last);
    }
    let start = out.len();
    copy_escape(rest, out);
    let escaped = &out[start + 1..];
    match escaped.strip_prefix(['x', 'u']) {
        Some(hex) => char::from_u32(u32::from_str_radix(hex.trim_matches(['{', '}']), 16).ok()?),
        None => escaped.chars().next().filter(char::is_ascii_punctuation),
    }
}
