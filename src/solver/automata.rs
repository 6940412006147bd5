//! Searches for a string that some patterns match and others do not, shortest first.

use std::{collections::VecDeque, ops::RangeInclusive};

use ahash::AHashSet;
use regex_automata::{
    Anchored, MatchKind,
    hybrid::{
        LazyStateID,
        dfa::{Cache, DFA},
    },
    nfa::thompson,
    util::start,
};

use super::budget::Budget;

const MOST_STATES: usize = 60_000;
const MOST_NFA_BYTES: usize = 8 << 20;
/// The bytes of a witness that looks natural, best first.
const PRINTABLE: &[u8] = b"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./:@+=!#$%&'()*,;<>?[]^`{|}~\"\\ ";

/// A pattern as a deterministic automaton, whose states are built as they are reached.
pub struct Automaton {
    dfa: DFA,
}

impl Automaton {
    /// `pattern` is in the dialect of the `regex` crate, and may match anywhere.
    pub fn new(pattern: &str, budget: &Budget) -> Option<Self> {
        // State ids must outlive the search, so a full cache is an error rather than cleared.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .unicode_word_boundary(true)
            .cache_capacity(32 << 20)
            .minimum_cache_clear_count(Some(0));
        let nfa = thompson::Config::new().nfa_size_limit(Some(MOST_NFA_BYTES));
        let dfa = DFA::builder()
            .configure(config)
            .thompson(nfa)
            .build(&format!(r"(?s:.)*(?:{pattern})(?s:.)*\z"));
        let bytes = match &dfa {
            Ok(dfa) => dfa.get_nfa().memory_usage(),
            Err(error) => {
                let nfa_error = std::error::Error::source(error)
                    .and_then(|source| source.downcast_ref::<thompson::BuildError>());
                nfa_error.and_then(thompson::BuildError::size_limit).unwrap_or(0)
            }
        };
        budget.spend(1000 + bytes / 4);
        dfa.ok().map(|dfa| Self { dfa })
    }

    /// The state after a byte. Absent if the cache is full.
    ///
    /// A state is built when first reached, and each of the `fan_out` bytes that will be tried
    /// from it then takes work in proportion to its size.
    fn next(
        &self,
        cache: &mut Cache,
        state: LazyStateID,
        byte: u8,
        fan_out: usize,
        budget: &Budget,
    ) -> Option<LazyStateID> {
        let before = cache.memory_usage();
        let next = self.dfa.next_state(cache, state, byte).ok()?;
        let row = self.dfa.byte_classes().alphabet_len().next_power_of_two() * size_of_val(&next);
        let new_state = cache.memory_usage().saturating_sub(before + row);
        budget.spend(1 + new_state * fan_out / 4);
        Some(next)
    }
}

/// How a search through a product of automata ended.
#[derive(PartialEq)]
pub enum SearchResult {
    Found(String),
    /// No string at all fits the automata.
    Nothing,
    GaveUp,
}

/// The characters that a search may use. Only one over all of Unicode can be a proof.
#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Printable,
    Unicode,
}

/// Each automaton comes with whether it must match. One that must keeps the text valid UTF-8.
/// `is_wanted` has the last word on a string that fits them.
pub fn search(
    automata: &[(&Automaton, bool)],
    lengths: RangeInclusive<u64>,
    alphabet: Alphabet,
    budget: &Budget,
    is_wanted: &mut dyn FnMut(&str) -> bool,
) -> SearchResult {
    explore(automata, lengths, alphabet, budget, is_wanted).unwrap_or(SearchResult::GaveUp)
}

fn explore(
    automata: &[(&Automaton, bool)],
    lengths: RangeInclusive<u64>,
    alphabet: Alphabet,
    budget: &Budget,
    is_wanted: &mut dyn FnMut(&str) -> bool,
) -> Option<SearchResult> {
    let mut caches: Vec<Cache> =
        automata.iter().map(|(automaton, _)| automaton.dfa.create_cache()).collect();
    let anchored = start::Config::new().anchored(Anchored::Yes);
    let start = automata
        .iter()
        .zip(&mut caches)
        .map(|((automaton, _), cache)| automaton.dfa.start_state(cache, &anchored).ok());
    let start: Vec<LazyStateID> = start.collect::<Option<_>>()?;
    let bytes = distinct_bytes(automata, alphabet);
    budget.spend(1000 + caches.iter().map(Cache::memory_usage).sum::<usize>() / 64);

    // For each state that was reached: the one before it, and the byte between them.
    let mut trail: Vec<(usize, u8)> = vec![(0, 0)];
    let (mut seen, mut queue, mut has_rejected) =
        (AHashSet::new(), VecDeque::from([(0, start, 0)]), false);
    while let Some((place, states, length)) = queue.pop_front() {
        budget.spend(10 + 3 * bytes.len());
        let mut fits = lengths.contains(&length);
        for (((automaton, must_match), cache), state) in
            automata.iter().zip(&mut caches).zip(&states)
        {
            fits =
                fits && automaton.dfa.next_eoi_state(cache, *state).ok()?.is_match() == *must_match;
        }
        if fits {
            let way = std::iter::successors(Some(place), |&place| Some(trail[place].0))
                .take_while(|&place| place > 0);
            let mut text: Vec<u8> = way.map(|place| trail[place].1).collect();
            text.reverse();
            budget.spend(text.len() / 4);
            match String::from_utf8(text) {
                Ok(text) if is_wanted(&text) => return Some(SearchResult::Found(text)),
                _ => has_rejected = true,
            }
        }
        for &byte in &bytes {
            let step =
                automata.iter().zip(&mut caches).zip(&states).map(|(((a, _), cache), state)| {
                    a.next(cache, *state, byte, bytes.len(), budget)
                });
            let next: Vec<LazyStateID> = step.collect::<Option<_>>()?;
            // A word boundary is beyond the automata next to a character that is not ASCII.
            if next.iter().any(LazyStateID::is_quit) {
                has_rejected = true;
                continue;
            }
            let is_inside_character = byte & 0xC0 == 0x80;
            let length = length + u64::from(!is_inside_character);
            let is_hopeless = next
                .iter()
                .zip(automata)
                .any(|(state, (_, must_match))| *must_match && state.is_dead());
            if !is_hopeless
                && length <= *lengths.end()
                && seen.insert((next.clone(), length.min(*lengths.start())))
            {
                trail.push((place, byte));
                // The queue stays in order of characters, so each state is first met at its shortest.
                if is_inside_character {
                    queue.push_front((trail.len() - 1, next, length))
                } else {
                    queue.push_back((trail.len() - 1, next, length))
                }
            }
        }
        if trail.len() > MOST_STATES || budget.is_spent() {
            return None;
        }
    }
    (!has_rejected).then_some(SearchResult::Nothing)
}

/// One byte of each kind that the automata tell apart.
fn distinct_bytes(automata: &[(&Automaton, bool)], alphabet: Alphabet) -> Vec<u8> {
    // Of other characters, symbols come first: dialects of regex disagree on letters and line breaks.
    let others = [0xE2, 0x98, 0x85]
        .into_iter()
        .chain(0x80..=0xFF)
        .chain(1..0x80)
        .chain([0])
        .filter(|_| alphabet == Alphabet::Unicode);
    let mut kinds = AHashSet::new();
    let is_new = |byte: &u8| {
        kinds.insert(
            automata
                .iter()
                .map(|(automaton, _)| automaton.dfa.byte_classes().get(*byte))
                .collect::<Vec<_>>(),
        )
    };
    PRINTABLE.iter().copied().chain(others).filter(is_new).collect()
}
