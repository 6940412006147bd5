//! One field: its type, and the options around it.

use super::{
    built_in,
    compiler::Compiler,
    constraints,
    node::{ModelNode, OptionMap, part_of},
    options::OBJECT_OPTIONS,
    shape::Shape,
    spanned::Spanned,
    type_expression::{self, TypeExpression},
    types::nullable,
};
use crate::{
    diagnostic::wording,
    document::{Kind, Types},
    extension::KEYWORD,
};

/// The options that say what a field is. It has exactly one.
const BASES: &[&str] = &["type", "oneOf", "anyOf", "allOf", "not", "ref", "fields"];
/// The options that are about a member of an object, not about its value.
const OF_MEMBERS: &[&str] = &["required", "name"];
const OTHERS: &[&str] = &[
    "nullable",
    "items",
    "values",
    "additionalItems",
    "inline",
    "patternFlags",
    "exact",
    "schema",
];

pub fn field_options() -> Vec<&'static str> {
    let mut all: Vec<_> = [BASES, OF_MEMBERS, OTHERS, OBJECT_OPTIONS]
        .concat()
        .into_iter()
        .chain(constraints::names())
        .collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// A compiled field of a model: one entry of `properties`.
pub struct Field<'a> {
    pub schema: Spanned,
    pub is_required: bool,
    /// Where its key in JSON is written.
    pub key: ModelNode<'a>,
}

impl<'a> Compiler<'a> {
    /// A field of a model. Absent if the role lacks it.
    pub fn field(&mut self, at: ModelNode<'a>) -> Option<Field<'a>> {
        let at = self.chosen(at)?;
        let written = self.field_options(at)?;
        let has_mark = written
            .get("type")
            .is_some_and(|written| written.node.text().trim_end().ends_with('!'));
        let is_required = self.flag(&written, "required").unwrap_or(has_mark);
        let all_are_nullable = self.library.files[at.file]
            .source
            .root()
            .get("nullable")
            .and_then(|flag| flag.as_bool());
        let is_nullable = !is_required && all_are_nullable == Some(true);
        let key = written
            .get("name")
            .and_then(|&name| self.expect(name, Kind::String, "a string"))
            .unwrap_or(at.with(at.key));
        let mut schema = self
            .schema_of(at, written, is_nullable)
            .unwrap_or_else(|| Spanned::map(&self.place(at)));
        if key.node.text() != at.name() {
            schema.merge(
                Spanned::map(&schema.place)
                    .with(KEYWORD, Spanned::map(&schema.place).with_data("field", at.name())),
            );
        }
        Some(Field { schema, is_required, key })
    }

    /// A field that is no member of an object: an item, a branch or a named type.
    pub fn element(&mut self, at: ModelNode<'a>) -> Option<Spanned> {
        let at = self.chosen(at)?;
        let written = self.field_options(at)?;
        self.element_with(at, written)
    }

    /// What the keys of an object must be. They are strings, so it needs no `type`.
    pub fn key_names(&mut self, at: ModelNode<'a>) -> Option<Spanned> {
        let at = self.chosen(at)?;
        let mut written = self.field_options(at)?;
        written.insert(OF_KEYS, at);
        self.element_with(at, written)
    }

    fn element_with(&mut self, at: ModelNode<'a>, written: OptionMap<'a>) -> Option<Spanned> {
        for option in OF_MEMBERS.iter().filter_map(|option| written.get(option)) {
            self.report(
                *option,
                option.key,
                format!("`{}` is only for the fields of a model", option.name()),
                "move it to the field",
            );
        }
        Some(self.schema_of(at, written, false).unwrap_or_else(|| Spanned::map(&self.place(at))))
    }

    pub fn flag_or_field(&mut self, at: ModelNode<'a>) -> Option<Spanned> {
        if at.node.kind() == Kind::Boolean { Some(self.data(at)) } else { self.element(at) }
    }

    /// Absent also if the role leaves the field without a type.
    fn field_options(&mut self, at: ModelNode<'a>) -> Option<OptionMap<'a>> {
        if at.node.kind() == Kind::String {
            return Some(OptionMap::from([("type", at)]));
        }
        self.expect(at, Kind::Object, "a type such as \"string\", or an object of options")?;
        let written = self.options(at, &field_options());
        let is_typed = |has: &dyn Fn(&str) -> bool| BASES.iter().any(|base| has(base));
        (is_typed(&|base| written.contains_key(base))
            || !is_typed(&|base| at.node.get(base).is_some()))
        .then_some(written)
    }

    fn schema_of(
        &mut self,
        at: ModelNode<'a>,
        mut written: OptionMap<'a>,
        is_nullable: bool,
    ) -> Option<Spanned> {
        self.expand_named_types(&mut written);
        let mut is_nullable =
            self.flag(&written, "nullable").unwrap_or(is_nullable) || written.contains_key(OR_NULL);
        let mut expression = written.get("type").and_then(|&written| self.type_expression(written));
        // Null is added last, so that it passes the field's constraints too.
        if let Some(TypeExpression { union, .. }) =
            expression.as_mut().filter(|e| e.union.iter().any(|term| term.name != "null"))
        {
            is_nullable |= union.extract_if(.., |term| term.name == "null").count() > 0;
        }
        let based = self.base(at, &written, expression.as_ref());
        let (mut schema, shape) =
            based.clone().unwrap_or_else(|| (Spanned::map(&self.place(at)), Shape::of(Types::ALL)));
        if based.is_some() {
            self.report_unknown_keys(&written, expression.as_ref());
        }
        schema.place = self.place(at);
        let shape = self.constrain(&mut schema, based.is_some().then_some(shape), &written);
        let mut whole = self.annotations(at, &written);
        whole.merge(if is_nullable { nullable(schema) } else { schema });
        self.annotate_after(&mut whole, &written);
        self.add_value_options(&mut whole, shape, &written);
        if let Some(raw) = written
            .get("schema")
            .and_then(|&raw| self.expect(raw, Kind::Object, "an object of JSON Schema keywords"))
        {
            whole.merge(self.keywords(raw));
        }
        based.map(|_| whole)
    }

    fn keywords(&self, at: ModelNode<'a>) -> Spanned {
        let add = |all: Spanned, keyword: ModelNode<'a>| {
            all.with(
                keyword.name(),
                if keyword.name() == KEYWORD { self.keywords(keyword) } else { self.data(keyword) },
            )
        };
        at.members().fold(Spanned::map(&self.place(at)), add)
    }

    /// A reference cannot undo what its target says, so a field that has its own word on how a
    /// value is stored takes over the options of its named type instead.
    fn expand_named_types(&mut self, written: &mut OptionMap<'a>) {
        let mut seen = Vec::new();
        while written.keys().any(|option| constraints::shapes_values(option))
            && let Some(&at) = written.get("type")
            && let Ok(TypeExpression { union, .. }) = type_expression::parse(at.node.text())
            && let [term] =
                union.iter().filter(|term| term.name != "null").collect::<Vec<_>>().as_slice()
            && !built_in::names().any(|name| name == term.name)
            && let Some(definition) = self.find(at, term.name, part_of(at, term.range.clone()))
            && let (declared, false) = self.declaration(definition)
            && !seen.contains(&definition)
            && let Some(mut own) =
                self.chosen(declared).and_then(|declared| self.field_options(declared))
        {
            seen.push(definition);
            own.shift_remove("id");
            written.shift_remove("type");
            own.extend(written.drain(..));
            if union.len() > 1 {
                own.insert(OR_NULL, at);
            }
            *written = own;
        }
    }

    fn base(
        &mut self,
        at: ModelNode<'a>,
        written: &OptionMap<'a>,
        expression: Option<&TypeExpression<'a>>,
    ) -> Option<(Spanned, Shape)> {
        let mut bases = written.iter().filter(|(option, _)| BASES.contains(option));
        let (schema, anything) = (Spanned::map(&self.place(at)), Shape::of(Types::ALL));
        let Some((&option, &base)) = bases.next() else {
            if written.contains_key(OF_KEYS) {
                return Some((schema, Shape::of(Types::STRING)));
            }
            if !["enum", "const", "schema"].iter().any(|option| written.contains_key(option))
                && at.node.len() == written.len()
            {
                let others = wording::any_of(BASES[1..].iter().map(|base| wording::name(base)));
                self.report(
                    at,
                    at.node,
                    "the field has no `type`".to_owned(),
                    format!("add one, such as \"any\", or else {others}"),
                );
            }
            return Some((schema, anything));
        };
        for (second, place) in bases {
            self.report(
                *place,
                place.key,
                format!("`{second}` cannot stand beside `{option}`"),
                "keep one, or combine them with `allOf`",
            );
        }
        match option {
            "type" => self.union(base, &expression?.union, written),
            "fields" => Some((self.nameless_model(at, written), Shape::of(Types::OBJECT))),
            "not" => Some((schema.with("not", self.element(base)?), anything)),
            "ref" => {
                let target =
                    self.expect(base, Kind::String, "a JSON Schema reference")?.node.text();
                let absolute = if target.starts_with('#') {
                    None
                } else {
                    self.library.files[base.file].resolve(target)
                };
                Some((
                    schema.with(
                        "$ref",
                        Spanned::data(&self.place(base), absolute.as_deref().unwrap_or(target)),
                    ),
                    anything,
                ))
            }
            _ => {
                self.expect(base, Kind::Array, "a list of fields")?;
                let branches: Vec<_> =
                    base.node.items().filter_map(|item| self.element(base.with(item))).collect();
                if branches.is_empty() && (self.is_in_use || base.node.len() == 0) {
                    let message =
                        format!("`{option}` is empty for the role {}", wording::name(base.role));
                    self.report(
                        base,
                        base.node,
                        message,
                        "give it a branch for that role, or put the whole field under `$role`",
                    );
                }
                (!branches.is_empty()).then(|| {
                    (schema.with(option, Spanned::list(&self.place(base), branches)), anything)
                })
            }
        }
    }

    /// Refuses the options that complete a kind of type which the field is not.
    fn report_unknown_keys(
        &mut self,
        written: &OptionMap<'a>,
        expression: Option<&TypeExpression<'a>>,
    ) {
        let terms = || expression.into_iter().flat_map(|expression| &expression.union);
        let has_bare = |names: &[&str]| {
            terms().any(|term| names.contains(&term.name) && term.arguments.is_empty())
        };
        let is_named = terms().any(|term| !built_in::names().any(|name| name == term.name));
        for (&option, &at) in written {
            let (fits, owner) = match option {
                "items" => (has_bare(&["list", "set"]), "a bare `list` or `set`"),
                "values" => (has_bare(&["map"]), "a bare `map`"),
                "additionalItems" => (terms().any(|term| term.name == "tuple"), "a `tuple`"),
                "inline" => (is_named, "a model or a named type"),
                "patternFlags" => (written.contains_key("pattern"), "a field with a `pattern`"),
                _ if OBJECT_OPTIONS.contains(&option) => {
                    (written.contains_key("fields"), "a field with `fields`")
                }
                _ => continue,
            };
            if !fits {
                self.report(
                    at,
                    at.key,
                    format!("`{option}` does not fit this type"),
                    format!("it is for {owner}"),
                );
            }
        }
    }
}

/// Stands among the options for a `| null` that was written after a named type.
const OR_NULL: &str = "| null";
/// Stands among the options of `propertyNames`.
const OF_KEYS: &str = "of keys";
