//! Rules out keys: first by their names, and then by their places. Neither depends on any value, so
//! what is ruled out is remembered for all documents.

use crate::{
    diagnostic::typo::Typo,
    document::{FINGERPRINTS, Kind, Node},
    schema::{Graph, Id, KeyIndex, Schema},
};

/// What in a document needs a closer look.
#[derive(Default)]
pub struct Suspects<'a> {
    /// Keys, in source order.
    pub typos: Vec<Node<'a>>,
    pub may_be_deprecated: bool,
}

pub fn suspects<'a>(root: Node<'a>, schema: &Schema) -> Suspects<'a> {
    let index = schema.key_index();
    let mut keys = Vec::new();
    root.each_key(|key, fingerprint| {
        if !index.cleared.contains(fingerprint) && is_suspect_name(index, key, fingerprint) {
            keys.push(key);
        }
    });
    let suspects = Suspects { typos: Vec::new(), may_be_deprecated: index.deprecates_without_key };
    if keys.is_empty() || schema.is_meta_schema() {
        return suspects;
    }
    let mut places = Places { schema, keys: &keys, way: Vec::new(), suspects };
    places.visit(root);
    places.suspects
}

#[inline(never)]
fn is_suspect_name(index: &KeyIndex, key: Node<'_>, fingerprint: u64) -> bool {
    // A name that is not cleared is remembered too, under another fingerprint.
    if index.cleared.contains(!fingerprint) {
        return true;
    }
    let is_suspect = index.may_be_deprecated(key.text()) || index.may_be_typo(key.text());
    index.cleared.insert(if is_suspect { !fingerprint } else { fingerprint });
    is_suspect
}

/// A walk to the keys that their names do not rule out.
struct Places<'s, 'a> {
    schema: &'s Schema,
    /// Those that are still ahead.
    keys: &'s [Node<'a>],
    /// The keys that lead here, with `None` for any item of an array.
    way: Vec<Option<&'a str>>,
    suspects: Suspects<'a>,
}

impl<'a> Places<'_, 'a> {
    fn visit(&mut self, node: Node<'a>) {
        for child in node.children() {
            let Some(&next) = self.keys.first().filter(|next| node.contains(**next)) else {
                return;
            };
            if child.head().id() == next.id() {
                self.keys = &self.keys[1..];
                self.judge(next);
            }
            if child.value.kind() >= Kind::Array
                && self.keys.first().is_some_and(|next| child.value.contains(*next))
            {
                self.way.push(child.key.map(Node::text));
                self.visit(child.value);
                self.way.pop();
            }
        }
    }

    fn judge(&mut self, key: Node<'a>) {
        let (index, name) = (self.schema.key_index(), key.text());
        let fingerprint = FINGERPRINTS.hash_one((&self.way, name));
        if index.cleared.contains(fingerprint) {
            return;
        }
        let graph = self.schema.graph();
        let mut parts = graph.in_place([graph.root]);
        for &step in &self.way {
            parts = graph.in_place(any_below(graph, &parts, step));
        }
        let mut declared = parts.iter().flat_map(|&part| graph[part].named_keys());
        let may_be_typo =
            index.may_be_typo(name) && declared.any(|meant| Typo::between(name, meant).is_some());
        let may_be_deprecated = index.may_be_deprecated(name)
            && any_below(graph, &parts, Some(name))
                .into_iter()
                .any(|id| index.leads_to_deprecation(graph, id));
        if may_be_typo {
            self.suspects.typos.push(key);
        } else if !may_be_deprecated {
            index.cleared.insert(fingerprint);
        }
        self.suspects.may_be_deprecated |= may_be_deprecated;
    }
}

/// All the schemas that a member, or any item, has under some of `parts`.
fn any_below(graph: &Graph, parts: &[Id], key: Option<&str>) -> Vec<Id> {
    let mut below = Vec::new();
    for &id in parts {
        let part = &graph[id];
        match key {
            Some(key) => below.extend(graph.member_schemas(&[id], key)),
            None => below
                .extend(part.prefix_items.iter().chain(&part.items).chain(&part.unevaluated_items)),
        }
    }
    below
}
