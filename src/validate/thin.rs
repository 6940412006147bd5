//! Drops the faults that only follow from another: one mistake, one diagnostic.

use ahash::{AHashMap, AHashSet};
use jsonschema::error::ValidationErrorKind as Error;

use super::{
    Scene,
    fault::{Fault, Problem},
};
use crate::{
    diagnostic::{Code, wording},
    document::Node,
    schema::Objection,
};

impl<'a> Scene<'a> {
    pub fn thin(&self, mut faults: Vec<Fault<'a>>) -> Vec<Fault<'a>> {
        if faults.len() > 1 {
            drop_rules_on_invalid_values(&mut faults);
            self.drop_knock_on_unevaluated(&mut faults);
            keep_the_telling_fault_of_each_value(&mut faults);
            drop_keys_missing_through_a_typo(&mut faults);
        }
        faults
    }

    /// A subschema that fails evaluates nothing, so its keys and items seem to be left over.
    fn drop_knock_on_unevaluated(&self, faults: &mut Vec<Fault<'a>>) {
        let is_unevaluated = |fault: &Fault<'_>| {
            matches!(
                fault.problem,
                Problem::UnevaluatedKey { .. } | Problem::Keyword(Error::UnevaluatedItems { .. })
            )
        };
        let mut causes: Vec<Node<'a>> =
            faults.iter().filter(|f| !is_unevaluated(f)).map(|f| f.node).collect();
        let is_declared = |fault: &Fault<'_>| {
            let parts = self.graph.in_place(fault.rule.map(|rule| rule.schema));
            parts.into_iter().map(|id| &self.graph[id]).any(|part| {
                part.additional_properties.is_some()
                    || part.declarations(fault.node.text()).next().is_some()
            })
        };
        let is_stray =
            |f: &&Fault<'_>| matches!(f.problem, Problem::UnevaluatedKey { .. }) && !is_declared(f);
        let mut strays: Vec<Node<'a>> = faults.iter().filter(is_stray).map(|f| f.node).collect();
        causes.sort_by_key(|node| node.id());
        strays.sort_by_key(|node| node.id());
        faults.retain(|fault| match fault.problem {
            Problem::UnevaluatedKey { object } => {
                !(is_declared(fault)
                    && (any_inside(&causes, object) || any_inside(&strays, object)))
            }
            _ => !(is_unevaluated(fault) && any_inside(&causes, fault.node)),
        });
    }
}

/// Whether `outer` is or holds one of the nodes, which are in source order.
fn any_inside(sorted: &[Node<'_>], outer: Node<'_>) -> bool {
    let first = sorted.partition_point(|node| node.id() < outer.id());
    sorted.get(first).is_some_and(|node| outer.contains(*node))
}

/// A rule is about values that are otherwise valid.
fn drop_rules_on_invalid_values(faults: &mut Vec<Fault<'_>>) {
    let is_rule = |fault: &Fault<'_>| matches!(fault.problem, Problem::Keyword(error) if Objection::of(error).is_some_and(|o| o.is_of_a_rule()));
    let mut invalid: Vec<Node<'_>> =
        faults.iter().filter(|fault| !is_rule(fault)).map(|fault| fault.node).collect();
    invalid.sort_by_key(|node| node.id());
    faults.retain(|fault| !(is_rule(fault) && any_inside(&invalid, fault.node)));
}

/// Of a value of the wrong type or format, or outside its list of values, nothing else is worth saying.
fn keep_the_telling_fault_of_each_value(faults: &mut Vec<Fault<'_>>) {
    let rank = |fault: &Fault<'_>| match &fault.problem {
        Problem::Forbidden => 4,
        Problem::NotAmong { values, .. } if !values.is_empty() => 3,
        Problem::NotAmong { .. } | Problem::UnknownKey { .. } => 2,
        Problem::Keyword(Error::Format { .. }) => 1,
        Problem::Keyword(error)
            if Objection::of(error).is_some_and(|objection| objection.code == Code::BadFormat) =>
        {
            1
        }
        _ => 0,
    };
    let mut best = AHashMap::new();
    for (position, fault) in faults.iter().enumerate().rev().filter(|(_, fault)| rank(fault) > 0) {
        let entry = best.entry(fault.node.id()).or_insert((0, position));
        if rank(fault) >= entry.0 {
            *entry = (rank(fault), position);
        }
    }
    let is_type = |f: &&Fault<'_>| matches!(&f.problem, Problem::NotAmong { values, .. } if values.is_empty());
    let mistyped: AHashSet<u32> =
        faults.iter().filter(is_type).map(|fault| fault.node.id()).collect();
    let mut positions = 0..;
    faults.retain_mut(|fault| {
        let position = positions.next();
        fault.breaks_type |= mistyped.contains(&fault.node.id());
        best.get(&fault.node.id()).is_none_or(|(_, kept)| position == Some(*kept))
    });
}

/// With `emial` reported as a slip for `email`, it is no news that `email` is missing.
fn drop_keys_missing_through_a_typo(faults: &mut Vec<Fault<'_>>) {
    let mut missing: AHashMap<u32, Vec<&str>> = AHashMap::new();
    for fault in faults.iter() {
        if let Problem::MissingKey(key) = fault.problem {
            missing.entry(fault.node.id()).or_default().push(key);
        }
    }
    let mut misspelt = AHashSet::new();
    for fault in faults.iter_mut() {
        if let Problem::UnknownKey { object } | Problem::UnevaluatedKey { object } = fault.problem
            && let Some(keys) = missing.get(&object.id())
            && let Some(meant) = wording::nearest(fault.node.text(), keys.iter().copied())
        {
            misspelt.insert((object.id(), meant));
            fault.problem = Problem::MisspeltKey { meant };
        }
    }
    faults.retain(|f| !matches!(f.problem, Problem::MissingKey(key) if misspelt.contains(&(f.node.id(), key))));
}
