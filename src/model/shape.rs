//! What is known of a type without compiling it.

use crate::{document::Types, values::ValueFormat};

/// What a schema can be, as far as that decides which options fit it.
#[derive(Clone, Copy)]
pub struct Shape {
    pub types: Types,
    pub format: Option<ValueFormat>,
    /// Whether it is a union of which a branch has a format.
    pub hides_format: bool,
}

impl Shape {
    pub fn of(types: Types) -> Self {
        Self { types, format: None, hides_format: false }
    }

    pub fn of_union<'s>(branches: impl Iterator<Item = &'s Self> + Clone) -> Self {
        let hides_format =
            branches.clone().any(|branch| branch.hides_format || branch.format.is_some());
        Self { hides_format, ..Self::of(branches.map(|branch| branch.types).collect()) }
    }

    pub fn of_scalar(json_type: &str, format: &str) -> Self {
        Self { format: ValueFormat::named(format), ..Self::of(Types::named(json_type)) }
    }
}
