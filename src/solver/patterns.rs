//! Gets look-around out of patterns, since automata have none.

use super::{Literal, Terms, terms::Term};
use crate::{document::Types, values::pattern};

/// `^(?!a)b` becomes "not `^a`, and `^b`".
pub fn term(source: &str, terms: &mut Terms<'_>) -> Literal {
    let Some((group, rest)) = leading_look_ahead(source) else {
        return terms.add(Term::Pattern(source.to_owned()));
    };
    let ahead = term(&format!("^(?:{}", &group[3..]), terms);
    let choices =
        [!terms.types(Types::STRING), if group.starts_with("(?=") { ahead } else { !ahead }];
    let parts = [terms.any(choices), term(&format!("^{rest}"), terms)];
    terms.all(parts)
}

/// The look-ahead right after a leading `^`, and what follows it, if each can be matched alone.
fn leading_look_ahead(source: &str) -> Option<(&str, &str)> {
    let body = source.strip_prefix('^')?;
    if !body.starts_with("(?=") && !body.starts_with("(?!") {
        return None;
    }
    let has_alternatives = marks(source).any(|(_, mark, depth)| mark == '|' && depth == 0);
    if has_alternatives || !pattern::can_be_split(source) {
        return None;
    }
    let (group, rest) = body.split_at(group_length(body)?);
    let is_repeated = rest.starts_with(['*', '+', '?', '{']);
    if is_repeated { None } else { Some((group, rest)) }
}

/// A pattern that matches all that this one does, and perhaps more.
pub fn without_look_around(source: &str) -> String {
    let is_look_around = |at: usize| {
        ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|start| source[at..].starts_with(start))
    };
    match marks(source)
        .find(|(at, ..)| is_look_around(*at))
        .and_then(|(at, ..)| Some((at, group_length(&source[at..])?)))
    {
        Some((at, length)) => {
            format!("{}(?:){}", &source[..at], without_look_around(&source[at + length..]))
        }
        None => source.to_owned(),
    }
}

/// The length of the group with which the text starts.
fn group_length(text: &str) -> Option<usize> {
    marks(text).find(|&(_, mark, depth)| mark == ')' && depth == 0).map(|(at, ..)| at + 1)
}

/// Each bracket and bar that is syntax, with its offset and the number of groups open after it.
fn marks(source: &str) -> impl Iterator<Item = (usize, char, isize)> {
    let (mut is_escaped, mut is_in_class, mut depth) = (false, false, 0);
    source.char_indices().filter_map(move |(at, character)| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '[' | ']' => is_in_class = character == '[',
            '(' | ')' | '|' if !is_in_class => {
                depth += isize::from(character == '(') - isize::from(character == ')');
                return Some((at, character, depth));
            }
            _ => {}
        }
        None
    })
}
