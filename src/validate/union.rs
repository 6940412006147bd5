//! When every branch of `anyOf` or `oneOf` fails, finds the one that the author meant.
//!
//! The evidence, in order: the value's type, its tags (keys whose `const` or `enum` tells the
//! branches apart), then how many of a branch's declared keys are present and valid.

use std::cmp::Reverse;

use serde_json::Value;

use super::{
    Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    diagnostic::wording,
    document::{Kind, Member, Node, Types},
    schema::Id,
};

struct Branch<'a> {
    schema: Option<Id>,
    /// Its conjunction.
    parts: Vec<Id>,
    violations: Vec<Violation<'a>>,
}

impl<'a> Branch<'a> {
    /// The violation that says that `node` is not among what is allowed.
    fn mismatch(&self, node: Node<'_>) -> Option<&Violation<'a>> {
        let is_mismatch = |f: &&Violation<'_>| {
            matches!(f.kind, ViolationKind::NotAmong { .. } | ViolationKind::Forbidden)
        };
        self.violations.iter().filter(is_mismatch).find(|violation| violation.is_at(node))
    }
}

impl<'a> Explainer<'a> {
    pub fn branches_of(&self, union: &Violation<'_>) -> &'a [Id] {
        match union.origin {
            Some(rule) if rule.keyword == Some("oneOf") => &self.graph[rule.schema].one_of,
            Some(rule) => &self.graph[rule.schema].any_of,
            None => &[],
        }
    }

    /// The violations that stand for a failed union, given those of each branch.
    pub fn choose_branch(
        &self,
        union: Violation<'a>,
        violations: Vec<Vec<Violation<'a>>>,
    ) -> Vec<Violation<'a>> {
        let (node, schemas) = (union.node, self.branches_of(&union));
        let branch = |(index, violations)| {
            let schema = schemas.get(index).copied();
            Branch {
                schema,
                parts: schema.map(|id| self.graph.conjunction(id)).unwrap_or_default(),
                violations,
            }
        };
        let mut branches: Vec<Branch<'a>> =
            violations.into_iter().enumerate().map(branch).collect();
        if branches.iter().all(|branch| branch.mismatch(node).is_some()) {
            return vec![merged(&union, node, &branches)];
        }
        branches.retain(|branch| !branch.mismatch(node).is_some_and(Violation::is_wrong_type));
        let rivals = branches.len();
        if let Some(wrong_tag) = self.follow_tags(&union, &mut branches) {
            return vec![wrong_tag];
        }
        keep_best(&mut branches, |branch| self.evidence(node, branch));
        if branches.len() > 1 {
            return self.break_tie(union, branches);
        }
        let Some(Branch { schema, mut violations, .. }) = branches.pop() else {
            return vec![union];
        };
        let name = schema.filter(|_| rivals > 1).and_then(|id| self.graph.name_of(id));
        for violation in &mut violations {
            violation.taken_for = violation.taken_for.take().or_else(|| name.clone());
            if violation.is_at(node) {
                violation.described_by =
                    violation.described_by.or(union.origin.map(|rule| rule.schema));
            }
        }
        violations
    }

    /// Drops the branches that a tag rules out. If it rules out all, the tag is the error.
    fn follow_tags(
        &self,
        union: &Violation<'a>,
        branches: &mut Vec<Branch<'a>>,
    ) -> Option<Violation<'a>> {
        let mut tags: Vec<(usize, Member<'a>)> = union
            .node
            .members()
            .filter_map(|m| Some((self.tag_strength(m.name(), branches)?, m)))
            .collect();
        tags.sort_by_key(|(strength, _)| Reverse(*strength));
        for (_, tag) in tags {
            let is_ruled_out = |branch: &Branch<'_>| {
                branch.mismatch(tag.value).is_some()
                    && self.tag_values(branch, tag.name()).is_some()
            };
            let heeds_tag = |branch: &Branch<'_>| self.tag_values(branch, tag.name()).is_some();
            if !branches.iter().any(|branch| heeds_tag(branch) && !is_ruled_out(branch)) {
                // A branch that knows nothing of the tag wins only by knowing the other keys better.
                let best = |heeding: bool| {
                    let group = branches.iter().filter(|branch| heeds_tag(branch) == heeding);
                    group.map(|branch| self.declared(union.node, branch).count()).max()
                };
                if best(true) > best(false) {
                    branches.retain(heeds_tag);
                    return Some(merged(union, tag.value, branches));
                }
            }
            branches.retain(|branch| !is_ruled_out(branch));
            keep_best(branches, heeds_tag);
        }
        None
    }

    /// How many different lists of values the branches have for a key, if that makes it a tag.
    fn tag_strength(&self, key: &str, branches: &[Branch<'a>]) -> Option<usize> {
        let mut lists: Vec<&[Value]> = Vec::new();
        for list in branches.iter().filter_map(|branch| self.tag_values(branch, key)) {
            if !lists.contains(&list) {
                lists.push(list);
            }
        }
        (lists.len() > 1 || lists.iter().any(|list| list.len() == 1)).then_some(lists.len())
    }

    fn tag_values(&self, branch: &Branch<'_>, key: &str) -> Option<&'a [Value]> {
        let graph = self.graph;
        let declared = branch.parts.iter().filter_map(|&part| graph[part].properties.get(key));
        let lists = declared
            .flat_map(|&id| graph.conjunction(id))
            .filter_map(|id| graph[id].values.as_deref());
        lists.min_by_key(|list| list.len())
    }

    /// The members of `node` that a branch names.
    fn declared(&self, node: Node<'a>, branch: &Branch<'_>) -> impl Iterator<Item = Member<'a>> {
        let (graph, parts) = (self.graph, self.graph.in_place(branch.schema));
        node.members().filter(move |member| {
            parts.iter().map(|&id| &graph[id]).any(|part| {
                part.declarations(member.name()).next().is_some()
                    || part.required.iter().any(|key| key == member.name())
            })
        })
    }

    /// Greater for a branch that fits better.
    fn evidence(&self, node: Node<'a>, branch: &Branch<'a>) -> impl Ord + use<> {
        let mut invalid: Vec<Node<'_>> =
            branch.violations.iter().map(|violation| violation.node).collect();
        invalid.sort_by_key(|node| node.id());
        let is_sound = |member: &Member<'_>| {
            let next = invalid.get(invalid.partition_point(|node| node.id() < member.key.id()));
            !next.is_some_and(|node| member.key.contains(*node) || member.value.contains(*node))
        };
        let (declared, sound) = self
            .declared(node, branch)
            .fold((0, 0), |(all, sound), member| (all + 1, sound + usize::from(is_sound(&member))));
        let is_near_miss = branch.violations.iter().any(|violation| is_near_miss(violation, node));
        // A violation deep inside shows that all around it fits.
        let depth = match node.kind() {
            Kind::Array => invalid.iter().map(|&node| self.paths.steps_to(node).len()).min(),
            _ => None,
        };
        let has_wrong_type =
            |violation: &&Violation<'_>| node.kind() == Kind::Array && violation.is_wrong_type();
        (
            sound + declared,
            is_near_miss,
            depth,
            Reverse(branch.violations.iter().filter(has_wrong_type).count()),
        )
    }

    fn break_tie(&self, union: Violation<'a>, mut branches: Vec<Branch<'a>>) -> Vec<Violation<'a>> {
        let node = union.node;
        // What every branch objects to is an error whichever was meant.
        let mut common = Vec::new();
        for violation in &branches[0].violations {
            if branches.iter().all(|branch| branch.mismatch(violation.node).is_some()) {
                common.push(merged(&union, violation.node, &branches));
            } else if branches[1..]
                .iter()
                .all(|b| b.violations.iter().any(|other| is_same(violation, other)))
            {
                common.push(Violation { taken_for: None, ..violation.clone() });
            }
        }
        if !common.is_empty() {
            return common;
        }
        if let Some(sets) =
            branches.iter().map(|branch| missing_keys(branch, node)).collect::<Option<Vec<_>>>()
        {
            return vec![Violation { kind: ViolationKind::MissingKeys(sets.concat()), ..union }];
        }
        keep_best(&mut branches, |branch| Reverse(branch.violations.len()));
        if let [only] = branches.as_mut_slice() {
            return std::mem::take(&mut only.violations);
        }
        let first_violation = |branch: Branch<'a>| {
            let name = branch.schema.and_then(|id| self.graph.name_of(id));
            Some(Violation { taken_for: name, ..branch.violations.into_iter().next()? })
        };
        vec![Violation {
            kind: ViolationKind::NoMatch(
                branches.into_iter().filter_map(first_violation).collect(),
            ),
            ..union
        }]
    }
}

fn keep_best<'a, Score: Ord>(branches: &mut Vec<Branch<'a>>, score: impl Fn(&Branch<'a>) -> Score) {
    if branches.len() > 1 {
        let scores: Vec<Score> = branches.iter().map(score).collect();
        let (best, mut scores) = (scores.iter().max(), scores.iter());
        branches.retain(|_| scores.next() == best);
    }
}

/// One violation for a value that each branch rejects outright, with all that they would take.
fn merged<'a>(union: &Violation<'a>, node: Node<'a>, branches: &[Branch<'a>]) -> Violation<'a> {
    let (mut all_types, mut all_values) = (Types::NONE, Vec::new());
    for violation in branches.iter().filter_map(|branch| branch.mismatch(node)) {
        if let ViolationKind::NotAmong { types, values } = &violation.kind {
            all_types = all_types | *types;
            all_values.extend(values);
        }
    }
    let kind = match (all_types, all_values) {
        (Types::NONE, values) if values.is_empty() => ViolationKind::Forbidden,
        (types, values) => ViolationKind::NotAmong { types, values },
    };
    let origin = if union.is_at(node) {
        union.origin
    } else {
        union.origin.map(|rule| rule.about_a_child())
    };
    Violation { node, kind, origin, ..union.clone() }
}

/// Whether the violation looks like a typo for what the branch wants.
fn is_near_miss(violation: &Violation<'_>, union: Node<'_>) -> bool {
    match &violation.kind {
        ViolationKind::MisspeltKey { .. } => true,
        ViolationKind::MissingKey(key) if violation.is_at(union) => {
            wording::nearest(key, union.members().map(Member::name)).is_some()
        }
        ViolationKind::NotAmong { values, .. } if violation.is_at(union) => {
            wording::nearest(union.text(), values.iter().filter_map(|value| value.as_str()))
                .is_some()
        }
        _ => false,
    }
}

fn is_same(a: &Violation<'_>, b: &Violation<'_>) -> bool {
    a.is_at(b.node)
        && match (&a.kind, &b.kind) {
            (ViolationKind::MissingKey(a), ViolationKind::MissingKey(b)) => a == b,
            (ViolationKind::UnknownKey { .. }, ViolationKind::UnknownKey { .. }) => true,
            _ => a.origin.is_some() && a.origin == b.origin,
        }
}

/// The sets of keys that would fix a branch, if keys are all that it lacks.
fn missing_keys<'a>(branch: &Branch<'a>, node: Node<'_>) -> Option<Vec<Vec<&'a str>>> {
    if let [violation @ Violation { kind: ViolationKind::MissingKeys(sets), .. }] =
        branch.violations.as_slice()
    {
        return violation.is_at(node).then(|| sets.clone());
    }
    let key = |violation: &Violation<'a>| match violation.kind {
        ViolationKind::MissingKey(key) if violation.is_at(node) => Some(key),
        _ => None,
    };
    Some(vec![branch.violations.iter().map(key).collect::<Option<_>>()?])
}
