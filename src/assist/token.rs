//! The key or value that is being typed, and what stands around it.

use std::ops::Range;

use crate::document::Format;

/// A key or scalar at the cursor. It is empty where none has been begun.
pub struct Token {
    /// With its quotes.
    pub range: Range<usize>,
    /// The brackets that are open at it, outermost first. In YAML and TOML, only those of its line.
    pub brackets: Vec<u8>,
    /// The last byte before it that is neither space nor comment.
    pub previous: Option<u8>,
    /// The first byte after it that is no space.
    pub next: Option<u8>,
}

impl Token {
    /// Absent in a comment.
    pub fn at(text: &str, offset: usize, format: Format) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut at = if format.is_json() { 0 } else { line_around(text, offset).start };
        let (mut brackets, mut previous) = (Vec::new(), None);
        let range = loop {
            let Some(&byte) = bytes.get(at).filter(|_| at <= offset) else { break offset..offset };
            let end = if starts_string(byte, format) && at < offset {
                match string_end(bytes, at) {
                    Some(end) if end < offset => end,
                    end => break at..open_string_end(text, at, offset, end),
                }
            } else if let Some(end) = comment_end(text, at, format).filter(|_| at < offset) {
                if offset < end || (offset == end && !text[..end].ends_with("*/")) {
                    return None;
                }
                at = end;
                continue;
            } else if is_bare(byte, format) {
                let end = bare_end(bytes, at, format);
                if offset <= end {
                    break at..end;
                }
                end
            } else if at == offset {
                let end = string_end(bytes, at).filter(|_| starts_string(byte, format));
                break at..end.unwrap_or(at);
            } else {
                match byte {
                    b'{' | b'[' => brackets.push(byte),
                    b'}' | b']' => _ = brackets.pop(),
                    _ => {}
                }
                at + 1
            };
            if !byte.is_ascii_whitespace() {
                previous = Some(bytes[end - 1]);
            }
            at = end;
        };
        let next = bytes[range.end..].trim_ascii_start().first().copied();
        Some(Self { range, brackets, previous, next })
    }

    /// Whether a comma must follow once it is written out, in JSON.
    pub fn lacks_comma(&self) -> bool {
        !self.brackets.is_empty() && self.next.is_some_and(|next| !b",:}]/".contains(&next))
    }
}

/// The line that an offset is in, without its end.
pub fn line_around(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    start..text[offset..].find(['\r', '\n']).map_or(text.len(), |length| offset + length)
}

fn starts_string(byte: u8, format: Format) -> bool {
    byte == b'"' || (byte == b'\'' && matches!(format, Format::Json5 | Format::Yaml | Format::Toml))
}

/// The offset after the closing quote, if the line has one.
fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' if bytes[start] == b'"' && bytes.get(at + 1) != Some(&b'\n') => at += 2,
            byte if byte == bytes[start] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// A quote that leaves the rest of its line with an odd one belongs to the next string.
fn open_string_end(text: &str, start: usize, offset: usize, closed: Option<usize>) -> usize {
    let Some(end) = closed else { return offset };
    let rest = &text.as_bytes()[..line_around(text, end).end];
    let (quote, mut at) = (rest[start], end);
    while let Some(gap) = memchr::memchr(quote, &rest[at..]).filter(|_| end > offset) {
        let Some(after) = string_end(rest, at + gap) else { return offset };
        at = after;
    }
    end
}

fn comment_end(text: &str, at: usize, format: Format) -> Option<usize> {
    match &text.as_bytes()[at..] {
        [b'/', b'*', ..] if format.is_json() => {
            Some(text[at + 2..].find("*/").map_or(text.len(), |length| at + length + 4))
        }
        [b'/', b'/', ..] if format.is_json() => Some(line_around(text, at).end),
        [b'#', ..] if !format.is_json() => Some(line_around(text, at).end),
        _ => None,
    }
}

/// Whether a key or value without quotes may start with the byte.
fn is_bare(byte: u8, format: Format) -> bool {
    let is_mark = b"\"',:[]{}".contains(&byte) || (format == Format::Toml && b".=".contains(&byte));
    !is_mark && !byte.is_ascii_whitespace()
}

fn bare_end(bytes: &[u8], start: usize, format: Format) -> usize {
    // In YAML, `node:20` and `it's` are one word each.
    let goes_on = |at: usize| {
        let is_inside = b":'".contains(&bytes[at])
            && bytes.get(at + 1).is_some_and(|&next| is_bare(next, format));
        is_bare(bytes[at], format) || (format == Format::Yaml && is_inside)
    };
    (start..bytes.len()).find(|&at| !goes_on(at)).unwrap_or(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn token(marked: &str, format: Format) -> Option<String> {
        let (text, offset) = (marked.replace('‸', ""), marked.find('‸')?);
        Some(text[Token::at(&text, offset, format)?.range].to_owned())
    }

    #[test]
    fn a_token_has_its_quotes_and_no_neighbour() {
        for (marked, wanted) in [
            (r#"{"a": "x‸y", "b": 1}"#, r#""xy""#),
            (r#"{"a": "x\"y"‸}"#, r#""x\"y""#),
            (r#"{‸"a": 1}"#, r#""a""#),
            (r#"{"n‸, "b": "c"}"#, r#""n"#),
            (r#"{"a": "x‸}"#, r#""x"#),
            (r#"{"a": tr‸ue}"#, "true"),
            (r#"{"a": ‸}"#, ""),
            (r#"{"a//": /* " */ é‸"#, "é"),
        ] {
            assert_eq!(token(marked, Format::Jsonc).as_deref(), Some(wanted), "{marked}");
        }
        assert_eq!(token("a: node:2‸0 # b", Format::Yaml).as_deref(), Some("node:20"));
        assert_eq!(token("[a.b‸]", Format::Toml).as_deref(), Some("b"));
    }

    #[test]
    fn a_comment_has_none() {
        assert_eq!(token("{ // a‸\n}", Format::Jsonc), None);
        assert_eq!(token("{ /* a‸ */ }", Format::Jsonc), None);
        assert_eq!(token("a: 1 # b‸", Format::Yaml), None);
    }
}
