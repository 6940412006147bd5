//! Writes a pattern again, in the part of ECMA-262 that the validator reads rightly.

use std::borrow::Cow;

use super::tokens::{self, Token, Tokens};

/// How `\b` and `\B` are written.
pub struct Boundaries {
    at_one: &'static str,
    at_none: &'static str,
}

/// The backtracking engine's own `\b` takes every letter of Unicode for a part of a word.
pub const BY_LOOK_AROUND: Boundaries = Boundaries {
    at_one: "(?:(?<![0-9A-Z_a-z])(?=[0-9A-Z_a-z])|(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z]))",
    at_none: "(?:(?<=[0-9A-Z_a-z])(?=[0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?![0-9A-Z_a-z]))",
};
pub const BY_FLAG: Boundaries = Boundaries { at_one: r"(?-u:\b)", at_none: r"(?-u:\B)" };

/// A pattern that needs no change is borrowed, and so is one that is broken.
pub fn respell<'a>(source: &'a str, boundaries: &Boundaries) -> Cow<'a, str> {
    let Some(mut tokens) = tokens::read(source) else { return source.into() };
    if tokens.list.windows(2).any(|pair| matches!(pair, [Token::Boundary(_), Token::Quantifier(_)]))
    {
        return source.into();
    }
    unroll_empty_repeats(&mut tokens);
    if tokens.is_legacy {
        join_surrogates(&mut tokens);
    }
    // The validator does not translate a pattern of another dialect that needs backtracking.
    let looks_around =
        |token: &Token<'_>| matches!(token, Token::Open(head) if head.ends_with(['=', '!']));
    let is_untranslated = tokens.has_foreign_group
        && (tokens.depends_on_groups || tokens.list.iter().any(looks_around));
    if !tokens.is_misread && !is_untranslated {
        return source.into();
    }
    let mut plain = String::new();
    for token in &tokens.list {
        match token {
            Token::Set(set) => {
                let text = set.to_string();
                // A digit must not lengthen the number of a back-reference before it.
                if tokens.depends_on_groups && text.starts_with(|c: char| c.is_ascii_digit()) {
                    plain.extend(["[", &text, "]"]);
                } else {
                    plain.push_str(&text);
                }
            }
            Token::Boundary(true) => plain.push_str(boundaries.at_one),
            Token::Boundary(false) => plain.push_str(boundaries.at_none),
            Token::Close => plain.push(')'),
            Token::Anchor(text)
            | Token::Open(text)
            | Token::Quantifier(text)
            | Token::Other(text) => plain.push_str(text),
        }
    }
    plain.into()
}

/// The engine refuses to repeat a group that takes no text, such as `(?=a)*` or `(?:^)?`.
fn unroll_empty_repeats(tokens: &mut Tokens<'_>) {
    let (mut open, mut closed) = (Vec::new(), None);
    for token in std::mem::take(&mut tokens.list) {
        let just_closed = closed.take();
        match token {
            Token::Open(_) => open.push(tokens.list.len()),
            Token::Close => closed = open.pop(),
            Token::Quantifier(count) => {
                if let Some(start) = just_closed.filter(|&at| takes_no_text(&tokens.list[at..])) {
                    tokens.is_misread = true;
                    if count.starts_with(['*', '?']) || count.starts_with("{0") {
                        tokens.list.insert(start, Token::Open("(?:"));
                        tokens.list.extend([Token::Other("|"), Token::Close]);
                    }
                    continue;
                }
            }
            _ => {}
        }
        tokens.list.push(token);
    }
}

fn takes_no_text(group: &[Token<'_>]) -> bool {
    match group {
        [Token::Open("(?=" | "(?!"), ..] => true,
        [Token::Open("(?:"), body @ .., Token::Close] => {
            body.iter().all(|token| matches!(token, Token::Anchor(_) | Token::Boundary(_)))
        }
        _ => false,
    }
}

/// Without the `u` flag, a pattern spells a character beyond U+FFFF as its two surrogates.
fn join_surrogates(tokens: &mut Tokens<'_>) {
    let mut rest = std::mem::take(&mut tokens.list).into_iter().peekable();
    while let Some(mut token) = rest.next() {
        if let Token::Set(set) = &mut token
            && set.has_surrogates()
        {
            tokens.is_misread = true;
            let is_repeated = matches!(rest.peek(), Some(Token::Quantifier(_)));
            if let Some(Token::Set(first)) = tokens.list.last_mut()
                && let Some(pairs) = first.paired_with(set).filter(|_| !is_repeated)
            {
                *first = pairs;
                continue;
            }
            set.add_whole_pairs();
        }
        tokens.list.push(token);
    }
}
