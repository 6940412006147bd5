//! Strings in quotes of any kind: where they end, and how JSON writes them.

use super::Dialect;

const CURLY_DOUBLE: [char; 3] = ['“', '”', '„'];
const CURLY_SINGLE: [char; 2] = ['‘', '’'];

pub fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '«')
        || CURLY_DOUBLE.contains(&character)
        || CURLY_SINGLE.contains(&character)
}

/// The length of the string that `rest` starts with. If it is not closed, that of its line is the error.
pub fn length(rest: &str, opening: char, dialect: Dialect) -> Result<usize, usize> {
    let mut characters = rest.char_indices().skip(1).peekable();
    while let Some((index, character)) = characters.next() {
        let end = index + character.len_utf8();
        match character {
            '\n' | '\r' => return Err(index),
            '\\' if dialect == Dialect::Json5 && rest[end..].starts_with("\r\n") => {
                characters.nth(1);
            }
            '\\' => {
                characters
                    .next_if(|(_, next)| dialect == Dialect::Json5 || !matches!(next, '\n' | '\r'));
            }
            _ if closes(opening, character, &rest[end..]) => return Ok(end),
            _ => {}
        }
    }
    Err(rest.len())
}

fn closes(opening: char, character: char, after: &str) -> bool {
    match opening {
        '"' | '\'' => character == opening,
        '«' => character == '»',
        _ if CURLY_DOUBLE.contains(&opening) => CURLY_DOUBLE.contains(&character),
        // Before a letter it is an apostrophe.
        _ => CURLY_SINGLE.contains(&character) && !after.starts_with(char::is_alphanumeric),
    }
}

/// What stands between the quotes of a closed string.
pub fn inside(written: &str) -> &str {
    let mut characters = written.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// A closed string in double quotes. Absent if it could mean two things.
pub fn straightened(written: &str) -> Option<String> {
    let inside = inside(written);
    if !written.starts_with('\'') && may_end_early(inside) {
        return None;
    }
    let mut result = String::from('"');
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => result.push_str("\\\""),
            '\\' => match characters.next()? {
                '\'' => result.push('\''),
                escaped => result.extend(['\\', escaped]),
            },
            _ => result.push(character),
        }
    }
    result.push('"');
    Some(result)
}

/// Whether a straight quote may have been meant to close a curly one, as in `“a", "b”`.
fn may_end_early(inside: &str) -> bool {
    let is_followed_by_punctuation =
        |(_, after): (&str, &str)| after.trim_start().starts_with([',', ':', ']', '}']);
    ['"', '\'']
        .into_iter()
        .filter_map(|quote| inside.split_once(quote))
        .any(is_followed_by_punctuation)
}
