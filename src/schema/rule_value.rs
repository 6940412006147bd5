//! A value as a rule sees it: dates as timestamps, times as durations, decimals as numbers.

use std::{collections::HashMap, sync::Arc};

use super::{Graph, Id};
use crate::{
    document::{Kind, Node, Types},
    extension::rules::{Value, exact},
    values::{ValueFormat, ValueRules},
};

/// `schemas` are those that the value may have to meet.
pub fn of(node: Node<'_>, schemas: &[Id], graph: &Graph) -> Value {
    let parts = graph.in_place(schemas.iter().copied());
    match node.kind() {
        Kind::Null => Value::Null,
        Kind::Boolean => Value::Bool(node.as_bool() == Some(true)),
        Kind::Number | Kind::String => {
            let mut rules = parts.iter().filter_map(|&part| graph[part].options().value.as_ref());
            rules
                .find_map(|rules| formatted(node, rules))
                .unwrap_or_else(|| plain(node, &parts, graph))
        }
        Kind::Array => {
            let item = |(index, item)| of(item, &graph.item_schemas(&parts, index), graph);
            Value::List(Arc::new(node.items().enumerate().map(item).collect()))
        }
        Kind::Object => {
            let mut members = HashMap::new();
            for member in node.members() {
                let schemas = graph.member_schemas(&parts, member.name());
                let value = of(member.value, &schemas, graph);
                if let Some(field) =
                    schemas.iter().find_map(|&id| graph[id].options().field.clone())
                {
                    members.entry(field).or_insert_with(|| value.clone());
                }
                members.insert(member.name().to_owned(), value);
            }
            Value::Map(members.into())
        }
    }
}

fn formatted(node: Node<'_>, rules: &ValueRules) -> Option<Value> {
    if rules.format == ValueFormat::Decimal {
        return node.as_str().filter(|text| rules.format.accepts(text)).map(exact);
    }
    let (seconds, nanoseconds) =
        (rules.format != ValueFormat::Uuid).then(|| rules.moment(node.text()))??.since_epoch();
    Some(match rules.format.has_date() {
        true => {
            Value::Timestamp(chrono::DateTime::from_timestamp(seconds, nanoseconds)?.fixed_offset())
        }
        false => Value::Duration(chrono::Duration::new(seconds, nanoseconds)?),
    })
}

/// Where the schema says `number`, 1 / 2 is a half.
fn plain(node: Node<'_>, parts: &[Id], graph: &Graph) -> Value {
    let Some(literal) = node.as_number() else {
        return Value::String(Arc::new(node.text().to_owned()));
    };
    let may_be_fraction = parts
        .iter()
        .any(|&part| graph[part].types != Types::ALL && graph[part].types.meets(Types::FRACTION));
    literal.parse().ok().filter(|_| !may_be_fraction).map_or_else(|| exact(literal), Value::Int)
}
