//! Tells a schema that names no draft from data, by what it holds.

use crate::{
    document::{Kind, Node},
    vocabulary,
};

const TYPES: [&str; 7] = ["object", "array", "string", "number", "integer", "boolean", "null"];
/// Besides `type`, the keywords that data seldom has as keys.
const TELLING: [&str; 6] = ["$ref", "enum", "oneOf", "anyOf", "allOf", "properties"];

/// Nearly all its keys are keywords, and one of them holds schemas in turn.
pub fn looks_like_a_schema(root: Node<'_>) -> bool {
    let holds_schemas = root.members().any(|member| match member.name() {
        "properties" | "patternProperties" | "definitions" | "$defs" => {
            member.value.members().any(|inner| is_subschema(inner.value))
        }
        "oneOf" | "anyOf" | "allOf" => member.value.items().any(is_subschema),
        "items" | "additionalProperties" => {
            member.value.kind() == Kind::Object && is_subschema(member.value)
        }
        _ => false,
    });
    let keywords = root.members().filter(|member| vocabulary::keyword(member.name()).is_some());
    holds_schemas && keywords.count() * 4 >= root.len() * 3
}

fn is_subschema(node: Node<'_>) -> bool {
    let names_type = |name: Node<'_>| TYPES.contains(&name.text());
    node.get("type").is_some_and(|own| names_type(own) || own.items().any(names_type))
        || TELLING.iter().any(|keyword| node.get(keyword).is_some())
}
