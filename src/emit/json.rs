//! JSON in the `expanded`, `prettier` and `compact` styles. Tokens are written as the source has them.

use super::{Comments, Layout, Style, comments::Comment, prettier, scalar::write_scalar};
use crate::{
    diagnostic::Span,
    document::{Document, Kind, Node},
};

/// Writes a whole document, with its final newline.
pub fn write(root: Node<'_>, layout: &Layout, comments: &Comments<'_>, out: &mut String) {
    if layout.style == Style::Expanded && !layout.sorts_keys && comments.is_empty() {
        write_expanded(root, layout, 0, out);
        return out.push_str(layout.newline());
    }
    if layout.style == Style::Compact && !layout.sorts_keys && comments.is_empty() {
        write_compact(root, out);
        return out.push_str(layout.newline());
    }
    let mut writer = Writer {
        layout,
        is_compact: layout.style == Style::Compact,
        comments,
        start: out.len(),
        out,
    };
    writer.child(root, root, 0, "");
    writer.own_lines(&comments.below, 0);
    writer.end_line();
}

/// What the [`Writer`] does with most files, which need none of its choices.
fn write_expanded(node: Node<'_>, layout: &Layout, depth: usize, out: &mut String) {
    let [opener, closer] = match node.kind() {
        Kind::Array => ['[', ']'],
        Kind::Object => ['{', '}'],
        _ => return write_scalar(node, out),
    };
    out.push(opener);
    for item in node.items() {
        layout.break_line(depth + 1, out);
        write_expanded(item, layout, depth + 1, out);
        out.push(',');
    }
    for member in node.members() {
        layout.break_line(depth + 1, out);
        write_scalar(member.key, out);
        out.push_str(": ");
        write_expanded(member.value, layout, depth + 1, out);
        out.push(',');
    }
    if node.len() > 0 {
        out.pop();
        layout.break_line(depth, out);
    }
    out.push(closer);
}

/// Writes a value on a new line, as an item of an array that is the whole document.
pub fn write_item(item: Node<'_>, layout: &Layout, out: &mut String) {
    let mut writer = Writer {
        layout,
        is_compact: layout.style == Style::Compact,
        comments: &Comments::default(),
        start: out.len(),
        out,
    };
    writer.break_line(1);
    writer.value(item, 1, ",");
}

/// The text of a value that the tool made itself.
pub fn of_value(value: &serde_json::Value) -> String {
    let mut out = String::new();
    write(
        Document::of_value(value, "", Span::default()).root(),
        &Layout::default(),
        &Comments::default(),
        &mut out,
    );
    out
}

/// Writes a value on one line, with nothing after it.
pub fn write_compact(node: Node<'_>, out: &mut String) {
    let [opener, closer] = match node.kind() {
        Kind::Array => ['[', ']'],
        Kind::Object => ['{', '}'],
        _ => return write_scalar(node, out),
    };
    out.push(opener);
    for item in node.items() {
        write_compact(item, out);
        out.push(',');
    }
    for member in node.members() {
        write_scalar(member.key, out);
        out.push(':');
        write_compact(member.value, out);
        out.push(',');
    }
    if node.len() > 0 {
        out.pop();
    }
    out.push(closer);
}

/// A comment's own line breaks follow the layout too.
fn write_comment(comment: &Comment<'_>, layout: &Layout, out: &mut String) {
    for (index, line) in comment.text.lines().enumerate() {
        out.extend([if index == 0 { "" } else { layout.newline() }, line]);
    }
}

/// Appends one document to a text, in a layout and with its comments.
struct Writer<'w> {
    layout: &'w Layout,
    is_compact: bool,
    comments: &'w Comments<'w>,
    out: &'w mut String,
    /// Where in `out` the document starts.
    start: usize,
}

impl Writer<'_> {
    /// `comma` is what will follow it.
    fn value(&mut self, node: Node<'_>, depth: usize, comma: &str) {
        let [opener, closer] = match node.kind() {
            Kind::Array => ['[', ']'],
            Kind::Object => ['{', '}'],
            _ => return write_scalar(node, self.out),
        };
        let is_prettier = self.layout.style == Style::Prettier;
        if is_prettier && prettier::write_flat(node, comma, self.layout, self.comments, self.out) {
            return;
        }
        self.out.push(opener);
        self.own_lines(&self.comments.on(node).opening, depth + 1);
        let is_filled = is_prettier && prettier::is_filled(node, self.comments);
        if is_filled {
            prettier::fill(node, depth + 1, self.layout, self.out);
        }
        let (mut left, sorts_keys) = (node.len(), self.layout.sorts_keys);
        let mut next = |head, value| {
            left -= 1;
            self.break_line(depth + 1);
            self.child(head, value, depth + 1, if left == 0 { "" } else { "," });
            if is_prettier && left > 0 && prettier::has_blank_line_after(value) {
                self.out.push_str(self.layout.newline());
            }
        };
        node.items().take_while(|_| !is_filled).for_each(|item| next(item, item));
        if sorts_keys {
            node.sorted_members().into_iter().for_each(|member| next(member.key, member.value));
        } else {
            node.members().for_each(|member| next(member.key, member.value));
        }
        let inside = &self.comments.on(node).inside;
        self.own_lines(inside, depth + 1);
        if node.len() + inside.len() + self.comments.on(node).opening.len() > 0 {
            self.break_line(depth);
        }
        self.out.push(closer);
    }

    /// `head` is a member's key, or the value itself.
    #[inline]
    fn child(&mut self, head: Node<'_>, value: Node<'_>, depth: usize, comma: &str) {
        let attached = self.comments.on(head);
        self.leading(&attached.before, depth);
        if head.id() != value.id() {
            write_scalar(head, self.out);
            self.out.push(':');
            self.space();
            for comment in &self.comments.on(value).before {
                write_comment(comment, self.layout, self.out);
                self.space();
            }
        }
        self.value(value, depth, comma);
        // On one line, a comment after the comma would seem to lead the next item.
        let is_comma_last =
            self.is_compact && attached.after.last().is_some_and(|last| !last.ends_its_line());
        self.out.push_str(if is_comma_last { "" } else { comma });
        for comment in &attached.after {
            self.space();
            self.comment(comment);
        }
        if is_comma_last {
            self.out.push_str(comma);
        }
    }

    fn leading(&mut self, comments: &[Comment<'_>], depth: usize) {
        if self.is_compact && comments.iter().any(|comment| !comment.is_inline) {
            self.end_line();
        }
        for comment in comments {
            self.comment(comment);
            match (comment.is_inline, self.is_compact) {
                (true, _) => self.space(),
                (false, true) => self.end_line(),
                (false, false) => self.break_line(depth),
            }
        }
    }

    fn own_lines(&mut self, comments: &[Comment<'_>], depth: usize) {
        for comment in comments {
            if self.is_compact {
                self.end_line()
            } else {
                self.break_line(depth)
            }
            self.comment(comment);
        }
    }

    fn comment(&mut self, comment: &Comment<'_>) {
        write_comment(comment, self.layout, self.out);
        if self.is_compact && comment.ends_its_line() {
            self.end_line();
        }
    }

    #[inline]
    fn space(&mut self) {
        if !self.is_compact {
            self.out.push(' ');
        }
    }

    #[inline]
    fn break_line(&mut self, depth: usize) {
        if !self.is_compact {
            self.layout.break_line(depth, self.out);
        }
    }

    fn end_line(&mut self) {
        if self.out.len() > self.start && !self.out.ends_with('\n') {
            self.out.push_str(self.layout.newline());
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::document::{Format, read};

    fn formatted(text: &str, layout: &Layout) -> String {
        let (document, mut out) = (read(text, Format::Jsonc).unwrap(), String::new());
        write(document.root(), layout, &Comments::of(&document, document.root(), &[]), &mut out);
        out
    }

    proptest! {
            #![proptest_config(crate::testing::seeded(2000))]

            #[test]
            fn comments_anywhere_survive_and_are_stable(
                gaps in prop::collection::vec(r"( |\n|/\*c\*/|// c\n|// c\r|/\*c\n\*/){0,3}", 17),
                style in prop::sample::select(vec![Style::Expanded, Style::Compact]),
                sorts_keys: bool,
            ) {
                let tokens = r#"{ "b" : [ 1 , 2.50 , ] , "a" : { } , }"#.split(' ').chain([""]);
                let text: String = gaps.iter().zip(tokens).flat_map(|(gap, token)| [gap, token]).collect();
                let layout = Layout { style, sorts_keys, ..Layout::default() };
                let once = formatted(&text, &layout);
                prop_assert_eq!(once.matches('c').count(), text.matches('c').count());
                prop_assert_eq!(read(&once, Format::Jsonc).unwrap().comments().len(), text.matches('c').count());
    prop_assert_eq!(&formatted(&once, &layout), &once);
                prop_assert!(read(&once, Format::Jsonc).unwrap().root().equals(read(&text, Format::Jsonc).unwrap().root()));
            }
        }
}
