//! The lines, comments and blocks of the text that is edited.

use crate::document::{Format, Kind, Node};

/// A text, with the format that tells its comments and blocks.
#[derive(Clone, Copy)]
pub struct Text<'t> {
    pub text: &'t str,
    pub format: Format,
}

impl<'t> Text<'t> {
    pub fn newline(self) -> &'static str {
        match self.text.find(['\r', '\n']).map(|at| &self.text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    pub fn line_start(self, at: usize) -> usize {
        memchr::memrchr2(b'\r', b'\n', &self.text.as_bytes()[..at]).map_or(0, |end| end + 1)
    }

    /// Before the line break.
    pub fn line_end(self, at: usize) -> usize {
        memchr::memchr2(b'\r', b'\n', &self.text.as_bytes()[at..])
            .map_or(self.text.len(), |length| at + length)
    }

    /// Where the line above ends, or the start of the text.
    pub fn end_of_line_above(self, at: usize) -> usize {
        let before = &self.text[..self.line_start(at)];
        before.strip_suffix("\r\n").map_or(before.len().saturating_sub(1), str::len)
    }

    pub fn start_of_line_below(self, at: usize) -> usize {
        let end = self.line_end(at);
        self.text.len().min(end + if self.text[end..].starts_with("\r\n") { 2 } else { 1 })
    }

    pub fn indentation(self, at: usize) -> &'t str {
        let line = &self.text[self.line_start(at)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// In bytes, from 0.
    pub fn column(self, at: usize) -> usize {
        at - self.line_start(at)
    }

    pub fn starts_line(self, at: usize) -> bool {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\r', '\n'])
    }

    pub fn comment_mark(self) -> &'static str {
        if matches!(self.format, Format::Yaml | Format::Toml) { "#" } else { "//" }
    }

    pub fn is_comment(self, line: &str) -> bool {
        let is_closed_block = line.starts_with("/*")
            && line.find("*/").is_some_and(|end| end + 2 == line.trim_end().len());
        line.starts_with(self.comment_mark()) || is_closed_block
    }

    /// The offset of the first thing from `at` on that is neither space nor comment.
    pub fn next_token(self, at: usize) -> usize {
        let mut rest = &self.text[at..];
        loop {
            rest = rest.trim_start();
            if rest.starts_with(self.comment_mark()) {
                rest = rest.trim_start_matches(|character| !matches!(character, '\n' | '\r'));
            } else if let Some(comment) = rest.strip_prefix("/*") {
                rest = comment.split_once("*/").map_or("", |(_, after)| after);
            } else {
                return self.text.len() - rest.len();
            }
        }
    }

    /// Whether a container is made by its lines, as YAML's blocks and TOML's tables are.
    pub fn is_block(self, container: Node<'_>) -> bool {
        let at = container.span().start as usize;
        match (self.format, container.kind()) {
            (_, kind) if kind < Kind::Array => false,
            (Format::Yaml, _) => !self.text[at..].starts_with(['[', '{']),
            (Format::Toml, Kind::Object) => !self.text[at..].starts_with('{'),
            (Format::Toml, _) => container.items().next().is_some_and(|item| self.is_block(item)),
            _ => false,
        }
    }
}
