//! The options that shape a value's canonical form, and the texts that are valid under them.

use super::{Assumptions, Moment, Ordinal, StoredForm, TimePattern, ValueFormat, decimal};

impl ValueFormat {
    /// Whether the text is valid in this format, canonical or not.
    pub fn accepts(self, text: &str) -> bool {
        match self {
            Self::Decimal => decimal::is_plain(text),
            Self::Uuid => is_uuid(text),
            _ => Moment::from_rfc_3339(text, self).is_some(),
        }
    }
}

pub(super) fn is_uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if matches!(at, 8 | 13 | 18 | 23) { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

/// A format, with the `x-jsonmodel` options that say how its values are read and written.
#[derive(Clone, Debug)]
pub struct ValueRules {
    pub format: ValueFormat,
    /// The exact number of digits after the point, of a decimal or of seconds.
    pub places: Option<usize>,
    pub in_utc: bool,
    pub assumptions: Assumptions,
    pub input_formats: Vec<TimePattern>,
    pub stored_as: Option<StoredForm>,
}

impl ValueRules {
    pub fn new(format: ValueFormat) -> Self {
        Self {
            format,
            places: None,
            in_utc: false,
            assumptions: Assumptions::default(),
            input_formats: Vec::new(),
            stored_as: None,
        }
    }

    /// A quick test for the commonest canonical texts. It is true for no text that would change.
    #[inline]
    pub fn is_canonical(&self, text: &str) -> bool {
        let is_whole_utc = || {
            text.len() == 20
                && text.ends_with('Z')
                && text.as_bytes()[10] == b'T'
                && self.places.is_none()
        };
        match self.format {
            ValueFormat::Decimal => decimal::is_canonical(text, self.places),
            ValueFormat::Date => self.stored_as.is_none() && self.format.accepts(text),
            ValueFormat::DateTime => {
                self.stored_as.is_none() && is_whole_utc() && self.format.accepts(text)
            }
            _ => false,
        }
    }

    /// The date or time that a valid stored text holds.
    pub fn moment(&self, text: &str) -> Option<Moment> {
        match &self.stored_as {
            Some(form) => form.read(text, self.format, &self.assumptions).filter(|moment| {
                form.write(moment, self.format, &self.assumptions).is_ok_and(|own| own == text)
            }),
            None => Moment::from_rfc_3339(text, self.format),
        }
    }

    /// A moment in the form of `storedAs`, if that holds all of it.
    pub fn stored(&self, moment: &Moment) -> Option<String> {
        self.stored_as.as_ref()?.write(moment, self.format, &self.assumptions).ok()
    }

    /// What a valid stored text is compared by.
    pub fn ordinal(&self, text: &str) -> Option<Ordinal> {
        match self.format {
            ValueFormat::Decimal => {
                decimal::is_plain(text).then(|| Ordinal::Decimal(text.to_owned()))
            }
            ValueFormat::Uuid => None,
            _ => self.moment(text).map(Moment::ordinal),
        }
    }
}
