//! Finds the [`Shape`] of a named type without compiling it.

use super::{
    built_in::SCALARS,
    compiler::Compiler,
    definition::Definition,
    node::{ModelNode, part_of},
    shape::Shape,
    type_expression::{self, Term},
};
use crate::{diagnostic::wording, document::Types, values::ValueFormat};

impl<'a> Compiler<'a> {
    /// Absent for a type that is mistaken, or defined by nothing but itself.
    pub fn shape_of(&mut self, at: ModelNode<'a>, definition: Definition<'a>) -> Option<Shape> {
        if self.is_model(definition) {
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
                let shape = self.outline(self.declaration(definition));
                self.shapes.insert(definition, Some(shape));
                Some(shape)
            }
        }
    }

    /// The shape of a field, without looking into its containers.
    fn outline(&mut self, at: ModelNode<'a>) -> Shape {
        let Some(at) = self.chosen(at) else { return Shape::of(Types::ALL) };
        let mut option = |name| self.chosen(at.member(name)?);
        let written_type = option("type").unwrap_or(at);
        let format = option("format");
        let lists = ["oneOf", "anyOf", "allOf"].map(option);
        let mut shapes = Vec::new();
        for list in lists.into_iter().flatten() {
            shapes.extend(list.node.items().map(|item| self.outline(list.with(item))));
        }
        if let Some(Ok(terms)) = written_type.node.as_str().map(type_expression::parse) {
            for term in terms.iter().filter(|term| term.name != "null") {
                shapes.extend(self.shape_of_term(written_type, term));
            }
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

    fn shape_of_term(&mut self, at: ModelNode<'a>, term: &Term<'a>) -> Option<Shape> {
        if let Some(&(_, json_type, format)) = SCALARS.iter().find(|scalar| scalar.0 == term.name) {
            return Some(Shape::of_scalar(json_type, format));
        }
        match term.name {
            "list" | "set" | "tuple" => Some(Shape::of(Types::ARRAY)),
            "map" => Some(Shape::of(Types::OBJECT)),
            "any" => Some(Shape::of(Types::ALL)),
            name => {
                let definition = self.find(at, name, part_of(at, term.range.clone()))?;
                self.shape_of(at, definition)
            }
        }
    }
}
