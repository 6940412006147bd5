//! Between a model's forms: stored under a role, or with field names and RFC 3339 dates.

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
    Translator { from, to, rewrite: AHashMap::new() }.value(root, top(from), top(to))
}

struct Translator<'s, 'a> {
    from: Option<&'s Schema>,
    to: Option<&'s Schema>,
    /// A value inside a union is translated once for each branch that is tried.
    rewrite: AHashMap<(u32, Ids), Document<'a>>,
}

impl<'s, 'a> Translator<'s, 'a> {
    fn value(&mut self, node: Node<'a>, from: Ids, to: Ids) -> Document<'a> {
        let sources = self.from.map(|schema| holding(schema, &from, node)).unwrap_or_default();
        let Some(schema) = self.to else { return self.under(node, &sources, &[]) };
        let (graph, key) = (schema.graph(), (node.id(), to.clone()));
        if let Some(rewrite) = self.rewrite.get(&key) {
            return rewrite.clone();
        }
        // Each union of the target in turn gets the branch that accepts the result.
        let (mut targets, mut position, mut had_choice) = (graph.conjunction_of(&to), 0, false);
        while let Some(&part) = targets.get(position) {
            let with = |branch: Id| graph.conjunction_of(&[&targets[..], &[branch]].concat());
            let branches: Vec<Id> =
                graph[part].any_of.iter().chain(&graph[part].one_of).copied().collect();
            let keys_known = |branch: &Id| {
                let parts = graph.in_place([*branch]);
                let is_alike = graph
                    .possible_types(*branch, &mut Default::default())
                    .meets(Types::of_node(node));
                (
                    node.members()
                        .filter(|member| key_of(graph, &parts, member.name()).is_some())
                        .count(),
                    is_alike,
                )
            };
            let mut ranked = branches.clone();
            ranked.sort_by_cached_key(|branch| std::cmp::Reverse(keys_known(branch)));
            let accepting = ranked.iter().find(|&&branch| {
                schema.part_accepts(
                    branch,
                    self.under(node, &sources, &graph.in_place(with(branch))).root(),
                )
            });
            targets = accepting
                .or(ranked.first())
                .map_or_else(|| targets.clone(), |&branch| with(branch));
            (position, had_choice) = (position + 1, had_choice || !branches.is_empty());
        }
        let translated = self.under(node, &sources, &targets);
        self.rewrite.extend(had_choice.then(|| (key, translated.clone())));
        translated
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

/// The subschemas, and the branches of theirs that a valid value meets.
fn holding(schema: &Schema, ids: &[Id], node: Node<'_>) -> Vec<Id> {
    schema.graph().reach(ids.iter().copied(), |part| {
        part.conjuncts().chain(part.cases().filter(|&case| schema.part_accepts(case, node)))
    })
}

/// Each declared key with the name of its field. An entry that only lets a key pass comes last.
fn fields<'g>(graph: &'g Graph, parts: &[Id]) -> impl Iterator<Item = (&'g str, &'g str)> {
    let declared = parts.iter().rev().flat_map(|&part| &graph[part].properties);
    declared.map(|(key, &id)| (key.as_str(), graph[id].options().field.as_deref().unwrap_or(key)))
}

fn field_of<'g>(graph: &'g Graph, parts: &[Id], key: &str) -> Option<&'g str> {
    fields(graph, parts).find(|own| own.0 == key).map(|own| own.1)
}

fn key_of<'g>(graph: &'g Graph, parts: &[Id], field: &str) -> Option<&'g str> {
    fields(graph, parts).find(|own| own.1 == field).map(|own| own.0)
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
