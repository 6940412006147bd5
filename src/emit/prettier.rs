//! The choices in which Prettier differs from the `expanded` style: what stays on one line, how
//! numbers fill their lines, and which blank lines stay.

use unicode_width::UnicodeWidthStr;

use super::{Comments, Indent, Layout, comments::Comment, scalar::write_scalar};
use crate::document::{Kind, Node};

/// The columns that Prettier counts for a tab.
const TAB_WIDTH: usize = 2;

fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// The columns that are left on the last line of `out`.
fn room(out: &str, layout: &Layout) -> usize {
    let line = &out[memchr::memrchr(b'\n', out.as_bytes()).map_or(0, |end| end + 1)..];
    let text = line.trim_start_matches('\t');
    let tabs = if layout.indent == Indent::Tab { (line.len() - text.len()) * TAB_WIDTH } else { 0 };
    layout.line_width.saturating_sub(tabs + width(text))
}

/// Writes a container on the rest of the line, if it may stand there with `comma` after it.
pub fn write_flat(
    node: Node<'_>,
    comma: &str,
    layout: &Layout,
    comments: &Comments<'_>,
    out: &mut String,
) -> bool {
    let (start, room) = (out.len(), room(out, layout).saturating_sub(comma.len()));
    // Even an emoji seldom takes eight bytes for a column.
    let mut flat = FlatWriter { layout, comments, end: start + 8 * room, out };
    let fits = flat.value(node).is_some() && width(&out[start..]) <= room;
    out.truncate(if fits { out.len() } else { start });
    fits
}

/// An attempt to write a container on one line.
struct FlatWriter<'w> {
    layout: &'w Layout,
    comments: &'w Comments<'w>,
    out: &'w mut String,
    /// The length of `out` at which it is plain that the value does not fit.
    end: usize,
}

impl FlatWriter<'_> {
    fn value(&mut self, node: Node<'_>) -> Option<()> {
        let [opener, closer] = match node.kind() {
            _ if self.out.len() > self.end => return None,
            Kind::Array => ["[", "]"],
            Kind::Object => {
                if node.len() == 0 {
                    ["{", "}"]
                } else {
                    ["{ ", " }"]
                }
            }
            _ => {
                write_scalar(node, self.out);
                return Some(());
            }
        };
        if must_break(node)
            || self.comments.on(node).inside.len() + self.comments.on(node).opening.len() > 0
        {
            return None;
        }
        self.out.push_str(opener);
        let members = if self.layout.sorts_keys {
            node.sorted_members()
        } else {
            node.members().take(self.layout.line_width).collect()
        };
        for (position, (head, value)) in node
            .items()
            .map(|item| (item, item))
            .chain(members.iter().map(|m| (m.key, m.value)))
            .enumerate()
        {
            if position + 1 < node.len()
                && has_blank_line_after(value)
                && (node.kind() == Kind::Object || is_filled(node, self.comments))
            {
                return None;
            }
            self.out.push_str(if position == 0 { "" } else { ", " });
            self.comments(&self.comments.on(head).before, ["", " "])?;
            if head.id() != value.id() {
                write_scalar(head, self.out);
                self.out.push_str(": ");
                self.comments(&self.comments.on(value).before, ["", " "])?;
            }
            self.value(value)?;
            self.comments(&self.comments.on(head).after, [" ", ""])?;
        }
        self.out.push_str(closer);
        Some(())
    }

    fn comments(&mut self, comments: &[Comment<'_>], [before, after]: [&str; 2]) -> Option<()> {
        comments.iter().try_for_each(|comment| {
            (comment.is_inline && !comment.text.contains('\n'))
                .then(|| self.out.extend([before, comment.text, after]))
        })
    }
}

/// An object that was written broken stays so, and a list of several records or rows always breaks.
fn must_break(node: Node<'_>) -> bool {
    if let Some(inside) =
        node.source()[node.span().range()].strip_prefix('{').filter(|_| node.len() > 0)
    {
        return inside[..inside.len() - inside.trim_start().len()].contains('\n');
    }
    let first = node.items().next().map(Node::kind);
    node.items().nth(1).is_some()
        && node.items().all(|item| Some(item.kind()) == first && item.len() > 1)
}

pub fn has_blank_line_after(value: Node<'_>) -> bool {
    let rest = value.source()[value.span().end as usize..].trim_start_matches([',', ' ', '\t']);
    let rest = if rest.starts_with('/') {
        rest.trim_start_matches(|character| character != '\n')
    } else {
        rest
    };
    let next_line = rest
        .trim_start_matches('\r')
        .strip_prefix('\n')
        .map(|line| line.trim_start_matches([' ', '\t', '\r']));
    !value.span().range().is_empty() && next_line.is_some_and(|line| line.starts_with('\n'))
}

/// Whether an array is all numbers, which share their lines.
pub fn is_filled(node: Node<'_>, comments: &Comments<'_>) -> bool {
    let is_bare = |item| comments.on(item).before.is_empty() && comments.on(item).after.is_empty();
    node.kind() == Kind::Array
        && comments.on(node).opening.is_empty()
        && node.len() > 1
        && node.descendants().len() == node.len() + 1
        && node.items().all(|item| item.kind() == Kind::Number && is_bare(item))
}

/// Writes the items of such an array.
pub fn fill(node: Node<'_>, depth: usize, layout: &Layout, out: &mut String) {
    let mut previous: Option<Node<'_>> = None;
    for (position, item) in node.items().enumerate() {
        let comma = if position + 1 < node.len() { "," } else { "" };
        let is_apart = previous.is_some_and(has_blank_line_after);
        out.push_str(if is_apart { layout.newline() } else { "" });
        if previous.is_none() || is_apart || 1 + item.text().len() + comma.len() > room(out, layout)
        {
            layout.break_line(depth, out);
        } else {
            out.push(' ');
        }
        out.extend([item.text(), comma]);
        previous = Some(item);
    }
}
