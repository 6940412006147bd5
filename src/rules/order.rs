//! `[[files.order]]`: the order of some arrays and objects, checked and made.

use ahash::AHashMap;

use super::context::Context;
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Builder, Child, Document, Node, pointer::Step},
    expression::{Value, first_out_of_order, sorted_positions},
    workspace::config::{Order, Selected},
};

/// What the orders of a file make of one document.
#[derive(Default)]
pub struct Sorting {
    /// Each `unsorted` with the span of its collection, and the rules that cannot be evaluated.
    pub findings: Vec<(Finding, Option<Span>)>,
    /// By the id of a collection: the positions of its children, in the order that they belong in.
    positions: AHashMap<u32, Vec<usize>>,
}

pub fn check_order(context: &Context<'_, '_, '_>) -> Sorting {
    // Of two orders for one collection, the later counts.
    let (mut sorting, mut seen) = (Sorting::default(), ahash::AHashSet::new());
    let orders: Vec<&Order> = context.rules.entries().flat_map(|entry| &entry.orders).collect();
    for order in orders.iter().rev() {
        order.at.select(context.root, |at| {
            if at.node.len() > 1
                && (orders.len() == 1 || seen.insert(at.node.id()))
                && let Err(failure) = check(context, order, at, &mut sorting)
            {
                sorting.findings.push((*failure, None));
            }
        });
    }
    sorting
}

fn check<'a>(
    context: &Context<'a, '_, '_>,
    order: &'a Order,
    at: Selected<'_, 'a>,
    sorting: &mut Sorting,
) -> Result<(), Box<Finding>> {
    let children: Vec<Child<'a>> = at.node.children().collect();
    let mut steps = at.steps.to_vec();
    steps.push(Step::Index(0));
    let last = steps.len() - 1;
    let step = |index: usize| children[index].key.map_or(Step::Index(index), Step::Key);
    let mut keys = Vec::with_capacity(children.len());
    for (index, child) in children.iter().enumerate() {
        steps[last] = step(index);
        let at = Selected { node: child.value, steps: &steps };
        keys.push(match &order.by {
            Some(by) => {
                context.evaluate(by, at).map_err(|error| context.failure(by, at, &error))?
            }
            None => context.value_of(child.head()),
        });
    }
    let mut finding_at = |index: usize, code, message: String| {
        steps[last] = step(index);
        let mut finding = Finding::new(code, children[index].head().span(), message);
        finding.pointer = Selected { node: children[index].value, steps: &steps }.pointer();
        let span = order.by.as_ref().map_or(order.at.span, |by| by.span);
        finding.notes.extend(context.rule_note(span));
        finding
    };
    let sorted = first_out_of_order(&keys).and_then(|first| match first {
        Some(first) => sorted_positions(&keys)
            .map(|positions| Some((first, positions)))
            .map_err(|error| (first, error)),
        None => Ok(None),
    });
    let (first, positions) = match sorted {
        Ok(Some(sorted)) => sorted,
        Ok(None) => return Ok(()),
        Err((index, error)) => {
            return Err(finding_at(
                index,
                Code::FailedRule,
                "this cannot be put in order".to_owned(),
            )
            .help(error.to_string())
            .into());
        }
    };
    // It belongs before the first of those above it that is sorted after it.
    let after = positions
        .iter()
        .skip_while(|position| **position != first)
        .find(|position| **position < first);
    let next = after.copied().unwrap_or(first - 1);
    let message = format!(
        "{} is out of order, and belongs before {}",
        shown(&keys[first]),
        shown(&keys[next])
    );
    let finding = finding_at(first, Code::Unsorted, message)
        .related(children[next].head().span(), "it belongs before this");
    sorting.findings.push((finding.help("move it there"), Some(at.node.span())));
    sorting.positions.insert(at.node.id(), positions);
    Ok(())
}

fn shown(key: &Value<'_>) -> String {
    key.as_text()
        .map_or_else(|| wording::shorten(&key.shown().unwrap_or_default(), 60), wording::string)
}

/// A copy of the document that `sorting` was made for. Absent if that is in order.
pub fn sorted<'d>(root: Node<'d>, sorting: &Sorting) -> Option<Document<'d>> {
    fn copy(node: Node<'_>, sorting: &Sorting, builder: &mut Builder<'_>) {
        if node.len() == 0 {
            return builder.copy(node);
        }
        let (open, children) =
            (builder.open(node.kind(), node.span()), node.children().collect::<Vec<_>>());
        let positions = sorting.positions.get(&node.id());
        for index in 0..children.len() {
            let child = children[positions.map_or(index, |positions| positions[index])];
            if let Some(key) = child.key {
                builder.copy(key);
            }
            copy(child.value, sorting, builder);
        }
        builder.close(open);
    }
    if sorting.positions.is_empty() {
        return None;
    }
    let mut builder = Builder::new(root.source());
    copy(root, sorting, &mut builder);
    Some(builder.finish())
}
