//! Decides which branches of unions, conditionals and dependencies a value follows.

use super::{
    agreement::{Agreement, agreement},
    pass::{Pass, Rewrite},
    plan::MergedSchema,
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node, Types},
    schema::{Case, Id, Ids},
};

impl<'p, 'a> Pass<'p, 'a> {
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
                // A condition is about the value, not about how it is spelt.
                let mut respelt = node;
                if matches!(case, Case::Condition(_)) {
                    let rewritten: &Rewrite<'_> = rewritten
                        .get_or_insert_with(|| self.trial(|pass| pass.apply(node, &merged)));
                    respelt = rewritten.or(node);
                }
                if let Some(tag) = self.doubt_about(case, respelt, &merged) {
                    let mut open = vec![case];
                    for &other in &merged.cases {
                        if !decided.contains(&other)
                            && self.doubt_about(other, respelt, &merged).is_some()
                        {
                            decided.push(other);
                            open.push(other);
                        }
                    }
                    return self.on_either_side(node, &ids, &decided, &open, tag);
                }
                ids.extend(
                    self.graph.holding(case, node, |condition| self.accepts(condition, respelt)),
                );
                continue;
            }
            let is_scalar = node.kind() < Kind::Array;
            let candidates = self.graph.candidates(case, node);
            if !candidates.is_empty()
                && let Some(tag) = self.mistaken_union_tag(node, case, &merged)
            {
                return self.on_either_side(node, &ids, &decided, &[case], tag);
            }
            if !is_scalar && candidates.len() <= 1 {
                ids.extend(candidates);
                continue;
            }
            let holding = self.graph.holding(case, node, |branch| self.accepts(branch, node));
            match holding.len() {
                0 => return self.try_branches(node, &ids, &decided, &candidates),
                1 => ids.extend(holding),
                _ => return self.if_agreed(node, &ids, &decided, &holding),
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
        branches: &[Id],
    ) -> Rewrite<'a> {
        let ids: Ids = ids.iter().chain(branches).copied().collect();
        self.trial(|pass| pass.rewrite_with_cases(node, &ids, decided))
    }

    /// A value that several branches accept needs none of them, so it changes only as all agree.
    fn if_agreed(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
        branches: &[Id],
    ) -> Rewrite<'a> {
        let mut rewrites = Vec::new();
        if node.kind() >= Kind::Array {
            // Only all branches together know the order of all keys.
            let together = self.following(node, ids, decided, branches);
            if together.document.is_none() && together.errors.is_empty() {
                return together;
            }
            rewrites.push(together);
        }
        rewrites
            .extend(branches.iter().map(|&branch| self.following(node, ids, decided, &[branch])));
        agreement(node, &rewrites).rewrite
    }

    /// The key that leaves open which side of a condition is meant.
    fn doubt_about(&self, case: Case, node: Node<'_>, merged: &MergedSchema) -> Option<&'p str> {
        let Case::Condition(owner) = case else { return None };
        self.mistaken_tag(node, &merged.parts, &[self.graph[owner].condition?])
    }

    /// Changes only what is the same whichever way the `open` cases go.
    fn on_either_side(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
        open: &[Case],
        tag: &str,
    ) -> Rewrite<'a> {
        let mut sides = Vec::new();
        for case in open {
            let own = if case.is_union() {
                let fits = |branch: &Id| self.merged(&[*branch]).types.meets(Types::of_node(node));
                self.graph.branches(*case).into_iter().filter(fits).map(Some).collect()
            } else {
                let owner = &self.graph[case.owner()];
                vec![owner.then, owner.otherwise]
            };
            for side in own {
                if !sides.contains(&side) {
                    sides.push(side);
                }
            }
        }
        let rewrites: Vec<_> =
            sides.iter().map(|side| self.following(node, ids, decided, side.as_slice())).collect();
        let Agreement { mut rewrite, disputed } = agreement(node, &rewrites);
        for value in disputed {
            let message =
                format!("how {} is written depends on {}", value.shown(), wording::name(tag));
            let help =
                format!("correct {} first, which is missing or mistyped", wording::name(tag));
            rewrite.errors.push((
                value,
                Finding::new(Code::AmbiguousValue, value.span(), message).help(help),
            ));
        }
        rewrite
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
            let rewrite = self.following(node, ids, decided, &[branch]);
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
