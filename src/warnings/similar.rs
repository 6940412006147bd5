//! `similar-key`: a key that an open object lets through, and that is a typo of one it declares.

use ahash::AHashSet;

use crate::{
    diagnostic::{Code, Finding, typo::Typo, wording},
    document::{Member, Node, Types, pointer::Paths},
    schema::{Graph, Id},
};

/// In a map of free keys, a shorter key may be like a declared one by chance.
const SHORTEST_IN_A_MAP: usize = 6;

/// `suspects` are keys that the schema declares nowhere, in source order.
pub fn similar_keys(root: Node<'_>, graph: &Graph, suspects: &[Node<'_>]) -> Vec<Finding> {
    let mut search = Search { graph, suspects, paths: Paths::new(root), findings: Vec::new() };
    if search.has_suspect(root) {
        search.visit(root, &[graph.root]);
    }
    search.findings
}

/// A walk to the suspects, with the subschemas that may apply on the way.
struct Search<'a> {
    graph: &'a Graph,
    suspects: &'a [Node<'a>],
    paths: Paths<'a>,
    findings: Vec<Finding>,
}

impl<'a> Search<'a> {
    fn has_suspect(&self, node: Node<'_>) -> bool {
        let first = self.suspects.partition_point(|key| key.id() < node.id());
        self.suspects.get(first).is_some_and(|key| node.contains(*key))
    }

    fn visit(&mut self, node: Node<'a>, schemas: &[Id]) {
        let parts = self.graph.possible(schemas, node);
        for (index, item) in node.items().enumerate() {
            if self.has_suspect(item) {
                self.visit(item, &self.graph.item_schemas(&parts, index));
            }
        }
        for member in node.members() {
            if self.has_suspect(member.key) {
                self.findings.extend(self.judge(node, member, &parts));
            }
            if self.has_suspect(member.value) {
                self.visit(member.value, &self.graph.member_schemas(&parts, member.name()));
            }
        }
    }

    fn judge(&self, object: Node<'a>, member: Member<'a>, parts: &[Id]) -> Option<Finding> {
        let (graph, written) = (self.graph, member.name());
        let declared = || parts.iter().flat_map(|&part| graph[part].named_keys());
        if declared().any(|key| key == written) {
            return None;
        }
        let is_map = self.is_map_entry(parts, written);
        let mut candidates = Vec::new();
        for meant in declared() {
            let Some(typo) = Typo::between(written, meant) else { continue };
            let may_be_chance = matches!(typo, Typo::Style | Typo::Added | Typo::Replaced)
                || meant.len() < SHORTEST_IN_A_MAP;
            if !(is_map && may_be_chance)
                && self.paths.key(object, meant).is_none()
                && self.could_hold(parts, meant, member.value)
                && !candidates.contains(&meant)
            {
                candidates.push(meant);
            }
        }
        if candidates.is_empty() {
            return None;
        }
        let only = wording::only_nearest(written, candidates.iter().copied());
        let offered = only.map_or(candidates, |only| vec![only]);
        let offered = wording::any_of(offered.into_iter().map(wording::name));
        let message = format!("the schema does not declare {}", wording::name(written));
        let finding = Finding::new(Code::SimilarKey, member.key.span(), message)
            .help(format!("did you mean {offered}?"))
            .pointer(self.paths.pointer_to(member.key));
        Some(Finding { meant: only.map(str::to_owned), is_about_key: true, ..finding })
    }

    /// Whether the schema expects keys of the user's own choice here, and describes their values.
    fn is_map_entry(&self, parts: &[Id], key: &str) -> bool {
        self.graph.member_schemas(parts, key).into_iter().any(|id| {
            let types = self.graph.possible_types(id, &mut AHashSet::new());
            types != Types::ALL && types != Types::NONE
        }) || parts.iter().any(|&part| self.graph[part].declarations(key).next().is_some())
    }

    /// A value of another type shows that another key was meant. A scalar may only lack quotes.
    fn could_hold(&self, parts: &[Id], key: &str, value: Node<'_>) -> bool {
        let scalars = Types::STRING | Types::NUMBER | Types::BOOLEAN;
        let own = Types::of_node(value);
        let own = if own.meets(scalars) { scalars } else { own };
        let mut schemas =
            parts.iter().filter_map(|&part| self.graph[part].properties.get(key)).peekable();
        schemas.peek().is_none()
            || schemas.any(|&id| self.graph.possible_types(id, &mut AHashSet::new()).meets(own))
    }
}
