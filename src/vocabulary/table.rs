//! The one table of keywords.

use std::sync::LazyLock;

use ahash::AHashMap;

use super::{
    draft::Draft::{self, *},
    keyword::{
        Holds::{self, *},
        Keyword,
        Role::{self, *},
    },
};
use crate::document::Types;

/// The order shows: changes are listed in it, and a typo that is as near to two keywords is taken
/// for the first.
#[rustfmt::skip]
pub static KEYWORDS: &[Keyword] = &[
    //  name                     holds         role               applies to     first  last
    row("type",                  TypeNames,    Assertion,         Types::ALL,    V4,    V2020),
    row("enum",                  InstanceSet,  Assertion,         Types::ALL,    V4,    V2020),
    row("const",                 Instance,     Assertion,         Types::ALL,    V6,    V2020),

    row("minimum",               Number,       Assertion,         Types::NUMBER, V4,    V2020),
    row("exclusiveMinimum",      Number,       Assertion,         Types::NUMBER, V4,    V2020),
    row("maximum",               Number,       Assertion,         Types::NUMBER, V4,    V2020),
    row("exclusiveMaximum",      Number,       Assertion,         Types::NUMBER, V4,    V2020),
    row("multipleOf",            Positive,     Assertion,         Types::NUMBER, V4,    V2020),

    row("minLength",             Count,        Assertion,         Types::STRING, V4,    V2020),
    row("maxLength",             Count,        Assertion,         Types::STRING, V4,    V2020),
    row("pattern",               Pattern,      Assertion,         Types::STRING, V4,    V2020),
    row("format",                Text,         OptionalAssertion, Types::ALL,    V4,    V2020),
    row("contentEncoding",       Text,         OptionalAssertion, Types::STRING, V7,    V2020),
    row("contentMediaType",      Text,         OptionalAssertion, Types::STRING, V7,    V2020),
    row("contentSchema",         Schema,       OptionalAssertion, Types::STRING, V2019, V2020),

    row("minItems",              Count,        Assertion,         Types::ARRAY,  V4,    V2020),
    row("maxItems",              Count,        Assertion,         Types::ARRAY,  V4,    V2020),
    row("uniqueItems",           Flag,         Assertion,         Types::ARRAY,  V4,    V2020),
    row("contains",              Schema,       Applicator,        Types::ARRAY,  V6,    V2020),
    row("minContains",           Count,        Assertion,         Types::ARRAY,  V2019, V2020),
    row("maxContains",           Count,        Assertion,         Types::ARRAY,  V2019, V2020),
    row("items",                 SchemaOrList, Applicator,        Types::ARRAY,  V4,    V2020),
    row("prefixItems",           SchemaList,   Applicator,        Types::ARRAY,  V2020, V2020),
    row("additionalItems",       Schema,       Applicator,        Types::ARRAY,  V4,    V2019),
    row("unevaluatedItems",      Schema,       Applicator,        Types::ARRAY,  V2019, V2020),

    row("minProperties",         Count,        Assertion,         Types::OBJECT, V4,    V2020),
    row("maxProperties",         Count,        Assertion,         Types::OBJECT, V4,    V2020),
    row("required",              KeySet,       Assertion,         Types::OBJECT, V4,    V2020),
    row("dependentRequired",     Map,          Assertion,         Types::OBJECT, V2019, V2020),
    row("properties",            SchemaMap,    Applicator,        Types::OBJECT, V4,    V2020),
    row("patternProperties",     SchemaMap,    Applicator,        Types::OBJECT, V4,    V2020),
    row("additionalProperties",  Schema,       Applicator,        Types::OBJECT, V4,    V2020),
    row("unevaluatedProperties", Schema,       Applicator,        Types::OBJECT, V2019, V2020),
    row("propertyNames",         Schema,       Applicator,        Types::OBJECT, V6,    V2020),
    row("dependencies",          SchemaMap,    Applicator,        Types::OBJECT, V4,    V7),
    row("dependentSchemas",      SchemaMap,    Applicator,        Types::OBJECT, V2019, V2020),

    row("allOf",                 SchemaSet,    Applicator,        Types::ALL,    V4,    V2020),
    row("anyOf",                 SchemaSet,    Applicator,        Types::ALL,    V4,    V2020),
    row("oneOf",                 SchemaSet,    Applicator,        Types::ALL,    V4,    V2020),
    row("not",                   Schema,       Applicator,        Types::ALL,    V4,    V2020),
    row("if",                    Schema,       Applicator,        Types::ALL,    V7,    V2020),
    row("then",                  Schema,       Applicator,        Types::ALL,    V7,    V2020),
    row("else",                  Schema,       Applicator,        Types::ALL,    V7,    V2020),

    row("$defs",                 SchemaMap,    Definitions,       Types::ALL,    V2019, V2020),
    row("definitions",           SchemaMap,    Definitions,       Types::ALL,    V4,    V7),
    row("$schema",               Text,         Identifier,        Types::ALL,    V4,    V2020),
    row("$id",                   Text,         Identifier,        Types::ALL,    V6,    V2020),
    row("id",                    Text,         Identifier,        Types::ALL,    V4,    V4),
    row("$anchor",               Text,         Identifier,        Types::ALL,    V2019, V2020),
    row("$ref",                  Text,         Reference,         Types::ALL,    V4,    V2020),
    row("$recursiveRef",         Text,         Reference,         Types::ALL,    V2019, V2019),
    row("$dynamicRef",           Text,         Reference,         Types::ALL,    V2020, V2020),
    row("$recursiveAnchor",      Flag,         Scope,             Types::ALL,    V2019, V2019),
    row("$dynamicAnchor",        Text,         Scope,             Types::ALL,    V2020, V2020),
    row("$vocabulary",           Map,          Scope,             Types::ALL,    V2019, V2020),

    row("$comment",              Text,         Comment,           Types::ALL,    V7,    V2020),
    row("title",                 Text,         Annotation,        Types::ALL,    V4,    V2020),
    row("description",           Text,         Annotation,        Types::ALL,    V4,    V2020),
    row("default",               Instance,     Annotation,        Types::ALL,    V4,    V2020),
    row("examples",              InstanceList, Annotation,        Types::ALL,    V6,    V2020),
    row("deprecated",            Flag,         Annotation,        Types::ALL,    V2019, V2020),
    row("readOnly",              Flag,         Access,            Types::ALL,    V7,    V2020),
    row("writeOnly",             Flag,         Access,            Types::ALL,    V7,    V2020),
];

const fn row(
    name: &'static str,
    holds: Holds,
    role: Role,
    applies_to: Types,
    first: Draft,
    last: Draft,
) -> Keyword {
    Keyword { name, holds, role, applies_to, first, last }
}

/// The keyword of this name, in whichever draft.
pub fn keyword(name: &str) -> Option<&'static Keyword> {
    static BY_NAME: LazyLock<AHashMap<&str, &Keyword>> =
        LazyLock::new(|| KEYWORDS.iter().map(|keyword| (keyword.name, keyword)).collect());
    BY_NAME.get(name).copied()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::choice::Choice;

    #[test]
    fn each_keyword_starts_in_the_draft_in_which_the_validator_starts_to_read_it() {
        for keyword in KEYWORDS {
            let first =
                Draft::all().find(|draft| draft.for_validator().is_known_keyword(keyword.name));
            match first {
                Some(first) => assert_eq!(keyword.first, first, "{}", keyword.name),
                None => assert!(
                    keyword.is_annotation() || matches!(keyword.role, Comment | Scope),
                    "{}",
                    keyword.name
                ),
            }
        }
    }

    #[test]
    fn each_keyword_of_the_older_meta_schemas_has_a_row_for_that_draft() {
        for draft in [V4, V6, V7] {
            for name in draft.meta_schema()["properties"].as_object().unwrap().keys() {
                assert!(
                    keyword(name).is_some_and(|keyword| keyword.is_in(draft)),
                    "{name} in {draft:?}"
                );
            }
        }
    }
}
