//! Searches that leave out new keys: those that the second schema declares and the first never
//! mentions.

use ahash::AHashSet;

use super::{Answer, Claim, Literal, Side, Solver, state::State, terms::Term};

impl Solver<'_> {
    /// As [`Solver::solve`], but only among values without keys that are new in the second schema.
    pub fn solve_without_new_keys(&mut self, claims: &[Claim]) -> Answer {
        self.excludes_new_keys = true;
        let answer = self.solve(claims);
        self.excludes_new_keys = false;
        answer
    }

    pub(super) fn is_excluded_new_key(&self, key: &str, state: &State) -> bool {
        let declares = |term: &Term| match term {
            Term::Member(own, value) => own == key && self.terms.is_declared(key, *value),
            _ => false,
        };
        let mentions = |term: &Term| match term {
            Term::Member(own, _) | Term::Required(own) => own == key,
            Term::Members(keys, _) => self.holds(*keys, &key.into()),
            _ => false,
        };
        let any_of = |side: Side, is_wanted: &dyn Fn(&Term) -> bool| {
            let mut claims = state.goal.iter().filter(|claim| claim.side == side);
            claims.any(|claim| self.has_atom(claim.literal, is_wanted, &mut AHashSet::new()))
        };
        self.excludes_new_keys && any_of(Side::Second, &declares) && !any_of(Side::First, &mentions)
    }

    /// Whether a term is a wanted atom, or has one in any of its branches.
    fn has_atom(
        &self,
        literal: Literal,
        is_wanted: &dyn Fn(&Term) -> bool,
        seen: &mut AHashSet<Literal>,
    ) -> bool {
        if !seen.insert(literal) {
            return false;
        }
        match &*self.terms.get(literal) {
            Term::All(parts) | Term::ExactlyOne(parts) => {
                parts.iter().any(|&part| self.has_atom(part, is_wanted, seen))
            }
            Term::Link(target, _) => self.has_atom(*target, is_wanted, seen),
            atom => is_wanted(atom),
        }
    }
}
