//! The models and named types of a file.

use super::node::OptionMap;

/// A model or a named type, under one role.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Definition<'a> {
    pub file: usize,
    pub name: &'a str,
    pub role: &'a str,
    /// For the parent in an `allOf`: other keys are left to the child.
    pub is_open: bool,
}

/// A model's options and fields, after inheritance and scopes have been applied.
pub struct ResolvedModel<'a> {
    pub parents: Vec<Definition<'a>>,
    /// `allOf`, `anyOf` or `oneOf`, unless the parents are copied.
    pub combination: Option<&'a str>,
    /// What this model's own schema is made of.
    pub options: OptionMap<'a>,
    pub fields: OptionMap<'a>,
    /// With those of all its ancestors, however they are combined.
    pub all_options: OptionMap<'a>,
    pub all_fields: OptionMap<'a>,
    pub all_patterns: Vec<&'a str>,
}
