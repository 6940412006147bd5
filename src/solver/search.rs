//! The search for a value that meets a set of claims.

use std::rc::Rc;

use ahash::AHashMap;
use serde_json::Value;

use super::{
    Answer, Claim, Literal, Side, Terms,
    automata::Automaton,
    budget::steps_to_copy,
    evaluate::Evaluator,
    state::State,
    terms::{Scalar, Term},
};
use crate::document::Types;

const DEEPEST: usize = 400;
/// In the order that gives the most natural witnesses.
const TYPES: [Types; 7] = [
    Types::STRING,
    Types::INTEGER,
    Types::BOOLEAN,
    Types::OBJECT,
    Types::ARRAY,
    Types::FRACTION,
    Types::NULL,
];

/// The claims that one value must meet, sorted so that equal goals are solved once.
type Goal = Vec<Claim>;

/// Searches for values that meet claims, and remembers its answers. It has no steps to spend until
/// [`Solver::allow`] gives it some.
pub struct Solver<'s> {
    pub terms: Terms<'s>,
    pub(super) evaluator: Evaluator,
    pub(super) automata: AHashMap<String, Option<Rc<Automaton>>>,
    /// Set during [`Solver::solve_without_new_keys`].
    pub(super) excludes_new_keys: bool,
    answers: AHashMap<(Goal, bool), Answer>,
    /// Goals that are being solved, each with whether it has been met inside itself.
    open: AHashMap<Goal, bool>,
    /// The goals found to have no value, in order, since some rest on that being so for open ones.
    empty: Vec<(Goal, bool)>,
}

impl<'s> Solver<'s> {
    pub fn new(terms: Terms<'s>) -> Self {
        let (evaluator, automata, answers, open, empty) = Default::default();
        Self { terms, evaluator, automata, excludes_new_keys: false, answers, open, empty }
    }

    /// Gives the following searches this many steps together.
    pub fn allow(&mut self, steps: usize) {
        self.terms.budget.set(steps);
        self.answers.retain(|_, answer| !matches!(answer, Answer::Unknown(_)));
    }

    /// A value that meets all the claims.
    pub fn solve(&mut self, claims: &[Claim]) -> Answer {
        self.terms.budget.spend(10 + claims.len());
        let answer = self.recall_or_search(claims);
        if let Answer::Found(value) = &answer {
            self.terms.budget.spend(steps_to_copy(value));
        }
        answer
    }

    fn recall_or_search(&mut self, claims: &[Claim]) -> Answer {
        let side = |claim: &Claim| if self.excludes_new_keys { claim.side } else { Side::First };
        let mut goal: Goal = claims
            .iter()
            .filter(|c| c.literal != Literal::TRUE)
            .map(|c| Claim { side: side(c), ..*c })
            .collect();
        goal.sort_unstable_by_key(|claim| {
            (claim.side, !claim.literal.is_positive(), claim.literal)
        });
        goal.dedup();
        let key = (goal, self.excludes_new_keys);
        if let Some(known) = self.answers.get(&key) {
            return known.clone();
        }
        // Documents are finite, so the smallest that meets a goal has no part that meets it too.
        if let Some(is_assumed) = self.open.get_mut(&key.0) {
            *is_assumed = true;
            return Answer::Nothing;
        }
        if self.open.len() > DEEPEST {
            return Answer::unknown("a witness would be nested too deeply");
        }
        self.open.insert(key.0.clone(), false);
        let before = self.empty.len();
        let answer = self.search(State::for_goal(&key.0), &key.0);
        let is_assumed = self.open.remove(&key.0) == Some(true);
        if answer == Answer::Nothing {
            self.empty.push(key.clone());
        } else if is_assumed {
            self.empty.drain(before..).for_each(|resting| _ = self.answers.remove(&resting));
        }
        self.answers.insert(key, answer.clone());
        answer
    }

    pub(super) fn is_out_of_steps(&self) -> bool {
        self.terms.budget.is_spent()
    }

    fn search(&mut self, state: State, claims: &[Claim]) -> Answer {
        let Some(state) = state.with(claims.iter().copied(), &self.terms) else {
            return Answer::Nothing;
        };
        if self.is_out_of_steps() {
            return Answer::out_of_steps();
        }
        if let Some(answer) = self.among_listed(&state) {
            return answer;
        }
        // The choices are left aside at first: that is often enough for a value, or for a proof.
        let types = TYPES.into_iter().filter(|one| state.types.meets(*one));
        let relaxed = Answer::first_of(types.map(|one| self.of_type(one, &state)));
        let choice = match &relaxed {
            Answer::Nothing => None,
            Answer::Found(value) => {
                state.choices.iter().rfind(|choice| !self.holds(choice.literal, value))
            }
            Answer::Unknown(_) => state.choices.last(),
        };
        let Some(&choice) = choice else { return relaxed };
        let mut best = Answer::Nothing;
        for branch in state.branches(choice, &self.terms) {
            let claims: Vec<Claim> =
                branch.into_iter().map(|literal| choice.about(literal)).collect();
            match self.search(state.clone(), &claims) {
                Answer::Nothing => {}
                unknown @ Answer::Unknown(_) if !self.is_out_of_steps() => {
                    best = Answer::first_of([best, unknown])
                }
                decisive => return decisive,
            }
        }
        best
    }

    /// With a list of values among the claims, trying them all decides.
    fn among_listed(&mut self, state: &State) -> Option<Answer> {
        let listed = state
            .atoms
            .iter()
            .filter(|atom| atom.literal.is_positive())
            .map(|atom| self.terms.get(atom.literal));
        let shortest = listed.min_by_key(|term| {
            if let Term::Values(values) = &**term { values.len() } else { usize::MAX }
        })?;
        let Term::Values(values) = &*shortest else { return None };
        let candidates = values
            .iter()
            .map(Scalar::value)
            .filter(|value| state.types.meets(Types::of_value(value)));
        Some(self.among_all(candidates, &[&state.atoms[..], &state.choices].concat()))
    }

    /// The first candidate that meets the claims, where the candidates are all the values there are.
    pub(super) fn among_all(
        &self,
        candidates: impl IntoIterator<Item = Value>,
        claims: &[Claim],
    ) -> Answer {
        let minds_spelling = self.terms.minds_spelling();
        let spellings = candidates.into_iter().flat_map(|value| {
            let is_whole = minds_spelling && Types::of_value(&value) == Types::INTEGER;
            let with_point = is_whole.then(|| format!("{value}.0").parse().ok()).flatten();
            std::iter::once(value).chain(with_point.map(Value::Number))
        });
        Answer::first_of(spellings.map(|value| {
            self.terms.budget.spend(10 + steps_to_copy(&value));
            let evaluations: Vec<_> = claims
                .iter()
                .map(|claim| self.evaluator.evaluate(claim.literal, &value, &self.terms))
                .collect();
            let broken = evaluations.iter().filter(|evaluation| !evaluation.holds);
            match broken.map(|evaluation| &evaluation.guess).min_by_key(|guess| guess.is_some()) {
                None => Answer::Found(value),
                Some(None) => Answer::Nothing,
                Some(Some(what)) => Answer::cannot_analyse(what),
            }
        }))
    }

    pub(super) fn holds(&self, literal: Literal, value: &Value) -> bool {
        self.evaluator.evaluate(literal, value, &self.terms).holds
    }

    /// What had to be guessed to tell whether a key meets a literal, if anything.
    pub(super) fn guess_about(&self, literal: Literal, key: &str) -> Option<String> {
        self.evaluator.evaluate(literal, &key.into(), &self.terms).guess
    }

    pub(super) fn meets(&self, claims: &[Claim], value: &Value) -> bool {
        claims.iter().all(|claim| self.holds(claim.literal, value))
    }

    fn of_type(&mut self, one: Types, state: &State) -> Answer {
        let atoms: Vec<Claim> = state
            .atoms
            .iter()
            .copied()
            .filter(|atom| self.terms.get(atom.literal).applies_to().meets(one))
            .collect();
        let answer = match one {
            Types::NULL => self.among_all([Value::Null], &atoms),
            Types::BOOLEAN => self.among_all([true.into(), false.into()], &atoms),
            Types::STRING => self.string(&atoms),
            Types::ARRAY => self
                .array(&atoms)
                .map_or_else(|other| other, |found| self.check_opaque(found, &atoms)),
            Types::OBJECT => self.object(&atoms, state).unwrap_or_else(|other| other),
            _ => self.number(&atoms, one),
        };
        if matches!(answer, Answer::Unknown(_))
            && let Some(value) = self.by_rule_hints(one, &atoms)
        {
            return Answer::Found(value);
        }
        answer
    }

    /// A container is built to meet all claims but the opaque ones, so those remain to be tried.
    pub(super) fn check_opaque(&self, value: Value, atoms: &[Claim]) -> Answer {
        let opaque: Vec<Claim> = atoms
            .iter()
            .copied()
            .filter(|atom| matches!(*self.terms.get(atom.literal), Term::Opaque(_)))
            .collect();
        self.among_all([value], &opaque)
    }

    /// Why a search among some candidates, which found none, proves nothing.
    pub(super) fn gave_up(&self, atoms: &[Claim], otherwise: &str) -> Answer {
        if self.is_out_of_steps() {
            return Answer::out_of_steps();
        }
        let what = |atom: &Claim| match &*self.terms.get(atom.literal) {
            Term::Opaque(text) => Some(self.terms.opaque[text].what.clone()),
            Term::Demand(_) if !atom.literal.is_positive() => {
                Some("a changed `x-jsonmodel` option".to_owned())
            }
            Term::Format(name) if !atom.literal.is_positive() => {
                Some(format!("the format `{name}`"))
            }
            _ => None,
        };
        let mut negative_first =
            atoms.iter().filter(|atom| !atom.literal.is_positive()).chain(atoms);
        Answer::cannot_analyse(negative_first.find_map(what).as_deref().unwrap_or(otherwise))
    }

    /// The least and the greatest size that the claims allow.
    pub(super) fn sizes(&self, atoms: &[Claim]) -> std::ops::RangeInclusive<u64> {
        let (mut least, mut most) = (0, u64::MAX);
        for atom in atoms {
            match (&*self.terms.get(atom.literal), atom.literal.is_positive()) {
                (Term::Size { limit, side, .. }, true) if side.is_gt() => least = least.max(*limit),
                (Term::Size { limit, .. }, true) => most = most.min(*limit),
                (Term::Size { limit: 0, side, .. }, false) if side.is_gt() => {
                    (least, most) = (least.max(1), 0)
                }
                (Term::Size { limit, side, .. }, false) if side.is_gt() => {
                    most = most.min(limit - 1)
                }
                (Term::Size { limit, .. }, false) => least = least.max(limit.saturating_add(1)),
                _ => {}
            }
        }
        least..=most
    }

    /// A value that meets the claims and is none of these.
    pub(super) fn other_than(&mut self, values: &[Value], claims: &[Claim]) -> Answer {
        let excluded = self.terms.one_of_values(values).map(|listed| Claim::first(!listed));
        self.solve(&[claims, excluded.as_slice()].concat())
    }
}
