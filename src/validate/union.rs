//! When every branch of `anyOf` or `oneOf` fails, finds the one that the author meant.
//!
//! The evidence, in order: the value's type, its tags (keys whose `const` or `enum` tells the
//! branches apart), then how many of a branch's declared keys are present and valid.

use std::cmp::Reverse;

use serde_json::Value;

use super::{
    Scene,
    fault::{Fault, Problem},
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
    faults: Vec<Fault<'a>>,
}

impl<'a> Branch<'a> {
    /// The fault that says that `node` is not among what is allowed.
    fn mismatch(&self, node: Node<'_>) -> Option<&Fault<'a>> {
        let is_mismatch =
            |f: &&Fault<'_>| matches!(f.problem, Problem::NotAmong { .. } | Problem::Forbidden);
        self.faults.iter().filter(is_mismatch).find(|fault| fault.is_at(node))
    }
}

impl<'a> Scene<'a> {
    pub fn branches_of(&self, union: &Fault<'_>) -> &'a [Id] {
        match union.rule {
            Some(rule) if rule.keyword == Some("oneOf") => &self.graph[rule.schema].one_of,
            Some(rule) => &self.graph[rule.schema].any_of,
            None => &[],
        }
    }

    /// The faults that stand for a failed union, given those of each branch.
    pub fn choose_branch(&self, union: Fault<'a>, faults: Vec<Vec<Fault<'a>>>) -> Vec<Fault<'a>> {
        let (node, schemas) = (union.node, self.branches_of(&union));
        let branch = |(index, faults)| {
            let schema = schemas.get(index).copied();
            Branch {
                schema,
                parts: schema.map(|id| self.graph.conjunction(id)).unwrap_or_default(),
                faults,
            }
        };
        let mut branches: Vec<Branch<'a>> = faults.into_iter().enumerate().map(branch).collect();
        if branches.iter().all(|branch| branch.mismatch(node).is_some()) {
            return vec![merged(&union, node, &branches)];
        }
        branches.retain(|branch| !branch.mismatch(node).is_some_and(Fault::is_wrong_type));
        let rivals = branches.len();
        if let Some(wrong_tag) = self.follow_tags(&union, &mut branches) {
            return vec![wrong_tag];
        }
        keep_best(&mut branches, |branch| self.evidence(node, branch));
        if branches.len() > 1 {
            return self.settle_tie(union, branches);
        }
        let Some(Branch { schema, mut faults, .. }) = branches.pop() else { return vec![union] };
        let name = schema.filter(|_| rivals > 1).and_then(|id| self.graph.name_of(id));
        for fault in &mut faults {
            fault.taken_for = fault.taken_for.take().or_else(|| name.clone());
            if fault.is_at(node) {
                fault.described_by = fault.described_by.or(union.rule.map(|rule| rule.schema));
            }
        }
        faults
    }

    /// Drops the branches that a tag rules out. If it rules out all, the tag is the mistake.
    fn follow_tags(&self, union: &Fault<'a>, branches: &mut Vec<Branch<'a>>) -> Option<Fault<'a>> {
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
        let mut faulty: Vec<Node<'_>> = branch.faults.iter().map(|fault| fault.node).collect();
        faulty.sort_by_key(|node| node.id());
        let is_sound = |member: &Member<'_>| {
            let next = faulty.get(faulty.partition_point(|node| node.id() < member.key.id()));
            !next.is_some_and(|node| member.key.contains(*node) || member.value.contains(*node))
        };
        let (declared, sound) = self
            .declared(node, branch)
            .fold((0, 0), |(all, sound), member| (all + 1, sound + usize::from(is_sound(&member))));
        let is_near_miss = branch.faults.iter().any(|fault| is_near_miss(fault, node));
        // A fault deep inside shows that all around it fits.
        let depth = match node.kind() {
            Kind::Array => faulty.iter().map(|&node| self.paths.steps_to(node).len()).min(),
            _ => None,
        };
        let is_misfit = |fault: &&Fault<'_>| node.kind() == Kind::Array && fault.is_wrong_type();
        (
            sound + declared,
            is_near_miss,
            depth,
            Reverse(branch.faults.iter().filter(is_misfit).count()),
        )
    }

    fn settle_tie(&self, union: Fault<'a>, mut branches: Vec<Branch<'a>>) -> Vec<Fault<'a>> {
        let node = union.node;
        // What every branch objects to is a mistake whichever was meant.
        let mut common = Vec::new();
        for fault in &branches[0].faults {
            if branches.iter().all(|branch| branch.mismatch(fault.node).is_some()) {
                common.push(merged(&union, fault.node, &branches));
            } else if branches[1..]
                .iter()
                .all(|b| b.faults.iter().any(|other| is_same(fault, other)))
            {
                common.push(Fault { taken_for: None, ..fault.clone() });
            }
        }
        if !common.is_empty() {
            return common;
        }
        if let Some(sets) =
            branches.iter().map(|branch| missing_keys(branch, node)).collect::<Option<Vec<_>>>()
        {
            return vec![Fault { problem: Problem::MissingKeys(sets.concat()), ..union }];
        }
        keep_best(&mut branches, |branch| Reverse(branch.faults.len()));
        if let [only] = branches.as_mut_slice() {
            return std::mem::take(&mut only.faults);
        }
        let first_fault = |branch: Branch<'a>| {
            let name = branch.schema.and_then(|id| self.graph.name_of(id));
            Some(Fault { taken_for: name, ..branch.faults.into_iter().next()? })
        };
        vec![Fault {
            problem: Problem::NoMatch(branches.into_iter().filter_map(first_fault).collect()),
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

/// One fault for a value that each branch rejects outright, with all that they would take.
fn merged<'a>(union: &Fault<'a>, node: Node<'a>, branches: &[Branch<'a>]) -> Fault<'a> {
    let (mut all_types, mut all_values) = (Types::NONE, Vec::new());
    for fault in branches.iter().filter_map(|branch| branch.mismatch(node)) {
        if let Problem::NotAmong { types, values } = &fault.problem {
            all_types = all_types | *types;
            all_values.extend(values);
        }
    }
    let problem = match (all_types, all_values) {
        (Types::NONE, values) if values.is_empty() => Problem::Forbidden,
        (types, values) => Problem::NotAmong { types, values },
    };
    let rule =
        if union.is_at(node) { union.rule } else { union.rule.map(|rule| rule.about_a_child()) };
    Fault { node, problem, rule, ..union.clone() }
}

/// Whether the fault looks like a typo for what the branch wants.
fn is_near_miss(fault: &Fault<'_>, union: Node<'_>) -> bool {
    match &fault.problem {
        Problem::MisspeltKey { .. } => true,
        Problem::MissingKey(key) if fault.is_at(union) => {
            wording::nearest(key, union.members().map(Member::name)).is_some()
        }
        Problem::NotAmong { values, .. } if fault.is_at(union) => {
            wording::nearest(union.text(), values.iter().filter_map(|value| value.as_str()))
                .is_some()
        }
        _ => false,
    }
}

fn is_same(a: &Fault<'_>, b: &Fault<'_>) -> bool {
    a.is_at(b.node)
        && match (&a.problem, &b.problem) {
            (Problem::MissingKey(a), Problem::MissingKey(b)) => a == b,
            (Problem::UnknownKey { .. }, Problem::UnknownKey { .. }) => true,
            _ => a.rule.is_some() && a.rule == b.rule,
        }
}

/// The sets of keys that would mend a branch, if keys are all that it lacks.
fn missing_keys<'a>(branch: &Branch<'a>, node: Node<'_>) -> Option<Vec<Vec<&'a str>>> {
    if let [fault @ Fault { problem: Problem::MissingKeys(sets), .. }] = branch.faults.as_slice() {
        return fault.is_at(node).then(|| sets.clone());
    }
    let key = |fault: &Fault<'a>| match fault.problem {
        Problem::MissingKey(key) if fault.is_at(node) => Some(key),
        _ => None,
    };
    Some(vec![branch.faults.iter().map(key).collect::<Option<_>>()?])
}
