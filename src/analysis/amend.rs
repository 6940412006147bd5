//! Copies of a document with single values and keys put right, as its findings suggest.

use ahash::AHashMap;

use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Builder, Document, Kind, Node, pointer::Paths},
};

/// What is to differ in a copy, by the ids of the original's nodes. Spans would not do, since all
/// the values in one cell of a table have the same.
#[derive(Default)]
pub struct Amendments<'a> {
    strings: AHashMap<u32, &'a str>,
    keys: AHashMap<u32, &'a str>,
    members: AHashMap<u32, Vec<(&'a str, Node<'a>)>>,
}

impl<'a> Amendments<'a> {
    /// Quotes each number and boolean that is of the wrong type or no choice, as it was typed.
    pub fn quoting(root: Node<'a>, findings: &[Finding]) -> Self {
        let (paths, mut amendments) = (Paths::new(root), Self::default());
        for finding in findings.iter().filter(|finding| may_lack_quotes(finding)) {
            let value = marked_value(&paths, finding);
            if let Some(node) =
                value.filter(|node| matches!(node.kind(), Kind::Number | Kind::Boolean))
            {
                amendments.strings.insert(node.id(), node.as_typed());
            }
        }
        amendments
    }

    /// Corrects each typo, and takes each missing key from `filled`, which has all its defaults.
    pub fn guessing(root: Node<'a>, findings: &'a [Finding], filled: Option<Node<'a>>) -> Self {
        let defaults = filled.map(Defaults::new);
        let (paths, mut amendments) = (Paths::new(root), Self::default());
        for finding in findings {
            match (&finding.meant, &finding.missing_key) {
                (Some(meant), _) if is_about_a_value(finding) => amendments
                    .strings
                    .extend(marked_value(&paths, finding).map(|node| (node.id(), &**meant))),
                (Some(meant), _) => amendments
                    .keys
                    .extend(marked_key(&paths, finding).map(|key| (key.id(), &**meant))),
                (None, Some(key))
                    if let Some(default) =
                        defaults.as_ref().and_then(|all| all.get(finding, key))
                        && let Some(object) = marked_value(&paths, finding) =>
                {
                    amendments.members.entry(object.id()).or_default().push((key, default))
                }
                _ => {}
            }
        }
        amendments
    }

    /// Absent if there are none.
    pub fn applied_to<'d>(&self, root: Node<'d>) -> Option<Document<'d>> {
        if self.strings.is_empty() && self.keys.is_empty() && self.members.is_empty() {
            return None;
        }
        let mut builder = Builder::new(root.source());
        self.copy(root, &mut builder);
        Some(builder.finish())
    }

    fn copy(&self, node: Node<'_>, builder: &mut Builder<'_>) {
        if node.kind() < Kind::Array {
            return match self.strings.get(&node.id()) {
                Some(text) => builder.scalar(Kind::String, text, node.span()),
                None => builder.copy(node),
            };
        }
        let open = builder.open(node.kind(), node.span());
        let mut renamed = Vec::new();
        for child in node.children() {
            if let Some(key) = child.key {
                // Two typos may mean one key.
                match self
                    .keys
                    .get(&key.id())
                    .filter(|name| !renamed.contains(name) && node.get(name).is_none())
                {
                    Some(name) => builder.key(renamed.push_mut(name), key.span()),
                    None => builder.copy(key),
                }
            }
            self.copy(child.value, builder);
        }
        for (key, value) in self
            .members
            .get(&node.id())
            .into_iter()
            .flatten()
            .filter(|_| node.kind() == Kind::Object)
        {
            builder.key(key, value.span());
            builder.copy(*value);
        }
        builder.close(open);
    }
}

/// A document that has been given all its defaults.
struct Defaults<'a> {
    paths: Paths<'a>,
    /// Its objects, but for those that share a span. A set may have been sorted.
    by_span: AHashMap<Span, Option<Node<'a>>>,
}

impl<'a> Defaults<'a> {
    fn new(filled: Node<'a>) -> Self {
        let mut by_span = AHashMap::new();
        for object in filled.descendants().filter(|node| node.kind() == Kind::Object) {
            by_span.entry(object.span()).and_modify(|only| *only = None).or_insert(Some(object));
        }
        Self { paths: Paths::new(filled), by_span }
    }

    fn get(&self, finding: &Finding, key: &str) -> Option<Node<'a>> {
        let object =
            self.by_span.get(&finding.span)?.or_else(|| marked_value(&self.paths, finding))?;
        let member = object.member(key)?;
        member.key.span().range().is_empty().then_some(member.value)
    }
}

fn marked_value<'a>(paths: &Paths<'a>, finding: &Finding) -> Option<Node<'a>> {
    Some(paths.nearest(&finding.pointer)).filter(|node| node.span() == finding.span)
}

/// The pointer leads to the key's value, or to the object that misses what the key stands for.
fn marked_key<'a>(paths: &Paths<'a>, finding: &Finding) -> Option<Node<'a>> {
    let node = paths.nearest(&finding.pointer);
    let mut keys = paths.key_of(node).into_iter().chain(node.members().map(|member| member.key));
    let is_typo = |key: &Node<'_>| wording::nearest(key.text(), finding.meant.as_deref()).is_some();
    let is_in_cell = node.members().any(|member| member.value.span() == node.span());
    keys.find(|key| key.span() == finding.span && (!is_in_cell || is_typo(key)))
}

pub fn may_lack_quotes(finding: &Finding) -> bool {
    matches!(finding.code, Code::WrongType | Code::WrongValue)
}

fn is_about_a_value(finding: &Finding) -> bool {
    matches!(finding.code, Code::WrongValue | Code::NoMatch)
}
