//! Strings and their escapes.

use super::{Dialect, Parser, Stop, scan};

/// Half a surrogate pair is legal JSON but no character. Each half is held as one of the last 2,048
/// private-use characters, which keeps unequal strings unequal.
const LONE_SURROGATES: u32 = 0x10_F800;

/// Whether a string may hold half a surrogate pair, which only its own token can write.
pub fn may_hold_surrogate(text: &str) -> bool {
    text.chars().any(|character| u32::from(character) >= LONE_SURROGATES)
}

impl Parser<'_, '_> {
    /// Reads a string, and gives the link for its slot.
    pub(super) fn string(&mut self, quote: u8) -> Result<u32, Stop> {
        let opening = self.at;
        self.at = scan::past_plain_text(self.bytes, opening + 1, quote);
        if self.peek() != quote {
            return self.escaped_string(opening, quote);
        }
        self.at += 1;
        Ok(0)
    }

    #[inline(never)]
    pub(super) fn escaped_string(&mut self, opening: usize, quote: u8) -> Result<u32, Stop> {
        let start = self.document.arena.len();
        let mut plain = opening + 1;
        loop {
            self.document.arena.push_str(&self.text[plain..self.at]);
            match self.peek() {
                b'\\' => {
                    let character = self.escape()?;
                    self.document.arena.extend(character);
                }
                b'\t' if self.dialect == Dialect::Json5 => {
                    self.document.arena.push('\t');
                    self.at += 1;
                }
                byte if byte == quote => {
                    self.at += 1;
                    return Ok(self
                        .document
                        .keep_arena_from(start, self.dialect != Dialect::Json5));
                }
                _ => return Err(Stop::OpenString { quote: opening }),
            }
            plain = self.at;
            self.at = scan::past_plain_text(self.bytes, plain, quote);
        }
    }

    /// Reads one escape. JSON5's line continuation stands for nothing.
    pub(super) fn escape(&mut self) -> Result<Option<char>, Stop> {
        let letter = self.text[self.at + 1..].chars().next().ok_or(Stop::BadEscape)?;
        let character = match letter {
            '"' | '\\' | '/' => letter,
            'b' => '\x08',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => return self.unicode_escape().map(Some),
            _ if self.dialect == Dialect::Json5 => return self.json5_escape(letter),
            _ => return Err(Stop::BadEscape),
        };
        self.at += 2;
        Ok(Some(character))
    }

    fn unicode_escape(&mut self) -> Result<char, Stop> {
        let mut code = self.hex(self.at + 2, 4).ok_or(Stop::BadEscape)?;
        self.at += 6;
        let low = self.hex(self.at + 2, 4).filter(|low| (0xDC00..0xE000).contains(low));
        match (code, low) {
            (0xD800..0xDC00, Some(low)) if self.bytes[self.at..].starts_with(b"\\u") => {
                code = 0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                self.at += 6;
            }
            (0xD800..0xE000, _) => {
                code = LONE_SURROGATES + (code - 0xD800);
                const WORDS: [&str; 2] = [
                    "this escape, which is half a surrogate pair and no character",
                    "remove it, or add its other half",
                ];
                self.document.loss.get_or_insert(((self.at - 6..self.at).into(), &WORDS));
            }
            _ => {}
        }
        char::from_u32(code).ok_or(Stop::BadEscape)
    }

    pub(super) fn hex(&self, at: usize, digits: usize) -> Option<u32> {
        let mut digits = self.bytes.get(at..at + digits)?.iter();
        digits.try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
    }
}
