//! The schemas of type expressions: built-in types, containers, unions and names.

use serde_json::Value;

use super::{
    built_in::SCALARS,
    compiler::Compiler,
    constraints,
    definition::Definition,
    node::{ModelNode, OptionMap, part_of},
    shape::Shape,
    spanned::{Content, Spanned},
    type_expression::{self, Term, TypeExpression},
};
use crate::{
    diagnostic::wording,
    document::{Kind, Types, definitions},
    extension::KEYWORD,
    values::ValueFormat,
};

/// Copies can multiply, where references cannot.
const MOST_COPIES: usize = 20_000;

impl<'a> Compiler<'a> {
    pub fn type_expression(&mut self, at: ModelNode<'a>) -> Option<TypeExpression<'a>> {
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
        let (place, mut names) =
            (self.place(at), branches.iter().map(bare).collect::<Option<Vec<_>>>());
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
                if format.is_empty() { schema } else { constraints::formatted(schema, format) },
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
        if let Some(element) = element.filter(|element| !is_anything(element)) {
            schema.set(keyword, element);
        }
        if term.name == "set" {
            schema = schema
                .with_data("uniqueItems", true)
                .with(KEYWORD, Spanned::map(&place).with_data("sorted", true));
        }
        Some((schema, Shape::of(Types::named(json_type))))
    }

    /// The `$ref` of a definition, which will then be written.
    pub fn reference(&mut self, definition: Definition<'a>) -> String {
        if !self.wanted.contains_key(&definition) {
            let (at, is_model) = self.declaration(definition);
            let own = at
                .members()
                .find(|option| is_model && option.name() == "definitionId")
                .and_then(|option| self.chosen(option));
            let mut stem =
                own.and_then(|own| own.node.as_str()).unwrap_or(definition.name).to_owned();
            stem.extend((definition.role != self.role).then(|| format!(".{}", definition.role)));
            stem.push_str(if definition.is_open { ".open" } else { "" });
            self.wanted.insert(definition, definitions::claim_key(&stem, &mut self.keys));
        }
        match self.wanted.get_full(&definition) {
            Some((1.., _, key)) => definitions::reference(key),
            _ => "#".to_owned(),
        }
    }

    /// A definition's own schema.
    pub fn written_out(&mut self, definition: Definition<'a>) -> Spanned {
        let (at, is_model) = self.declaration(definition);
        self.open.push(definition);
        let schema = if is_model { self.model(definition) } else { self.named_type(definition) };
        self.open.pop();
        schema.unwrap_or_else(|| Spanned::map(&self.place(at)))
    }

    fn copy_of(&mut self, at: ModelNode<'a>, definition: Definition<'a>) -> Option<Spanned> {
        self.copies += 1;
        let reason = match self.copies {
            _ if self.open.contains(&definition) => "it contains itself".to_owned(),
            MOST_COPIES.. => format!("the limit is {MOST_COPIES} copies"),
            _ => {
                return Some(self.written_out(definition)).map(|mut copy| {
                    copy.take("$id");
                    copy
                });
            }
        };
        self.report(
            at,
            at.node,
            format!("{} cannot be copied in: {reason}", wording::name(definition.name)),
            "remove `inline`",
        );
        None
    }

    /// Absent for a type that is mistaken, or defined by nothing but itself.
    fn shape_of(&mut self, at: ModelNode<'a>, definition: Definition<'a>) -> Option<Shape> {
        if self.declaration(definition).1 {
            return Some(Shape::of(Types::OBJECT));
        }
        match self.shapes.get(&definition) {
            Some(None) => {
                let message = format!(
                    "the type {} is defined by itself, in a cycle",
                    wording::name(definition.name)
                );
                self.report(
                    at,
                    at.node,
                    message,
                    "a type may contain itself only inside a list, a map or a field",
                );
                None
            }
            Some(shape) => *shape,
            None => {
                self.shapes.insert(definition, None);
                let shape = self.outline(self.declaration(definition).0);
                self.shapes.insert(definition, Some(shape));
                Some(shape)
            }
        }
    }

    /// The shape of a field, without looking into its containers.
    fn outline(&mut self, at: ModelNode<'a>) -> Shape {
        let Some(at) = self.chosen(at) else { return Shape::of(Types::ALL) };
        let mut option = |name| {
            at.members().find(|option| option.name() == name).and_then(|option| self.chosen(option))
        };
        let (written_type, format) = (option("type").unwrap_or(at), option("format"));
        let parts: Vec<_> =
            ["oneOf", "anyOf", "allOf"].into_iter().filter_map(&mut option).collect();
        let mut shapes: Vec<Shape> = parts
            .iter()
            .flat_map(|list| list.node.items().map(|item| list.with(item)))
            .map(|part| self.outline(part))
            .collect();
        let terms = written_type
            .node
            .as_str()
            .and_then(|text| type_expression::parse(text).ok())
            .map(|parsed| parsed.union);
        for term in terms.unwrap_or_default().iter().filter(|term| term.name != "null") {
            shapes.extend(match (term.name, SCALARS.iter().find(|scalar| scalar.0 == term.name)) {
                (_, Some(scalar)) => Some(Shape::of_scalar(scalar.1, scalar.2)),
                ("list" | "set" | "tuple", _) => Some(Shape::of(Types::ARRAY)),
                ("map", _) => Some(Shape::of(Types::OBJECT)),
                ("any", _) => Some(Shape::of(Types::ALL)),
                (name, _) => self
                    .find(written_type, name, part_of(written_type, term.range.clone()))
                    .and_then(|named| self.shape_of(written_type, named)),
            });
        }
        match shapes.as_slice() {
            [] => Shape::of(Types::ALL),
            [only] => Shape {
                format: format.map_or(only.format, |format| ValueFormat::named(format.node.text())),
                ..*only
            },
            _ => Shape::of_union(shapes.iter()),
        }
    }

    pub fn named_type(&mut self, definition: Definition<'a>) -> Option<Spanned> {
        let at = self.declaration(definition).0;
        self.shape_of(at, definition);
        self.element(at)
    }
}

pub fn is_anything(schema: &Spanned) -> bool {
    matches!(&schema.content, Content::Data(Value::Bool(true)))
        || matches!(&schema.content, Content::Map(keywords) if keywords.is_empty())
}

/// The schema that also takes null, written as plainly as it can be.
pub fn nullable(mut schema: Spanned) -> Spanned {
    let null = || Spanned::map(&schema.place).with_data("type", "null");
    let (null, place) = (null(), schema.place.clone());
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
