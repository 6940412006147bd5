//! Byte offsets to lines, columns and excerpts.

use std::{
    borrow::Cow,
    ops::Range,
    sync::{Arc, OnceLock},
};

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Edit, Finding, Fix, Related, Span, passwords, wording};

/// Bytes between two remembered positions. A minified file is one long line, so a table of line
/// starts would leave each column to be counted from the start of the file.
const STRIDE: usize = 1024;
/// Characters of a long line that an excerpt shows before and from the start of the mark.
const SHOWN_BEFORE: usize = 60;
const SHOWN_FROM: usize = 80;
/// Bytes around a mark in which a URL with a password is looked for.
const NEAR: usize = 512;

/// Lines and columns start at 1, and columns count Unicode characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    /// The position after `range` of a text, if this is the one before it.
    fn after(mut self, text: &[u8], range: Range<usize>, has_lone_returns: bool) -> Self {
        let mut line_start = range.start;
        if has_lone_returns {
            for at in range.clone().filter(|&at| {
                text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
            }) {
                self = Self { line: self.line + 1, column: 1 };
                line_start = at + 1;
            }
        } else if let Some(last) = memchr::memrchr(b'\n', &text[range.clone()]) {
            self = Self {
                line: self.line + memchr::memchr_iter(b'\n', &text[range.clone()]).count(),
                column: 1,
            };
            line_start += last + 1;
        }
        let rest = &text[line_start..range.end];
        self.column += if rest.is_ascii() {
            rest.len()
        } else {
            rest.iter().filter(|&byte| byte & 0xC0 != 0x80).count()
        };
        self
    }
}

/// A place in a file, with enough of its first line to show it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// In the text that was analysed, which for a file of records is one chunk of it.
    pub span: Span,
    pub start: Position,
    pub end: Position,
    pub excerpt: String,
    /// The bytes of `excerpt` that are marked.
    pub marked: Range<usize>,
}

/// An edit with its lines and columns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LocatedEdit {
    pub edit: Edit,
    pub start: Position,
    pub end: Position,
}

/// Locates findings in one text. It costs nothing until the first is located.
pub struct Locator<'a> {
    file: Cow<'a, str>,
    text: Cow<'a, str>,
    first_line: usize,
    /// Whether a CR alone may end a line.
    heeds_returns: bool,
    index: OnceLock<Index>,
}

struct Index {
    file: Arc<str>,
    /// The position at each stride.
    positions: Vec<Position>,
    /// Whether lines end in CR alone, as on old Macs.
    has_lone_returns: bool,
}

impl<'a> Locator<'a> {
    pub fn new(file: impl Into<Cow<'a, str>>, text: impl Into<Cow<'a, str>>) -> Self {
        Self {
            file: file.into(),
            text: text.into(),
            first_line: 1,
            heeds_returns: true,
            index: OnceLock::new(),
        }
    }

    /// For a text that is a later part of its file.
    pub fn starting_at(self, first_line: usize) -> Self {
        Self { first_line, ..self }
    }

    /// For JSON Lines, in which a CR is only white space.
    pub fn by_line_feeds(self) -> Self {
        Self { heeds_returns: false, ..self }
    }

    pub fn locate(&self, finding: Finding) -> Diagnostic {
        let related = finding.related.into_iter().map(|(span, label)| self.related(span, label));
        Diagnostic {
            code: finding.code,
            severity: finding.severity.unwrap_or(finding.code.severity()),
            file: self.index().file.clone(),
            mark: Some(self.mark(finding.span)),
            message: wording::showable(finding.message),
            help: finding.help.map(wording::showable),
            notes: finding.notes.into_iter().map(wording::showable).collect(),
            related: related.collect(),
            pointer: finding.pointer,
            fix: finding.fix.map(|fix| Box::new(self.locate_fix(*fix))),
            fixable: finding.fixable,
            is_fatal: finding.is_fatal,
            recurrence: finding.recurrence,
        }
    }

    fn locate_fix(&self, fix: Fix) -> Fix<LocatedEdit> {
        let edits = fix.edits.into_iter().map(|edit| LocatedEdit {
            start: self.position(edit.span.start as usize),
            end: self.position(edit.span.end as usize),
            edit,
        });
        Fix { action: fix.action, is_safe: fix.is_safe, edits: edits.collect() }
    }

    /// Moves a diagnostic to a span of this text.
    pub fn relocate(&self, diagnostic: Diagnostic, span: Span) -> Diagnostic {
        Diagnostic { file: self.index().file.clone(), mark: Some(self.mark(span)), ..diagnostic }
    }

    pub fn related(&self, span: Span, label: String) -> Related {
        let file = self.index().file.clone();
        Related { file, mark: self.mark(span), label: wording::showable(label) }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let text = self.text.as_bytes();
            let first_break = memchr::memchr2(b'\r', b'\n', text).map(|at| &text[at..]);
            let has_lone_returns = self.heeds_returns
                && matches!(first_break, Some([b'\r', next, ..]) if !matches!(next, b'\n' | b'\r'));
            let mut position = Position { line: self.first_line, column: 1 };
            let mut positions = vec![position];
            for end in (STRIDE..=text.len()).step_by(STRIDE) {
                position = position.after(text, end - STRIDE..end, has_lone_returns);
                positions.push(position);
            }
            Index { file: self.file.as_ref().into(), positions, has_lone_returns }
        })
    }

    pub fn position(&self, offset: usize) -> Position {
        let (offset, index) = (offset.min(self.text.len()), self.index());
        let stride = offset / STRIDE;
        index.positions[stride].after(
            self.text.as_bytes(),
            stride * STRIDE..offset,
            index.has_lone_returns,
        )
    }

    /// The way back from [`Locator::position`].
    pub fn offset(&self, wanted: Position) -> usize {
        let before = self.index().positions.partition_point(|position| *position < wanted);
        let mut left = before.saturating_sub(1) * STRIDE..self.text.len().min(before * STRIDE);
        while !left.is_empty() {
            let middle = left.start.midpoint(left.end);
            if self.position(middle) < wanted {
                left.start = middle + 1;
            } else {
                left.end = middle;
            }
        }
        self.text.ceil_char_boundary(left.start)
    }

    pub fn mark(&self, span: Span) -> Mark {
        let start = self.text.floor_char_boundary(span.start as usize);
        let end = self.text.ceil_char_boundary(span.end as usize).max(start);
        let near = self.text.floor_char_boundary(start.saturating_sub(NEAR))
            ..self.text.floor_char_boundary(start + NEAR);
        let hidden: Vec<_> = passwords::find(&self.text[near.clone()]).collect();
        let shown = |(offset, character): (usize, char)| {
            let is_hidden =
                hidden.iter().any(|range| range.contains(&offset.wrapping_sub(near.start)));
            if is_hidden { '*' } else { character }
        };
        let in_line = |character: &char| {
            *character != '\n' && !(*character == '\r' && self.index().has_lone_returns)
        };
        let mut before: Vec<char> = self.text[..start]
            .char_indices()
            .rev()
            .map(shown)
            .take_while(in_line)
            .take(SHOWN_BEFORE + 1)
            .collect();
        if before.len() > SHOWN_BEFORE {
            before[SHOWN_BEFORE] = '…';
        }
        let mut excerpt: String = before.into_iter().rev().map(visible).collect();
        let mut marked = excerpt.len()..excerpt.len();
        for (count, (offset, character)) in self.text[start..].char_indices().enumerate() {
            if !in_line(&character) || self.text[start + offset..].starts_with("\r\n") {
                break;
            }
            excerpt.push(if count == SHOWN_FROM {
                '…'
            } else {
                visible(shown((start + offset, character)))
            });
            if start + offset < end {
                marked.end = excerpt.len();
            }
            if count == SHOWN_FROM {
                break;
            }
        }
        Mark { span, start: self.position(start), end: self.position(end), excerpt, marked }
    }
}

/// A stand-in of the same width for a character that a terminal would obey.
fn visible(character: char) -> char {
    match character {
        '\t' => character,
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{FFFD}'),
        _ if wording::is_control(character) => '\u{FFFD}',
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_strides() {
        let text = format!("x\n{}!", "é".repeat(1000));
        let mark = Locator::new("f", &text).mark(Span::new(text.len() - 1, text.len()));
        assert_eq!(mark.start, Position { line: 2, column: 1001 });
        assert_eq!(&mark.excerpt[mark.marked], "!");
        assert!(mark.excerpt.starts_with('…'));
    }

    #[test]
    fn an_excerpt_stops_at_the_end_of_its_line() {
        let mark = Locator::new("f", "a {\r\n}").mark(Span::new(2, 6));
        assert_eq!((mark.excerpt.as_str(), mark.marked), ("a {", 2..3));
        assert_eq!(mark.end, Position { line: 2, column: 2 });
    }
}
