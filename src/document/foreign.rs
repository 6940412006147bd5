//! Names what belongs to another tool or language: merge markers, Markdown fences, templates and
//! characters that cannot be seen. A parser only knows that it met something unexpected.

use std::ops::Range;

use super::Format;
use crate::diagnostic::{Code, Finding, wording};

const MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
const PLACEHOLDERS: [(&str, &str); 5] =
    [("${{", "}}"), ("{{", "}}"), ("{%", "%}"), ("<%", "%>"), ("${", "}")];

/// The cause of a syntax error at this offset, if it is one of those.
pub fn explain(text: &str, at: usize, format: Format) -> Option<Finding> {
    let at = text.floor_char_boundary(at);
    let line = Line::around(text, at);
    if let Some(finding) = merge_marker(text, line).or_else(|| fence(text, line)) {
        return Some(finding);
    }
    if let Some(finding) = template(line, at).or_else(|| invisible(line, at, format)) {
        return Some(finding);
    }
    if format != Format::Yaml {
        return None;
    }
    // YAML takes almost any line for a value, and stops only at the next.
    let above = Line::around(text, text[..line.start].trim_ascii_end().len());
    template(above, at).or_else(|| invisible(above, at, format))
}

/// The merge conflict that the line at this offset belongs to.
pub fn conflict(text: &str, at: usize) -> Option<Finding> {
    merge_marker(text, Line::around(text, at))
}

/// Whether a character looks like a space or like nothing, but is not one to a parser.
pub fn is_invisible(character: char) -> bool {
    !matches!(character, ' ' | '\t' | '\r' | '\n')
        && (character.is_whitespace()
            || wording::is_control(character)
            || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}'))
}

pub fn invisible_finding(code: Code, at: usize, character: char) -> Finding {
    let name = match character {
        '\u{A0}' | '\u{202F}' => ", a no-break space",
        _ => "",
    };
    let message = format!("invisible character U+{:04X}{name}", character as u32);
    Finding::new(code, at..at + character.len_utf8(), message)
        .help("delete it, or put a plain space there")
}

/// One line of a text, without its ending.
#[derive(Clone, Copy)]
struct Line<'t> {
    start: usize,
    text: &'t str,
}

impl<'t> Line<'t> {
    fn around(text: &'t str, at: usize) -> Self {
        let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let end = text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length);
        Self { start, text: &text[start..end] }
    }

    fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The characters outside quotes and before a comment, with their places in the line.
    fn unquoted(self) -> Vec<(usize, char)> {
        let (mut found, mut quote, mut previous) = (Vec::new(), None, ' ');
        let mut characters = self.text.char_indices();
        while let Some((index, character)) = characters.next() {
            match (quote, character) {
                (Some('"'), '\\') => _ = characters.next(),
                (Some(open), _) if open == character => quote = None,
                (Some(_), _) => {}
                (None, '"' | '\'') if !previous.is_alphanumeric() => quote = Some(character),
                (None, '#') if previous == ' ' => break,
                (None, _) => found.push((index, character)),
            }
            previous = character;
        }
        found
    }
}

fn is_marker(line: &str) -> bool {
    let rest = MARKERS.iter().find_map(|marker| line.strip_prefix(marker));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
}

fn merge_marker(text: &str, line: Line<'_>) -> Option<Finding> {
    let marker = if is_marker(line.text.trim_start()) {
        line
    } else {
        // Only a conflict that is still open here is to blame.
        let before = &text[..line.start];
        let start = before.rfind("<<<<<<< ")?;
        let opening = Line::around(text, start);
        if opening.start != start || before[start..].contains("\n>>>>>>>") {
            return None;
        }
        opening
    };
    Some(
        Finding::new(Code::Syntax, marker.range(), "unresolved merge conflict marker")
            .help("keep one side of the conflict, and delete the marker lines"),
    )
}

fn fence(text: &str, line: Line<'_>) -> Option<Finding> {
    let is_fence = |line: &Line<'_>| {
        let text = line.text.trim_start();
        text.starts_with("```") || text.starts_with("~~~")
    };
    let first = Line::around(text, text.len() - text.trim_ascii_start().len());
    let mut candidates = vec![first, line];
    if line.start == first.start {
        // A sentence may lead up to the fence.
        candidates.extend(text.find("\n```").map(|end| Line::around(text, end + 1)));
    }
    let fence = candidates.into_iter().find(is_fence)?;
    Some(
        Finding::new(Code::Syntax, fence.range(), "this is a Markdown code fence")
            .help("keep only what stands between the fences"),
    )
}

fn template(line: Line<'_>, at: usize) -> Option<Finding> {
    for (index, _) in line.unquoted() {
        let rest = &line.text[index..];
        let Some((open, close)) = PLACEHOLDERS.iter().find(|(open, _)| rest.starts_with(open))
        else {
            continue;
        };
        let inside = &rest[open.len()..];
        // `{{"a": 1}}` is a brace too many.
        if inside.trim_start().starts_with(['"', '{', '}']) {
            continue;
        }
        let length = open.len() + inside.find(close)? + close.len();
        let span = line.start + index..line.start + index + length;
        let before = line.text[..index].trim_end();
        let starts_value = before.is_empty() || before.ends_with([':', '-', '=', ',', '[']);
        if span.contains(&at) || (starts_value && !open.starts_with('$')) {
            let message = format!("`{open} … {close}` belongs to a template");
            return Some(Finding::new(Code::Syntax, span, message).help(
                "render the template first, or leave it out with `exclude`; if this is text, put it in quotes",
            ));
        }
    }
    None
}

/// One where the parser stopped, or where YAML needs a real space.
fn invisible(line: Line<'_>, at: usize, format: Format) -> Option<Finding> {
    for (index, character) in line.unquoted() {
        if character == '\0' || !is_invisible(character) {
            continue;
        }
        let before = line.text[..index].trim_start();
        let is_layout = match format {
            Format::Yaml => before.is_empty() || before == "-" || before.ends_with(':'),
            // Nothing but ASCII stands outside its quotes and comments.
            Format::Toml => true,
            _ => false,
        };
        if is_layout || line.start + index == at {
            return Some(invisible_finding(Code::Syntax, line.start + index, character));
        }
    }
    None
}
