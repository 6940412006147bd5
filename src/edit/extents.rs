//! Where each child of a container stands in the text, with the comments that belong to it.

use std::ops::Range;

use super::text::Text;
use crate::document::{Child, Format, Kind, Node};

/// The text that one child takes up.
pub struct Extent {
    /// Where the comment lines above it begin, or else where it does.
    pub start: usize,
    /// The child itself, with its `-` in a YAML sequence.
    pub own: Range<usize>,
    pub comma: Option<usize>,
    /// What follows on its line: space, and perhaps a comment. Absent if something else does.
    pub tail: Option<Range<usize>>,
}

impl<'t> Text<'t> {
    pub fn extents(self, container: Node<'_>) -> Vec<Extent> {
        let is_block = self.is_block(container);
        // What stands above the first line of a file is about the file.
        let mut floor = if is_block {
            (container.id() > 0).then_some(0)
        } else {
            Some(container.span().start as usize)
        };
        let mut extents = Vec::with_capacity(container.len());
        for child in container.children() {
            let extent = self.extent(child, is_block, floor);
            floor = Some(extent.own.end);
            extents.push(extent);
        }
        extents
    }

    /// No comment before `floor` belongs to the child.
    fn extent(self, child: Child<'_>, is_block: bool, floor: Option<usize>) -> Extent {
        let own = match (is_block, self.format) {
            (false, Format::Yaml) => {
                self.before_properties(child.head())..child.span().end as usize
            }
            (false, _) => child.span().range(),
            (true, Format::Toml) => self.toml_lines(child),
            (true, _) => self.yaml_start(child)..self.yaml_end(child),
        };
        let next = if is_block { own.end } else { self.next_token(own.end) };
        let comma = (!is_block && self.text[next..].starts_with(',')).then_some(next);
        let mut start = own.start;
        if !is_block && let Some(before) = floor.and_then(|floor| self.text.get(floor..start)) {
            let line = before.rsplit(['\r', '\n']).next().unwrap_or(before);
            if let Some(open) = line.rfind("/*").filter(|open| self.is_comment(&line[*open..])) {
                start -= line.len() - open;
            }
        }
        while let Some(floor) = floor
            && self.starts_line(start)
        {
            let above = self.end_of_line_above(start);
            let mut first = self.line_start(above) + self.indentation(above).len();
            if !is_block && let Some(comment) = self.comment_of_lines(floor, above) {
                first = comment;
            }
            // In YAML, a comment that is indented further is about what stands above it.
            let is_deeper = is_block
                && self.format == Format::Yaml
                && self.indentation(above).len() > self.indentation(own.start).len();
            if is_deeper
                || first < floor
                || first >= start
                || !self.is_comment(&self.text[first..above.max(first)])
            {
                break;
            }
            start = first;
        }
        // The first lines of a file are about the file, even above the header of an inner table.
        if is_block && self.line_start(start) == 0 {
            start = own.start;
        }
        let after = comma.map_or(own.end, |comma| comma + 1);
        let rest = self.text[after..].trim_start_matches([' ', '\t']);
        let ends_line = rest.is_empty() || rest.starts_with(['\r', '\n']);
        let may_be_comment = rest.starts_with(['#', '/']);
        let has_tail = ends_line
            || (may_be_comment && self.is_comment(self.text[after..self.line_end(after)].trim()));
        Extent { start, own, comma, tail: has_tail.then(|| after..self.line_end(after)) }
    }

    /// Where the `/* */` comment starts that has its lines to itself, the last of which ends at `end`.
    fn comment_of_lines(self, floor: usize, end: usize) -> Option<usize> {
        let before = self.text.get(floor..end)?.trim_end_matches([' ', '\t']).strip_suffix("*/")?;
        Some(floor + before.rfind("/*")?).filter(|start| self.starts_line(*start))
    }

    /// From the start of a child's first line, where a dotted key or a header begins, to its end.
    fn toml_lines(self, child: Child<'_>) -> Range<usize> {
        let spans = || {
            child.key.into_iter().chain(child.value.descendants()).map(|node| node.span().range())
        };
        let first = spans().map(|span| span.start).min().unwrap_or_default();
        let mut end = spans().map(|span| span.end).max().unwrap_or_default();
        let after = self.text[end..].trim_start_matches([' ', ']']);
        if self.is_block(child.value) && self.text[end..self.text.len() - after.len()].contains(']')
        {
            end = self.text[..self.text.len() - after.len()].trim_end().len();
        }
        self.line_start(first) + self.indentation(first).len()..end
    }

    /// The anchor and the tag of a key, or of an item between brackets, stand before it.
    fn before_properties(self, node: Node<'_>) -> usize {
        let mut start = node.span().start as usize;
        loop {
            let before = self.text[..start].trim_end_matches([' ', '\t']);
            let word =
                before.rsplit([' ', '\t', '\r', '\n', '[', '{', ',']).next().unwrap_or(before);
            if before.len() == start || !word.starts_with(['&', '!']) {
                return start;
            }
            start = before.len() - word.len();
        }
    }

    fn yaml_start(self, child: Child<'_>) -> usize {
        if let Some(key) = child.key {
            return self.before_properties(key);
        }
        let mut at = match child.value.children().next() {
            Some(first) if self.is_block(child.value) => self.yaml_start(first),
            _ => child.value.span().start as usize,
        };
        // Its dash is the last of those that start its line, or a line above.
        loop {
            let start = self.line_start(at);
            let prefix = &self.text[start..at];
            let dashes = &prefix[..prefix.len() - prefix.trim_start_matches([' ', '-']).len()];
            match dashes.rfind('-') {
                Some(dash) => return start + dash,
                None if start == 0 => return at,
                None => at = self.end_of_line_above(at),
            }
        }
    }

    fn yaml_end(self, child: Child<'_>) -> usize {
        match child.value.children().last() {
            Some(last) if self.is_block(child.value) => self.yaml_end(last),
            _ if !child.value.span().range().is_empty() => child.value.span().end as usize,
            _ => self.after_indicator(child).unwrap_or(child.head().span().end as usize),
        }
    }

    /// The end of the `:` or `-` before a YAML value. `? a` and `{a}` have a value without one.
    pub fn after_indicator(self, child: Child<'_>) -> Option<usize> {
        let (at, indicator) = match child.key {
            Some(key) => (self.next_token(key.span().end as usize), ':'),
            None => (self.yaml_start(child), '-'),
        };
        self.text[at..].starts_with(indicator).then_some(at + 1)
    }

    /// The comments of an extent: the lines above it, and the one after it.
    pub fn comments_of(self, extent: &Extent) -> (Vec<&'t str>, &'t str) {
        let above = self.text[extent.start..extent.own.start].split(['\r', '\n']).map(str::trim);
        let after = extent.tail.clone().map_or("", |tail| self.text[tail].trim_end());
        (above.filter(|line| !line.is_empty()).collect(), after)
    }

    /// What looks like a comment between the scalars of a child is one.
    pub fn comments_inside(self, item: Node<'_>, extent: &Extent) -> Vec<&'t str> {
        let scalars = item.descendants().filter(|node| node.kind() < Kind::Array);
        let mut scalars: Vec<_> = scalars.map(|scalar| scalar.span().range()).collect();
        scalars.retain(|scalar| extent.own.contains(&scalar.start));
        scalars.sort_by_key(|scalar| scalar.start);
        scalars.push(extent.own.end..extent.own.end);
        let (mut comments, mut at) = (Vec::new(), extent.own.start);
        for scalar in scalars {
            let mut gap = self.text.get(at..scalar.start).unwrap_or_default();
            while let Some(start) = gap.find(&self.comment_mark()[..1]) {
                let rest = &gap[start..];
                let length = match rest.strip_prefix("/*") {
                    Some(block) => block.find("*/").map(|end| end + 4),
                    None => rest.find(['\r', '\n']),
                };
                let (comment, after) = rest.split_at(length.unwrap_or(rest.len()));
                comments.push(comment);
                gap = after;
            }
            at = at.max(scalar.end);
        }
        comments
    }
}
