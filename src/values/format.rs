//! The formats that have a canonical form.

/// A `format` whose values have a canonical form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueFormat {
    Date,
    DateTime,
    DateTimeLocal,
    Time,
    TimeLocal,
    Decimal,
    Uuid,
}

impl ValueFormat {
    pub const ALL: [Self; 7] = [
        Self::Date,
        Self::DateTime,
        Self::DateTimeLocal,
        Self::Time,
        Self::TimeLocal,
        Self::Decimal,
        Self::Uuid,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::DateTime => "date-time",
            Self::DateTimeLocal => "date-time-local",
            Self::Time => "time",
            Self::TimeLocal => "time-local",
            Self::Decimal => "decimal",
            Self::Uuid => "uuid",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name() == name)
    }

    pub fn has_date(self) -> bool {
        matches!(self, Self::Date | Self::DateTime | Self::DateTimeLocal)
    }

    pub fn has_time(self) -> bool {
        matches!(self, Self::DateTime | Self::DateTimeLocal | Self::Time | Self::TimeLocal)
    }

    pub fn has_offset(self) -> bool {
        matches!(self, Self::DateTime | Self::Time)
    }
}
