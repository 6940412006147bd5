//! The terms of keywords that hold no subschema: bounds, patterns, formats and `x-jsonmodel`.

use std::cmp::Ordering::{Greater, Less};

use serde_json::{Map, Value};

use super::{
    Literal, patterns, rule_view,
    terms::{EARLY_HOSTNAME, Term, number},
    translate::Translator,
};
use crate::{
    document::Types,
    extension::{KEYWORD, Options},
    schema::{Draft, Id},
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
                let is_early = name == "hostname" && part.draft < Draft::V7;
                Some(Term::Format(if is_early { EARLY_HOSTNAME.to_owned() } else { name.clone() }))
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
            let meaning = format!("{} {}", rule.shape(), rule_view::describe(rule, graph, id));
            let choices = [
                self.terms.types(Types::NULL),
                self.opaque(id, KEYWORD, meaning, Some(rule.clone())),
            ];
            literals.push(self.terms.any(choices));
        }
        literals
    }
}
