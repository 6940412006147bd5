//! The models and named types of a file.

use super::node::Written;

/// A model or a named type, under one role.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Definition<'a> {
    pub file: usize,
    pub name: &'a str,
    pub role: &'a str,
    /// For the parent in an `allOf`: other keys are left to the child.
    pub is_open: bool,
}

pub struct Lineage<'a> {
    pub parents: Vec<Definition<'a>>,
    /// `allOf`, `anyOf` or `oneOf`, unless the parents are copied.
    pub combination: Option<&'a str>,
    /// What this model's own schema is made of.
    pub options: Written<'a>,
    pub fields: Written<'a>,
    /// With those of all its ancestors, however they are combined.
    pub all_options: Written<'a>,
    pub all_fields: Written<'a>,
    pub all_patterns: Vec<&'a str>,
}
