//! Names the cause of a syntax error, from what stands where the parser stopped.

use std::ops::Range;

use super::{Dialect, Parser, Stop};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Document, Format, Kind, foreign, too_deep, tree::Slot},
};

/// `start` is where the document's text begins.
pub(super) fn explain(parser: &Parser<'_, '_>, start: usize, stop: Stop) -> Finding {
    let context = SyntaxErrorContext {
        text: parser.text,
        dialect: parser.dialect,
        document: parser.document,
        start,
        at: parser.at,
        rest: &parser.text[parser.at..],
    };
    match stop {
        Stop::TooDeep => too_deep(context.next(1)),
        Stop::TrailingComma { comma } => syntax(comma..comma + 1, "JSON allows no trailing comma")
            .help(format!("remove the comma{}", context.or_use_jsonc())),
        Stop::OpenComment => {
            syntax(context.next(2), "this comment never ends").help("end it with `*/`")
        }
        Stop::OpenString { quote } => context.open_string(quote),
        Stop::BadEscape => context.bad_escape(),
        Stop::BadNumber => context.bad_number(),
        _ if context.rest.is_empty() => context.early_end(),
        _ => context
            .foreign_text()
            .or_else(|| context.foreign_notation(stop))
            .unwrap_or_else(|| context.misplaced(stop)),
    }
}

fn syntax(span: impl Into<Span>, message: impl Into<String>) -> Finding {
    Finding::new(Code::Syntax, span, message)
}

struct SyntaxErrorContext<'s> {
    text: &'s str,
    dialect: Dialect,
    document: &'s Document<'s>,
    start: usize,
    at: usize,
    rest: &'s str,
}

impl SyntaxErrorContext<'_> {
    fn next(&self, bytes: usize) -> Span {
        Span::new(self.at, self.at + bytes)
    }

    fn character(&self) -> char {
        self.rest.chars().next().unwrap_or_default()
    }

    fn word(&self) -> &str {
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '-' | '+' | '.');
        self.rest.split(|c| !in_word(c)).next().unwrap_or_default()
    }

    fn line(&self) -> &str {
        self.rest.lines().next().unwrap_or_default()
    }

    /// The end of the last token that was read.
    fn previous_end(&self) -> usize {
        self.text[..self.at].trim_ascii_end().len().max(self.start)
    }

    fn open_container(&self) -> Option<Slot> {
        self.document.slots.iter().rev().find(|slot| slot.span.range().is_empty()).copied()
    }

    fn or_use_jsonc(&self) -> &'static str {
        match self.dialect {
            Dialect::Strict => ", or name the file `.jsonc` (or pass `--from jsonc`)",
            _ => "",
        }
    }

    fn open_string(&self, quote: usize) -> Finding {
        match self.character() {
            _ if self.rest.is_empty() => {
                syntax(quote..self.at, "this string never ends").help("add the closing quote")
            }
            '\n' | '\r' => syntax(quote..self.at, "this string is not closed on its line")
                .help("add the closing quote, or write the line break as `\\n`"),
            '\t' => {
                syntax(self.next(1), "a string cannot hold a raw tab").help("write it as `\\t`")
            }
            other => syntax(self.next(1), "a string cannot hold a raw control character")
                .help(format!("write it as `\\u{:04x}`", other as u32)),
        }
    }

    fn bad_escape(&self) -> Finding {
        let escape: String = self.rest.chars().take(2).collect();
        let help = match escape.as_str() {
            "\\u" => "`\\u` takes four hexadecimal digits; a backslash itself is written `\\\\`",
            "\\'" => "a single quote needs no backslash",
            _ => "a backslash itself, as in a Windows path or a regex, is written `\\\\`",
        };
        syntax(self.next(escape.len()), format!("invalid escape `{escape}`")).help(help)
    }

    fn bad_number(&self) -> Finding {
        let word = self.word();
        let digits = word.trim_start_matches(['-', '+']);
        let help = match digits.as_bytes() {
            [b'I' | b'i', ..] => return self.no_such_number(),
            [b'0', b'x' | b'X', ..] => "JSON has no hexadecimal numbers; write it in decimal",
            [b'0', b'0'..=b'9', ..] => {
                "a number has no leading zero; if the zeros matter, put it in double quotes"
            }
            [b'.', ..] => "put a `0` before the decimal point",
            [.., b'.'] => "remove the decimal point, or put a digit after it",
            _ if word.starts_with('+') => "remove the plus sign",
            _ => "write a number like `-1.5e3`, or put it in double quotes if it is text",
        };
        syntax(self.next(word.len()), format!("{} is not a valid number", wording::name(word)))
            .help(help)
    }

    fn no_such_number(&self) -> Finding {
        let word = self.word();
        syntax(self.next(word.len()), format!("JSON has no number {}", wording::name(word)))
            .help("write `null`, or a string")
    }

    fn early_end(&self) -> Finding {
        let end = self.previous_end();
        let Some(open) = self.open_container() else {
            let message = match self.document.comments.len() {
                0 => "the file is empty",
                _ => "the file is empty but for comments",
            };
            return syntax(self.start..self.start, message).help("write a value, such as `{}`");
        };
        let (noun, closer) = noun_and_closer(open);
        let (whole, hint) = match self.dialect {
            Dialect::Line => ("line", "in JSON Lines each document stands on one line"),
            _ => ("file", "if more is missing, the file was cut off"),
        };
        syntax(end..end, format!("the {whole} ends inside an {noun}"))
            .related(opening(open), format!("the {noun} starts here"))
            .help(format!("add the closing `{closer}`; {hint}"))
    }

    fn foreign_text(&self) -> Option<Finding> {
        let own = &self.text[self.start..];
        let finding = foreign::explain(own, self.at - self.start, Format::Json)?;
        let Range { start, end } = finding.span.range();
        Some(Finding { span: Span::new(self.start + start, self.start + end), ..finding })
    }

    /// What belongs to another language, wherever it stands.
    fn foreign_notation(&self, stop: Stop) -> Option<Finding> {
        let starts =
            |prefixes: &[&str]| prefixes.iter().any(|prefix| self.rest.starts_with(prefix));
        let character = self.character();
        let one = self.next(character.len_utf8());
        Some(match character {
            _ if starts(&["//", "/*"]) => {
                let length = match self.line().find("*/") {
                    Some(end) if starts(&["/*"]) => end + 2,
                    _ => self.line().len(),
                };
                syntax(self.next(length), "JSON allows no comments")
                    .help(format!("remove the comment{}", self.or_use_jsonc()))
            }
            '#' => syntax(self.next(self.line().len()), "JSON allows no `#` comments")
                .help("remove the comment; a `.jsonc` file takes `//` comments"),
            '\'' | '`' => {
                let length = self.line()[1..].find(character).map_or(1, |end| end + 2);
                let kind = if character == '`' { "backticks" } else { "single quotes" };
                syntax(self.next(length), format!("JSON has no strings in {kind}"))
                    .help("use double quotes")
            }
            '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
                syntax(one, format!("a curly quote `{character}` stands in place of `\"`"))
                    .help("use straight double quotes; word processors swap them in")
            }
            '<' if stop == Stop::WantedValue && self.previous_end() == self.start => {
                syntax(one, "this looks like HTML or XML, not JSON")
                    .help("if the file was downloaded, it may be an error page")
            }
            '\0' => syntax(one, "a zero byte: the file is binary or damaged")
                .help("restore the file, or leave it out with `exclude`"),
            _ if character.is_whitespace() || foreign::is_invisible(character) => {
                foreign::invisible_finding(Code::Syntax, self.at, character)
            }
            _ => return None,
        })
    }

    fn misplaced(&self, stop: Stop) -> Finding {
        let (word, character) = (self.word(), self.character());
        let here = self.next(word.len().max(character.len_utf8()));
        let found = wording::name(&self.text[here.range()]);
        let touches_value = self.previous_end() == self.at;
        match (stop, character) {
            (Stop::WantedValue | Stop::WantedKey, ',') => {
                syntax(here, "a comma with nothing before it").help("remove it, or add the value")
            }
            (Stop::WantedValue, _) if !word.is_empty() => self.bare_word(),
            (Stop::WantedValue, _) => syntax(here, format!("expected a value, found {found}"))
                .help("write a string, number, array, object, `true`, `false` or `null`"),
            (Stop::WantedKey, _) if !word.is_empty() => syntax(here, format!("bare key {found}"))
                .help(format!("put the key in double quotes: {}", wording::string(word))),
            (Stop::WantedKey, _) => syntax(here, format!("expected a key, found {found}")).help(
                "an object holds members like `\"key\": value`; is a `}` missing before this?",
            ),
            (Stop::WantedColon, _) => {
                syntax(here, format!("expected `:` after the key, found {found}"))
                    .help("an object holds members like `\"key\": value`")
            }
            (_, _) if touches_value && !word.is_empty() => self.run_on_value(here),
            (Stop::WantedEnd, _) => self.after_the_end(here, &found),
            _ => self.missing_separator(here, &found),
        }
    }

    fn bare_word(&self) -> Finding {
        let word = self.word();
        let meant = match word.to_ascii_lowercase().as_str() {
            "nan" | "infinity" | "inf" => return self.no_such_number(),
            _ if word.starts_with(['+', '.']) => return self.bad_number(),
            "none" | "nil" | "undefined" => Some("null"),
            _ => wording::nearest(word, ["true", "false", "null"]),
        };
        let help = match meant {
            Some(meant) => format!("write `{meant}`"),
            None => "if it is text, put it in double quotes".to_owned(),
        };
        syntax(self.next(word.len()), format!("{} is not a JSON value", wording::name(word)))
            .help(help)
    }

    /// A value that goes on where it should end: `12px`, `1.2.3`, `"say "hi""`.
    fn run_on_value(&self, here: Span) -> Finding {
        match self.document.slots.last() {
            Some(last) if last.span.end == here.start && last.kind() == Kind::String => {
                syntax(self.at - 1..self.at, "this quote ends the string, but the text goes on")
                    .help("write a quote inside a string as `\\\"`, or close the string before")
            }
            Some(last) if last.span.end == here.start && last.kind() < Kind::String => {
                let at = last.span.start as usize;
                let whole = SyntaxErrorContext { at, rest: &self.text[at..], ..*self };
                if last.kind() == Kind::Number { whole.bad_number() } else { whole.bare_word() }
            }
            _ => {
                syntax(here, format!("unexpected {}", wording::name(self.word()))).help("remove it")
            }
        }
    }

    fn after_the_end(&self, here: Span, found: &str) -> Finding {
        match self.character() {
            '{' | '[' | '"' | '0'..='9' | 't' | 'f' | 'n' if self.dialect == Dialect::Line => {
                syntax(here, "a second document on one line").help("give each its own line")
            }
            '{' | '[' | '"' | '0'..='9' | 't' | 'f' | 'n' => {
                syntax(here, "a second document starts here, but a JSON file holds one").help(
                    "for one document a line (JSON Lines), name the file `.jsonl` or pass \
                     `--from jsonl`; else put the documents in an array",
                )
            }
            ':' => {
                syntax(here, "a key stands outside any object").help("put `{` and `}` around it")
            }
            _ => syntax(here, format!("{found} stands after the end of the document"))
                .help("remove it, or look for a bracket that closes too early"),
        }
    }

    fn missing_separator(&self, here: Span, found: &str) -> Finding {
        let Some(open) = self.open_container() else { return self.after_the_end(here, found) };
        let (noun, closer) = noun_and_closer(open);
        match self.character() {
            ']' | '}' | ':' => syntax(here, format!("expected `,` or `{closer}`, found {found}"))
                .related(opening(open), format!("this {noun} is still open"))
                .help(format!("close the {noun} with `{closer}` first")),
            '"' | '{' | '[' | '-' | '0'..='9' | 'a'..='z' => {
                let end = self.previous_end();
                syntax(end..end, "missing comma").help("put a `,` after this value")
            }
            _ => syntax(here, format!("expected `,` or `{closer}`, found {found}"))
                .help("separate values with a plain comma"),
        }
    }
}

fn noun_and_closer(container: Slot) -> (&'static str, char) {
    if container.kind() == Kind::Object { ("object", '}') } else { ("array", ']') }
}

fn opening(container: Slot) -> Span {
    Span { start: container.span.start, end: container.span.start + 1 }
}
