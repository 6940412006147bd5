//! Decimals as strings of digits. No float is ever involved.

use super::error::{Reading, ValueError, unless_lost};
use crate::choice::Choice;

/// The character before the fraction of a decimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Point,
    Comma,
}

impl Choice for Separator {
    const NAMES: &'static [(&'static str, Self)] = &[(".", Self::Point), (",", Self::Comma)];
}

/// The most digits of a decimal that is written out in full.
pub const MAX_DIGITS: usize = 1000;
const OTHER_GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text is like `-12.50`.
pub fn is_plain(text: &str) -> bool {
    plain_places(text).is_some()
}

/// The digits after the point, if the text is plain.
fn plain_places(text: &str) -> Option<usize> {
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let (whole, rest) =
        unsigned.split_at(unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count());
    match (whole, rest) {
        ([] | [b'0', _, ..], _) => None,
        (_, []) => Some(0),
        (_, [b'.', fraction @ ..]) => (!fraction.is_empty()
            && fraction.iter().all(u8::is_ascii_digit))
        .then_some(fraction.len()),
        _ => None,
    }
}

/// True for most texts that are canonical already, and for no others.
pub fn is_canonical(text: &str, scale: Option<usize>) -> bool {
    plain_places(text).is_some_and(|places| scale.is_none_or(|scale| scale == places))
        && !text.starts_with("-0")
        && text.len() <= MAX_DIGITS
}

/// The two readings of a text like `2.500`, whose point may mark thousands beside a decimal comma.
pub fn thousands_or_fraction(text: &str, separator: Option<Separator>) -> Option<ValueError> {
    if separator != Some(Separator::Comma) {
        return None;
    }
    let text = text.trim();
    let Written { mantissa, .. } = Written::split(text);
    if !is_plain(mantissa) || !is_grouped_by(mantissa, '.') {
        return None;
    }
    let plain = |text: &str| canonical(text, None, None).ok();
    Some(ValueError::Ambiguous {
        readings: [plain(&text.replace('.', ""))?, plain(text)?],
        way_out: "it to the one that is meant, without the point or with a decimal comma",
    })
}

pub fn canonical(text: &str, separator: Option<Separator>, scale: Option<usize>) -> Reading {
    // A canonical text stays, but to rewrite any other would be to pick a reading.
    if !is_canonical(text, scale)
        && let Some(both) = thousands_or_fraction(text, separator)
    {
        return Err(both);
    }
    let Written { is_negative, mantissa, exponent } = Written::split(text.trim());
    let exponent = read_exponent(exponent)?;
    let read = |separator| {
        Decimal::read(mantissa, separator).map(|decimal| Decimal { is_negative, ..decimal })
    };
    let write = |decimal: Decimal| decimal.shifted(exponent)?.write(scale);
    let as_comma = || read(Separator::Comma);

    match (read(Separator::Point), separator) {
        // One point and nothing else is the canonical spelling, whatever the option says.
        (Some(plain), _) if mantissa.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => {
            write(plain)
        }
        (Some(point), Some(Separator::Point)) => write(point),
        (None, Some(Separator::Point)) if as_comma().is_some() => {
            Err(ValueError::because("the decimal separator is set to `.`"))
        }
        (Some(_), Some(Separator::Comma)) if as_comma().is_none() => {
            Err(ValueError::because("the decimal separator is set to `,`"))
        }
        (_, Some(Separator::Comma)) | (None, _) => {
            write(as_comma().ok_or(ValueError::NO_SUCH_VALUE)?)
        }
        (Some(point), None) => match as_comma() {
            Some(comma) if comma != point => Err(ValueError::Ambiguous {
                readings: [
                    point.shifted(exponent)?.write(None)?,
                    comma.shifted(exponent)?.write(None)?,
                ],
                way_out: "`decimalSeparator` in the schema, or `--decimal-separator`",
            }),
            _ => write(point),
        },
    }
}

/// The plain number that a text is, if this is its decimal mark. The other mark then groups digits.
pub fn read_with(text: &str, mark: Separator) -> Option<String> {
    let Written { is_negative, mantissa, exponent } = Written::split(text);
    let decimal = Decimal { is_negative, ..Decimal::read(mantissa, mark)? };
    decimal.shifted(read_exponent(exponent).ok()?).ok()?.write(None).ok()
}

/// The decimal mark of a number that can be read with only one of the two.
pub fn evident_mark(text: &str) -> Option<Separator> {
    if !text.contains(['.', ',']) {
        return None;
    }
    match (read_with(text, Separator::Point), read_with(text, Separator::Comma)) {
        (Some(_), None) => Some(Separator::Point),
        (None, Some(_)) => Some(Separator::Comma),
        _ => None,
    }
}

/// The parts of what may be a decimal, of which none is checked yet.
struct Written<'a> {
    is_negative: bool,
    mantissa: &'a str,
    exponent: &'a str,
}

impl<'a> Written<'a> {
    fn split(text: &'a str) -> Self {
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        Self { is_negative: text.starts_with(['-', '−']), mantissa, exponent }
    }
}

fn read_exponent(text: &str) -> Result<i32, ValueError> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !is_digits(digits) {
        return Err(ValueError::NO_SUCH_VALUE);
    }
    Ok(text.parse().unwrap_or(i32::MAX))
}

/// A decimal number as its digits, so that none is lost.
#[derive(PartialEq)]
struct Decimal {
    is_negative: bool,
    /// As ASCII, without the point.
    digits: Vec<u8>,
    places: usize,
}

impl Decimal {
    fn read(mantissa: &str, separator: Separator) -> Option<Self> {
        let (point, other) = if separator == Separator::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        let mark = whole.chars().find(|character| !character.is_ascii_digit());
        let is_grouped = |mark| {
            (mark == other || OTHER_GROUP_MARKS.contains(&mark)) && is_grouped_by(whole, mark)
        };
        let digits: Vec<u8> =
            whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit).collect();
        let is_sound = mark.is_none_or(is_grouped) && is_digits(fraction) && !digits.is_empty();
        is_sound.then_some(Self { is_negative: false, digits, places: fraction.len() })
    }

    fn shifted(mut self, exponent: i32) -> Result<Self, ValueError> {
        let places = self.places as i64 - i64::from(exponent);
        if places.unsigned_abs() > MAX_DIGITS as u64 {
            return Err(ValueError::TooLong);
        }
        self.digits.resize(self.digits.len() + (-places).max(0) as usize, b'0');
        self.places = places.max(0) as usize;
        Ok(self)
    }

    fn write(mut self, scale: Option<usize>) -> Reading {
        // Room for a whole part, and for a carry into it.
        self.digits.splice(
            ..0,
            std::iter::repeat_n(b'0', (self.places + 1).saturating_sub(self.digits.len()) + 1),
        );
        let lost = scale.and_then(|scale| self.rescale(scale));
        let (whole, fraction) = self.digits.split_at(self.digits.len() - self.places);
        let whole =
            &whole[whole.iter().position(|digit| *digit != b'0').unwrap_or(whole.len() - 1)..];
        if whole.len() + fraction.len() > MAX_DIGITS {
            return Err(ValueError::TooLong);
        }
        let sign =
            (self.is_negative && self.digits.iter().any(|digit| *digit != b'0')).then_some(&b'-');
        let point = (!fraction.is_empty()).then_some(&b'.');
        unless_lost(
            sign.into_iter()
                .chain(whole)
                .chain(point)
                .chain(fraction)
                .map(|&byte| char::from(byte))
                .collect(),
            lost,
        )
    }

    /// Pads, or rounds half to even. Tells what was lost.
    fn rescale(&mut self, scale: usize) -> Option<&'static str> {
        let length = self.digits.len() + scale - std::mem::replace(&mut self.places, scale);
        let cut = self.digits.split_off(length.min(self.digits.len()));
        self.digits.resize(length, b'0');
        let cut = &cut[..=cut.iter().rposition(|digit| *digit != b'0')?];
        let is_odd = self.digits.last().is_some_and(|digit| digit % 2 == 1);
        if cut > b"5".as_slice() || (cut == b"5" && is_odd) {
            for digit in self.digits.iter_mut().rev() {
                *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
                if *digit != b'0' {
                    break;
                }
            }
        }
        Some("digits beyond its scale")
    }
}

/// Groups of three, or of two before the last as in India.
fn is_grouped_by(whole: &str, mark: char) -> bool {
    let groups: Vec<&str> = whole.split(mark).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return false };
    let has_width = |width| first.len() <= width && middle.iter().all(|group| group.len() == width);
    groups.iter().all(|group| is_digits(group))
        && !first.is_empty()
        && !first.starts_with('0')
        && last.len() == 3
        && (has_width(3) || (mark == ',' && has_width(2)))
}
