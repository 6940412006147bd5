//! Decides which branches of unions, conditionals and dependencies a value follows.

use super::pass::{Pass, Rewrite};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node, Types},
    schema::{Case, Id, Ids},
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
            if !case.is_union() {
                let graph = self.graph;
                ids.extend(graph.holding(case, node, |condition| {
                    // The condition is about the value, not about how it is spelt.
                    let rewritten: &Rewrite<'_> = rewritten
                        .get_or_insert_with(|| self.trial(|pass| pass.apply(node, &merged)));
                    self.accepts(condition, rewritten.or(node))
                }));
                continue;
            }
            let is_scalar = node.kind() < Kind::Array;
            let candidates = self.graph.candidates(case, node);
            if !is_scalar && candidates.len() <= 1 {
                ids.extend(candidates);
                continue;
            }
            let holding = self.graph.holding(case, node, |branch| self.accepts(branch, node));
            match holding.len() {
                0 => return self.try_branches(node, &ids, &decided, &candidates),
                2.. if is_scalar => return self.if_agreed(node, &ids, &decided, &holding),
                _ => ids.extend(holding),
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
