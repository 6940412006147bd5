//! The `x-jsonmodel` options of all the subschemas that hold at one place.

use serde_json::{Map, Value};

use crate::{
    extension::{KEYWORD, Options},
    schema::{Graph, Id},
    values::{Separator, ValueFormat, ValueRules},
};

/// The options that decide which text a value gets.
const DECISIVE: &[&str] = &[
    "dateOrder",
    "assumeTimezone",
    "decimalSeparator",
    "timezone",
    "scale",
    "precision",
    "storedAs",
];

/// The options at one place.
pub struct MergedOptions {
    pub options: Options,
    pub conflicts: Vec<Conflict>,
    /// It holds for quoted numbers too, which have no format.
    pub separator: Option<Separator>,
}

/// An option that has a second value, with the rules that follow from that one.
pub struct Conflict {
    pub option: &'static str,
    pub rules: ValueRules,
}

/// The different values that subschemas give. One overrides those that it refers to or includes.
pub fn not_overridden<'v>(graph: &Graph, given: &[(Id, &'v Value)]) -> Vec<&'v Value> {
    let includes = |outer: Id, inner: Id| graph.conjunction(outer).contains(&inner);
    let mut values = Vec::new();
    for &(id, value) in given {
        let overrides =
            |&(other, _): &(Id, _)| other != id && includes(other, id) && !includes(id, other);
        if !values.contains(&value) && !given.iter().any(overrides) {
            values.push(value);
        }
    }
    values
}

impl MergedOptions {
    pub fn new(graph: &Graph, parts: &[Id], ignores_formats: bool) -> Self {
        let written = |id: Id| graph[id].keywords.get(KEYWORD)?.as_object();
        let (mut merged, mut rivals) = (Map::new(), Vec::new());
        for option in Options::names() {
            let given: Vec<_> =
                parts.iter().filter_map(|&id| Some((id, written(id)?.get(option)?))).collect();
            let values = not_overridden(graph, &given);
            let Some((&first, others)) = values.split_first() else { continue };
            let value = match first {
                Value::Array(_) => {
                    values.iter().filter_map(|list| list.as_array()).flatten().cloned().collect()
                }
                // Where it is both on and off, nothing is sorted or dropped.
                Value::Bool(is_on) => Value::Bool(*is_on && others.is_empty()),
                _ => first.clone(),
            };
            merged.insert(option.to_owned(), value);
            if DECISIVE.contains(&option) {
                rivals.extend(others.iter().map(|&other| (option, other)));
            }
        }
        let mut formats = parts.iter().filter_map(|&id| graph[id].text("format"));
        let format = formats.find(|name| !ignores_formats && ValueFormat::named(name).is_some());
        let mut conflicts = Vec::new();
        for (option, value) in rivals {
            let mut changed = merged.clone();
            changed.insert(option.to_owned(), value.clone());
            conflicts.extend(
                Options::read(&changed, format).0.value.map(|rules| Conflict { option, rules }),
            );
        }
        let mut options = Options::read(&merged, format).0;
        let all_rules =
            options.value.iter().chain(conflicts.iter().map(|conflict| &conflict.rules));
        let separator = all_rules
            .filter_map(|rules| rules.assumptions.separator)
            .max_by_key(|separator| *separator == Separator::Comma);
        // A format that options only imply is too weak a reason to rewrite anything.
        let is_declared = format.is_some()
            || ["format", "storedAs", "scale"].iter().any(|option| merged.contains_key(*option));
        options.value = options.value.filter(|_| is_declared);
        Self { options, conflicts, separator }
    }
}
