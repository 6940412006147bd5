//! One field: its type, and the options around it.

use super::{
    built_in,
    compiler::Compiler,
    constraints,
    node::{ModelNode, OptionMap, part_of},
    options::OBJECT_OPTIONS,
    shape::Shape,
    spanned::Spanned,
    type_expression::{self, Term},
    types::nullable,
    value_options,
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

/// Stands among the options for a `| null` that was written after a named type.
const OR_NULL: &str = "| null";
/// Stands among the options of `propertyNames`.
const OF_KEYS: &str = "of keys";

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
        let written = self.options_of_field(at)?;
        let has_mark = written
            .get("type")
            .is_some_and(|written| written.node.text().trim_end().ends_with('!'));
        let is_required = self.flag(&written, "required").unwrap_or(has_mark);
        let all_are_nullable =
            self.top(at.file).node.get("nullable").and_then(|flag| flag.as_bool());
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
        let written = self.options_of_field(at)?;
        self.element_with(at, written)
    }

    /// What the keys of an object must be. They are strings, so it needs no `type`.
    pub fn key_names(&mut self, at: ModelNode<'a>) -> Option<Spanned> {
        let at = self.chosen(at)?;
        let mut written = self.options_of_field(at)?;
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
    fn options_of_field(&mut self, at: ModelNode<'a>) -> Option<OptionMap<'a>> {
        if at.node.kind() == Kind::String {
            return Some(OptionMap::from([("type", at)]));
        }
        self.expect(at, Kind::Object, "a type such as \"string\", or an object of options")?;
        let written = self.options(at, &field_options());
        let has_base = BASES.iter().any(|base| at.node.get(base).is_some());
        let has_base_for_role = BASES.iter().any(|base| written.contains_key(base));
        if has_base && !has_base_for_role { None } else { Some(written) }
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
        let mut union = written.get("type").and_then(|&written| self.type_expression(written));
        // Null is added last, so that it passes the field's constraints too.
        if let Some(union) = &mut union
            && union.iter().any(|term| term.name != "null")
        {
            is_nullable |= union.extract_if(.., |term| term.name == "null").count() > 0;
        }
        let base = self.base(at, &written, union.as_deref());
        let has_base = base.is_some();
        let (mut schema, shape) =
            base.unwrap_or_else(|| (Spanned::map(&self.place(at)), Shape::of(Types::ALL)));
        if has_base {
            self.report_misplaced_options(&written, &union.unwrap_or_default());
        }
        schema.place = self.place(at);
        let shape = self.constrain(&mut schema, has_base.then_some(shape), &written);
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
        has_base.then_some(whole)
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
    /// value is stored takes over the options of its named type instead. Where both have an
    /// option, the field's replaces the type's.
    fn expand_named_types(&mut self, written: &mut OptionMap<'a>) {
        let mut seen = Vec::new();
        while written.keys().any(|option| value_options::shapes_values(option))
            && let Some(&at) = written.get("type")
            && let Ok(union) = type_expression::parse(at.node.text())
            && let [term] =
                union.iter().filter(|term| term.name != "null").collect::<Vec<_>>().as_slice()
            && !built_in::has(term.name)
            && let Some(definition) = self.find(at, term.name, part_of(at, term.range.clone()))
            && !self.is_model(definition)
            && !seen.contains(&definition)
            && let Some(declared) = self.chosen(self.declaration(definition))
            && let Some(mut own) = self.options_of_field(declared)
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
        union: Option<&[Term<'a>]>,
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
            "type" => self.union(base, union?, written),
            "fields" => Some((self.nameless_model(at, written), Shape::of(Types::OBJECT))),
            "not" => Some((schema.with("not", self.element(base)?), anything)),
            "ref" => Some((schema.with("$ref", self.raw_reference(base)?), anything)),
            _ => Some((schema.with(option, self.branches(base, option)?), anything)),
        }
    }

    /// The value of `ref`. One that leaves the file is made absolute.
    fn raw_reference(&mut self, at: ModelNode<'a>) -> Option<Spanned> {
        let target = self.expect(at, Kind::String, "a JSON Schema reference")?.node.text();
        let absolute = if target.starts_with('#') {
            None
        } else {
            self.library.files[at.file].resolve(target)
        };
        Some(Spanned::data(&self.place(at), absolute.as_deref().unwrap_or(target)))
    }

    /// The list under `oneOf`, `anyOf` or `allOf`. Absent if the role has none of its fields.
    fn branches(&mut self, at: ModelNode<'a>, option: &str) -> Option<Spanned> {
        self.expect(at, Kind::Array, "a list of fields")?;
        let branches: Vec<_> =
            at.node.items().filter_map(|item| self.element(at.with(item))).collect();
        if !branches.is_empty() {
            return Some(Spanned::list(&self.place(at), branches));
        }
        if self.is_in_use || at.node.len() == 0 {
            let message = format!("`{option}` is empty for the role {}", wording::name(at.role));
            let help = "give it a branch for that role, or put the whole field under `$role`";
            self.report(at, at.node, message, help);
        }
        None
    }

    /// Refuses the options that complete a kind of type which the field is not.
    fn report_misplaced_options(&mut self, written: &OptionMap<'a>, terms: &[Term<'a>]) {
        let has_bare = |names: &[&str]| {
            terms.iter().any(|term| names.contains(&term.name) && term.arguments.is_empty())
        };
        let is_named = terms.iter().any(|term| !built_in::has(term.name));
        for (&option, &at) in written {
            let (fits, owner) = match option {
                "items" => (has_bare(&["list", "set"]), "a bare `list` or `set`"),
                "values" => (has_bare(&["map"]), "a bare `map`"),
                "additionalItems" => (terms.iter().any(|term| term.name == "tuple"), "a `tuple`"),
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
