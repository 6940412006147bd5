//! A long `enum`, indexed so that explaining a wrong value takes no pass over it.

use std::{
    borrow::Cow,
    sync::{Arc, Mutex, PoisonError},
};

use ahash::{AHashMap, AHashSet};
use serde_json::Value;

use crate::{
    diagnostic::{Shortlist, wording},
    document::Types,
};

/// A list of up to so many choices is taken whole.
const SHORT: usize = 100;

/// The indexes of the long lists that values have missed so far, by their addresses.
#[derive(Default)]
pub struct LongLists(Mutex<AHashMap<usize, Arc<Index>>>);

struct Index {
    /// Keeps the address from being used for another list.
    _list: Arc<Value>,
    /// The positions of those that a message starts with, and of the first of each type.
    first: Vec<usize>,
    /// The texts that differ, in order, each with its position.
    sorted: Vec<(String, usize)>,
    shortlist: Shortlist,
}

impl LongLists {
    /// Those choices that bear on what is said of a value with this text, and how many others there are.
    pub fn bearing_on<'a>(&self, list: &'a Arc<Value>, written: &str) -> (Vec<&'a Value>, usize) {
        let choices = list.as_array().map_or(&[][..], Vec::as_slice);
        if choices.len() <= SHORT {
            return (choices.iter().collect(), 0);
        }
        let index = {
            let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            known
                .entry(Arc::as_ptr(list).addr())
                .or_insert_with(|| Arc::new(Index::new(list, choices)))
                .clone()
        };
        let mut positions = index.first.clone();
        positions.extend(index.shortlist.near(written));
        // Two are enough to tell whether only one choice starts with the text.
        let from = index.sorted.partition_point(|(text, _)| text.as_str() < written);
        positions.extend(index.sorted[from..].iter().take(2).map(|(_, position)| position));
        positions.sort_unstable();
        positions.dedup();
        let others = index.sorted.len().saturating_sub(positions.len());
        (positions.into_iter().map(|position| &choices[position]).collect(), others)
    }
}

impl Index {
    fn new(list: &Arc<Value>, choices: &[Value]) -> Self {
        let texts: Vec<Cow<'_, str>> = choices
            .iter()
            .map(|choice| choice.as_str().map_or_else(|| choice.to_string().into(), Cow::from))
            .collect();
        let (mut first, mut sorted) = (Vec::new(), Vec::new());
        let (mut seen, mut seen_types) = (AHashSet::new(), Types::NONE);
        for (position, (choice, text)) in choices.iter().zip(&texts).enumerate() {
            if !seen.insert((choice.is_string(), text)) {
                continue;
            }
            if first.len() <= wording::LISTED || !seen_types.includes(Types::of_value(choice)) {
                first.push(position);
            }
            seen_types = seen_types | Types::of_value(choice);
            sorted.push((text.to_string(), position));
        }
        sorted.sort_unstable();
        Self {
            _list: list.clone(),
            first,
            sorted,
            shortlist: Shortlist::new(texts.iter().map(|text| &**text)),
        }
    }
}
