//! Copies of a document with single values and keys put right, as its findings suggest.

use ahash::AHashMap;

use crate::{
    diagnostic::{Code, Finding, Span},
    document::{Builder, Document, Kind, Node},
};

/// What is to differ in a copy, by the spans of the original.
#[derive(Default)]
pub struct Amendments<'a> {
    strings: AHashMap<Span, &'a str>,
    keys: AHashMap<Span, &'a str>,
    members: AHashMap<Span, Vec<(&'a str, Node<'a>)>>,
}

impl<'a> Amendments<'a> {
    /// Quotes each number and boolean that is of the wrong type or no choice, as it was typed.
    pub fn quoting(root: Node<'a>, findings: &[Finding]) -> Self {
        let wrong = findings.iter().filter(|finding| may_lack_quotes(finding));
        let wrong: ahash::AHashSet<Span> = wrong.map(|finding| finding.span).collect();
        let mut amendments = Self::default();
        for node in root.descendants().take_while(|_| !wrong.is_empty()) {
            if matches!(node.kind(), Kind::Number | Kind::Boolean) && wrong.contains(&node.span()) {
                amendments.strings.insert(node.span(), node.as_typed());
            }
        }
        amendments
    }

    /// Corrects each typo, and takes each missing key from `filled`, which has all its defaults.
    pub fn guessing(findings: &'a [Finding], filled: Option<Node<'a>>) -> Self {
        let objects = filled
            .into_iter()
            .flat_map(Node::descendants)
            .filter(|node| node.kind() == Kind::Object);
        let objects: AHashMap<Span, Node<'a>> =
            objects.map(|object| (object.span(), object)).collect();
        let mut amendments = Self::default();
        for finding in findings {
            if let Some(meant) = &finding.meant {
                let typos = if is_about_a_value(finding) {
                    &mut amendments.strings
                } else {
                    &mut amendments.keys
                };
                typos.insert(finding.span, meant);
            } else if let Some(key) = &finding.missing_key
                && let Some(member) =
                    objects.get(&finding.span).and_then(|object| object.member(key))
                && member.key.span().range().is_empty()
            {
                amendments.members.entry(finding.span).or_default().push((key, member.value));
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
            return match self.strings.get(&node.span()) {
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
                    .get(&key.span())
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
            .get(&node.span())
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

pub fn may_lack_quotes(finding: &Finding) -> bool {
    matches!(finding.code, Code::WrongType | Code::WrongValue)
}

fn is_about_a_value(finding: &Finding) -> bool {
    matches!(finding.code, Code::WrongValue | Code::NoMatch)
}
