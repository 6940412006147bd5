//! The validator, our own matcher and the solver's automata read a pattern alike.
//!
//! An input is a pattern and, on the lines below it, texts to match.

use regex_automata::nfa::thompson::{Config, pikevm::PikeVM};
use serde_json::json;

use crate::values::pattern::{self, Pattern};

/// Longer patterns find nothing new, and take long to compile.
const LONGEST: usize = 80;
const BACKTRACK_LIMIT: usize = 10_000;
const AUTOMATON_BYTES: usize = 30_000;

pub fn run(input: &str) {
    let (source, texts) = input.split_once('\n').unwrap_or((input, "a"));
    if source.len() > LONGEST {
        return;
    }
    let given = pattern::for_validator(source).unwrap_or(source.to_owned());
    assert_eq!(pattern::as_written(&given), source);
    pattern::can_be_split(source);
    let is_ecma = pattern::is_ecma(source);
    let for_automaton = pattern::for_automaton(source, str::to_owned);
    if has_large_count(source) {
        return;
    }

    let error = pattern::syntax_error(source);
    let Ok(validator) = jsonschema::validator_for(&json!({"pattern": given})) else {
        // The engine has no look-behind of any length, and not every Unicode property.
        let is_beyond_engine = ["(?", "\\"].iter().any(|mark| source.contains(mark));
        return assert!(!is_ecma || is_beyond_engine, "{given:?}: {error:?}");
    };
    let ours = Pattern::with_backtrack_limit(source, BACKTRACK_LIMIT);
    let automaton = for_automaton.and_then(|plain| {
        let limited = Config::new().nfa_size_limit(Some(AUTOMATON_BYTES));
        PikeVM::builder().thompson(limited).build(&plain).ok()
    });
    for text in texts.split('\n').take(4).chain(["", source]) {
        let Some(is_match) = ours.try_matches(text) else { continue };
        assert_eq!(validator.is_valid(&json!(text)), is_match, "{given:?} on {text:?}");
        if let Some(automaton) = &automaton {
            let found = automaton.find(&mut automaton.create_cache(), text);
            assert_eq!(found.is_some(), is_match, "{given:?} on {text:?}");
        }
    }
}

/// The engines unroll a count, up to limits of their own that take seconds to reach.
fn has_large_count(source: &str) -> bool {
    let counts = source.split('{').skip(1).filter_map(|rest| {
        rest.split('}')
            .next()?
            .split(',')
            .filter_map(|count| count.trim().parse::<f64>().ok())
            .reduce(f64::max)
    });
    counts.map(|count| count.max(1.0)).product::<f64>() > 30.0
}
