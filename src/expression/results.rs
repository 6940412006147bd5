//! What a caller can make values from, and do with the values that it gets back.

use std::sync::Arc;

use super::{
    budget::Budget,
    error::{EvalError, Result},
    functions,
    number::Number,
    value::{Entries, List, Map, Set, Value},
};
use crate::{
    document::{Kind, Node},
    values::Exact,
};

impl<'a> Value<'a> {
    pub fn map_of(members: impl IntoIterator<Item = (String, Self)>) -> Self {
        let (mut entries, budget) = (Entries::default(), Budget::of(usize::MAX));
        for (key, value) in members {
            // Of a repeated key, the first counts.
            _ = entries.insert(key.into(), value, &budget);
        }
        Self::Map(Map::Built(Arc::new(entries)))
    }

    pub fn set_of(values: impl IntoIterator<Item = Self>) -> Self {
        let (mut set, budget) = (Set::default(), Budget::of(usize::MAX));
        for value in values {
            _ = set.insert(value, &budget);
        }
        Self::List(List::Set(Arc::new(set)))
    }

    /// A copy that outlives its document.
    pub fn copy_of(node: Node<'_>) -> Self {
        let text = node.text();
        match node.kind() {
            Kind::Null => Self::Null,
            Kind::Boolean => Self::Bool(node.as_bool() == Some(true)),
            Kind::Number if let Ok(integer) = text.parse::<i64>() => integer.into(),
            Kind::Number if let Some(number) = Number::parse_double(text) => Self::Number(number),
            Kind::Number | Kind::String => text.to_owned().into(),
            Kind::Array => node.items().map(Self::copy_of).collect::<Vec<_>>().into(),
            Kind::Object => Self::map_of(
                node.members()
                    .map(|member| (member.name().to_owned(), Self::copy_of(member.value))),
            ),
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// Absent for an optional without a value. A timestamp or duration is written as text.
    /// With `keeps_point`, a whole `double` ends in `.0`.
    pub fn to_json(&self, keeps_point: bool) -> Result<Option<serde_json::Value>> {
        match self {
            Self::Optional(None) => Ok(None),
            _ => self.to_json_within(keeps_point, &Budget::for_parts(self.parts())).map(Some),
        }
    }

    fn to_json_within(&self, keeps_point: bool, budget: &Budget) -> Result<serde_json::Value> {
        let no_json = |what: String| EvalError::invalid(format!("JSON cannot hold {what}"));
        Ok(match self {
            Self::Null => serde_json::Value::Null,
            Self::Bool(truth) => (*truth).into(),
            Self::Number(number) => {
                let mut literal = number.to_string();
                if keeps_point
                    && matches!(number, Number::Decimal(_))
                    && !literal.contains(['.', 'e', 'E'])
                {
                    literal += ".0";
                }
                serde_json::Value::Number(literal.parse().map_err(|_| no_json(literal))?)
            }
            Self::String(_) | Self::Timestamp(_) | Self::Duration(_) => self.print(budget)?.into(),
            Self::List(list) => list
                .iter(budget)
                .map(|item| item?.to_json_within(keeps_point, budget))
                .collect::<Result<_>>()?,
            Self::Map(map) => {
                let mut members = serde_json::Map::new();
                for entry in map.entries(budget) {
                    let (key, value) = entry?;
                    let name = key
                        .as_text()
                        .ok_or_else(|| no_json(format!("{} as a key", key.described())))?;
                    members.insert(name.to_owned(), value.to_json_within(keeps_point, budget)?);
                }
                members.into()
            }
            Self::Optional(Some(value)) => value.to_json_within(keeps_point, budget)?,
            Self::Bytes(_) | Self::Type(_) | Self::Optional(None) => {
                Err(no_json(self.described()))?
            }
        })
    }

    /// As `%s` formats it.
    pub fn shown(&self) -> Result<String> {
        self.print(&Budget::for_parts(0))
    }

    /// The same for equal values, and for the node that they equal: see [`Node::identity`].
    pub fn identity(&self) -> Result<String> {
        self.identity_within(&Budget::for_parts(self.parts()))
    }

    fn identity_within(&self, budget: &Budget) -> Result<String> {
        let text = match self {
            Self::String(text) => serde_json::Value::from(&**text).to_string(),
            Self::Number(number) if number.to_decimal().is_ok() => {
                Exact::new(&number.to_string()).to_string()
            }
            Self::List(list) => {
                let items = list.iter(budget).map(|item| item?.identity_within(budget));
                format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(","))
            }
            Self::Map(map) => {
                let member = |(key, value): (Self, Self)| {
                    Ok([key.identity_within(budget)?, value.identity_within(budget)?].join(":"))
                };
                let mut members =
                    map.entries(budget).map(|entry| member(entry?)).collect::<Result<Vec<_>>>()?;
                members.sort_unstable();
                format!("{{{}}}", members.join(","))
            }
            Self::Optional(Some(value)) => value.identity_within(budget)?,
            Self::Optional(None) => "null".to_owned(),
            _ => self.print(budget)?,
        };
        budget.build_text(text.len())?;
        Ok(text)
    }
}

/// The first position whose key is less than the one before it.
pub fn first_out_of_order(
    keys: &[Value<'_>],
) -> std::result::Result<Option<usize>, (usize, EvalError)> {
    let budget = sorting_budget(keys);
    for position in 1..keys.len() {
        if keys[position]
            .compare(&keys[position - 1], &budget)
            .map_err(|error| (position, error))?
            .is_lt()
        {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// Ties keep their order.
pub fn sorted_positions(keys: &[Value<'_>]) -> Result<Vec<usize>> {
    functions::merge_sort(&(0..keys.len()).collect::<Vec<_>>(), keys, &sorting_budget(keys))
}

fn sorting_budget(keys: &[Value<'_>]) -> Budget {
    Budget::for_parts(keys.iter().map(|key| 10 * key.parts()).sum())
}
