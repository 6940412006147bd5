//! How well a schema describes a document, whether or not it accepts it.

use ahash::AHashSet;

use crate::{
    document::{Node, Types},
    schema::{Graph, Id},
};

/// So many keys of a document tell enough.
const MOST_KEYS: usize = 200;
const MOST_ITEMS: usize = 10;

/// The keys of a document, by what a schema knows of them.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    /// It names them.
    pub declared: usize,
    /// It has no word on them, though it names others beside them.
    pub unknown: usize,
    /// It requires them, and they are not there.
    pub missing: usize,
}

impl Fit {
    /// Absent if the document is not even of the schema's type.
    pub fn of(graph: &Graph, root: Node<'_>) -> Option<Self> {
        let mut fit = Self::default();
        fit.add(graph, &[graph.root], root);
        graph
            .possible_types(graph.root, &mut AHashSet::new())
            .meets(Types::of_node(root))
            .then_some(fit)
    }

    /// Whether it is more than chance: most keys are declared, and few that are required are missing.
    pub fn is_good(self) -> bool {
        self.declared > 0 && self.declared * 2 >= (self.unknown + self.missing) * 3
    }

    pub fn score(self) -> isize {
        self.declared as isize - (self.unknown + self.missing) as isize
    }

    fn add(&mut self, graph: &Graph, ids: &[Id], node: Node<'_>) {
        if ids.is_empty() || node.len() == 0 {
            return;
        }
        let parts = graph.possible(ids, node);
        for (index, item) in node.items().take(MOST_ITEMS).enumerate() {
            self.add(graph, &graph.item_schemas(&parts, index), item);
        }
        if node.members().next().is_none() {
            return;
        }
        let required = graph.conjunction_of(ids).into_iter().flat_map(|id| &graph[id].required);
        self.missing += required.filter(|key| node.get(key).is_none()).count();
        let names_keys = parts.iter().any(|&id| graph[id].named_keys().next().is_some());
        for member in node.members() {
            if self.declared + self.unknown >= MOST_KEYS {
                return;
            }
            let key = member.name();
            let mut schemas = graph.member_schemas(&parts, key);
            schemas.retain(|id| graph[*id].types.names().next().is_some());
            let is_described = schemas
                .iter()
                .any(|&id| graph[id].types != Types::ALL || graph[id].children().next().is_some());
            if parts.iter().any(|&id| {
                graph[id].properties.contains_key(key)
                    || graph[id].required.iter().any(|own| own == key)
            }) {
                self.declared += 1;
            } else if names_keys && !is_described {
                self.unknown += 1;
            }
            self.add(graph, &schemas, member.value);
        }
    }
}
