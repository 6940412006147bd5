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
    types::is_anything,
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node, Place, Types},
    expression::Rule,
};

impl<'a> Compiler<'a> {
    pub fn model(&mut self, definition: Definition<'a>) -> Option<Spanned> {
        let (at, resolved) = (self.declaration(definition).0, self.resolve_model(definition)?);
        let (options, place) = (&resolved.options, self.place(at));
        if let Some(&key) = options.get("definitionId") {
            self.expect(key, Kind::String, "a string");
        }
        let mut own = self.object(at, &resolved, definition.is_open);
        let shape = self.constrain(&mut own, Some(Shape::of(Types::OBJECT)), options);
        self.add_value_options(&mut own, shape, options);
        self.report_unknown_fields_in_rules(&resolved);

        let mut schema = self.annotations(at, options);
        let must_open = |compiler: &mut Self, parent| {
            let is_closed = |parent: std::rc::Rc<ResolvedModel<'_>>| {
                parent.combination.is_some()
                    || parent
                        .options
                        .get("additionalProperties")
                        .is_none_or(|at| at.node.as_bool() != Some(true))
            };
            (resolved.combination == Some("allOf") || definition.is_open)
                && compiler.resolve_model(parent).is_some_and(is_closed)
        };
        let mut parts = Vec::new();
        for &parent in resolved.parents.iter().filter(|_| resolved.combination.is_some()) {
            let is_open = must_open(self, parent);
            parts.push(
                Spanned::map(&place)
                    .with_data("$ref", self.reference(Definition { is_open, ..parent })),
            );
        }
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
        let others = Some(others.unwrap_or(Spanned::data(&place, false)))
            .filter(|others| !is_open && !is_anything(others));
        let (mut properties, mut patterns, mut required) =
            (Spanned::map(&place), Spanned::map(&place), Vec::new());
        // `additionalProperties` sees only its own object, so that must name the parents' keys.
        if resolved.combination == Some("allOf") && others.is_some() {
            for &inherited in resolved
                .all_fields
                .iter()
                .filter(|(name, _)| !resolved.fields.contains_key(*name))
                .map(|field| field.1)
            {
                self.field_key(inherited)
                    .into_iter()
                    .for_each(|key| properties.set(key, Spanned::map(&place)));
            }
            resolved
                .all_patterns
                .iter()
                .for_each(|pattern| patterns.set(pattern, Spanned::map(&place)));
        }
        let mut owners = AHashMap::new();
        for (&name, &written) in &resolved.fields {
            let Some(field) = self.field(written) else { continue };
            let key = field.key.node.text();
            if let Some(other) = owners.insert(key, name) {
                let message = format!(
                    "{} and {} share the key {}",
                    wording::name(other),
                    wording::name(name),
                    wording::name(key)
                );
                self.report(field.key, field.key.node, message, "give one of them another `name`");
            } else {
                required
                    .extend(field.is_required.then(|| Spanned::data(&self.place(written), key)));
                properties.set(key, field.schema);
            }
        }
        for written in self.entries(options, "patternProperties") {
            if self.pattern(written.with(written.key), None).is_some() {
                self.element(written)
                    .into_iter()
                    .for_each(|schema| patterns.set(written.name(), schema));
            }
        }
        let [needed_keys, needed_schemas] = self.dependencies(options, &owners, &place);
        // A closed object must let in the keys that a dependency declares.
        for entry in self
            .entries(options, "dependencies")
            .into_iter()
            .filter(|_| others.is_some() && patterns.len() == 0)
        {
            let is_closed =
                others.as_ref().is_some_and(|others| matches!(others.content, Content::Data(_)));
            for field in entry
                .node
                .get("fields")
                .filter(|_| is_closed)
                .into_iter()
                .flat_map(|fields| entry.with(fields).members())
            {
                self.field_key(field)
                    .filter(|key| properties.get(key).is_none())
                    .into_iter()
                    .for_each(|key| properties.set(key, Spanned::map(&place)));
            }
        }
        let mut schema = Spanned::map(&place).with_data("type", "object");
        let add = |schema: &mut Spanned, keyword, members: Spanned| {
            _ = (members.len() > 0).then(|| schema.set(keyword, members))
        };
        add(&mut schema, "properties", properties);
        if !required.is_empty() {
            schema.set("required", Spanned::list(&place, required));
        }
        add(&mut schema, "patternProperties", patterns);
        others.into_iter().for_each(|others| schema.set("additionalProperties", others));
        add(&mut schema, "dependentRequired", needed_keys);
        add(&mut schema, "dependentSchemas", needed_schemas);
        schema
    }

    /// A field's key in JSON, if the role has the field.
    fn field_key(&mut self, field: ModelNode<'a>) -> Option<&'a str> {
        let name = self.chosen(field)?.members().find(|option| option.name() == "name");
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
