//! The characters that one place in a pattern takes.

use std::{fmt, ops::RangeInclusive};

type Range = RangeInclusive<u32>;

pub const HIGH_SURROGATES: Range = 0xD800..=0xDBFF;
pub const LOW_SURROGATES: Range = 0xDC00..=0xDFFF;
const LAST: u32 = char::MAX as u32;

const DIGITS: &[Range] = &[0x30..=0x39];
const WORD: &[Range] = &[0x30..=0x39, 0x41..=0x5A, 0x5F..=0x5F, 0x61..=0x7A];
const LINE_BREAKS: &[Range] = &[0x0A..=0x0A, 0x0D..=0x0D, 0x2028..=0x2029];
const SPACES: &[Range] = &[
    0x09..=0x0D,
    0x20..=0x20,
    0xA0..=0xA0,
    0x1680..=0x1680,
    0x2000..=0x200A,
    0x2028..=0x2029,
    0x202F..=0x202F,
    0x205F..=0x205F,
    0x3000..=0x3000,
    0xFEFF..=0xFEFF,
];

/// A literal, a class or a class escape. It may hold surrogates, which no text does.
#[derive(Clone, Default)]
pub struct Set {
    pub is_negated: bool,
    pub ranges: Vec<Range>,
    /// Escapes that the engine looks up itself, such as `\p{L}`.
    pub escapes: String,
}

pub fn code_point(high: u32, low: u32) -> u32 {
    0x10000 + ((high - HIGH_SURROGATES.start()) << 10) + (low - LOW_SURROGATES.start())
}

impl Set {
    pub fn of(code: u32) -> Self {
        Self { ranges: vec![code..=code], ..Self::default() }
    }

    pub fn of_escape(escape: String) -> Self {
        Self { escapes: escape, ..Self::default() }
    }

    /// `\d`, `\w`, `\s`, or one of their opposites.
    pub fn of_class_letter(letter: char) -> Self {
        let ranges = match letter.to_ascii_lowercase() {
            'd' => DIGITS,
            'w' => WORD,
            _ => SPACES,
        };
        Self { is_negated: letter.is_ascii_uppercase(), ranges: ranges.to_vec(), ..Self::default() }
    }

    pub fn of_dot(takes_line_breaks: bool) -> Self {
        let ranges = if takes_line_breaks { Vec::new() } else { LINE_BREAKS.to_vec() };
        Self { is_negated: true, ranges, ..Self::default() }
    }

    /// The one character that this is.
    pub fn single(&self) -> Option<u32> {
        let [only] = self.ranges.as_slice() else { return None };
        let is_single = only.start() == only.end() && !self.is_negated && self.escapes.is_empty();
        is_single.then_some(*only.start())
    }

    pub fn add(&mut self, other: Self) {
        self.ranges.extend(other.ranges);
        self.escapes.push_str(&other.escapes);
    }

    pub fn has_surrogates(&self) -> bool {
        self.within(*HIGH_SURROGATES.start()..=*LOW_SURROGATES.end()).next().is_some()
    }

    fn within(&self, bounds: Range) -> impl Iterator<Item = Range> {
        let cut = move |range: &Range| {
            *range.start().max(bounds.start())..=*range.end().min(bounds.end())
        };
        self.ranges.iter().map(cut).filter(|range| !range.is_empty())
    }

    /// The characters whose first UTF-16 unit is in this set, and whose second is in `next`.
    pub fn paired_with(&self, next: &Self) -> Option<Self> {
        let has_only = |set: &Self, bounds: Range| {
            !set.is_negated
                && set.escapes.is_empty()
                && set.within(bounds).eq(set.ranges.iter().cloned())
        };
        if !has_only(self, HIGH_SURROGATES) || !has_only(next, LOW_SURROGATES) {
            return None;
        }
        let mut pairs = Self::default();
        for high in HIGH_SURROGATES.filter(|high| self.ranges.iter().any(|r| r.contains(high))) {
            for low in &next.ranges {
                let (first, last) = (code_point(high, *low.start()), code_point(high, *low.end()));
                match pairs.ranges.last_mut() {
                    Some(known) if known.end() + 1 == first => *known = *known.start()..=last,
                    _ => pairs.ranges.push(first..=last),
                }
            }
        }
        Some(pairs)
    }

    /// A set that has every surrogate has both halves of each character beyond U+FFFF.
    pub fn add_whole_pairs(&mut self) {
        let has = |unit: u32| self.ranges.iter().any(|range| range.contains(&unit));
        if HIGH_SURROGATES.chain(LOW_SURROGATES).all(has) {
            self.ranges.push(0x10000..=LAST);
        }
    }
}

/// In the syntax that ECMA-262 and the engine share.
impl fmt::Display for Set {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(code) = self.single().filter(|_| !self.has_surrogates()) {
            return write_character(code, out);
        }
        let below = self.within(0..=HIGH_SURROGATES.start() - 1);
        let mut ranges: Vec<_> =
            below.chain(self.within(LOW_SURROGATES.end() + 1..=LAST)).collect();
        // The engine has no `[]`.
        let is_empty = ranges.is_empty() && self.escapes.is_empty();
        if is_empty {
            ranges.push(0..=LAST);
        }
        out.write_str(if self.is_negated == is_empty { "[" } else { "[^" })?;
        for range in ranges {
            write_character(*range.start(), out)?;
            if range.start() != range.end() {
                out.write_str("-")?;
                write_character(*range.end(), out)?;
            }
        }
        write!(out, "{}]", self.escapes)
    }
}

fn write_character(code: u32, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    match char::from_u32(code).filter(char::is_ascii_alphanumeric) {
        Some(plain) => write!(out, "{plain}"),
        None => write!(out, "\\u{{{code:x}}}"),
    }
}
