//! Settings that take one of a few names, in a flag, a config or a schema alike.

/// An enum whose values users write by name.
pub trait Choice: Copy + PartialEq + 'static {
    /// Every value with its name, in the order in which help lists them.
    const NAMES: &'static [(&'static str, Self)];
    /// Further names that are accepted, and not listed.
    const ALIASES: &'static [(&'static str, Self)] = &[];

    fn named(name: &str) -> Option<Self> {
        let mut known = Self::NAMES.iter().chain(Self::ALIASES);
        known.find(|(own, _)| *own == name).map(|(_, value)| *value)
    }

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name)
    }

    fn all() -> impl Iterator<Item = Self> {
        Self::NAMES.iter().map(|(_, value)| *value)
    }
}
