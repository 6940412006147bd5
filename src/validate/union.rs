//! When every branch of `anyOf` or `oneOf` fails, finds the one that the author meant.
//!
//! The evidence, in order: the value's type, its tags (keys whose `const` or `enum` tells the
//! branches apart), then how many of a branch's declared keys are present and valid.

use std::cmp::Reverse;

use super::{
    explainer::Explainer,
    violation::{Violation, ViolationKind},
};
use crate::{
    diagnostic::{Level, wording},
    document::{Kind, Member, Node, Types},
    schema::{Id, Ids},
};

/// One alternative of a union, with what it objects to.
struct Branch<'a> {
    schema: Option<Id>,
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
            Some(origin) if origin.keyword == Some("oneOf") => &self.graph[origin.schema].one_of,
            Some(origin) => &self.graph[origin.schema].any_of,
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
        let branch =
            |(index, violations)| Branch { schema: schemas.get(index).copied(), violations };
        let mut branches: Vec<Branch<'a>> =
            violations.into_iter().enumerate().map(branch).collect();
        let is_lenient = self.keep_lenient(&mut branches);
        let picked =
            union.origin.and_then(|origin| self.graph.discriminated(origin.schema, schemas, node));
        if picked.is_some() {
            keep_best(&mut branches, |branch| branch.schema == picked);
        }
        if branches.iter().all(|branch| branch.mismatch(node).is_some()) {
            return vec![merged(&union, node, &branches)];
        }
        branches.retain(|branch| !branch.mismatch(node).is_some_and(Violation::is_wrong_type));
        let rivals = branches.len();
        if let Some(wrong_tag) = self.follow_tags(&union, &mut branches) {
            return vec![wrong_tag];
        }
        keep_best(&mut branches, |branch| self.evidence(node, branch));
        if is_lenient {
            branches.truncate(1);
        }
        if branches.len() > 1 {
            return self.break_tie(union, branches);
        }
        let Some(Branch { schema, mut violations, .. }) = branches.pop() else {
            return vec![union];
        };
        let name =
            schema.filter(|_| rivals > 1 || picked.is_some()).and_then(|id| self.graph.name_of(id));
        for violation in &mut violations {
            violation.taken_for = violation.taken_for.take().or_else(|| name.clone());
            if violation.is_at(node) {
                violation.described_by =
                    violation.described_by.or(union.origin.map(|origin| origin.schema));
            }
        }
        violations
    }

    /// Drops the branches that a tag rules out. If it rules out all, the tag is the violation.
    fn follow_tags(
        &self,
        union: &Violation<'a>,
        branches: &mut Vec<Branch<'a>>,
    ) -> Option<Violation<'a>> {
        let mut left: Ids = branches.iter().map(|branch| branch.schema).collect::<Option<_>>()?;
        let wrong_tag = self.graph.follow_tags(union.node, &mut left);
        branches.retain(|branch| branch.schema.is_some_and(|id| left.contains(&id)));
        let tag = wrong_tag?.value;
        branches.first()?.mismatch(tag)?;
        Some(merged(union, tag, branches))
    }

    /// A branch that breaks only what the user has turned down is as good as met, and no other
    /// branch is an error then. Otherwise what is turned down must not pass for the cause.
    fn keep_lenient(&self, branches: &mut Vec<Branch<'a>>) -> bool {
        let level = |branch: &Branch<'a>| {
            branch.violations.iter().map(|violation| self.level_of(violation)).max()
        };
        if branches.iter().all(|branch| level(branch) == Some(Level::Error)) {
            for branch in branches {
                branch.violations.retain(|violation| self.level_of(violation) == Level::Error);
            }
            return false;
        }
        keep_best(branches, |branch| Reverse(level(branch)));
        true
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
        let (declared, sound) = branch
            .schema
            .into_iter()
            .flat_map(|id| self.graph.declared_members(node, id))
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
    let (mut all_types, mut all_values, mut all_others) = (Types::NONE, Vec::new(), 0);
    for violation in branches.iter().filter_map(|branch| branch.mismatch(node)) {
        if let ViolationKind::NotAmong { types, values, others } = &violation.kind {
            all_others += others;
            all_types = all_types | *types;
            all_values.extend(values);
        }
    }
    let kind = match (all_types, all_values) {
        (Types::NONE, values) if values.is_empty() => ViolationKind::Forbidden,
        (types, values) => ViolationKind::NotAmong { types, values, others: all_others },
    };
    let origin = if union.is_at(node) {
        union.origin
    } else {
        union.origin.map(|origin| origin.about_a_child())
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
