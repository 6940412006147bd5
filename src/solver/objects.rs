//! Objects: keys that must be there, keys that must not, and members that must exist somewhere.

use ahash::AHashSet;
use indexmap::IndexMap;
use serde_json::{Map, Value};

use super::{Answer, Claim, Literal, Solver, state::State, terms::Term};
use crate::document::Types;

const LARGEST_WITNESS: u64 = 2000;
/// How many other values of each key are tried to satisfy what cannot be analysed.
const VARIATIONS: usize = 4;

/// The claims on the members of an object.
#[derive(Default)]
struct Members {
    named: IndexMap<String, Vec<Claim>>,
    /// For every member whose key meets the literal.
    selected: Vec<(Literal, Claim)>,
    /// For at least one member whose key meets the literal.
    somewhere: Vec<(Literal, Claim)>,
    present: Vec<String>,
    absent: AHashSet<String>,
}

impl Solver<'_> {
    pub(super) fn object(&mut self, atoms: &[Claim], state: &State) -> Result<Answer, Answer> {
        let sizes = self.sizes(atoms);
        let mut members = self.members(atoms).ok_or(Answer::Nothing)?;
        let size = members.present.iter().collect::<AHashSet<_>>().len() as u64;
        if sizes.is_empty() || size > *sizes.end() {
            return Err(Answer::Nothing);
        }
        // A member that nothing can be is a proof, even if another is unknown.
        let mut object = Map::new();
        let mut unknown = None;
        for key in &members.present {
            let value = match self.member(key, &[], &members, state) {
                Answer::Found(value) => value,
                Answer::Nothing => return Err(Answer::Nothing),
                other => {
                    unknown = Some(other);
                    Value::Null
                }
            };
            object.insert(key.clone(), value);
        }
        // Each alone is decided exactly. Together they may get in each other's way.
        let own_keys = self.terms.texts(object.keys().map(String::as_str));
        let allowed = if size == *sizes.end() { own_keys } else { Literal::TRUE };
        let mut alone = Vec::new();
        for &(keys, claim) in &members.somewhere {
            let keys = self.terms.all([keys, allowed]);
            match self.find_member(keys, &[claim], &members, state) {
                Answer::Nothing => return Err(Answer::Nothing),
                answer => alone.push(answer),
            }
        }
        if let Some(unknown) = unknown {
            return Err(unknown);
        }
        for (position, answer) in alone.into_iter().enumerate() {
            let (keys, claim) = members.somewhere[position];
            let mut member = answer.found()?;
            if position > 0 {
                let beside_the_others = self.find_member(keys, &[claim], &members, state);
                member = beside_the_others.found::<()>().map_err(|_| crowded())?;
            }
            let (key, value) = member;
            members.named.entry(key.clone()).or_default().push(claim);
            object.insert(key, value);
        }
        self.fill(&mut object, *sizes.start(), &members, state)?;
        if object.len() as u64 > *sizes.end() {
            return Err(crowded());
        }
        Ok(self.vary(object, atoms, &members))
    }

    /// Absent if the atoms want a member that no value can be.
    fn members(&self, atoms: &[Claim]) -> Option<Members> {
        let mut members = Members::default();
        for atom in atoms {
            match (&*self.terms.get(atom.literal), atom.literal.is_positive()) {
                (Term::Required(key), true) => members.present.push(key.clone()),
                (Term::Required(key), false) => _ = members.absent.insert(key.clone()),
                (Term::Member(key, value), true) => {
                    members.named.entry(key.clone()).or_default().push(atom.about(*value));
                }
                (Term::Member(key, value), false) => {
                    members.named.entry(key.clone()).or_default().push(atom.about(!*value));
                    members.present.insert(0, key.clone());
                }
                (Term::Members(_, Literal::TRUE), true) => {}
                (Term::Members(_, Literal::TRUE), false) => return None,
                (&Term::Members(keys, values), true) => {
                    members.selected.push((keys, atom.about(values)));
                }
                (&Term::Members(keys, values), false) => {
                    members.somewhere.push((keys, atom.about(!values)));
                }
                _ => {}
            }
        }
        self.terms.budget.spend(10 * (members.named.len() + members.present.len()));
        for key in &members.present {
            members.named.entry(key.clone()).or_default();
        }
        Some(members)
    }

    /// Adds members until the object has the size.
    fn fill(
        &mut self,
        object: &mut Map<String, Value>,
        size: u64,
        members: &Members,
        state: &State,
    ) -> Result<(), Answer> {
        while (object.len() as u64) < size {
            if self.is_out_of_steps() {
                return Err(Answer::out_of_steps());
            }
            if object.len() as u64 > LARGEST_WITNESS {
                return Err(Answer::unknown("a witness would be too large"));
            }
            let others = !self.terms.texts(object.keys().map(String::as_str));
            let (key, value) = self.find_member(others, &[], members, state).found()?;
            object.insert(key, value);
        }
        Ok(())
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
            Some(what) if self.solve(&certain) != Answer::Nothing => Answer::cannot_analyse(&what),
            _ => Answer::Nothing,
        }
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
                best = Answer::cannot_analyse(&what);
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

    /// Tries other values for the keys that a rule names, until the object meets all the atoms.
    fn vary(
        &mut self,
        mut object: Map<String, Value>,
        atoms: &[Claim],
        members: &Members,
    ) -> Answer {
        let first = self.check_opaque(object.clone().into(), atoms);
        if matches!(first, Answer::Found(_)) {
            return first;
        }
        let mut keys: Vec<String> = Vec::new();
        for atom in atoms {
            if let Term::Opaque(text) = &*self.terms.get(atom.literal)
                && let Some(rule) = &self.terms.opaque[text].rule
            {
                keys.extend(
                    rule.fields.iter().filter(|key| !members.absent.contains(*key)).cloned(),
                );
            }
        }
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

fn crowded() -> Answer {
    Answer::unknown("several demands on one object cannot be met together or ruled out")
}
