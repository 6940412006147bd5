//! Objects: keys that must be there, keys that must not, and members that must exist somewhere.

use ahash::AHashSet;
use indexmap::IndexMap;
use serde_json::{Map, Value};

use super::{Answer, Claim, Literal, Side, Solver, state::State, terms::Term};
use crate::document::Types;

const LARGEST_WITNESS: u64 = 2000;
/// How many other values of each key are tried to satisfy what cannot be analysed.
const VARIATIONS: usize = 4;

/// The claims on the members of an object.
#[derive(Default)]
struct Members {
    named: IndexMap<String, Vec<Claim>>,
    /// For every key that meets the literal.
    selected: Vec<(Literal, Claim)>,
    absent: AHashSet<String>,
}

impl Solver<'_> {
    pub(super) fn object(&mut self, atoms: &[Claim], state: &State) -> Result<Answer, Answer> {
        let (sizes, mut members, mut somewhere, mut present) =
            (self.sizes(atoms), Members::default(), Vec::new(), Vec::new());
        for atom in atoms {
            match (&*self.terms.get(atom.literal), atom.literal.is_positive()) {
                (Term::Required(key), true) => present.push(key.clone()),
                (Term::Required(key), false) => _ = members.absent.insert(key.clone()),
                (Term::Member(key, value), is_positive) => {
                    members
                        .named
                        .entry(key.clone())
                        .or_default()
                        .push(atom.about(if is_positive { *value } else { !*value }));
                    present.splice(..0, (!is_positive).then(|| key.clone()));
                }
                (Term::Members(_, Literal::TRUE), true) => {}
                (Term::Members(_, Literal::TRUE), false) => return Err(Answer::Nothing),
                (&Term::Members(keys, values), true) => {
                    members.selected.push((keys, atom.about(values)))
                }
                (&Term::Members(keys, values), false) => {
                    somewhere.push((keys, atom.about(!values)))
                }
                _ => {}
            }
        }
        self.terms.budget.spend(10 * (members.named.len() + present.len()));
        present.iter().for_each(|key| _ = members.named.entry(key.clone()).or_default());
        let size = present.iter().collect::<AHashSet<_>>().len() as u64;
        if sizes.is_empty() || size > *sizes.end() {
            return Err(Answer::Nothing);
        }
        // A member that nothing can be is a proof, even if another is unknown.
        let (mut object, mut unknown) = (Map::new(), None);
        for key in present {
            match self.member(&key, &[], &members, state) {
                Answer::Found(value) => _ = object.insert(key, value),
                Answer::Nothing => return Err(Answer::Nothing),
                other => unknown = Some((other, object.insert(key, Value::Null))),
            }
        }
        // Each alone is decided exactly. Together they may get in each other's way.
        let own_keys = self.terms.texts(object.keys().map(String::as_str));
        let allowed = if size == *sizes.end() { own_keys } else { Literal::TRUE };
        let mut alone = Vec::new();
        for &(keys, claim) in &somewhere {
            let keys = self.terms.all([keys, allowed]);
            alone.push(
                Some(self.find_member(keys, &[claim], &members, state))
                    .filter(|answer| *answer != Answer::Nothing)
                    .ok_or(Answer::Nothing)?,
            );
        }
        if let Some((unknown, _)) = unknown {
            return Err(unknown);
        }
        let crowded =
            || Answer::unknown("several demands on one object cannot be met together or ruled out");
        for (position, (&(keys, claim), first)) in somewhere.iter().zip(alone).enumerate() {
            let first = first.found()?;
            let (key, value) = if position == 0 {
                first
            } else {
                self.find_member(keys, &[claim], &members, state)
                    .found::<()>()
                    .map_err(|_| crowded())?
            };
            members.named.entry(key.clone()).or_default().push(claim);
            object.insert(key, value);
        }
        while (object.len() as u64) < *sizes.start() {
            if self.is_out_of_steps() {
                return Err(Answer::out_of_steps());
            }
            if object.len() as u64 > LARGEST_WITNESS {
                return Err(Answer::unknown("a witness would be too large"));
            }
            let others = !self.terms.texts(object.keys().map(String::as_str));
            object.extend([self.find_member(others, &[], &members, state).found()?]);
        }
        if object.len() as u64 > *sizes.end() {
            Err(crowded())
        } else {
            Ok(self.vary(object, atoms, &members))
        }
    }

    fn claims_on(&self, key: &str, members: &Members) -> Vec<Claim> {
        let selected = members
            .selected
            .iter()
            .filter(|(keys, _)| self.holds(*keys, &key.into()))
            .map(|(_, claim)| claim);
        members.named.get(key).into_iter().flatten().chain(selected).copied().collect()
    }

    /// A value for one key.
    fn member(&mut self, key: &str, more: &[Claim], members: &Members, state: &State) -> Answer {
        if members.absent.contains(key) || self.is_excluded_new_key(key, state) {
            return Answer::Nothing;
        }
        let answer = self.solve(&[&self.claims_on(key, members), more].concat());
        if answer != Answer::Nothing {
            return answer;
        }
        // A proof must not rest on a claim that is only guessed to apply to the key.
        let mut certain = more.to_vec();
        certain.extend(members.named.get(key).into_iter().flatten());
        let mut guess = None;
        for &(keys, claim) in &members.selected {
            if self.holds(keys, &key.into()) {
                match self.guess_about(keys, key) {
                    None => certain.push(claim),
                    what => guess = what,
                }
            }
        }
        match guess {
            Some(what) if self.solve(&certain) != Answer::Nothing => {
                Answer::unknown(format!("{what} cannot be analysed"))
            }
            _ => Answer::Nothing,
        }
    }

    fn is_excluded_new_key(&self, key: &str, state: &State) -> bool {
        let declares = |term: &Term| match term {
            Term::Member(own, value) => own == key && self.terms.is_declared(key, *value),
            _ => false,
        };
        let speaks_of = |term: &Term| match term {
            Term::Member(own, _) | Term::Required(own) => own == key,
            Term::Members(keys, _) => self.holds(*keys, &key.into()),
            _ => false,
        };
        let mut of_first = state.goal.iter().filter(|claim| claim.side == Side::First);
        self.excludes_new_keys
            && state.goal.iter().any(|claim| {
                claim.side == Side::Second
                    && self.mentions(claim.literal, &declares, &mut AHashSet::new())
            })
            && !of_first.any(|claim| self.mentions(claim.literal, &speaks_of, &mut AHashSet::new()))
    }

    /// A member whose key meets `keys`, and whose value meets `more` too.
    fn find_member(
        &mut self,
        keys: Literal,
        more: &[Claim],
        members: &Members,
        state: &State,
    ) -> Answer<(String, Value)> {
        let named: Vec<&String> =
            members.named.keys().filter(|key| self.holds(keys, &key.as_str().into())).collect();
        let entry = |key: &str, answer: Answer| {
            answer
                .found()
                .map_or_else(|other| other, |value| Answer::Found((key.to_owned(), value)))
        };
        let mut best = Answer::first_of(
            named.into_iter().map(|key| entry(key, self.member(key, more, members, state))),
        );

        for key in members.named.keys() {
            if best == Answer::Nothing
                && let Some(what) = self.guess_about(keys, key)
                && self.member(key, more, members, state) != Answer::Nothing
            {
                best = Answer::unknown(format!("{what} cannot be analysed"));
            }
        }

        // Other keys differ only in which selections take them. Each that fails rules out its kind.
        let known =
            self.terms.texts(members.named.keys().chain(&members.absent).map(String::as_str));
        let mut wanted = vec![
            Claim::first(self.terms.types(Types::STRING)),
            Claim::first(keys),
            Claim::first(!known),
        ];
        while !matches!(best, Answer::Found(_)) {
            let key = match self.solve(&wanted).found() {
                Ok(key) => key,
                Err(other) => return Answer::first_of([best, other]),
            };
            let name = key.as_str().unwrap_or_default();
            best = Answer::first_of([best, entry(name, self.member(name, more, members, state))]);
            let kind: Vec<Literal> = match self.is_excluded_new_key(name, state) {
                true => vec![self.terms.texts([name])],
                false => members
                    .selected
                    .iter()
                    .map(|(keys, _)| *keys)
                    .filter(|keys| self.holds(*keys, &key))
                    .collect(),
            };
            wanted.push(Claim::first(!self.terms.all(kind)));
        }
        best
    }

    /// Tries other values for the keys that an opaque claim depends on, until all are satisfied.
    fn vary(
        &mut self,
        mut object: Map<String, Value>,
        atoms: &[Claim],
        members: &Members,
    ) -> Answer {
        let first = self.check_opaque(object.clone().into(), atoms);
        let opaque = atoms.iter().filter_map(|atom| {
            if let Term::Opaque(text) = &*self.terms.get(atom.literal) {
                self.terms.opaque[text].rule.as_ref().map(|rule| rule.fields.clone())
            } else {
                None
            }
        });
        let keys: Vec<String> = opaque
            .flatten()
            .filter(|key| !matches!(first, Answer::Found(_)) && !members.absent.contains(key))
            .collect();
        for key in &keys {
            if !object.contains_key(key)
                && let Answer::Found(value) = self.solve(&self.claims_on(key, members))
            {
                object.insert(key.clone(), value);
            }
        }
        for key in &keys {
            let (mut varied, mut tried) = (Value::from(object.clone()), Vec::new());
            while tried.len() <= VARIATIONS
                && let Answer::Found(value) = self.other_than(&tried, &self.claims_on(key, members))
            {
                tried.push(value.clone());
                varied[key] = value;
                if self.meets(atoms, &varied) {
                    return Answer::Found(varied);
                }
            }
        }
        first
    }
}
