//! Items, and sets: repeats go, and the rest may be sorted.

use std::cmp::Ordering;

use ahash::AHashSet;

use super::{
    pass::{Pass, Rewrite},
    plan::MergedSchema,
};
use crate::{
    document::{Builder, Document, DroppedRepeat, Kind, Node, repeats},
    schema::Id,
    values::Ordinal,
};

impl<'a> Pass<'_, 'a> {
    pub fn array(&mut self, node: Node<'a>, merged: &MergedSchema) -> Rewrite<'a> {
        let tuple_length =
            merged.parts.iter().map(|&part| self.graph[part].prefix_items.len()).max().unwrap_or(0);
        let rest = self.graph.item_schemas(&merged.parts, tuple_length);
        let (mut rewrite, mut changed) = (Rewrite::default(), Vec::new());
        for (index, item) in node.items().enumerate() {
            let own = (index < tuple_length).then(|| self.graph.item_schemas(&merged.parts, index));
            let ids = own.as_ref().unwrap_or(&rest);
            if !self.stays(item, ids)
                && let Some(new) = rewrite.adopt(self.value(item, ids))
            {
                changed.push((index, new));
            }
        }
        if !changed.is_empty() {
            let mut items: Vec<Node<'_>> = node.items().collect();
            changed.iter().for_each(|(index, new)| items[*index] = new.root());
            rewrite.document = Some(rebuilt(node, items));
        }
        // In a tuple, an item's position is its meaning.
        let is_ordered = (merged.is_set || merged.options.sorted) && !self.settings.keeps_values;
        if tuple_length > 0 || node.len() < 2 || !is_ordered {
            return rewrite;
        }
        // What a tag stands for may differ from its like, and come anywhere in the order.
        if !node.opaque_values().is_empty() {
            return rewrite;
        }
        let array = rewrite.document.as_ref().map_or(node, Document::root);
        let is_rising = || array.items().is_sorted_by(|a, b| a.compare(*b).is_lt());
        let is_in_order = || {
            !merged.options.sorted
                || (!rest.iter().any(|&id| self.plan.leads_to_rules(id)) && is_rising())
        };
        if is_in_order() && (merged.options.sorted || repeats(array).next().is_none()) {
            return rewrite;
        }
        let mut dropped = AHashSet::new();
        if merged.is_set {
            for (first, repeat) in repeats(array) {
                if self.may_be_other_text(first, repeat, &rest) {
                    continue;
                }
                dropped.insert(repeat.id());
                rewrite.dropped.push(DroppedRepeat { repeat: repeat.span(), kept: first.span() });
            }
        }
        let (gone, mut items): (Vec<_>, Vec<_>) =
            array.items().partition(|item| dropped.contains(&item.id()));
        if merged.options.sorted {
            items = self.sorted(items, &rest);
        }
        if !(gone.is_empty() && items.is_sorted_by_key(|item| item.id())) {
            rewrite.document = Some(rebuilt(node, items));
        }
        rewrite
    }

    /// `3.1` and `3.10` are one number, but where no number belongs they are two texts that lack quotes.
    fn may_be_other_text(&self, first: Node<'_>, repeat: Node<'_>, schemas: &[Id]) -> bool {
        fn numbers(item: Node<'_>) -> impl Iterator<Item = &str> {
            item.descendants().filter(|node| node.kind() < Kind::String).map(Node::as_typed)
        }
        !numbers(first).eq(numbers(repeat)) && !schemas.iter().all(|&id| self.accepts(id, repeat))
    }

    /// Decimals and instants go by value, and before other strings.
    fn sorted<'n>(&self, items: Vec<Node<'n>>, schemas: &[Id]) -> Vec<Node<'n>> {
        let merged = self.merged(schemas);
        let branches = merged
            .cases
            .iter()
            .flat_map(|case| self.graph[case.owner()].cases())
            .map(|branch| self.merged(&[branch]));
        let merged_schemas: Vec<_> = branches
            .chain([merged.clone()])
            .filter(|merged| merged.options.value.is_some())
            .collect();
        let ordinal = |text| {
            merged_schemas.iter().find_map(|merged| merged.options.value.as_ref()?.ordinal(text))
        };
        let mut keyed: Vec<(Option<Ordinal>, Node<'n>)> =
            items.into_iter().map(|item| (item.as_str().and_then(ordinal), item)).collect();
        keyed.sort_by(|(a, first), (b, second)| {
            let by_value = || match (a, b) {
                (Some(a), Some(b)) => a.compare(b),
                _ => b.is_some().cmp(&a.is_some()),
            };
            Ordering::then_with(first.kind().cmp(&second.kind()), by_value)
                .then_with(|| first.compare(*second))
        });
        keyed.into_iter().map(|(_, item)| item).collect()
    }
}

fn rebuilt<'a>(array: Node<'a>, items: Vec<Node<'_>>) -> Document<'a> {
    let mut builder = Builder::new(array.source());
    let open = builder.open(Kind::Array, array.span());
    items.into_iter().for_each(|item| builder.copy(item));
    builder.close(open);
    builder.finish()
}
