//! Candidates for rules: the numbers and strings in a rule, put where the rule looks.

use std::cmp::Ordering::{Greater, Less};

use indexmap::IndexSet;
use serde_json::Value;

use super::{Answer, Claim, Literal, Solver, rule_view, seeds::neighbours, terms::Term};
use crate::{
    document::Types,
    expression::{Access, Extent},
    schema::{Graph, Id},
};

const MOST_TRIES: usize = 1500;
const MOST_LITERALS: usize = 12;
/// A greater number in a rule is not tried as a size.
const LARGEST_SIZE: u64 = 1000;

impl Solver<'_> {
    /// A value of one type that meets the atoms, among which are rules.
    pub(super) fn by_rule_hints(&mut self, one: Types, atoms: &[Claim]) -> Option<Value> {
        let mut plain = vec![Claim::first(self.terms.types(one))];
        let mut places = IndexSet::new();
        let mut literals = IndexSet::new();
        for atom in atoms {
            let Term::Opaque(text) = &*self.terms.get(atom.literal) else {
                plain.push(*atom);
                continue;
            };
            let opaque = &self.terms.opaque[text];
            let (Some(rule), Some((schema, id))) = (&opaque.rule, opaque.owner) else { continue };
            literals.extend(rule.literals().iter().take(MOST_LITERALS).cloned());
            for read in rule.reads().iter().filter(|read| read.extent != Extent::Presence) {
                places.insert(keys_along(schema.graph(), id, &read.path));
            }
        }
        if places.is_empty() {
            return None;
        }
        // A witness is more telling if the rule fails on it than if it lacks what the rule reads.
        for place in &places {
            plain.push(Claim::first(self.at(place, Literal::TRUE)));
            if !matches!(self.solve(&plain), Answer::Found(_)) {
                plain.pop();
            }
        }

        let hints = self.hints(&literals);
        let mut possible: Vec<Vec<Claim>> = Vec::new();
        let mut tries = 0..MOST_TRIES;
        for place in &places {
            let mut own = Vec::new();
            for &hint in &hints {
                tries.next().filter(|_| !self.is_out_of_steps())?;
                let claim = Claim::first(self.at(place, hint));
                if let Answer::Found(value) = self.solve(&[&plain[..], &[claim]].concat()) {
                    if self.meets(atoms, &value) {
                        return Some(value);
                    }
                    own.push(claim);
                }
            }
            possible.push(own);
        }
        for (index, seconds) in possible.iter().enumerate() {
            for &first in possible[..index].iter().flatten() {
                for &second in seconds {
                    tries.next().filter(|_| !self.is_out_of_steps())?;
                    if let Answer::Found(value) =
                        self.solve(&[&plain[..], &[first, second]].concat())
                        && self.meets(atoms, &value)
                    {
                        return Some(value);
                    }
                }
            }
        }
        None
    }

    /// That a value is one of the literals or next to one, or has such a size.
    fn hints(&mut self, literals: &IndexSet<String>) -> IndexSet<Literal> {
        let mut hints = IndexSet::new();
        for literal in literals {
            // An exponent could make a number too long to write out.
            let is_huge = literal.contains(['e', 'E']) && literal.len() > 5;
            let near = if is_huge { vec![literal.clone()] } else { neighbours(literal) };
            for text in near.into_iter().take(5) {
                if let Ok(number) = text.parse() {
                    hints.extend(self.terms.one_of_values(&[Value::Number(number)]));
                }
                hints.insert(self.terms.texts([text.as_str()]));
                let Some(limit) = text.parse().ok().filter(|size| *size <= LARGEST_SIZE) else {
                    continue;
                };
                for of in [Types::STRING, Types::ARRAY, Types::OBJECT] {
                    let [least, most] =
                        [Greater, Less].map(|side| self.terms.add(Term::Size { of, limit, side }));
                    let typed = self.terms.types(of);
                    hints.insert(self.terms.all([typed, least, most]));
                }
            }
        }
        hints
    }

    /// That there is a value at the place, and it meets `wanted`.
    fn at(&mut self, place: &[Option<String>], mut wanted: Literal) -> Literal {
        for key in place.iter().rev() {
            let parts = match key {
                Some(key) => {
                    [self.terms.has(key), self.terms.add(Term::Member(key.clone(), wanted))]
                }
                None => [self.terms.types(Types::ARRAY), !self.terms.add(Term::Item(0, !wanted))],
            };
            wanted = self.terms.all(parts);
        }
        wanted
    }
}

/// The key of each step, or none for an item.
fn keys_along(graph: &Graph, id: Id, path: &[Access]) -> Vec<Option<String>> {
    let mut parts = graph.in_place([id]);
    let mut keys = Vec::new();
    for access in path {
        let key = match access {
            Access::Field(name) => rule_view::keys_named(graph, &parts, name).pop(),
            Access::AnyItem => None,
        };
        parts = graph.in_place(match key {
            Some(key) => graph.member_schemas(&parts, key),
            None => graph.item_schemas(&parts, 0),
        });
        keys.push(key.map(str::to_owned));
    }
    keys
}
