//! Gives the YAML parser's errors their cause and the way out.

use granit_parser::{ErrorKind, ScanError};

use crate::{
    diagnostic::{Code, Finding, Span},
    document::{Format, foreign, too_deep},
};

pub fn explain(text: &str, error: &ScanError) -> Finding {
    let at = text.floor_char_boundary(error.marker().byte_offset().unwrap_or(text.len()));
    let next = text[at..].chars().next().filter(|next| !matches!(next, '\n' | '\r'));
    let span = Span::new(at, at + next.map_or(0, char::len_utf8));
    if matches!(error.kind(), ErrorKind::RecursionLimitExceeded) {
        return too_deep(span);
    }
    if let Some(finding) = foreign::explain(text, at, Format::Yaml) {
        return finding;
    }
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..];
    let help = match error.kind() {
        _ if line.trim_start_matches(' ').starts_with('\t') => {
            "indent with spaces; YAML allows no tabs there"
        }
        ErrorKind::MappingValueNotAllowed => {
            "put a value that holds `: ` in quotes, or check this line's indentation"
        }
        ErrorKind::UnknownAnchor | ErrorKind::MissingAnchorOrAliasName => {
            "define it earlier with `&name`, or put a value that starts with `*` in quotes"
        }
        ErrorKind::UnknownQuotedScalarEscape | ErrorKind::InvalidQuotedScalarHexEscape => {
            "write a backslash as `\\\\`, or use single quotes"
        }
        ErrorKind::UnexpectedCharacter { character: '@' | '`' | '%' } => {
            "put a value that starts with this character in quotes"
        }
        _ => "check the indentation, quotes and brackets here and on the line above",
    };
    Finding::new(Code::Syntax, span, error.info()).help(help)
}

pub fn no_value(at: usize) -> Finding {
    Finding::new(Code::Syntax, at..at, "a value was expected here")
}

pub fn complex_key(text: &str, key: Span) -> Finding {
    let code = Code::Unrepresentable;
    match foreign::explain(text, key.start as usize, Format::Yaml) {
        Some(template) => Finding { code, ..template },
        None => Finding::new(code, key, "a key must be a scalar").help("put it in quotes"),
    }
}
