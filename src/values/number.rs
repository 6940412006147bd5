//! Exact comparison of decimal literals, however long, without building them.

use std::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

/// The value of a literal such as `-1.50e3`, as `±0.DIGITS × 10^magnitude`.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'a> {
    negative: bool,
    /// The significant digits before and after the point: no zero leads or trails.
    head: &'a str,
    tail: &'a str,
    magnitude: i128,
    /// The digits of an exponent that is too long for `magnitude`, which then only has its sign.
    vast_exponent: &'a str,
}

impl<'a> Exact<'a> {
    /// `literal` has the form `[-]digits[.digits][e[±]digits]`.
    pub fn new(literal: &'a str) -> Self {
        let (negative, unsigned) =
            literal.strip_prefix('-').map_or((false, literal), |rest| (true, rest));
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut head = whole.trim_start_matches('0');
        let mut tail = fraction.trim_end_matches('0');
        let mut magnitude = head.len() as i128;
        if head.is_empty() {
            let significant = tail.trim_start_matches('0');
            magnitude = significant.len() as i128 - tail.len() as i128;
            tail = significant;
        } else if tail.is_empty() {
            head = head.trim_end_matches('0');
        }
        if head.is_empty() && tail.is_empty() {
            return Self { negative: false, head, tail, magnitude: 0, vast_exponent: "" };
        }
        let (exponent, vast_exponent) = match exponent.parse::<i64>() {
            Ok(small) => (i128::from(small), ""),
            Err(_) if exponent.starts_with('-') => {
                (i128::MIN / 2, exponent.trim_start_matches(['-', '0']))
            }
            Err(_) => (i128::MAX / 2, exponent.trim_start_matches(['+', '0'])),
        };
        Self { negative, head, tail, magnitude: magnitude + exponent, vast_exponent }
    }

    pub fn is_integer(&self) -> bool {
        self.magnitude >= (self.head.len() + self.tail.len()) as i128
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.head.bytes().chain(self.tail.bytes())
    }

    /// Orders by the exponent. Among vast ones, their digits come before the place of the point.
    fn scale(&self) -> impl Ord {
        let (digits, is_tiny) = (self.vast_exponent, self.magnitude < 0);
        let (rising, falling) = if is_tiny { ("", digits) } else { (digits, "") };
        ((rising.len(), rising), std::cmp::Reverse((falling.len(), falling)), self.magnitude)
    }

    fn sign(&self) -> i8 {
        match (self.negative, self.digits().next()) {
            (_, None) => 0,
            (true, _) => -1,
            (false, _) => 1,
        }
    }
}

/// The same text for all spellings of one value.
impl std::fmt::Display for Exact<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (sign, digits) =
            (if self.negative { "-" } else { "" }, [self.head, self.tail].concat());
        match self.magnitude {
            _ if digits.is_empty() => write!(out, "0"),
            whole @ 1..=40 if self.is_integer() => {
                write!(out, "{sign}{digits:0<0$}", whole as usize)
            }
            whole @ 1..=40 => {
                write!(out, "{sign}{}.{}", &digits[..whole as usize], &digits[whole as usize..])
            }
            0 => write!(out, "{sign}0.{digits}"),
            magnitude => write!(out, "{sign}0.{digits}e{magnitude}{}", self.vast_exponent),
        }
    }
}

impl Ord for Exact<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let size =
                self.scale().cmp(&other.scale()).then_with(|| self.digits().cmp(other.digits()));
            if self.negative { size.reverse() } else { size }
        })
    }
}

impl PartialOrd for Exact<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact<'_> {}

impl Hash for Exact<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.negative, self.magnitude).hash(state);
        self.digits().for_each(|digit| state.write_u8(digit));
    }
}

/// A quick test that every string passes which spells a number or a boolean.
pub fn may_be_literal(text: &str) -> bool {
    let text = text.trim();
    let is_numeric = || text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    text.eq_ignore_ascii_case("true")
        || text.eq_ignore_ascii_case("false")
        || (!text.is_empty() && is_numeric())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_value_are_equal() {
        for (a, b) in [("1", "1.0"), ("-0", "0e9"), ("1500", "1.5E+3"), ("0.010", "10e-3")] {
            assert_eq!(Exact::new(a), Exact::new(b), "{a} and {b}");
        }
    }

    #[test]
    fn vast_exponents_compare_by_value_too() {
        let [a, b, c] =
            ["2e44444444444444444444", "2E+044444444444444444444", "1e144444444444444444444"]
                .map(Exact::new);
        assert!(a == b && b < c);
        assert!(Exact::new("9e-144444444444444444444") < Exact::new("1e-44444444444444444444"));
    }

    #[test]
    fn order_is_by_value() {
        let rising = [
            "-1e400",
            "-2",
            "-0.5",
            "0",
            "1e-400",
            "0.09",
            "0.1",
            "9007199254740992",
            "9007199254740993",
            "1e99999999999999999999",
        ];
        assert!(rising.is_sorted_by(|a, b| Exact::new(a) < Exact::new(b)));
    }
}
