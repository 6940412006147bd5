//! The text of a value or child that is new at its place, in the manner of its neighbours.

use ahash::{AHashMap, AHashSet};

use super::{
    change::{differs, is_rewritten},
    extents::Extent,
    spelling,
    text::Text,
};
use crate::{
    diagnostic::Span,
    document::{self, Child, Document, Format, Kind, Member, Node},
};

/// How the children of one container are written.
#[derive(Clone)]
pub struct Manner<'t> {
    /// Of each child's line. Absent if they share a line.
    pub indentation: Option<String>,
    /// What a level further in adds.
    pub step: &'t str,
    pub is_block: bool,
    /// What stands between a key and its value, and after a comma.
    pub colon: &'t str,
    pub space: &'t str,
    /// A key that shows how keys are quoted.
    pub key: &'t str,
}

/// A new member or item, in the parts that a comma may have to come between.
pub struct NewChild {
    /// With the comments above it.
    pub body: String,
    /// The comment after it.
    pub tail: String,
}

/// Writes new values. A member that was moved keeps its text and its comments.
pub struct Writer<'t> {
    text: Text<'t>,
    /// Each member of the old document by its key, with its object. Made when a move is met.
    origins: Option<AHashMap<Span, (Node<'t>, usize)>>,
    root: Node<'t>,
    /// The keys of the members whose comments have gone with them.
    pub carried: AHashSet<Span>,
    /// The value that was not written, since it would have lost its tag or its comments.
    pub lossy: Option<Span>,
}

impl<'t> Writer<'t> {
    pub fn new(text: Text<'t>, root: Node<'t>) -> Self {
        Self { text, origins: None, root, carried: AHashSet::new(), lossy: None }
    }

    pub fn has_moved_member(&self) -> bool {
        self.origins.is_some()
    }

    /// The manner of a container's last child, or else of the document.
    pub fn manner(&self, container: Node<'t>, extents: &[Extent]) -> Manner<'t> {
        let (text, is_block) = (self.text, self.text.is_block(container));
        let sample = container
            .members()
            .last()
            .or_else(|| self.root.descendants().find_map(|node| node.members().next()));
        let between = sample.and_then(|member| {
            text.text.get(member.key.span().end as usize..member.value.span().start as usize)
        });
        let is_tight = between.is_some_and(|between| between == ":" || between == "=");
        let colon = match (text.format, is_tight) {
            (Format::Toml, true) => "=",
            (Format::Toml, false) => " = ",
            (Format::Yaml, _) | (_, false) => ": ",
            (_, true) => ":",
        };
        let outer = text.indentation(container.span().start as usize);
        let indentation = match extents.last() {
            Some(last) if text.starts_line(last.own.start) => {
                Some(text.indentation(last.own.start).to_owned())
            }
            Some(last) if is_block => Some(" ".repeat(text.column(last.own.start))),
            None if is_block => Some(String::new()),
            _ => None,
        };
        let own_step =
            extents.last().and_then(|last| text.indentation(last.own.start).strip_prefix(outer));
        Manner {
            indentation,
            step: own_step.filter(|step| !step.is_empty() && !is_block).unwrap_or("  "),
            is_block,
            colon,
            space: if is_tight { "" } else { " " },
            key: sample.map_or("", |member| &text.text[member.key.span().range()]),
        }
    }

    /// Absent if the format cannot hold it.
    pub fn child(&mut self, child: Child<'_>, manner: &Manner<'t>) -> Option<NewChild> {
        let Some(key) = child.key else {
            let body = self.value(child.value, manner)?;
            return Some(NewChild {
                body: if manner.is_block { format!("- {body}") } else { body },
                tail: String::new(),
            });
        };
        let mut new = NewChild { body: String::new(), tail: String::new() };
        let origin = self.origin(key.span());
        if let (Some((_, extent)), Some(indentation)) = (&origin, &manner.indentation) {
            let (above, after) = self.text.comments_of(extent);
            for comment in above {
                new.body.extend([comment, self.text.newline(), indentation]);
            }
            new.tail = after.to_owned();
            self.carried.insert(key.span());
        }
        new.body += &spelling::key(key.text(), manner.key, self.text.format);
        let is_yaml_block = self.text.format == Format::Yaml
            && manner.is_block
            && child.value.members().next().is_some();
        if let Some((old, extent)) = origin {
            if let Some(written) = self.as_written(old, &extent, child.value, manner) {
                new.body += &written;
                return Some(new);
            }
            // What is written anew has no tag, and on one line it has no comments.
            let is_one_line = !is_yaml_block && !self.has_lines(manner);
            let has_comments = || !self.text.comments_inside(old.value, &extent).is_empty();
            if old.value.is_opaque() || (is_one_line && old.value.len() > 0 && has_comments()) {
                self.lossy = Some(old.value.span());
                return None;
            }
        }
        if is_yaml_block {
            let inner = manner.inner();
            new.body.push(':');
            new.body += &std::mem::take(&mut new.tail);
            for member in child.value.children() {
                let NewChild { body, tail } = self.child(member, &inner)?;
                new.body.extend([self.text.newline(), inner.indentation.as_deref()?, &body, &tail]);
            }
        } else {
            new.body.extend([manner.colon, &self.value(child.value, manner)?]);
        }
        Some(new)
    }

    /// A value that stands in a container of this manner.
    pub fn value(&mut self, node: Node<'_>, manner: &Manner<'t>) -> Option<String> {
        if node.is_opaque() && !node.span().range().is_empty() {
            self.lossy = Some(node.span());
            return None;
        }
        let [open, close] = match node.kind() {
            Kind::Array => ["[", "]"],
            Kind::Object => ["{", "}"],
            _ if let Some(plain) = self.plain_yaml(node) => return Some(plain.to_owned()),
            _ => return spelling::scalar(node, "", self.text.format, !manner.is_block),
        };
        let mut inner = Manner { is_block: false, ..manner.inner() };
        inner.indentation.take_if(|_| !self.has_lines(manner));
        let mut out = open.to_owned();
        for (index, child) in node.children().enumerate() {
            let NewChild { body, tail } = self.child(child, &inner)?;
            match &inner.indentation {
                Some(indentation) => out.extend([self.text.newline(), indentation]),
                None if index > 0 => out += manner.space,
                None => {}
            }
            out.extend([body.as_str(), if index + 1 < node.len() { "," } else { "" }, &tail]);
        }
        if let (Some(_), Some(indentation), 1..) =
            (&inner.indentation, &manner.indentation, node.len())
        {
            out.extend([self.text.newline(), indentation]);
        }
        Some(out + close)
    }

    /// Whether the children of a container that is written anew get a line each.
    fn has_lines(&self, manner: &Manner<'_>) -> bool {
        manner.indentation.is_some() && !matches!(self.text.format, Format::Yaml | Format::Toml)
    }

    /// The word that a moved scalar was written as. To YAML 1.1, `0644` is not `644`, nor `no` a string.
    fn plain_yaml(&self, node: Node<'_>) -> Option<&'t str> {
        let word = self.text.text.get(node.span().range())?;
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || b"_.+-:".contains(&byte);
        let is_word = !word.is_empty() && word.bytes().all(is_in_word);
        let is_same = |read: Document<'_>| !is_rewritten(read.root(), node);
        (self.text.format == Format::Yaml
            && is_word
            && document::read(word, Format::Yaml).is_ok_and(is_same))
        .then_some(word)
    }

    fn origin(&mut self, key: Span) -> Option<(Member<'t>, Extent)> {
        if key.range().is_empty() {
            return None;
        }
        let root = self.root;
        let origins = self.origins.get_or_insert_with(|| {
            let members = |object: Node<'t>| {
                object
                    .members()
                    .enumerate()
                    .map(move |(index, member)| (member.key.span(), (object, index)))
            };
            root.descendants().flat_map(members).collect()
        });
        let &(object, index) = origins.get(&key)?;
        Some((object.members().nth(index)?, self.text.extents(object).swap_remove(index)))
    }

    /// What follows a moved key in the old text, at its new depth. Absent if that will not do here.
    fn as_written(
        &self,
        old: Member<'_>,
        extent: &Extent,
        new: Node<'_>,
        manner: &Manner<'_>,
    ) -> Option<String> {
        let is_yaml = self.text.format == Format::Yaml;
        if differs(old.value, new)
            || (is_yaml && !manner.is_block)
            || (!is_yaml && self.text.is_block(old.value))
        {
            return None;
        }
        let written = self.text.text.get(old.key.span().end as usize..extent.own.end)?;
        if self.text.format == Format::Toml || !written.contains(['\r', '\n']) {
            return Some(written.to_owned());
        }
        let column = self.text.column(extent.own.start);
        let before =
            if is_yaml { &" ".repeat(column) } else { self.text.indentation(extent.own.start) };
        let newline = self.text.newline();
        Some(written.replace(
            &[newline, before].concat(),
            &[newline, manner.indentation.as_deref()?].concat(),
        ))
    }
}

impl Manner<'_> {
    fn inner(&self) -> Self {
        Self {
            indentation: self.indentation.as_ref().map(|own| [own, self.step].concat()),
            ..self.clone()
        }
    }
}
