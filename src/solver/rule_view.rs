//! How a rule sees what it reads. The schema says whether "1" is a string or a decimal, and which key
//! a name stands for, so one rule means the same in two schemas only where they agree on that.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::{
    bundle::normal,
    document::Types,
    expression::{Access, Extent, Rule},
    extension::KEYWORD,
    schema::{Graph, Id, Subschema},
    values::ValueFormat,
};

/// Beyond this many places, a view is taken to be like no other.
const MOST_PLACES: usize = 5000;

/// A text that is equal only if the rule sees every value alike. `id` is the rule's subschema.
pub fn describe(rule: &Rule, graph: &Graph, id: Id) -> String {
    let mut view = View { graph, seen: IndexSet::new() };
    let reads = rule.reads();
    reads.iter().map(|read| view.along(&[id], &read.path, read.extent) + ";").collect()
}

/// The keys that a rule may mean by `name`, in the order in which it tries them.
pub fn keys_named<'g>(graph: &'g Graph, parts: &[Id], name: &'g str) -> Vec<&'g str> {
    let mut keys = vec![name];
    for (key, &member) in parts.iter().flat_map(|&part| &graph[part].properties) {
        if graph[member].options().field.as_deref() == Some(name) {
            keys.push(key);
        }
    }
    keys
}

/// The state while one view is described.
struct View<'g> {
    graph: &'g Graph,
    /// The places that are described already, and go by their number from then on.
    seen: IndexSet<Vec<Id>>,
}

impl View<'_> {
    fn along(&mut self, schemas: &[Id], path: &[Access], extent: Extent) -> String {
        let graph = self.graph;
        let parts = graph.in_place(schemas.iter().copied());
        match (path.split_first(), extent) {
            (None, Extent::Presence) => String::new(),
            (None, Extent::Surface) => self.surface(&parts),
            (None, Extent::Whole) => self.whole(schemas),
            (Some((Access::Field(name), rest)), _) => {
                let mut text = String::new();
                for key in keys_named(graph, &parts, name) {
                    let member = self.along(&graph.member_schemas(&parts, key), rest, extent);
                    text += &format!("{key:?}({member})");
                }
                text
            }
            (Some((Access::AnyItem, rest)), _) => {
                self.items(&parts, |view, item| view.along(item, rest, extent))
            }
        }
    }

    fn items(&mut self, parts: &[Id], describe: impl Fn(&mut Self, &[Id]) -> String) -> String {
        let graph = self.graph;
        let tuple_length = parts.iter().map(|&id| graph[id].prefix_items.len()).max().unwrap_or(0);
        let items: Vec<String> = (0..=tuple_length)
            .map(|index| describe(self, &graph.item_schemas(parts, index)))
            .collect();
        format!("[{}]", items.join(","))
    }

    /// Empty where a string or number is what JSON says.
    fn surface(&self, parts: &[Id]) -> String {
        let mut text = String::new();
        let mut may_be_fraction = false;
        for part in parts.iter().map(|&id| &self.graph[id]) {
            may_be_fraction |= part.types != Types::ALL && part.types.meets(Types::FRACTION);
            if let Some(rules) = &part.options().value
                && rules.format != ValueFormat::Uuid
            {
                let zone = part.keywords.get(KEYWORD).and_then(|own| own.get("assumeTimezone"));
                text += &format!("{:?} {:?} {zone:?} ", rules.format, rules.stored_as);
            }
        }
        if may_be_fraction { text + "double" } else { text }
    }

    /// Empty where a value is plain JSON all the way down.
    fn whole(&mut self, schemas: &[Id]) -> String {
        let graph = self.graph;
        let reached = graph.reach(schemas.iter().copied(), Subschema::children);
        let has_names = |id: Id| {
            graph[id].properties.values().any(|&member| graph[member].options().field.is_some())
        };
        if reached.iter().all(|&id| self.surface(&[id]).is_empty() && !has_names(id)) {
            return String::new();
        }
        let (number, is_new) = self.seen.insert_full(schemas.to_vec());
        if !is_new {
            return format!("#{number}");
        }
        if number > MOST_PLACES {
            return format!("{graph:p} {schemas:?}");
        }
        let parts = graph.in_place(schemas.iter().copied());
        let own = || parts.iter().map(|&id| &graph[id]);
        let others: Vec<Id> = own()
            .flat_map(|part| [part.additional_properties, part.unevaluated_properties])
            .flatten()
            .collect();
        let has_patterns = own().any(|part| !part.pattern_properties.is_empty());
        let of_others = self.whole(&others);
        if has_patterns || (others.len() > 1 && !of_others.is_empty()) {
            // Which schemas a key has then depends on nearly everything.
            return schemas.iter().map(|&id| normal::document(graph, id).to_string()).collect();
        }
        let items = self.items(&parts, Self::whole);
        let mut text = format!("{} {items} *({of_others})", self.surface(&parts));
        for key in own().flat_map(|part| part.properties.keys()).collect::<BTreeSet<_>>() {
            let member = self.whole(&graph.member_schemas(&parts, key));
            if !member.is_empty() || !of_others.is_empty() {
                text += &format!("{key:?}({member})");
            }
        }
        for (key, &member) in own().flat_map(|part| &part.properties) {
            if let Some(name) = &graph[member].options().field {
                text += &format!("{name:?}={key:?}");
            }
        }
        text
    }
}
