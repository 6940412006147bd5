//! What is claimed about one value, and what follows from it without any choice.

use ahash::AHashSet;

use super::{Literal, Terms, terms::Term};
use crate::document::Types;

/// Which of the two compared schemas a claim comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    First,
    Second,
}

/// A literal that the wanted value must meet, with the schema that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Claim {
    pub literal: Literal,
    pub side: Side,
}

impl Claim {
    pub fn first(literal: Literal) -> Self {
        Self { literal, side: Side::First }
    }

    pub fn second(literal: Literal) -> Self {
        Self { literal, side: Side::Second }
    }

    /// Another claim from the same schema.
    pub(super) fn about(self, literal: Literal) -> Self {
        Self { literal, ..self }
    }
}

/// One branch of a search: the claims made so far, and what follows from them.
#[derive(Clone, Default)]
pub struct State {
    known: AHashSet<Literal>,
    /// The claims that the search began with.
    pub goal: Vec<Claim>,
    pub types: Types,
    /// The claims that leave no choice, other than those about the type.
    pub atoms: Vec<Claim>,
    /// The claims that still leave a choice, newest last.
    pub choices: Vec<Claim>,
}

impl State {
    /// Nothing is assumed yet, not even the goal.
    pub fn for_goal(goal: &[Claim]) -> Self {
        Self { goal: goal.to_vec(), ..Self::default() }
    }

    /// Absent if the claims contradict each other.
    pub fn with(
        mut self,
        claims: impl IntoIterator<Item = Claim>,
        terms: &Terms<'_>,
    ) -> Option<Self> {
        // This pays for the copy of the state that each branch of a search takes.
        terms.budget.spend(10 + self.known.len() / 8);
        claims.into_iter().try_for_each(|claim| self.assume(claim, terms))?;
        loop {
            let known = self.known.len();
            for choice in std::mem::take(&mut self.choices) {
                self.narrow(choice, terms)?;
            }
            if known == self.known.len() {
                return Some(self);
            }
        }
    }

    fn assume(&mut self, claim: Claim, terms: &Terms<'_>) -> Option<()> {
        let (literal, is_positive) = (claim.literal, claim.literal.is_positive());
        terms.budget.spend(1);
        if self.known.contains(&!literal) {
            return None;
        }
        if !self.known.insert(literal) {
            return Some(());
        }
        match &*terms.get(literal) {
            Term::All(parts) if is_positive => {
                parts.iter().try_for_each(|&part| self.assume(claim.about(part), terms))?
            }
            Term::All(_) | Term::ExactlyOne(_) => self.choices.push(claim),
            Term::Link(target, _) => {
                self.assume(claim.about(if is_positive { *target } else { !*target }), terms)?
            }
            Term::Types(types) => {
                self.types = self.types & if is_positive { *types } else { !*types }
            }
            atom => {
                self.types = self.types & if is_positive { Types::ALL } else { atom.applies_to() };
                self.atoms.push(claim);
            }
        }
        (self.types != Types::NONE).then_some(())
    }

    /// Whether the literal is already known to hold or to fail.
    fn status(&self, literal: Literal, terms: &Terms<'_>) -> Option<bool> {
        let term = terms.get(literal);
        if let Term::All(parts) = &*term {
            terms.budget.spend(parts.len() / 2);
        }
        let of_term = || match &*term {
            Term::Types(types) => (types.includes(self.types) || !types.meets(self.types))
                .then(|| types.meets(self.types)),
            Term::All(parts) if parts.iter().all(|part| self.known.contains(part)) => Some(true),
            Term::All(parts) if parts.iter().any(|&part| self.known.contains(&!part)) => {
                Some(false)
            }
            term => (!term.applies_to().meets(self.types)).then_some(true),
        };
        match (self.known.contains(&literal), self.known.contains(&!literal)) {
            (false, false) => of_term().map(|holds| holds == literal.is_positive()),
            (holds, _) => Some(holds),
        }
    }

    /// How many parts of a choice are known to hold, and which are open.
    fn parts(&self, choice: Claim, terms: &Terms<'_>) -> (usize, Vec<Literal>) {
        let parts: Vec<Literal> = match &*terms.get(choice.literal) {
            Term::All(parts) => parts.iter().map(|&part| !part).collect(),
            Term::ExactlyOne(parts) => parts.clone(),
            _ => Vec::new(),
        };
        terms.budget.spend(5 + parts.len());
        let statuses: Vec<_> = parts.iter().map(|&part| self.status(part, terms)).collect();
        let open = parts
            .iter()
            .zip(&statuses)
            .filter(|(_, status)| status.is_none())
            .map(|(part, _)| *part);
        (statuses.iter().filter(|status| **status == Some(true)).count(), open.collect())
    }

    /// Draws what follows from a choice, and keeps it if it is still one.
    fn narrow(&mut self, choice: Claim, terms: &Terms<'_>) -> Option<()> {
        let is_exclusive = matches!(*terms.get(choice.literal), Term::ExactlyOne(_));
        let (holding, open) = self.parts(choice, terms);
        let is_decided = match (is_exclusive, choice.literal.is_positive(), holding, &open[..]) {
            (false, _, 1.., _) | (true, false, 2.., _) | (true, false, 0, []) => true,
            (_, _, 0 | 2.., []) | (true, true, 2.., _) | (true, false, 1, []) => return None,
            (true, true, 1, _) => open
                .iter()
                .try_for_each(|&other| self.assume(choice.about(!other), terms))
                .map(|()| true)?,
            (true, false, 0, &[only]) => self.assume(choice.about(!only), terms).map(|()| true)?,
            (_, _, _, &[only]) => self.assume(choice.about(only), terms).map(|()| true)?,
            _ => false,
        };
        self.choices.extend((!is_decided).then_some(choice));
        Some(())
    }

    /// The ways to decide a choice, of which at least one must hold.
    pub fn branches(&self, choice: Claim, terms: &Terms<'_>) -> Vec<Vec<Literal>> {
        let (holding, open) = self.parts(choice, terms);
        if choice.literal.is_positive()
            || holding > 0
            || matches!(*terms.get(choice.literal), Term::All(_))
        {
            return open.into_iter().map(|part| vec![part]).collect();
        }
        // Not exactly one: none, or two. Two that another `oneOf` keeps apart need no trial.
        let exclusive = self
            .choices
            .iter()
            .filter(|other| other.literal.is_positive())
            .map(|other| self.parts(*other, terms).1);
        let apart = exclusive
            .max_by_key(|parts| {
                parts.iter().filter(|part| open.binary_search(part).is_ok()).count()
            })
            .unwrap_or_default();
        let is_apart = |a: &Literal, b: &Literal| {
            a != b && apart.binary_search(a).is_ok() && apart.binary_search(b).is_ok()
        };
        terms.budget.spend(open.len().saturating_mul(open.len()));
        let pairs = open.iter().enumerate().flat_map(|(n, a)| {
            open[..n].iter().filter(|b| !is_apart(a, b)).map(|b| vec![*a, *b]).collect::<Vec<_>>()
        });
        std::iter::once(open.iter().map(|&part| !part).collect()).chain(pairs).collect()
    }
}
