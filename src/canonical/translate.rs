//! Between a model's forms: stored under a role, or with field names and RFC 3339 dates.

use std::cmp::Reverse;

use ahash::AHashMap;

use crate::{
    document::{Builder, Document, Kind, Node, Types},
    schema::{Graph, Id, Ids, Schema},
    values::{Moment, StoredForm, ValueRules},
};

/// A side without a schema is the model's own form. Fields that only `from` has are dropped.
pub fn translate<'a>(root: Node<'a>, from: Option<&Schema>, to: Option<&Schema>) -> Document<'a> {
    let top =
        |schema: Option<&Schema>| schema.map(|schema| schema.graph().root).into_iter().collect();
    let is_doubtful = to.is_some() && from.is_some_and(|schema| !schema.accepts(root));
    Translator { from, to, is_doubtful, translated: AHashMap::new() }.value(
        root,
        top(from),
        top(to),
    )
}

struct Translator<'s, 'a> {
    from: Option<&'s Schema>,
    to: Option<&'s Schema>,
    /// Whether `from` rejects the document, so that it may be unclear which branch a value is of.
    is_doubtful: bool,
    /// A value inside a union is translated once for each branch that is tried.
    translated: AHashMap<(u32, Ids), Document<'a>>,
}

impl<'s, 'a> Translator<'s, 'a> {
    fn value(&mut self, node: Node<'a>, from: Ids, to: Ids) -> Document<'a> {
        let mut sources =
            self.from.map(|schema| schema.applicable(&from, node)).unwrap_or_default();
        if self.is_doubtful
            && let Some(schema) = self.from
        {
            // A field that any branch hides from the other role stays hidden.
            let mut others = schema.graph().possible(&from, node);
            others.retain(|other| !sources.contains(other));
            sources.splice(..0, others);
        }
        let Some(schema) = self.to else { return self.under(node, &sources, &[]) };
        let (graph, key) = (schema.graph(), (node.id(), to.clone()));
        if let Some(translated) = self.translated.get(&key) {
            return translated.clone();
        }
        let mut had_choice = false;
        let targets = graph.resolve(&to, |case, targets| {
            if !case.is_union() {
                return Ids::new();
            }
            had_choice = true;
            self.branch_for(node, &sources, schema, targets, graph.branches(case))
                .into_iter()
                .collect()
        });
        let translated = self.under(node, &sources, &targets);
        if had_choice {
            self.translated.insert(key, translated.clone());
        }
        translated
    }

    /// The branch of the target that accepts the translated value, or else knows it best.
    fn branch_for(
        &mut self,
        node: Node<'a>,
        sources: &[Id],
        to: &Schema,
        targets: &[Id],
        mut branches: Ids,
    ) -> Option<Id> {
        let graph = to.graph();
        branches.sort_by_cached_key(|&branch| {
            let parts = graph.in_place([branch]);
            let known =
                node.members().filter(|member| key_of(graph, &parts, member.name()).is_some());
            let types = graph.possible_types(branch, &mut Default::default());
            Reverse((known.count(), types.meets(Types::of_node(node))))
        });
        for &branch in &branches {
            let parts = graph.in_place(targets.iter().copied().chain([branch]));
            if to.part_accepts(branch, self.under(node, sources, &parts).root()) {
                return Some(branch);
            }
        }
        branches.first().copied()
    }

    /// Translates a value that meets all of `sources`, and is to meet all of `targets`.
    fn under(&mut self, node: Node<'a>, sources: &[Id], targets: &[Id]) -> Document<'a> {
        let (from, to) = (self.from.map(Schema::graph), self.to.map(Schema::graph));
        let mut builder = Builder::new(node.source());
        if node.kind() < Kind::Array {
            let rules = |graph: Option<&'s Graph>, parts: &[Id]| {
                parts.iter().find_map(|&part| {
                    graph?[part].options().value.as_ref().filter(|rules| rules.stored_as.is_some())
                })
            };
            match respelt(node, rules(from, sources), rules(to, targets)) {
                Some((kind, text)) => builder.scalar(kind, &text, node.span()),
                None => builder.copy(node),
            }
            return builder.finish();
        }
        let open = builder.open(node.kind(), node.span());
        for (index, item) in node.items().enumerate() {
            let items = |graph: Option<&Graph>, parts| {
                graph.map(|graph| graph.item_schemas(parts, index)).unwrap_or_default()
            };
            builder.copy(self.value(item, items(from, sources), items(to, targets)).root());
        }
        for member in node.members() {
            let field =
                from.map_or(Some(member.name()), |graph| field_of(graph, sources, member.name()));
            let key = to.map_or(field, |graph| key_of(graph, targets, field?));
            if key.is_none() && field.is_some() && from.is_some() && !targets.is_empty() {
                continue;
            }
            let key = key.unwrap_or(member.name());
            let members = |graph: Option<&Graph>, parts, key| {
                graph.map(|graph| graph.member_schemas(parts, key)).unwrap_or_default()
            };
            if key == member.name() {
                builder.copy(member.key)
            } else {
                builder.key(key, member.key.span())
            }
            builder.copy(
                self.value(
                    member.value,
                    members(from, sources, member.name()),
                    members(to, targets, key),
                )
                .root(),
            );
        }
        builder.close(open);
        builder.finish_and_find_repeats()
    }
}

/// Each declared key with the name of its field. An entry that only lets a key pass comes last.
fn fields<'g>(graph: &'g Graph, parts: &[Id]) -> impl Iterator<Item = (&'g str, &'g str)> {
    let declared = parts.iter().rev().flat_map(|&part| &graph[part].properties);
    declared.map(|(key, &id)| (key.as_str(), graph[id].options().field.as_deref().unwrap_or(key)))
}

fn field_of<'g>(graph: &'g Graph, parts: &[Id], key: &str) -> Option<&'g str> {
    fields(graph, parts).find(|&(own, _)| own == key).map(|(_, field)| field)
}

fn key_of<'g>(graph: &'g Graph, parts: &[Id], field: &str) -> Option<&'g str> {
    fields(graph, parts).find(|&(_, own)| own == field).map(|(key, _)| key)
}

/// Absent if the value stays, be it only so that making it canonical can say what is wrong.
fn respelt(
    node: Node<'_>,
    from: Option<&ValueRules>,
    to: Option<&ValueRules>,
) -> Option<(Kind, String)> {
    let moment = match (from, to) {
        (Some(from), _) => from.moment(node.text())?,
        (None, to) => Moment::from_rfc_3339(node.as_str()?, to?.format)?,
    };
    let stored = to.and_then(|to| {
        Some((to.stored_as.as_ref().is_some_and(StoredForm::is_number), to.stored(&moment)?))
    });
    Some(match stored {
        Some((is_number, text)) => (if is_number { Kind::Number } else { Kind::String }, text),
        None => (Kind::String, moment.write(from?.format, None)),
    })
}
