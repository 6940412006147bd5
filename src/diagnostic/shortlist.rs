//! Narrows a long list of words down to those that a suggestion could pick, without a pass over it.

use ahash::AHashMap;
use smallvec::SmallVec;

use super::wording;

/// Longer words are found only by a pass.
const LONGEST_INDEXED: usize = 64;

/// Words in the form in which [`wording::nearest`] compares them.
pub struct Shortlist {
    words: Vec<Word>,
    /// Two words that are one edit apart are equal once each has lost at most one letter.
    by_remainder: AHashMap<u64, SmallVec<[u32; 2]>>,
}

struct Word {
    folded: String,
    length: usize,
    /// A bit for each letter that it has.
    letters: u64,
}

impl Word {
    fn new(text: &str) -> Self {
        let folded = wording::fold(text);
        let letters = folded.chars().fold(0, |bits, letter| bits | 1 << (letter as u32 % 64));
        Self { length: folded.chars().count(), letters, folded }
    }

    /// A hash of the word, and of each way in which it can lose a letter.
    fn remainders(&self) -> impl Iterator<Item = u64> {
        let cuts = self.folded.char_indices().take(LONGEST_INDEXED + 1).map(|(at, _)| Some(at));
        [None].into_iter().chain(cuts).map(|cut| {
            let kept = self.folded.char_indices().filter(|(at, _)| Some(*at) != cut);
            kept.fold(0, |hash: u64, (_, letter)| {
                (hash.rotate_left(23) ^ letter as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            })
        })
    }

    fn allowed_edits(&self, other: &Self) -> usize {
        wording::allowed_edits(self.length, other.length)
    }

    fn may_be_near(&self, other: &Self) -> bool {
        let lost = (self.letters & !other.letters)
            .count_ones()
            .max((other.letters & !self.letters).count_ones());
        self.length.abs_diff(other.length).max(lost as usize) <= self.allowed_edits(other)
    }
}

impl Shortlist {
    pub fn new<'w>(words: impl Iterator<Item = &'w str>) -> Self {
        let words: Vec<Word> = words.map(Word::new).collect();
        let mut by_remainder = AHashMap::<_, SmallVec<_>>::new();
        for (position, word) in words.iter().enumerate() {
            for remainder in word.remainders().filter(|_| word.length <= LONGEST_INDEXED + 1) {
                by_remainder.entry(remainder).or_default().push(position as u32);
            }
        }
        Self { words, by_remainder }
    }

    /// The positions of some words, in order, among which are all that are nearest to this one.
    pub fn near(&self, written: &str) -> Vec<usize> {
        let own = Word::new(written);
        if own.length <= LONGEST_INDEXED {
            let alike = own.remainders().filter_map(|remainder| self.by_remainder.get(&remainder));
            let mut alike: Vec<usize> =
                alike.flatten().map(|&position| position as usize).collect();
            alike.sort_unstable();
            alike.dedup();
            let equal: Vec<usize> =
                alike.iter().copied().filter(|&at| self.words[at].folded == own.folded).collect();
            if !equal.is_empty() {
                return equal;
            }
            let is_one_edit_away = |&at: &usize| {
                own.allowed_edits(&self.words[at]) > 0
                    && strsim::osa_distance(&own.folded, &self.words[at].folded) == 1
            };
            alike.retain(is_one_edit_away);
            if !alike.is_empty() {
                return alike;
            }
        }
        (0..self.words.len()).filter(|&at| own.may_be_near(&self.words[at])).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn it_changes_no_suggestion(words in prop::collection::vec("[abcB_é]{0,9}", 0..30), written in "[abcd_]{0,9}") {
            prop_assume!(!words.contains(&written));
            let all = || words.iter().map(String::as_str);
            let near = Shortlist::new(all()).near(&written);
            let few = || near.iter().map(|&at| words[at].as_str());
            prop_assert_eq!(wording::nearest(&written, few()), wording::nearest(&written, all()));
            prop_assert_eq!(wording::only_nearest(&written, few()), wording::only_nearest(&written, all()));
        }
    }
}
