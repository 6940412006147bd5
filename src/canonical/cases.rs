//! Decides which branches of unions, conditionals and dependencies a value follows.

use super::{
    pass::{Pass, Rewrite},
    plan::Case,
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node, Types},
    schema::{Id, Ids},
};

impl<'a> Pass<'_, 'a> {
    /// Adds the branches that the value follows to `ids`, case by case, and then rewrites it.
    pub fn choose(&mut self, node: Node<'a>, ids: &[Id], decided: &[Case]) -> Rewrite<'a> {
        let (mut ids, mut decided, mut rewritten) = (Ids::from(ids), decided.to_vec(), None);
        loop {
            let merged = self.merged(&ids);
            let Some(&case) = merged.cases.iter().find(|case| !decided.contains(case)) else {
                return self.apply(node, &merged);
            };
            decided.push(case);
            if self.is_idle(node, case.owner()) {
                continue;
            }
            self.needs_another_pass = true;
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
                    let rewritten: &Rewrite<'_> = rewritten
                        .get_or_insert_with(|| self.trial(|pass| pass.apply(node, &merged)));
                    let holds = part
                        .condition
                        .is_some_and(|condition| self.accepts(condition, rewritten.or(node)));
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
                            (0, _) => return self.try_branches(node, &ids, &decided, &fitting),
                            (2.., true) => return self.if_agreed(node, &ids, &decided, &accepting),
                            _ => fitting = accepting,
                        }
                    }
                    ids.extend(fitting);
                }
            }
        }
    }

    fn trial(&mut self, attempt: impl FnOnce(&mut Self) -> Rewrite<'a>) -> Rewrite<'a> {
        let Some(left) = self.trials_left.get().checked_sub(1) else { return Rewrite::default() };
        self.trials_left.set(left);
        self.trial_depth += 1;
        let rewrite = attempt(self);
        self.trial_depth -= 1;
        rewrite
    }

    fn following(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
        branch: Id,
    ) -> Rewrite<'a> {
        let ids: Ids = ids.iter().copied().chain([branch]).collect();
        self.trial(|pass| pass.rewrite_with_cases(node, &ids, decided))
    }

    /// False if the value's type or one of its tags rules the branch out, however it is rewritten.
    fn may_fit(&self, node: Node<'_>, branch: Id) -> bool {
        let merged = self.merged(&[branch]);
        let has_wrong_tag = || {
            let mut declared = merged.parts.iter().flat_map(|&part| &self.graph[part].properties);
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
                merged.types.meets(Types::STRING | Types::NUMBER | Types::BOOLEAN)
            }
            _ => merged.types.meets(Types::of_node(node)) && !has_wrong_tag(),
        }
    }

    /// A scalar that several branches accept changes only if they all change it alike.
    fn if_agreed(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
        branches: &[Id],
    ) -> Rewrite<'a> {
        let mut results: Vec<_> =
            branches.iter().map(|&branch| self.following(node, ids, decided, branch)).collect();
        let is_agreed = results.array_windows().all(|[a, b]| a.or(node).equals(b.or(node)));
        results.pop().filter(|_| is_agreed).unwrap_or_default()
    }

    /// No branch accepts the value as it is. It follows the one that accepts it once canonical.
    fn try_branches(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
        branches: &[Id],
    ) -> Rewrite<'a> {
        let (mut accepted, mut rejected) = (Vec::new(), Vec::new());
        for &branch in branches {
            let rewrite = self.following(node, ids, decided, branch);
            if rewrite.document.is_some() && self.accepts(branch, rewrite.or(node)) {
                accepted.push(rewrite);
            } else if !rewrite.errors.is_empty()
                || self.merged(&[branch]).types.meets(Types::of_node(rewrite.or(node)))
            {
                rejected.push(rewrite);
            }
        }
        let is_open = |rewrite: &Rewrite<'_>| {
            rewrite.errors.iter().any(|(_, error)| error.code == Code::AmbiguousValue)
        };
        if accepted.iter().any(|rewrite| !rewrite.has_lost) || rejected.iter().any(is_open) {
            accepted.retain(|rewrite| !rewrite.has_lost);
        }
        if let Some(first) = accepted.first() {
            return match accepted.iter().find(|other| !other.or(node).equals(first.or(node))) {
                Some(other) => {
                    Rewrite::failed(node, between_branches(node, first.or(node), other.or(node)))
                }
                None => accepted.swap_remove(0),
            };
        }
        match rejected.iter().position(is_open) {
            _ if rejected.len() == 1 => rejected.swap_remove(0),
            Some(open) => {
                Rewrite { errors: rejected.swap_remove(open).errors, ..Rewrite::default() }
            }
            None if !rejected.is_empty()
                && rejected.iter().all(|rewrite| !rewrite.errors.is_empty()) =>
            {
                Rewrite { errors: rejected.swap_remove(0).errors, ..Rewrite::default() }
            }
            None => self.rewrite_with_cases(node, ids, decided),
        }
    }
}

fn between_branches(node: Node<'_>, first: Node<'_>, second: Node<'_>) -> Finding {
    let [first, second] = [first, second].map(|reading| wording::value(&reading.to_value()));
    let message = format!("{} could mean {first} or {second}", node.shown());
    Finding::new(Code::AmbiguousValue, node.span(), message)
        .help("it fits several of the schema's alternatives; write the one that is meant")
}
