//! What is known about a keyword.

use super::draft::Draft;
use crate::document::Types;

/// A keyword of JSON Schema: one row of the table.
#[derive(Debug)]
pub struct Keyword {
    pub name: &'static str,
    pub holds: Holds,
    pub role: Role,
    /// The types of the values that it says something about. All others pass it.
    pub applies_to: Types,
    /// The first draft that has it.
    pub first: Draft,
    /// The last draft that has it.
    pub last: Draft,
}

/// What a keyword's value is. The order of a set means nothing, and that of a list does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Flag,
    Text,
    /// A regular expression.
    Pattern,
    Number,
    /// A number above 0.
    Positive,
    /// A whole number from 0.
    Count,
    /// The name of a JSON type, or several.
    TypeNames,
    /// Keys of an object.
    KeySet,
    /// An object whose members are no schemas.
    Map,
    /// Any JSON value. It is data, however much it looks like a schema.
    Instance,
    InstanceSet,
    InstanceList,
    Schema,
    SchemaSet,
    SchemaList,
    SchemaOrList,
    /// An object of schemas, whose keys are the author's own names.
    SchemaMap,
}

/// What a keyword does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Accepts or rejects a value.
    Assertion,
    /// An assertion or an annotation, depending on the draft and the validator's settings.
    OptionalAssertion,
    /// Applies its subschemas to a value, or to parts of it.
    Applicator,
    /// Applies a schema that is written elsewhere.
    Reference,
    /// Stores subschemas for references to reach.
    Definitions,
    /// Names a schema, or its draft.
    Identifier,
    /// Changes how the schemas that are reached from here are read.
    Scope,
    /// Describes a value, and rejects nothing.
    Annotation,
    /// An annotation that says who may read or write a value.
    Access,
    /// A note for those who maintain the schema.
    Comment,
}

impl Keyword {
    pub fn is_in(&self, draft: Draft) -> bool {
        (self.first..=self.last).contains(&draft)
    }

    pub fn is_annotation(&self) -> bool {
        matches!(self.role, Role::Annotation | Role::Access)
    }

    /// Whether it limits a value by one number, text or flag, as `minimum` and `format` do.
    pub fn is_constraint(&self) -> bool {
        use Holds::{Count, Flag, Number, Pattern, Positive, Text};
        matches!(self.role, Role::Assertion | Role::OptionalAssertion)
            && matches!(self.holds, Flag | Text | Pattern | Number | Positive | Count)
    }

    /// Whether the validator skips it in this draft. It still reads what later drafts retired.
    pub fn is_too_new_for(&self, draft: Draft) -> bool {
        draft < self.first && !self.is_annotation()
    }
}

impl Holds {
    pub fn is_instance_data(self) -> bool {
        matches!(self, Self::Instance | Self::InstanceSet | Self::InstanceList)
    }

    pub fn is_set(self) -> bool {
        matches!(self, Self::KeySet | Self::InstanceSet | Self::SchemaSet)
    }
}
