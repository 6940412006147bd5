//! Drops the violations that only follow from another: one error, one diagnostic.

use ahash::{AHashMap, AHashSet};
use jsonschema::error::ValidationErrorKind as Error;

use super::{
    explainer::Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    diagnostic::{Code, Level, wording},
    document::Node,
    schema::ExtensionViolation,
};

impl<'a> Explainer<'a> {
    pub fn prune(&self, violations: Vec<Violation<'a>>) -> Vec<Violation<'a>> {
        // Last, so that what follows from an opaque value goes with it.
        let mut causes = self.causes(violations);
        causes.retain(|violation| !self.depends_on_opaque(violation));
        causes
    }

    fn causes(&self, mut violations: Vec<Violation<'a>>) -> Vec<Violation<'a>> {
        if violations.len() < 2 {
            return violations;
        }
        self.drop_knock_on_unevaluated(&mut violations);
        // What the user has turned down must not hide what is still an error.
        let mut kept = Vec::new();
        for level in [Level::Error, Level::Warn, Level::Off] {
            let mut group: Vec<_> =
                violations.extract_if(.., |violation| self.level_of(violation) == level).collect();
            self.add_missing_tags(&mut group, level);
            self.drop_branches_of_bad_tags(&mut group);
            self.drop_matches_of_incomplete_objects(&mut group);
            if !self.levels.may_be_excused() {
                drop_rules_on_invalid_values(&mut group);
            }
            keep_the_telling_violation_of_each_value(&mut group);
            drop_keys_missing_through_a_typo(&mut group, self);
            kept.append(&mut group);
        }
        kept
    }

    /// An object that lacks a key of the alternatives fits more of them than it will with it.
    fn drop_matches_of_incomplete_objects(&self, violations: &mut Vec<Violation<'a>>) {
        let mut missing = AHashSet::new();
        violations.retain(|violation| match violation.kind {
            ViolationKind::MissingKey(key) => missing.insert((violation.node.id(), key)),
            _ => true,
        });
        violations.retain(|violation| {
            if !matches!(violation.kind, ViolationKind::SeveralMatches(_)) {
                return true;
            }
            let parts = self.graph.in_place(self.branches_of(violation).iter().copied());
            let mut keys = parts.into_iter().flat_map(|part| self.graph[part].named_keys());
            !keys.any(|key| missing.contains(&(violation.node.id(), key)))
        });
    }

    /// A subschema that fails evaluates nothing, so its keys and items seem to be left over.
    fn drop_knock_on_unevaluated(&self, violations: &mut Vec<Violation<'a>>) {
        let is_unevaluated = |violation: &Violation<'_>| {
            matches!(
                violation.kind,
                ViolationKind::UnevaluatedKey { .. }
                    | ViolationKind::Keyword(Error::UnevaluatedItems { .. })
            )
        };
        let mut causes: Vec<Node<'a>> =
            violations.iter().filter(|f| !is_unevaluated(f)).map(|f| f.node).collect();
        let is_declared = |violation: &Violation<'_>| {
            let parts = self.graph.in_place(violation.origin.map(|origin| origin.schema));
            parts.into_iter().map(|id| &self.graph[id]).any(|part| {
                part.additional_properties.is_some()
                    || part.declarations(violation.node.text()).next().is_some()
            })
        };
        let is_stray = |f: &&Violation<'_>| {
            matches!(f.kind, ViolationKind::UnevaluatedKey { .. }) && !is_declared(f)
        };
        let mut strays: Vec<Node<'a>> =
            violations.iter().filter(is_stray).map(|f| f.node).collect();
        causes.sort_by_key(|node| node.id());
        strays.sort_by_key(|node| node.id());
        violations.retain(|violation| match violation.kind {
            ViolationKind::UnevaluatedKey { object } => {
                !(is_declared(violation)
                    && (any_inside(&causes, object) || any_inside(&strays, object)))
            }
            _ => !(is_unevaluated(violation) && any_inside(&causes, violation.node)),
        });
    }
}

/// Whether `outer` is or holds one of the nodes, which are in source order.
fn any_inside(sorted: &[Node<'_>], outer: Node<'_>) -> bool {
    let first = sorted.partition_point(|node| node.id() < outer.id());
    sorted.get(first).is_some_and(|node| outer.contains(*node))
}

/// A rule is about values that are otherwise valid.
fn drop_rules_on_invalid_values(violations: &mut Vec<Violation<'_>>) {
    let is_rule = |violation: &Violation<'_>| match violation.kind {
        ViolationKind::Keyword(error) => {
            ExtensionViolation::of(error).is_some_and(|own| own.is_of_a_rule())
        }
        _ => false,
    };
    let mut invalid: Vec<Node<'_>> = violations
        .iter()
        .filter(|violation| !is_rule(violation))
        .map(|violation| violation.node)
        .collect();
    invalid.sort_by_key(|node| node.id());
    violations.retain(|violation| !(is_rule(violation) && any_inside(&invalid, violation.node)));
}

/// Of a value of the wrong type or format, or outside its list of values, nothing else is worth saying.
fn keep_the_telling_violation_of_each_value(violations: &mut Vec<Violation<'_>>) {
    let rank = |violation: &Violation<'_>| match &violation.kind {
        ViolationKind::Forbidden => 4,
        ViolationKind::NotAmong { values, .. } if !values.is_empty() => 3,
        ViolationKind::NotAmong { .. } | ViolationKind::UnknownKey { .. } => 2,
        ViolationKind::Keyword(Error::Format { .. }) => 1,
        ViolationKind::Keyword(error)
            if ExtensionViolation::of(error)
                .is_some_and(|violation| violation.code == Code::BadFormat) =>
        {
            1
        }
        _ => 0,
    };
    let mut best = AHashMap::new();
    for (position, violation) in
        violations.iter().enumerate().rev().filter(|(_, violation)| rank(violation) > 0)
    {
        let entry = best.entry(violation.node.id()).or_insert((0, position));
        if rank(violation) >= entry.0 {
            *entry = (rank(violation), position);
        }
    }
    let is_type = |f: &&Violation<'_>| matches!(&f.kind, ViolationKind::NotAmong { values, .. } if values.is_empty());
    let mistyped: AHashSet<u32> =
        violations.iter().filter(is_type).map(|violation| violation.node.id()).collect();
    let mut positions = 0..;
    violations.retain_mut(|violation| {
        let position = positions.next();
        violation.breaks_type |= mistyped.contains(&violation.node.id());
        best.get(&violation.node.id()).is_none_or(|(_, kept)| position == Some(*kept))
    });
}

/// With `emial` reported as a typo for `email`, it is no news that `email` is missing.
fn drop_keys_missing_through_a_typo(
    violations: &mut Vec<Violation<'_>>,
    explainer: &Explainer<'_>,
) {
    let mut missing: AHashMap<u32, Vec<&str>> = AHashMap::new();
    for violation in violations.iter() {
        if let ViolationKind::MissingKey(key) = violation.kind {
            missing.entry(violation.node.id()).or_default().push(key);
        }
    }
    let mut misspelt = AHashSet::new();
    for violation in violations.iter_mut() {
        if let ViolationKind::UnknownKey { object } | ViolationKind::UnevaluatedKey { object } =
            violation.kind
            && let Some(keys) = missing.get(&object.id())
            && explainer.may_compare(keys.len())
            && let Some(meant) = wording::nearest(violation.node.text(), keys.iter().copied())
        {
            misspelt.insert((object.id(), meant));
            let only = wording::only_nearest(violation.node.text(), keys.iter().copied());
            violation.kind = ViolationKind::MisspeltKey { meant, is_sure: only.is_some() };
        }
    }
    violations.retain(|f| !matches!(f.kind, ViolationKind::MissingKey(key) if misspelt.contains(&(f.node.id(), key))));
}
