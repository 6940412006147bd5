//! Tells a slip of the fingers from another word. It is stricter than the suggestions for what is
//! an error anyway, since here the likeness is all the evidence there is.

use smallvec::SmallVec;

/// No one types a longer key from memory.
const LONGEST: usize = 100;

/// How a word differs from the one that was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Typo {
    /// Only in letter case, or in `_`, `-` and spaces.
    Style,
    Swapped,
    Doubled,
    Dropped,
    Added,
    Replaced,
}

type Letters = SmallVec<[char; 32]>;

fn is_separator(character: char) -> bool {
    matches!(character, '_' | '-' | ' ')
}

fn letters(word: &str) -> Letters {
    let kept = word.chars().filter(|&c| !is_separator(c));
    if word.is_ascii() {
        return kept.map(|c| c.to_ascii_lowercase()).collect();
    }
    kept.flat_map(char::to_lowercase).collect()
}

/// The marks before a word, as in `_id`, `$ref` and `//name`, which are put there on purpose.
fn sigil(word: &str) -> &str {
    &word[..word.find(char::is_alphanumeric).unwrap_or(word.len())]
}

impl Typo {
    /// Absent if the two are the same, or may well be two words: a plural, another number, or
    /// short words that differ in a letter.
    pub fn between(written: &str, meant: &str) -> Option<Self> {
        if written == meant || written.len() > LONGEST || sigil(written) != sigil(meant) {
            return None;
        }
        if !Shape::of(written).is_near(Shape::of(meant)) {
            return None;
        }
        let (written, meant) = (letters(written), letters(meant));
        if written == meant {
            return (meant.len() > 1).then_some(Self::Style);
        }
        let start = written.iter().zip(&meant).take_while(|(a, b)| a == b).count();
        let backwards = written[start..].iter().rev().zip(meant[start..].iter().rev());
        let end = backwards.take_while(|(a, b)| a == b).count();
        let extra = &written[start..written.len() - end];
        let lost = &meant[start..meant.len() - end];
        if !extra.iter().chain(lost).all(|letter| letter.is_alphabetic()) {
            return None;
        }
        let (typo, shortest) = match (extra, lost) {
            ([a, b], [c, d]) if a == d && b == c => (Self::Swapped, 4),
            ([letter], []) if written[..start].last() == Some(letter) => (Self::Doubled, 4),
            ([], [letter]) if meant[..start].last() == Some(letter) => (Self::Dropped, 4),
            (['s'], []) | ([], ['s']) if end == 0 => return None,
            ([], [_]) => (Self::Dropped, 4),
            ([_], []) => (Self::Added, 5),
            ([_], [_]) => (Self::Replaced, 5),
            _ => return None,
        };
        // Another first letter mostly makes another word: `header` and `reader`.
        let shortest = if start == 0 && typo != Self::Swapped { 8 } else { shortest };
        (meant.len() >= shortest).then_some(typo)
    }
}

/// Words, kept so that a typo of any of them is quickly told.
pub struct Dictionary(Vec<(Shape, String)>);

/// What one typo changes only a little: how many letters a word has, and which.
#[derive(Clone, Copy)]
struct Shape {
    length: usize,
    letters: u64,
}

impl Shape {
    fn of(word: &str) -> Self {
        let mut shape = Self { length: 0, letters: 0 };
        let mut add = |letter: char| {
            shape.length += 1;
            shape.letters |= 1 << (letter as u32 % 64);
        };
        for character in word.chars().filter(|&c| !is_separator(c)) {
            if character.is_ascii() {
                add(character.to_ascii_lowercase());
            } else {
                character.to_lowercase().for_each(&mut add);
            }
        }
        shape
    }

    fn is_near(self, other: Self) -> bool {
        self.length.abs_diff(other.length) <= 1 && (self.letters ^ other.letters).count_ones() <= 2
    }
}

impl Dictionary {
    pub fn new<'w>(words: impl Iterator<Item = &'w String>) -> Self {
        let mut words: Vec<_> = words.map(|word| (Shape::of(word), word.clone())).collect();
        words.sort_unstable_by_key(|(shape, _)| shape.length);
        Self(words)
    }

    pub fn has_one_like(&self, written: &str) -> bool {
        if written.len() > LONGEST {
            return false;
        }
        let own = Shape::of(written);
        let first = self.0.partition_point(|(shape, _)| shape.length + 1 < own.length);
        let mut alike =
            self.0[first..].iter().take_while(|(shape, _)| shape.length <= own.length + 1);
        alike.any(|(shape, word)| shape.is_near(own) && Typo::between(written, word).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_slip_is_told_and_found() {
        let dictionary = Dictionary::new(["time-out".to_owned(), "größe".to_owned()].iter());
        for (written, meant, typo) in [
            ("time_out", "time-out", Typo::Style),
            ("timeOut", "time-out", Typo::Style),
            ("tiem-out", "time-out", Typo::Swapped),
            ("timme-out", "time-out", Typo::Doubled),
            ("tme-out", "time-out", Typo::Dropped),
            ("time-oust", "time-out", Typo::Added),
            ("tine-out", "time-out", Typo::Replaced),
            ("gößre", "gößer", Typo::Swapped),
        ] {
            assert_eq!(Typo::between(written, meant), Some(typo), "{written}");
            assert_eq!(dictionary.has_one_like(written), meant == "time-out", "{written}");
        }
    }

    #[test]
    fn other_words_are_no_typos() {
        for (written, meant) in [
            ("authors", "author"),
            ("author", "authors"),
            ("address2", "address"),
            ("sha384", "sha385"),
            ("_comment", "comment"),
            ("text", "test"),
            ("reader", "header"),
            ("", "-"),
        ] {
            assert_eq!(Typo::between(written, meant), None, "{written}");
        }
    }
}
