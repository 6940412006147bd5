//! Keeps the password in a URL out of all that is shown.

use std::{borrow::Cow, ops::Range};

/// Where the passwords are in the URLs of a text, in order and apart.
pub fn find(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut done = 0;
    // Most texts have none, and this is the quickest way to tell.
    let text = if memchr::memchr(b'@', text.as_bytes()).is_some() { text } else { "" };
    text.match_indices("://").filter_map(move |(at, mark)| {
        // A password may itself look like a URL.
        if at < done {
            return None;
        }
        let password = in_authority_at(text, at + mark.len())?;
        done = password.end;
        Some(password)
    })
}

fn in_authority_at(text: &str, start: usize) -> Option<Range<usize>> {
    let ends = |character: char| character.is_whitespace() || "\"`<>".contains(character);
    let rest = text[start..].split(ends).next()?;
    let mut authority = rest.split('/').next()?;
    // What is no port after a colon is the start of a password with a slash in it.
    if !authority.contains(['@', '['])
        && authority.split_once(':')?.1.bytes().any(|byte| !byte.is_ascii_digit())
    {
        authority = &rest[..=rest.find('@')?];
    }
    let credentials = &authority[..authority.rfind('@')?];
    Some(start + credentials.find(':')? + 1..start + credentials.len())
}

pub fn masked(text: &str) -> Cow<'_, str> {
    let (mut masked, mut done) = (String::new(), 0);
    for password in find(text) {
        masked.extend([&text[done..password.start], "***"]);
        done = password.end;
    }
    if done == 0 { text.into() } else { (masked + &text[done..]).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_passwords_are_masked() {
        assert_eq!(
            masked("`http://me:a:b@c@host:80/x@y` and ftp://u:p@h"),
            "`http://me:***@host:80/x@y` and ftp://u:***@h"
        );
        assert_eq!(masked("http://me:a/b@host/x@y"), "http://me:***@host/x@y");
        assert_eq!(
            masked("http://host:80/x@y http://[::1]/x@y"),
            "http://host:80/x@y http://[::1]/x@y"
        );
        assert_eq!(masked("http://me:a://b:c@host"), "http://me:***@host");
        assert_eq!(masked("http://me@host:80/a:b@c"), "http://me@host:80/a:b@c");
    }
}
