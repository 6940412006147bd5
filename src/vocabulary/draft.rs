//! The five drafts of JSON Schema.

use std::sync::Arc;

use serde_json::Value;

use crate::choice::Choice;

/// A version of the JSON Schema specification. Later ones compare greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Draft {
    V4,
    V6,
    V7,
    V2019,
    #[default]
    V2020,
}

impl Choice for Draft {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("4", Self::V4),
        ("6", Self::V6),
        ("7", Self::V7),
        ("2019-09", Self::V2019),
        ("2020-12", Self::V2020),
    ];
}

impl Draft {
    /// The draft whose meta-schema has this URI.
    pub fn from_uri(uri: &str) -> Option<Self> {
        Self::from_validator(jsonschema::Draft::from_schema_uri(uri))
    }

    /// The draft that a `$schema` asks for.
    pub fn named_by(uri: &str) -> Option<Self> {
        Self::from_uri(uri).filter(|_| !Self::is_unversioned(uri))
    }

    /// Whether a URI says only "JSON Schema". It has stood for each draft in its time.
    pub fn is_unversioned(uri: &str) -> bool {
        matches!(
            uri.trim_end_matches('#'),
            "http://json-schema.org/schema" | "https://json-schema.org/schema"
        )
    }

    pub fn from_validator(draft: jsonschema::Draft) -> Option<Self> {
        Self::all().find(|known| known.for_validator() == draft)
    }

    pub fn for_validator(self) -> jsonschema::Draft {
        match self {
            Self::V4 => jsonschema::Draft::Draft4,
            Self::V6 => jsonschema::Draft::Draft6,
            Self::V7 => jsonschema::Draft::Draft7,
            Self::V2019 => jsonschema::Draft::Draft201909,
            Self::V2020 => jsonschema::Draft::Draft202012,
        }
    }

    pub fn uri(self) -> &'static str {
        match self {
            Self::V4 => "http://json-schema.org/draft-04/schema#",
            Self::V6 => "http://json-schema.org/draft-06/schema#",
            Self::V7 => "http://json-schema.org/draft-07/schema#",
            Self::V2019 => "https://json-schema.org/draft/2019-09/schema",
            Self::V2020 => "https://json-schema.org/draft/2020-12/schema",
        }
    }

    pub fn meta_schema(self) -> Arc<Value> {
        use referencing::meta;
        Arc::clone(match self {
            Self::V4 => &meta::DRAFT4,
            Self::V6 => &meta::DRAFT6,
            Self::V7 => &meta::DRAFT7,
            Self::V2019 => &meta::DRAFT201909,
            Self::V2020 => &meta::DRAFT202012,
        })
    }
}
