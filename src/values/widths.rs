//! How many digits each number of a strftime pattern takes.
//!
//! `jiff` reads as many as it finds, so that `%Y` takes "24" and `%H%M` cuts "130" into 13:00.

/// The numbers that a pattern expects in a text, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Widths(Vec<Field>);

/// One directive of a pattern, or one character that stands for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Number(Number),
    /// `%.f`, which may be left out with its point.
    OptionalFraction,
    Offset,
    Text,
}

/// A run of digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Number {
    /// Holds only where no other number touches this one.
    fewest: usize,
    most: usize,
    directive: char,
}

impl Widths {
    pub fn of(pattern: &str) -> Self {
        let mut fields = Vec::new();
        let mut characters = pattern.chars();
        while let Some(character) = characters.next() {
            if character.is_ascii_digit() {
                fields.push(Field::Number(Number { fewest: 1, most: 1, directive: character }));
                continue;
            }
            if character != '%' {
                fields.push(Field::Text);
                continue;
            }
            let rest = characters.as_str();
            let directive = characters.find(|c| c.is_ascii_alphabetic() || *c == '%');
            match directive.unwrap_or('%') {
                'D' => fields.extend(Self::of("%m/%d/%y").0),
                'F' => fields.extend(Self::of("%Y-%m-%d").0),
                'R' => fields.extend(Self::of("%H:%M").0),
                'T' => fields.extend(Self::of("%H:%M:%S").0),
                directive => fields.push(Field::new(directive, rest)),
            }
        }
        Self(fields)
    }

    /// Whether each number is whole in a text that the pattern has read.
    pub fn fit(&self, text: &str) -> bool {
        let is_number = |at: usize| matches!(self.0.get(at), Some(Field::Number(_)));
        let is_digit = |character: char| character.is_ascii_digit();
        let mut rest = text;
        for (at, field) in self.0.iter().enumerate() {
            match field {
                Field::Text => {}
                Field::OptionalFraction => {
                    rest = rest.strip_prefix('.').unwrap_or(rest).trim_start_matches(is_digit);
                }
                Field::Offset => {
                    rest = rest.trim_start_matches(|c| !is_digit(c));
                    rest = rest.trim_start_matches(|c| is_digit(c) || c == ':');
                }
                Field::Number(number) => {
                    let (follows, leads) = (at > 0 && is_number(at - 1), is_number(at + 1));
                    if !follows {
                        rest = rest.trim_start_matches(|c| !is_digit(c));
                    }
                    let run = rest.bytes().take_while(u8::is_ascii_digit).count();
                    let (digits, after) =
                        rest.split_at(if leads { run.min(number.most) } else { run });
                    let is_packed = leads || (follows && !matches!(number.directive, 'f' | 'N'));
                    let fewest = if is_packed { number.most } else { number.fewest };
                    // `jiff` would read a leap second as the one before it.
                    let is_leap = number.directive == 'S' && digits == "60";
                    if is_leap || !(fewest..=number.most).contains(&digits.len()) {
                        return false;
                    }
                    rest = after;
                }
            }
        }
        true
    }
}

impl Field {
    /// `written` is the pattern from the directive's flags on.
    fn new(directive: char, written: &str) -> Self {
        let (fewest, most) = match directive {
            'f' if written.starts_with('.') => return Self::OptionalFraction,
            'z' | 'Q' => return Self::Offset,
            'f' | 'N' => (1, 9),
            'Y' | 'G' => (4, 4),
            'M' | 'S' if written.starts_with(['-', '_']) => (1, 2),
            'y' | 'g' | 'C' | 'M' | 'S' => (2, 2),
            'd' | 'e' | 'm' | 'H' | 'I' | 'k' | 'l' | 'U' | 'V' | 'W' => (1, 2),
            'j' => (1, 3),
            'u' | 'w' => (1, 1),
            's' => (1, 19),
            _ => return Self::Text,
        };
        Self::Number(Number { fewest, most, directive })
    }
}
