//! Decides which branches of unions, conditionals and dependencies a value follows.

use super::{
    pass::{Done, Pass},
    plan::Case,
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node, Types},
    schema::{Id, Ids},
};

impl<'a> Pass<'_, 'a> {
    /// Adds the branches that the value follows to `ids`, case by case, and then rewrites it.
    pub fn choose(&mut self, node: Node<'a>, ids: &[Id], settled: &[Case]) -> Done<'a> {
        let (mut ids, mut settled, mut mended) = (Ids::from(ids), settled.to_vec(), None);
        loop {
            let site = self.site(&ids);
            let Some(&case) = site.cases.iter().find(|case| !settled.contains(case)) else {
                return self.apply(node, &site);
            };
            settled.push(case);
            if self.is_idle(node, case.owner()) {
                continue;
            }
            self.may_unsettle = true;
            let part = &self.graph[case.owner()];
            match case {
                Case::Dependencies(_) => {
                    ids.extend(
                        part.dependent_schemas
                            .iter()
                            .filter(|(key, _)| node.get(key).is_some())
                            .map(|(_, id)| *id),
                    );
                }
                Case::Condition(_) => {
                    // The condition is about the value, not about how it is spelt.
                    let mended: &Done<'_> =
                        mended.get_or_insert_with(|| self.trial(|pass| pass.apply(node, &site)));
                    let holds = part
                        .condition
                        .is_some_and(|condition| self.accepts(condition, mended.or(node)));
                    ids.extend(if holds { part.then } else { part.otherwise });
                }
                Case::AnyOf(_) | Case::OneOf(_) => {
                    let branches =
                        if matches!(case, Case::AnyOf(_)) { &part.any_of } else { &part.one_of };
                    let mut fitting: Ids = branches
                        .iter()
                        .copied()
                        .filter(|&branch| self.may_fit(node, branch))
                        .collect();
                    if node.kind() < Kind::Array || fitting.len() > 1 {
                        let accepting: Ids = fitting
                            .iter()
                            .copied()
                            .filter(|&branch| self.accepts(branch, node))
                            .collect();
                        match (accepting.len(), node.kind() < Kind::Array) {
                            (0, _) => return self.try_branches(node, &ids, &settled, &fitting),
                            (2.., true) => return self.if_agreed(node, &ids, &settled, &accepting),
                            _ => fitting = accepting,
                        }
                    }
                    ids.extend(fitting);
                }
            }
        }
    }

    fn trial(&mut self, attempt: impl FnOnce(&mut Self) -> Done<'a>) -> Done<'a> {
        let Some(left) = self.trials_left.get().checked_sub(1) else { return Done::default() };
        self.trials_left.set(left);
        self.trial_depth += 1;
        let done = attempt(self);
        self.trial_depth -= 1;
        done
    }

    fn following(&mut self, node: Node<'a>, ids: &[Id], settled: &[Case], branch: Id) -> Done<'a> {
        let ids: Ids = ids.iter().copied().chain([branch]).collect();
        self.trial(|pass| pass.settle_cases(node, &ids, settled))
    }

    /// False if the value's type or one of its tags rules the branch out, however it is rewritten.
    fn may_fit(&self, node: Node<'_>, branch: Id) -> bool {
        let site = self.site(&[branch]);
        let has_wrong_tag = || {
            let mut declared = site.parts.iter().flat_map(|&part| &self.graph[part].properties);
            declared.any(|(key, &id)| {
                let is_plain = |tag: &Node<'_>| {
                    !self.plan.leads_to_rules(id)
                        && tag.as_str().is_some_and(|t| !super::scalars::may_be_literal(t))
                };
                let allowed = self.graph[id].values.as_ref();
                allowed.is_some_and(|allowed| {
                    node.get(key)
                        .filter(is_plain)
                        .is_some_and(|tag| !allowed.iter().any(|v| tag.equals_value(v)))
                })
            })
        };
        match node.kind() {
            Kind::String | Kind::Number => {
                site.types.meets(Types::STRING | Types::NUMBER | Types::BOOLEAN)
            }
            _ => site.types.meets(Types::of_node(node)) && !has_wrong_tag(),
        }
    }

    /// A scalar that several branches accept changes only if they all change it alike.
    fn if_agreed(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        settled: &[Case],
        branches: &[Id],
    ) -> Done<'a> {
        let mut results: Vec<_> =
            branches.iter().map(|&branch| self.following(node, ids, settled, branch)).collect();
        let is_agreed = results.array_windows().all(|[a, b]| a.or(node).equals(b.or(node)));
        results.pop().filter(|_| is_agreed).unwrap_or_default()
    }

    /// No branch accepts the value as it is. It follows the one that accepts it once canonical.
    fn try_branches(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        settled: &[Case],
        branches: &[Id],
    ) -> Done<'a> {
        let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
        for &branch in branches {
            let done = self.following(node, ids, settled, branch);
            if done.document.is_some() && self.accepts(branch, done.or(node)) {
                accepted.push(done);
            } else if !done.refusals.is_empty()
                || self.site(&[branch]).types.meets(Types::of_node(done.or(node)))
            {
                rejected.push(done);
            }
        }
        let is_open = |done: &Done<'_>| {
            done.refusals.iter().any(|(_, refusal)| refusal.code == Code::AmbiguousValue)
        };
        if accepted.iter().any(|done| !done.has_lost) || rejected.iter().any(is_open) {
            accepted.retain(|done| !done.has_lost);
        }
        if let Some(first) = accepted.first() {
            return match accepted.iter().find(|other| !other.or(node).equals(first.or(node))) {
                Some(other) => {
                    Done::refused(node, between_branches(node, first.or(node), other.or(node)))
                }
                None => accepted.swap_remove(0),
            };
        }
        match rejected.iter().position(is_open) {
            _ if rejected.len() == 1 => rejected.swap_remove(0),
            Some(open) => Done { refusals: rejected.swap_remove(open).refusals, ..Done::default() },
            None if !rejected.is_empty()
                && rejected.iter().all(|done| !done.refusals.is_empty()) =>
            {
                Done { refusals: rejected.swap_remove(0).refusals, ..Done::default() }
            }
            None => self.settle_cases(node, ids, settled),
        }
    }
}

fn between_branches(node: Node<'_>, first: Node<'_>, second: Node<'_>) -> Finding {
    let [first, second] = [first, second].map(|reading| wording::value(&reading.to_value()));
    let message = format!("{} could mean {first} or {second}", node.shown());
    Finding::new(Code::AmbiguousValue, node.span(), message)
        .help("it fits several of the schema's alternatives; write the one that is meant")
}
