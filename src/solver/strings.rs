//! Strings: likely candidates first, then a search through automata.

use std::{ops::RangeInclusive, rc::Rc};

use serde_json::Value;

use super::{
    Answer, Claim, Solver,
    automata::{Alphabet, Automaton, SearchResult, search},
    patterns,
    seeds::LATER_AND_EARLIER,
    terms::{EARLY_HOSTNAME, Scalar, Term},
};
use crate::{schema::formats, values::pattern};

const LONGEST_WITNESS: u64 = 1 << 20;
const PLAIN: [&str; 8] = ["text", "a", "other", "1", "A", "not valid!", "(", ""];

/// For a format: a pattern that all its values match, and one to search its values by.
const SHAPES: &[(&[&str], &str, &str)] = &[
    (&["uri", "iri"], r"^[a-zA-Z][a-zA-Z0-9+.-]*:[^ ]*$", r"^[a-zA-Z]+:[a-zA-Z0-9./:@_=?-]*$"),
    (&["uri-reference", "iri-reference"], r"^[^ ]*$", r"^[a-zA-Z0-9./_#-]*$"),
    (&["email", "idn-email"], r"(?s)^.+@.+$", r"^[a-zA-Z0-9]+@[a-z0-9]+(\.[a-z0-9]+)+$"),
    (&["hostname", EARLY_HOSTNAME], r"^[a-zA-Z0-9.-]+$", r"^[a-zA-Z0-9]+(\.[a-z0-9]+)*$"),
    (&["ipv4"], r"^[0-9]{1,3}(\.[0-9]{1,3}){3}$", r"^1?[1-9]?[0-9](\.[1-9]?[0-9]){3}$"),
    (
        &["uuid"],
        r"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$",
        r"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$",
    ),
    (&["date"], r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$", r"^[12][0-9]{3}-0[1-9]-[012][1-8]$"),
    (
        &["date-time"],
        r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?([Zz]|[+-][0-9]{2}:[0-9]{2})$",
        r"^[12][0-9]{3}-0[1-9]-[012][1-8]T[01][0-9]:[0-5][0-9]:[0-5][0-9](\.[0-9]+)?(Z|[+-]0[0-9]:00)$",
    ),
    (
        &["time-local"],
        r"^([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60)(\.[0-9]+)?$",
        r"^[01][0-9]:[0-5][0-9]:[0-5][0-9](\.[0-9]+)?$",
    ),
    (&["decimal"], r"^-?(0|[1-9][0-9]*)(\.[0-9]+)?$", r"^-?(0|[1-9][0-9]*)(\.[0-9]+)?$"),
];
/// Every value of the first format is one of the second.
const WIDER: &[(&str, &str)] = &[
    ("uri", "uri-reference"),
    ("uri", "iri"),
    ("uri", "iri-reference"),
    ("iri", "iri-reference"),
    ("uri-reference", "iri-reference"),
];

impl Solver<'_> {
    pub(super) fn string(&mut self, atoms: &[Claim]) -> Answer {
        let lengths = self.sizes(atoms);
        let (mut formats, mut lacked) = (Vec::new(), Vec::new());
        for atom in atoms {
            if let Term::Format(name) = &*self.terms.get(atom.literal) {
                let list = if atom.literal.is_positive() { &mut formats } else { &mut lacked };
                list.push(name.clone());
            }
        }
        let is_implied = |(narrow, wide): &(&str, &str)| {
            formats.iter().any(|own| own == narrow) && lacked.iter().any(|own| own == wide)
        };
        if lengths.is_empty() || WIDER.iter().any(is_implied) || self.contradicts_demands(atoms) {
            return Answer::Nothing;
        }
        if *lengths.start() > LONGEST_WITNESS {
            return Answer::unknown("a witness would be too long");
        }
        let padded = |text: String| {
            let missing = (*lengths.start() as usize).saturating_sub(text.chars().count());
            self.terms.budget.spend(5 + missing / 32);
            text.clone() + &text.chars().last().unwrap_or('a').to_string().repeat(missing)
        };
        let mut likely = self.likely(atoms, &formats).into_iter().map(padded).map(Value::from);
        if let Some(found) = likely.find(|text| self.meets(atoms, text)) {
            return Answer::Found(found);
        }
        self.by_automata(atoms, &formats, &lengths)
    }

    /// Looks for a string that looks natural, and then for any at all, which alone can be a proof.
    fn by_automata(
        &mut self,
        atoms: &[Claim],
        formats: &[String],
        lengths: &RangeInclusive<u64>,
    ) -> Answer {
        let shapes = || {
            SHAPES
                .iter()
                .filter(|shape| formats.iter().any(|name| shape.0.contains(&name.as_str())))
        };
        let mut automata = self.automata_of(atoms);
        automata.extend(
            shapes()
                .map(|shape| shape.1)
                .chain([""])
                .filter_map(|pattern| Some((self.automaton(pattern)?, true))),
        );
        let known = automata.len();
        automata.extend(shapes().filter_map(|shape| Some((self.automaton(shape.2)?, true))));
        let automata: Vec<(&Automaton, bool)> =
            automata.iter().map(|(automaton, must_match)| (&**automaton, *must_match)).collect();
        for (automata, alphabet) in
            [(&automata[..], Alphabet::Printable), (&automata[..known], Alphabet::Unicode)]
        {
            match search(automata, lengths.clone(), alphabet, &self.terms.budget, &mut |text| {
                self.meets(atoms, &text.into())
            }) {
                SearchResult::Found(text) => return Answer::Found(text.into()),
                SearchResult::Nothing if alphabet == Alphabet::Unicode => return Answer::Nothing,
                _ => {}
            }
        }
        self.gave_up(atoms, "this mix of formats, lengths and patterns")
    }

    fn likely(&self, atoms: &[Claim], formats: &[String]) -> Vec<String> {
        let mut texts = self.near_demanded_limits(atoms);
        // No label of a host name may be long, so a long one needs many.
        let labels = "a.".repeat((*self.sizes(atoms).start() as usize).saturating_sub(11) / 2);
        if !formats.is_empty() && !labels.is_empty() {
            texts.extend([format!("a@{labels}example.com"), format!("{labels}example.com")]);
        }
        texts.extend(
            formats.iter().filter_map(|name| formats::noun_and_example(name).1).map(str::to_owned),
        );
        for atom in atoms {
            match &*self.terms.get(atom.literal) {
                Term::Pattern(source) => {
                    texts.extend(self.terms.samples.get(source).into_iter().flatten().cloned())
                }
                Term::Format(name) if name == EARLY_HOSTNAME => {
                    texts.extend(["www.example.com", "xn--a.example.com"].map(str::to_owned))
                }
                Term::Values(excluded) if formats.is_empty() && excluded.len() >= PLAIN.len() => {
                    texts.push(format!("text{}", excluded.len()))
                }
                _ => {}
            }
        }
        texts.extend(if formats.is_empty() { PLAIN } else { LATER_AND_EARLIER }.map(str::to_owned));
        texts
    }

    fn automaton(&mut self, pattern: &str) -> Option<Rc<Automaton>> {
        self.terms.budget.spend(5 + pattern.len());
        self.automata
            .entry(pattern.to_owned())
            .or_insert_with(|| Automaton::new(pattern, &self.terms.budget).map(Rc::new))
            .clone()
    }

    /// A claim that has no automaton is left out, which can only make more strings fit.
    fn automata_of(&mut self, atoms: &[Claim]) -> Vec<(Rc<Automaton>, bool)> {
        let of_atom = |atom: &Claim| {
            let must_match = atom.literal.is_positive();
            let pattern = match &*self.terms.get(atom.literal) {
                // Without a group that it held, a back-reference would mean something else.
                Term::Pattern(source) if must_match && pattern::can_be_split(source) => {
                    pattern::for_automaton(source, patterns::without_look_around)?
                }
                Term::Pattern(source) => pattern::for_automaton(source, str::to_owned)?,
                Term::Values(values) => {
                    let texts = values.iter().filter_map(|value| {
                        if let Scalar::Text(text) = value {
                            Some(fancy_regex::escape(text))
                        } else {
                            None
                        }
                    });
                    let texts: Vec<_> = texts.collect();
                    if texts.is_empty() {
                        return None;
                    }
                    format!(r"\A(?:{})\z", texts.join("|"))
                }
                _ => return None,
            };
            Some((self.automaton(&pattern)?, must_match))
        };
        atoms.iter().filter_map(of_atom).collect()
    }
}
