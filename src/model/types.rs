//! The schemas of type expressions: built-in types, containers, unions and names.

use serde_json::Value;

use super::{
    built_in::SCALARS,
    compiler::Compiler,
    node::{ModelNode, OptionMap, part_of},
    shape::Shape,
    spanned::{Content, Spanned},
    type_expression::{self, Term, Union},
    value_options,
};
use crate::{
    diagnostic::wording,
    document::{Kind, Types},
    extension::KEYWORD,
};

impl<'a> Compiler<'a> {
    pub fn type_expression(&mut self, at: ModelNode<'a>) -> Option<Union<'a>> {
        let text = self
            .expect(at, Kind::String, "a type, such as \"string\" or \"list<User> | null\"")?
            .node
            .text();
        let help = "write it like `string!`, `list<User>` or `date | null`; a field is optional unless it ends in `!`";
        type_expression::parse(text)
            .map_err(|error| {
                self.report_span(at, at.node, part_of(at, error.range), error.message, help)
            })
            .ok()
    }

    /// `written` has the field's options, some of which complete a container.
    pub fn union(
        &mut self,
        at: ModelNode<'a>,
        terms: &[Term<'a>],
        written: &OptionMap<'a>,
    ) -> Option<(Spanned, Shape)> {
        let branches: Vec<_> = terms
            .iter()
            .filter(|term| terms.len() == 1 || term.name != "null")
            .map(|term| self.term(at, term, written))
            .collect();
        let has_null = branches.len() < terms.len();
        let mut branches: Vec<(Spanned, Shape)> = branches.into_iter().collect::<Option<_>>()?;
        let either = Shape::of_union(branches.iter().map(|(_, shape)| shape));
        let bare = |(schema, _): &(Spanned, Shape)| {
            schema.value("type").filter(|_| schema.len() == 1).cloned()
        };
        let place = self.place(at);
        // Branches that are each only a type, and a different one, become one list of types.
        let mut names = branches.iter().map(bare).collect::<Option<Vec<_>>>();
        names.take_if(|names| (1..names.len()).any(|n| names[..n].contains(&names[n])));
        let (schema, shape) = match (branches.len(), names) {
            (0, _) => {
                return Some((
                    Spanned::map(&place).with_data("type", "null"),
                    Shape::of(Types::NULL),
                ));
            }
            (1, _) => branches.pop()?,
            (_, Some(names)) => (Spanned::map(&place).with_data("type", names), either),
            _ => (
                Spanned::map(&place).with(
                    "anyOf",
                    Spanned::list(&place, branches.into_iter().map(|b| b.0).collect()),
                ),
                either,
            ),
        };
        Some((if has_null { nullable(schema) } else { schema }, shape))
    }

    fn term(
        &mut self,
        at: ModelNode<'a>,
        term: &Term<'a>,
        written: &OptionMap<'a>,
    ) -> Option<(Spanned, Shape)> {
        let (schema, span) = (Spanned::map(&self.place(at)), part_of(at, term.range.clone()));
        let takes = match (term.name, term.arguments.len()) {
            ("list" | "set" | "map", 2..) => "one type, as in `map<date>`; keys are always strings",
            ("tuple", 0) => "the types of its items, as in `tuple<string, number>`",
            ("list" | "set" | "map" | "tuple", _) | (_, 0) => "",
            _ => "no types between `<` and `>`",
        };
        if !takes.is_empty() {
            self.report_span(
                at,
                at.node,
                span,
                format!("{} takes {takes}", wording::name(term.name)),
                "",
            );
            return None;
        }
        if let Some(&(_, json_type, format)) = SCALARS.iter().find(|scalar| scalar.0 == term.name) {
            let schema = schema.with_data("type", json_type);
            let shape = Shape::of_scalar(json_type, format);
            return Some((
                if format.is_empty() { schema } else { value_options::formatted(schema, format) },
                shape,
            ));
        }
        match term.name {
            "any" => Some((schema, Shape::of(Types::ALL))),
            "list" | "set" | "map" | "tuple" => self.container(at, term, written),
            name => {
                let definition = self.find(at, name, span)?;
                let shape = self.shape_of(at, definition)?;
                match self.flag(written, "inline") {
                    Some(true) => Some((self.copy_of(at, definition)?, shape)),
                    _ => Some((schema.with_data("$ref", self.reference(definition)), shape)),
                }
            }
        }
    }

    fn container(
        &mut self,
        at: ModelNode<'a>,
        term: &Term<'a>,
        written: &OptionMap<'a>,
    ) -> Option<(Spanned, Shape)> {
        let place = self.place(at);
        let arguments: Vec<_> = term
            .arguments
            .iter()
            .map(|union| self.union(at, union, &OptionMap::new()).map(|typed| typed.0))
            .collect();
        let mut arguments: Vec<Spanned> = arguments.into_iter().collect::<Option<_>>()?;
        let (json_type, keyword, option) = match term.name {
            "map" => ("object", "additionalProperties", "values"),
            "tuple" => ("array", "items", "additionalItems"),
            _ => ("array", "items", "items"),
        };
        let mut schema = Spanned::map(&place).with_data("type", json_type);
        let mut element = written.get(option).and_then(|&option| self.flag_or_field(option));
        if term.name == "tuple" {
            schema = schema
                .with_data("minItems", arguments.len())
                .with("prefixItems", Spanned::list(&place, arguments));
            element = element.or(Some(Spanned::data(&place, false)));
        } else {
            element = arguments.pop().or(element);
        }
        if let Some(element) = element.filter(|element| !element.is_anything()) {
            schema.set(keyword, element);
        }
        if term.name == "set" {
            schema = schema
                .with_data("uniqueItems", true)
                .with(KEYWORD, Spanned::map(&place).with_data("sorted", true));
        }
        Some((schema, Shape::of(Types::named(json_type))))
    }
}

/// The schema that also takes null, written as plainly as it can be.
pub fn nullable(mut schema: Spanned) -> Spanned {
    let place = schema.place.clone();
    let null = Spanned::map(&place).with_data("type", "null");
    let rejects_otherwise =
        ["$ref", "oneOf", "allOf", "not", "if"].iter().any(|keyword| schema.get(keyword).is_some());
    if rejects_otherwise {
        return Spanned::map(&place).with("anyOf", Spanned::list(&place, vec![schema, null]));
    }
    if let Some(only) = schema.take("const") {
        schema.set("enum", Spanned::data(&only.place, vec![only.clone().finish().value]));
    }
    let Content::Map(keywords) = &mut schema.content else { return schema };
    for (keyword, value) in keywords {
        let added = if keyword == "type" { Value::from("null") } else { Value::Null };
        match (keyword.as_str(), &mut value.content) {
            ("type", Content::Data(name @ Value::String(_))) if *name != added => {
                *name = vec![name.take(), added].into()
            }
            ("type" | "enum", Content::Data(Value::Array(list))) if !list.contains(&added) => {
                list.push(added)
            }
            ("anyOf", Content::List(branches))
                if !branches.iter().any(|b| b.value("type") == null.value("type")) =>
            {
                branches.push(null.clone())
            }
            _ => {}
        }
    }
    schema
}
