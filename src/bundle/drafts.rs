//! Respells a schema of draft 2020-12 for an earlier draft.

use serde_json::{Map, Value, json};

use super::also_demand;
use crate::{
    extension::objects,
    values::Exact,
    vocabulary::{self, Draft, Holds, KEYWORDS, Keyword, Role},
};

/// The members of one schema object.
type Keywords = Map<String, Value>;

pub fn respell(schema: &mut Value, draft: Draft) -> Result<(), String> {
    let mut missing = None;
    objects::each(schema, "", &mut |keywords, at| {
        if draft < Draft::V2020 && keywords.contains_key("prefixItems") {
            rename(keywords, "items", "additionalItems");
            rename(keywords, "prefixItems", "items");
        }
        if draft < Draft::V2019 {
            for_draft_7(keywords);
        }
        if draft < Draft::V7 {
            without_conditionals(keywords);
        }
        if draft < Draft::V6 {
            for_draft_4(keywords);
        }
        if missing.is_none()
            && let Some(keyword) = first_too_new(keywords, draft)
        {
            missing = Some(format!(
                "this draft has no `{}`, which the schema needs at `#{at}`",
                keyword.name
            ));
        }
    });
    schema["$schema"] = draft.uri().into();
    missing.map_or(Ok(()), Err)
}

/// A keyword that can reject a value and that the draft lacks. The oldest is named first.
fn first_too_new(keywords: &Keywords, draft: Draft) -> Option<&'static Keyword> {
    KEYWORDS
        .iter()
        .filter(|keyword| matches!(keyword.role, Role::Assertion | Role::Applicator))
        .filter(|keyword| keyword.is_too_new_for(draft) && keywords.contains_key(keyword.name))
        .min_by_key(|keyword| keyword.first)
}

fn rename(keywords: &mut Keywords, old: &str, new: &str) {
    if let Some(position) = keywords.keys().position(|keyword| keyword == old) {
        let value = keywords.shift_remove(old).unwrap_or_default();
        keywords.shift_remove(new);
        keywords.shift_insert(position.min(keywords.len()), new.to_owned(), value);
    }
}

fn for_draft_7(keywords: &mut Keywords) {
    rename(keywords, "$defs", "definitions");
    if let Some(Value::String(anchor)) = keywords.shift_remove("$anchor") {
        keywords.entry("$id").or_insert(format!("#{anchor}").into());
    }
    if let Some(Value::String(reference)) = keywords.get_mut("$ref") {
        *reference = reference.replace("#/$defs/", "#/definitions/");
        // These drafts ignore whatever stands beside a reference.
        if keywords.len() > 1
            && let Some(reference) = keywords.shift_remove("$ref")
        {
            also_demand(keywords, json!({"$ref": reference}));
        }
    }
    if keywords.contains_key("dependentRequired")
        && let Some(schemas) = keywords.shift_remove("dependentSchemas")
    {
        also_demand(keywords, json!({"dependencies": schemas}));
    }
    rename(keywords, "dependentRequired", "dependencies");
    rename(keywords, "dependentSchemas", "dependencies");
}

fn without_conditionals(keywords: &mut Keywords) {
    let [then, otherwise] =
        ["then", "else"].map(|keyword| keywords.shift_remove(keyword).unwrap_or(json!({})));
    if let Some(condition) = keywords.shift_remove("if") {
        also_demand(
            keywords,
            json!({"anyOf": [{"allOf": [condition, then]}, {"allOf": [{"not": condition}, otherwise]}]}),
        );
    }
}

fn for_draft_4(keywords: &mut Keywords) {
    rename(keywords, "$id", "id");
    if let Some(only) = keywords.shift_remove("const") {
        if keywords.contains_key("enum") {
            also_demand(keywords, json!({"enum": [only]}))
        } else {
            _ = keywords.insert("enum".to_owned(), json!([only]))
        }
    }
    for (inclusive, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")]
    {
        let Some(Value::Number(bound)) = keywords.get(exclusive).cloned() else { continue };
        let order = keywords
            .get(inclusive)
            .and_then(Value::as_number)
            .map(|other| Exact::new(other.as_str()).cmp(&Exact::new(bound.as_str())));
        if order
            .is_some_and(|order| if inclusive == "minimum" { order.is_gt() } else { order.is_lt() })
        {
            keywords.shift_remove(exclusive);
        } else {
            rename(keywords, exclusive, inclusive);
            keywords.insert(exclusive.to_owned(), true.into());
        }
    }
    if let Some(Value::Object(dependencies)) = keywords.get_mut("dependencies") {
        dependencies.retain(|_, needed| *needed != json!([]));
    }
    without_boolean_schemas(keywords);
}

/// In draft 4, only `additionalProperties` and `additionalItems` may be booleans.
fn without_boolean_schemas(keywords: &mut Keywords) {
    for (name, value) in keywords {
        let Some(keyword) = vocabulary::keyword(name) else { continue };
        if !keyword.is_in(Draft::V4)
            || matches!(keyword.name, "additionalProperties" | "additionalItems")
        {
            continue;
        }
        let schemas: Vec<&mut Value> = match (keyword.holds, value) {
            (Holds::SchemaMap, Value::Object(named)) => named.values_mut().collect(),
            (Holds::SchemaSet | Holds::SchemaOrList, Value::Array(list)) => {
                list.iter_mut().collect()
            }
            (Holds::Schema | Holds::SchemaOrList, single) => vec![single],
            _ => Vec::new(),
        };
        for schema in schemas.into_iter().filter(|schema| schema.is_boolean()) {
            *schema = if *schema == true { json!({}) } else { json!({"not": {}}) };
        }
    }
}
