//! The schema of a model: its fields, its other keys, and its parents.

use ahash::AHashMap;
use serde_json::Value;

use super::{
    compiler::Compiler,
    definition::{Definition, ResolvedModel},
    node::{ModelNode, OptionMap},
    options::OBJECT_OPTIONS,
    shape::Shape,
    spanned::{Content, Spanned},
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node, Place, Types},
    expression::Rule,
};

impl<'a> Compiler<'a> {
    pub fn model(&mut self, definition: Definition<'a>) -> Option<Spanned> {
        let at = self.declaration(definition);
        let resolved = self.resolve_model(definition)?;
        let (options, place) = (&resolved.options, self.place(at));
        if let Some(&key) = options.get("definitionId") {
            self.expect(key, Kind::String, "a string");
        }
        let mut own = self.object(at, &resolved, definition.is_open);
        let shape = self.constrain(&mut own, Some(Shape::of(Types::OBJECT)), options);
        self.add_value_options(&mut own, shape, options);
        self.report_unknown_fields_in_rules(&resolved);

        let mut schema = self.annotations(at, options);
        let mut parts = self.parent_references(&resolved, definition.is_open, &place);
        match resolved.combination {
            None => schema.merge(own),
            Some("allOf") => {
                schema.set("allOf", Spanned::list(&place, parts));
                schema.merge(own);
            }
            Some(combination) => {
                parts.push(own);
                schema.set(combination, Spanned::list(&place, parts));
            }
        }
        self.annotate_after(&mut schema, options);
        Some(schema)
    }

    /// Empty if the parents are copied. Under an `allOf`, each must leave other keys to the child.
    fn parent_references(
        &mut self,
        resolved: &ResolvedModel<'a>,
        is_open: bool,
        place: &Place,
    ) -> Vec<Spanned> {
        let Some(combination) = resolved.combination else { return Vec::new() };
        let is_closed = |model: &ResolvedModel<'_>| {
            let others = model.options.get("additionalProperties");
            model.combination.is_some() || others.is_none_or(|at| at.node.as_bool() != Some(true))
        };
        let mut references = Vec::new();
        for &parent in &resolved.parents {
            let is_open = (combination == "allOf" || is_open)
                && self.resolve_model(parent).is_some_and(|model| is_closed(&model));
            let reference = self.reference(Definition { is_open, ..parent });
            references.push(Spanned::map(place).with_data("$ref", reference));
        }
        references
    }

    pub fn nameless_model(&mut self, at: ModelNode<'a>, written: &OptionMap<'a>) -> Spanned {
        let own = written
            .iter()
            .filter(|(option, _)| **option == "fields" || OBJECT_OPTIONS.contains(option));
        let resolved = self.inherit(own.map(|(&option, at)| (option, at.nested())).collect());
        self.object(at, &resolved, false)
    }

    fn object(
        &mut self,
        at: ModelNode<'a>,
        resolved: &ResolvedModel<'a>,
        is_open: bool,
    ) -> Spanned {
        let (options, place) = (&resolved.options, self.place(at));
        let others =
            options.get("additionalProperties").and_then(|&others| self.flag_or_field(others));
        let others = others.unwrap_or(Spanned::data(&place, false));
        let limits_others = !is_open && !others.is_anything();
        let mut properties = Spanned::map(&place);
        let mut patterns = Spanned::map(&place);
        // `additionalProperties` sees only its own object, so that must name the parents' keys.
        if limits_others && resolved.combination == Some("allOf") {
            for (name, &inherited) in &resolved.all_fields {
                if !resolved.fields.contains_key(name)
                    && let Some(key) = self.field_key(inherited)
                {
                    properties.set(key, Spanned::map(&place));
                }
            }
            for pattern in &resolved.all_patterns {
                patterns.set(pattern, Spanned::map(&place));
            }
        }
        let (owners, required) = self.add_fields(&resolved.fields, &mut properties);
        for written in self.entries(options, "patternProperties") {
            if self.pattern(written.with(written.key), None).is_some()
                && let Some(schema) = self.element(written)
            {
                patterns.set(written.name(), schema);
            }
        }
        let [needed_keys, needed_schemas] = self.dependencies(options, &owners, &place);
        if limits_others && matches!(others.content, Content::Data(_)) && patterns.len() == 0 {
            self.allow_dependent_keys(options, &mut properties);
        }
        let mut schema = Spanned::map(&place).with_data("type", "object");
        set_unless_empty(&mut schema, "properties", properties);
        if !required.is_empty() {
            schema.set("required", Spanned::list(&place, required));
        }
        set_unless_empty(&mut schema, "patternProperties", patterns);
        if limits_others {
            schema.set("additionalProperties", others);
        }
        set_unless_empty(&mut schema, "dependentRequired", needed_keys);
        set_unless_empty(&mut schema, "dependentSchemas", needed_schemas);
        schema
    }

    /// Gives the name of the field that owns each key, and the keys that are required.
    fn add_fields(
        &mut self,
        fields: &OptionMap<'a>,
        properties: &mut Spanned,
    ) -> (AHashMap<&'a str, &'a str>, Vec<Spanned>) {
        let mut owners = AHashMap::new();
        let mut required = Vec::new();
        for (&name, &written) in fields {
            let Some(field) = self.field(written) else { continue };
            let key = field.key.node.text();
            if let Some(other) = owners.insert(key, name) {
                let [other, name, key] = [other, name, key].map(wording::name);
                let message = format!("{other} and {name} share the key {key}");
                self.report(field.key, field.key.node, message, "give one of them another `name`");
                continue;
            }
            if field.is_required {
                required.push(Spanned::data(&self.place(written), key));
            }
            properties.set(key, field.schema);
        }
        (owners, required)
    }

    /// A closed object must let in the keys that a dependency declares.
    fn allow_dependent_keys(&mut self, options: &OptionMap<'a>, properties: &mut Spanned) {
        for entry in self.entries(options, "dependencies") {
            let Some(fields) = entry.node.get("fields") else { continue };
            for field in entry.with(fields).members() {
                if let Some(key) = self.field_key(field)
                    && properties.get(key).is_none()
                {
                    properties.set(key, Spanned::map(&properties.place));
                }
            }
        }
    }

    /// A field's key in JSON, if the role has the field.
    fn field_key(&mut self, field: ModelNode<'a>) -> Option<&'a str> {
        let name = self.chosen(field)?.member("name");
        Some(name.and_then(|name| self.chosen(name)?.node.as_str()).unwrap_or(field.name()))
    }

    fn entries(&mut self, options: &OptionMap<'a>, option: &str) -> Vec<ModelNode<'a>> {
        let object = options.get(option).and_then(|&at| self.expect(at, Kind::Object, "an object"));
        object
            .into_iter()
            .flat_map(ModelNode::members)
            .filter_map(|entry| self.chosen(entry))
            .collect()
    }

    /// `owners` has the field of each key, since a dependency may use either name.
    fn dependencies(
        &mut self,
        options: &OptionMap<'a>,
        owners: &AHashMap<&'a str, &'a str>,
        place: &Place,
    ) -> [Spanned; 2] {
        let key = |name: &'a str| {
            owners
                .iter()
                .find(|(_, field)| **field == name && !owners.contains_key(name))
                .map_or(name, |(key, _)| *key)
        };
        let (mut keys, mut schemas) = (Spanned::map(place), Spanned::map(place));
        for entry in self.entries(options, "dependencies") {
            if entry.node.get("fields").is_some() {
                let own = self.options(entry, &["fields"]);
                let resolved = self.inherit(own);
                schemas.set(key(entry.name()), self.object(entry, &resolved, true));
            } else if entry.node.kind() == Kind::Array
                && entry.node.items().all(|key| key.kind() == Kind::String)
            {
                let needed: indexmap::IndexSet<&str> =
                    entry.node.items().map(Node::text).map(key).collect();
                keys.set(
                    key(entry.name()),
                    Spanned::data(&self.place(entry), Value::from_iter(needed)),
                );
            } else {
                self.report_value(entry, "a list of keys, or an object with `fields`");
            }
        }
        [keys, schemas]
    }

    /// A name is known if any role has the field, so that a rule may guard it with `has()`.
    fn report_unknown_fields_in_rules(&mut self, resolved: &ResolvedModel<'a>) {
        let is_closed = resolved
            .all_options
            .get("additionalProperties")
            .is_none_or(|at| at.node.as_bool() == Some(false));
        let Some(&rules) =
            resolved.options.get("rules").filter(|_| is_closed && resolved.all_patterns.is_empty())
        else {
            return;
        };
        for written in rules.node.items().filter_map(|rule| rule.get("rule")) {
            let Ok(rule) = Rule::parse(written.text()) else { continue };
            let is_in_a_file = |name: &&String| {
                let mut nodes =
                    self.library.files.iter().flat_map(|file| file.source.root().descendants());
                nodes.any(|node| node.as_str() == Some(name))
            };
            let unknown = rule
                .fields
                .iter()
                .filter(|name| !resolved.all_fields.contains_key(name.as_str()))
                .find(|name| !is_in_a_file(name));
            if let Some(name) = unknown {
                let help = wording::suggest(
                    name,
                    &resolved.all_fields.keys().copied().collect::<Vec<_>>(),
                );
                self.report(
                    rules,
                    written,
                    format!("the rule names {}, which is no field", wording::name(name)),
                    help,
                );
            }
        }
    }
}

fn set_unless_empty(schema: &mut Spanned, keyword: &str, members: Spanned) {
    if members.len() > 0 {
        schema.set(keyword, members);
    }
}
