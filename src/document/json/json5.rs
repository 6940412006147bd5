//! What JSON5 adds: bare keys, single quotes, more escapes and more ways to write a number.

use super::{Parser, Progress, Stop, scan};
use crate::document::Kind;

impl Parser<'_, '_> {
    pub(super) fn json5_value(&mut self) -> Progress {
        let start = self.at;
        if self.peek() == b'\'' {
            let link = self.string(b'\'')?;
            self.push(Kind::String, start, link);
            return Ok(());
        }
        let rest = &self.text[start..];
        let in_number = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
        let written = rest.split(|c| !in_number(c)).next().unwrap_or_default();
        let is_word = !written.starts_with(|c: char| !c.is_ascii_alphabetic());
        let literal = json_literal(written).ok_or(if is_word {
            Stop::WantedValue
        } else {
            Stop::BadNumber
        })?;
        self.at += written.len();
        let link = self.document.keep_text(&literal);
        self.push(Kind::Number, start, link);
        Ok(())
    }

    /// Reads a key that is not in double quotes, and gives the link for its slot.
    pub(super) fn json5_key(&mut self) -> Result<u32, Stop> {
        if self.peek() == b'\'' {
            return self.string(b'\'');
        }
        let mut name = String::new();
        while let Some(character) = self.text[self.at..].chars().next() {
            if self.text[self.at..].starts_with("\\u") {
                name.extend(self.escape()?);
            } else if matches!(character, '$' | '_')
                || character.is_alphabetic()
                || (character.is_numeric() && !name.is_empty())
            {
                name.push(character);
                self.at += character.len_utf8();
            } else {
                break;
            }
        }
        if name.is_empty() { Err(Stop::WantedKey) } else { Ok(self.document.keep_text(&name)) }
    }

    pub(super) fn json5_escape(&mut self, letter: char) -> Result<Option<char>, Stop> {
        let after = self.bytes.get(self.at + 2);
        let (character, length) = match letter {
            'v' => (Some('\x0B'), 1),
            '0' if !after.is_some_and(u8::is_ascii_digit) => (Some('\0'), 1),
            '0'..='9' => return Err(Stop::BadEscape),
            'x' => (char::from_u32(self.hex(self.at + 2, 2).ok_or(Stop::BadEscape)?), 3),
            '\r' if after == Some(&b'\n') => (None, 2),
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => (None, letter.len_utf8()),
            _ => (Some(letter), letter.len_utf8()),
        };
        self.at += 1 + length;
        Ok(character)
    }
}

/// A JSON5 number as JSON writes it, with the same digits.
fn json_literal(written: &str) -> Option<String> {
    let sign = if written.starts_with('-') { "-" } else { "" };
    let unsigned = written.strip_prefix(['+', '-']).unwrap_or(written);
    if let Some(hex) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        let number = u128::from_str_radix(hex, 16).ok().filter(|_| !hex.starts_with('+'))?;
        return Some(format!("{sign}{number}"));
    }
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let literal = match mantissa {
        "Infinity" if exponent.is_empty() => return Some(format!("{sign}inf")),
        "NaN" if exponent.is_empty() => return Some("nan".to_owned()),
        _ if mantissa.starts_with('-') => return None,
        _ if mantissa.starts_with('.') => format!("{sign}0{mantissa}{exponent}"),
        _ => {
            let whole = mantissa.strip_suffix('.').filter(|whole| !whole.contains('.'));
            format!("{sign}{}{exponent}", whole.unwrap_or(mantissa))
        }
    };
    (scan::past_number(literal.as_bytes(), 0) == Some(literal.len())).then_some(literal)
}
