//! Splits a pattern into tokens, by the grammar of ECMA-262 with its Annex B.
//!
//! Whether the tokens make a valid pattern is left to the engine.

use super::set::{HIGH_SURROGATES, LOW_SURROGATES, Set, code_point};

/// The characters that the `u` flag allows after a backslash.
const SYNTAX: &str = r"^$\.*+?()[]{}|/";
/// Other characters that the validator takes as themselves after a backslash.
const HARMLESS: &str = "-_:@#\"%&,;=!~ ";

/// One piece of a pattern.
pub enum Token<'a> {
    Set(Set),
    /// `^` or `$`.
    Anchor(&'a str),
    /// `\b`, or `\B` if false.
    Boundary(bool),
    /// A group's `(`, with all that stands before its body.
    Open(&'a str),
    Close,
    Quantifier(&'a str),
    /// A bar, a back-reference or a setting of flags.
    Other(&'a str),
}

/// A pattern's tokens, and what was noticed among them.
#[derive(Default)]
pub struct Tokens<'a> {
    pub list: Vec<Token<'a>>,
    /// Whether the validator would refuse or misread the pattern as it is written.
    pub is_misread: bool,
    /// Whether ECMA-262 allows it only without the `u` flag.
    pub is_legacy: bool,
    /// Whether it escapes a letter that means nothing in ECMA-262, such as `\A` or `\h`.
    pub escapes_a_letter: bool,
    /// Whether it has a group of another dialect, such as `(?i)` or `(?P<name>`.
    pub has_foreign_group: bool,
    /// Whether it has an escape whose meaning depends on the pattern's groups.
    pub depends_on_groups: bool,
}

/// Absent for a pattern that is broken, or in which white space does not count.
pub fn read(source: &str) -> Option<Tokens<'_>> {
    // `\2` is a back-reference only if there is a second group, which may come later.
    let first = Reader::new(source, Groups::default()).read()?;
    if !first.tokens.depends_on_groups {
        return Some(first.tokens);
    }
    Some(Reader::new(source, first.seen).read()?.tokens)
}

/// The capturing groups of a pattern.
#[derive(Clone, Copy, Default)]
struct Groups {
    count: usize,
    has_names: bool,
}

/// A position in a pattern, with what was read before it.
struct Reader<'a> {
    rest: &'a str,
    groups: Groups,
    seen: Groups,
    has_s_flag: bool,
    /// For each open group, whether the `s` flag is set outside it.
    outer_s_flags: Vec<bool>,
    tokens: Tokens<'a>,
}

impl<'a> Reader<'a> {
    fn new(rest: &'a str, groups: Groups) -> Self {
        let (seen, outer_s_flags, tokens) = Default::default();
        Self { rest, groups, seen, has_s_flag: false, outer_s_flags, tokens }
    }

    fn read(mut self) -> Option<Self> {
        while !self.rest.is_empty() {
            let token = self.token()?;
            self.tokens.list.push(token);
        }
        Some(self)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_through(&mut self, last: char) -> Option<&'a str> {
        Some(self.take(self.rest.find(last)? + 1))
    }

    fn character(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.take(next.len_utf8());
        Some(next)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest.starts_with(text);
        self.take(if is_there { text.len() } else { 0 });
        is_there
    }

    fn note_legacy(&mut self) {
        self.tokens.is_legacy = true;
        self.tokens.is_misread = true;
    }

    fn token(&mut self) -> Option<Token<'a>> {
        if let Some(length) = quantifier_length(self.rest) {
            let is_lazy = self.rest[length..].starts_with('?');
            return Some(Token::Quantifier(self.take(length + usize::from(is_lazy))));
        }
        if self.rest.starts_with('(') {
            return self.group();
        }
        if let Some(reference) = self.back_reference() {
            return Some(Token::Other(reference));
        }
        Some(match self.character()? {
            '^' => Token::Anchor("^"),
            '$' => Token::Anchor("$"),
            '|' => Token::Other("|"),
            ')' => {
                self.has_s_flag = self.outer_s_flags.pop()?;
                Token::Close
            }
            '.' => {
                self.tokens.is_misread |= self.has_s_flag;
                Token::Set(Set::of_dot(self.has_s_flag))
            }
            '[' => Token::Set(self.class()?),
            '\\' => self.escape()?,
            literal => {
                if matches!(literal, '{' | '}' | ']') {
                    self.note_legacy();
                }
                Token::Set(Set::of(literal.into()))
            }
        })
    }

    fn group(&mut self) -> Option<Token<'a>> {
        let starts = |head: &str| self.rest.starts_with(head);
        let head =
            if let Some(head) = ["(?:", "(?=", "(?!", "(?<=", "(?<!"].iter().find(|h| starts(h)) {
                self.take(head.len())
            } else if !starts("(?") {
                self.seen.count += 1;
                self.take(1)
            } else if starts("(?<") || starts("(?P<") {
                self.tokens.has_foreign_group |= starts("(?P<");
                self.seen = Groups { count: self.seen.count + 1, has_names: true };
                self.take_through('>')?
            } else {
                return self.flags();
            };
        self.outer_s_flags.push(self.has_s_flag);
        Some(Token::Open(head))
    }

    /// `(?i)` or `(?i-s:`.
    fn flags(&mut self) -> Option<Token<'a>> {
        let end = self.rest.find([':', ')'])?;
        let letters = self.rest.get(2..end)?;
        if !letters.chars().all(|letter| "imsuU-".contains(letter)) {
            return None;
        }
        let (set, cleared) = letters.split_once('-').unwrap_or((letters, ""));
        let outer = self.has_s_flag;
        self.has_s_flag = (outer || set.contains('s')) && !cleared.contains('s');
        let head = self.take(end + 1);
        if head.ends_with(')') {
            self.tokens.has_foreign_group = true;
            return Some(Token::Other(head));
        }
        self.outer_s_flags.push(outer);
        Some(Token::Open(head))
    }

    fn back_reference(&mut self) -> Option<&'a str> {
        let escaped = self.rest.strip_prefix('\\')?;
        if escaped.starts_with("k<") {
            self.tokens.depends_on_groups = true;
            return if self.groups.has_names { self.take_through('>') } else { None };
        }
        let digits = leading_digits(escaped);
        if digits.is_empty() || digits.starts_with('0') {
            return None;
        }
        self.tokens.depends_on_groups = true;
        (digits.parse::<usize>().ok()? <= self.groups.count).then(|| self.take(1 + digits.len()))
    }

    /// What follows a backslash outside a class.
    fn escape(&mut self) -> Option<Token<'a>> {
        let token = match self.rest.chars().next()? {
            letter @ ('b' | 'B') => Token::Boundary(letter == 'b'),
            // Whoever writes these means the anchors of other dialects, not letters.
            'A' => Token::Anchor(r"\A"),
            'z' | 'Z' => Token::Anchor(r"\z"),
            _ => return self.escaped_set(false).map(Token::Set),
        };
        self.take(1);
        self.tokens.escapes_a_letter |= matches!(token, Token::Anchor(_));
        self.tokens.is_misread = true;
        Some(token)
    }

    /// What follows a `[`.
    fn class(&mut self) -> Option<Set> {
        let mut class = Set { is_negated: self.eat("^"), ..Set::default() };
        let body = self.rest;
        while !self.eat("]") {
            let first = self.class_atom()?;
            if self.rest.starts_with("-]") || !self.eat("-") {
                class.add(first);
                continue;
            }
            let last = self.class_atom()?;
            match (first.single(), last.single()) {
                (Some(first), Some(last)) if first > last => return None,
                (Some(first), Some(last)) => class.ranges.push(first..=last),
                _ => {
                    self.note_legacy();
                    [first, Set::of('-'.into()), last].into_iter().for_each(|set| class.add(set));
                }
            }
        }
        let body = &body[..body.len() - self.rest.len()];
        let has_operator = ["--", "&&", "~~"].iter().any(|operator| body.contains(operator));
        self.tokens.is_misread |= body == "]" || has_operator;
        Some(class)
    }

    fn class_atom(&mut self) -> Option<Set> {
        match self.character()? {
            '\\' => self.escaped_set(true),
            literal => Some(Set::of(literal.into())),
        }
    }

    fn escaped_set(&mut self, is_in_class: bool) -> Option<Set> {
        if self.rest.starts_with(|digit: char| digit.is_digit(8)) {
            return Some(Set::of(self.octal()));
        }
        if self.rest.starts_with('c') {
            return Some(Set::of(self.control(is_in_class)));
        }
        let letter = self.character()?;
        let code = match letter {
            'D' | 'W' | 'S' if is_in_class => return Some(Set::of_escape(format!("\\{letter}"))),
            'd' | 'w' | 's' | 'D' | 'W' | 'S' => return Some(Set::of_class_letter(letter)),
            'p' | 'P' if self.rest.starts_with('{') => {
                return Some(Set::of_escape(format!("\\{letter}{}", self.take_through('}')?)));
            }
            'p' | 'P' if self.rest.starts_with(['C', 'L', 'M', 'N', 'P', 'S', 'Z']) => {
                (self.tokens.escapes_a_letter, self.tokens.is_misread) = (true, true);
                return Some(Set::of_escape(format!("\\{letter}{{{}}}", self.take(1))));
            }
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'b' => {
                self.tokens.is_misread = true;
                0x08
            }
            '-' if is_in_class => letter.into(),
            _ => self.hexadecimal(letter).unwrap_or_else(|| self.identity(letter)),
        };
        Some(Set::of(code))
    }

    fn identity(&mut self, character: char) -> u32 {
        if !SYNTAX.contains(character) {
            self.tokens.is_legacy = true;
            self.tokens.is_misread |= !HARMLESS.contains(character);
            self.tokens.escapes_a_letter |= character.is_ascii_alphabetic();
        }
        character.into()
    }

    fn octal(&mut self) -> u32 {
        self.tokens.is_misread = true;
        self.tokens.is_legacy |= leading_digits(self.rest) != "0";
        let mut code = 0;
        for digit in self.rest.chars().take(3).map_while(|digit| digit.to_digit(8)) {
            if code * 8 + digit > 0xFF {
                break;
            }
            code = code * 8 + digit;
            self.take(1);
        }
        code
    }

    /// Before a `c` that starts no control character, the backslash is itself.
    fn control(&mut self, is_in_class: bool) -> u32 {
        let next = self.rest.as_bytes().get(1).copied().unwrap_or_default();
        self.tokens.is_misread = true;
        if !next.is_ascii_alphabetic() {
            self.tokens.is_legacy = true;
            if !is_in_class || !(next.is_ascii_digit() || next == b'_') {
                return '\\'.into();
            }
        }
        self.take(2);
        u32::from(next % 32)
    }

    /// The character that the digits after `\x`, `\u` or `\U` stand for.
    fn hexadecimal(&mut self, letter: char) -> Option<u32> {
        let braced = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (digits, length) = match (letter, braced) {
            ('x' | 'u', Some((digits, _))) => (digits, digits.len() + 2),
            ('x', None) => (self.rest.get(..2)?, 2),
            ('u', None) => (self.rest.get(..4)?, 4),
            ('U', None) => (self.rest.get(..8)?, 8),
            _ => return None,
        };
        let code = from_hex(digits).filter(|code| *code <= char::MAX.into())?;
        self.take(length);
        let is_foreign = letter == 'U' || (letter == 'x' && braced.is_some());
        self.tokens.escapes_a_letter |= is_foreign;
        self.tokens.is_misread |= is_foreign || char::from_u32(code).is_none();
        let next = self.rest.strip_prefix("\\u").and_then(|rest| from_hex(rest.get(..4)?));
        match next {
            Some(low) if HIGH_SURROGATES.contains(&code) && LOW_SURROGATES.contains(&low) => {
                self.take(6);
                Some(code_point(code, low))
            }
            _ => Some(code),
        }
    }
}

fn from_hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The length of the `*`, `+`, `?` or `{1,2}` with which the text starts.
fn quantifier_length(text: &str) -> Option<usize> {
    if text.starts_with(['*', '+', '?']) {
        return Some(1);
    }
    let least = leading_digits(text.strip_prefix('{')?);
    let mut length = 1 + least.len();
    if let Some(rest) = text[length..].strip_prefix(',') {
        length += 1 + leading_digits(rest).len();
    }
    (!least.is_empty() && text[length..].starts_with('}')).then_some(length + 1)
}
