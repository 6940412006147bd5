//! The terms of keywords that hold no subschema: bounds, patterns, formats and `x-jsonmodel`.

use std::cmp::Ordering::{Greater, Less};

use serde_json::{Map, Value};

use super::{
    Literal, patterns,
    terms::{Term, number},
    translate::Translator,
};
use crate::{
    document::Types,
    extension::{KEYWORD, Options},
    schema::{Draft, Id, Subschema},
};

impl Translator<'_, '_> {
    pub fn plain_keyword(&mut self, id: Id, keyword: &str, value: &Value) -> Vec<Literal> {
        let part = &self.graph[id];
        let bound = |side, is_exclusive| {
            number(value).map(|limit| Term::Bound { limit, side, is_exclusive })
        };
        let size = |of, side| {
            number(value)
                .and_then(|limit| bigdecimal::ToPrimitive::to_u64(&limit))
                .map(|limit| Term::Size { of, limit, side })
        };
        let term = match (keyword, value) {
            ("minimum", _) => bound(Greater, false),
            ("exclusiveMinimum", _) => bound(Greater, true),
            ("maximum", _) => bound(Less, false),
            ("exclusiveMaximum", _) => bound(Less, true),
            ("multipleOf", _) => {
                number(value).filter(bigdecimal::Signed::is_positive).map(Term::MultipleOf)
            }
            ("minLength", _) => size(Types::STRING, Greater),
            ("maxLength", _) => size(Types::STRING, Less),
            ("minItems", _) => size(Types::ARRAY, Greater),
            ("maxItems", _) => size(Types::ARRAY, Less),
            ("minProperties", _) => size(Types::OBJECT, Greater),
            ("maxProperties", _) => size(Types::OBJECT, Less),
            ("uniqueItems", Value::Bool(true)) => Some(Term::Unique),
            ("format", Value::String(name))
                if let Some(custom) = self.schema.settings().formats.get(name) =>
            {
                let choices = [
                    !self.terms.types(Types::STRING),
                    self.opaque(id, keyword, format!("{custom:p}"), None),
                ];
                return vec![self.terms.any(choices)];
            }
            ("format", Value::String(name)) if self.schema.asserts_format(name, part.draft) => {
                Some(Term::Format(name.clone()))
            }
            ("pattern", Value::String(source)) => {
                let examples =
                    part.keywords.get("examples").and_then(Value::as_array).into_iter().flatten();
                let samples = examples
                    .chain(part.keywords.get("default"))
                    .filter_map(Value::as_str)
                    .map(str::to_owned);
                self.terms.samples.entry(source.clone()).or_default().extend(samples);
                return vec![patterns::term(source, self.terms)];
            }
            ("contentEncoding" | "contentMediaType", Value::String(name))
                if matches!(part.draft, Draft::V6 | Draft::V7)
                    && ["base64", "application/json"].contains(&name.as_str()) =>
            {
                let meaning = format!("{name} {:?}", part.text("contentEncoding"));
                let choices =
                    [!self.terms.types(Types::STRING), self.opaque(id, keyword, meaning, None)];
                return vec![self.terms.any(choices)];
            }
            (KEYWORD, Value::Object(options)) => return self.options(id, options),
            _ => return Vec::new(),
        };
        vec![match term {
            Some(term) => self.terms.add(term),
            None => self.opaque(id, keyword, value.to_string(), None),
        }]
    }

    fn options(&mut self, id: Id, written: &Map<String, Value>) -> Vec<Literal> {
        let (graph, mut literals) = (self.graph, Vec::new());
        let options = graph[id].options();
        if let Some(rules) = &options.value {
            let form = format!(
                "{:?} {:?} {:?}",
                rules.format,
                rules.stored_as,
                written.get("assumeTimezone").filter(|_| rules.stored_as.is_some())
            );
            let demand = |places, bounds| Options {
                value: Some(crate::values::ValueRules { places, ..rules.clone() }),
                bounds,
                ..Options::default()
            };
            let shape = (rules.places.is_some() || rules.stored_as.is_some())
                .then(|| (format!("{:?}", rules.places), demand(rules.places, Vec::new())));
            let bounds = options
                .bounds
                .iter()
                .map(|bound| (format!("{bound:?}"), demand(None, vec![bound.clone()])));
            for (own, demand) in shape.into_iter().chain(bounds) {
                let text = format!("{form}\n{own}");
                literals.push(self.terms.add(Term::Demand(text.clone())));
                self.terms.demands.insert(text, demand);
            }
        }
        for (rule, _) in &options.rules {
            // A rule sees a value by its format, so it means the same only while those stay.
            let parts = graph.in_place([id]);
            let roots = |key: &String| graph.member_schemas(&parts, key).to_vec();
            let scopes: Vec<Vec<Id>> = if rule.fields.is_empty() {
                vec![vec![id]]
            } else {
                rule.fields.iter().map(roots).collect()
            };
            let views = scopes.into_iter().map(|scope| {
                let view = |part: &Subschema| {
                    let (options, is_fraction) = (
                        part.options(),
                        part.types != Types::ALL && part.types.meets(Types::FRACTION),
                    );
                    let form = options.value.as_ref().map(|rules| (rules.format, &rules.stored_as));
                    (form.is_some() || is_fraction || options.field.is_some())
                        .then(|| format!("{form:?} {is_fraction} {:?}", options.field))
                };
                graph
                    .reach(scope, Subschema::children)
                    .into_iter()
                    .filter_map(|id| view(&graph[id]))
                    .collect::<std::collections::BTreeSet<_>>()
            });
            let meaning = format!("{} {:?}", rule.source, views.collect::<Vec<_>>());
            let choices = [
                self.terms.types(Types::NULL),
                self.opaque(id, KEYWORD, meaning, Some(rule.clone())),
            ];
            literals.push(self.terms.any(choices));
        }
        literals
    }
}
