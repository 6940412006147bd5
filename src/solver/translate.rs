//! Subschemas to terms, keyword by keyword.

use std::sync::Arc;

use ahash::AHashMap;
use bigdecimal::ToPrimitive;
use serde_json::Value;

use super::{
    Literal, Terms, patterns,
    terms::{Opaque, Term, number},
};
use crate::{
    bundle::normal,
    diagnostic::wording,
    document::Types,
    expression::Rule,
    extension::KEYWORD,
    schema::{Draft, Graph, Id, Schema, Subschema},
};

/// The terms of one schema.
#[derive(Default)]
pub struct Translation {
    whole: AHashMap<Id, Literal>,
    by_keyword: AHashMap<Id, Vec<(String, Literal)>>,
}

impl Translation {
    /// Translates schemas into one set of terms, so that what they share is one term.
    pub fn of<'s, const N: usize>(schemas: [&'s Schema; N], terms: &mut Terms<'s>) -> [Self; N] {
        let mut translations = schemas.map(|schema| {
            let graph = schema.graph();
            let is_dynamic = graph.has_dynamic_scope();
            let mut translator = Translator {
                schema,
                graph,
                terms,
                is_dynamic,
                open: AHashMap::new(),
                done: Self::default(),
            };
            std::iter::once(graph.root)
                .chain(graph.ids())
                .for_each(|id| _ = translator.subschema(id));
            translator.done
        });
        let merged = terms.merge_recursive();
        for Self { whole, by_keyword } in &mut translations {
            let of_keywords = by_keyword.values_mut().flatten().map(|(_, literal)| literal);
            whole.values_mut().chain(of_keywords).for_each(|literal| *literal = merged(*literal));
        }
        translations
    }

    pub fn literal(&self, id: Id) -> Literal {
        self.whole[&id]
    }

    /// What one keyword of a subschema demands. An option of `x-jsonmodel` goes by that keyword.
    pub fn keyword(&self, id: Id, keyword: &str) -> impl Iterator<Item = Literal> {
        self.by_keyword[&id].iter().filter(move |own| own.0 == keyword).map(|own| own.1)
    }
}

/// The state while one schema is turned into terms.
pub(super) struct Translator<'s, 't> {
    pub schema: &'s Schema,
    pub graph: &'s Graph,
    pub terms: &'t mut Terms<'s>,
    is_dynamic: bool,
    /// The subschemas that are being translated, each with its link if it has been met again.
    open: AHashMap<Id, Option<Literal>>,
    done: Translation,
}

impl Translator<'_, '_> {
    pub fn subschema(&mut self, id: Id) -> Literal {
        if let Some(done) = self.done.whole.get(&id) {
            return *done;
        }
        if let Some(link) = self.open.get_mut(&id) {
            return *link.get_or_insert_with(|| self.terms.open_link());
        }
        self.open.insert(id, None);
        let mut parts = Vec::new();
        let mut add = |keyword: &str, literal| parts.push((keyword.to_owned(), literal));
        self.values(id, &mut add);
        self.references(id, &mut add);
        self.branches(id, &mut add);
        self.members(id, &mut add);
        self.items(id, &mut add);
        self.contains(id, &mut add);
        for (keyword, value) in &self.graph[id].keywords {
            for literal in self.plain_keyword(id, keyword, value) {
                add(keyword, literal);
            }
        }
        let whole = self.terms.all(parts.iter().map(|part| part.1));
        if let Some(Some(link)) = self.open.remove(&id) {
            self.terms.close_link(link, whole);
        }
        self.done.whole.insert(id, whole);
        self.done.by_keyword.insert(id, parts);
        whole
    }

    fn each(&mut self, ids: &[Id]) -> Vec<Literal> {
        ids.iter().map(|&id| self.subschema(id)).collect()
    }

    /// `meaning` must be equal only for terms that accept the same.
    pub fn opaque(
        &mut self,
        id: Id,
        keyword: &str,
        meaning: String,
        rule: Option<Arc<Rule>>,
    ) -> Literal {
        let place = self
            .graph
            .place(id, &[keyword])
            .map(|place| format!(" at {place}"))
            .unwrap_or_default();
        let name = if keyword == KEYWORD { "a rule".to_owned() } else { wording::name(keyword) };
        // Other validators only annotate content, so a witness must not rest on it.
        let owner = (!keyword.starts_with("content")).then_some((self.schema, id));
        let text = format!("{keyword} {meaning}");
        self.terms.opaque.entry(text.clone()).or_insert(Opaque {
            what: name + &place,
            owner,
            rule,
        });
        self.terms.add(Term::Opaque(text))
    }

    /// For a keyword whose meaning depends on all of its subschema.
    pub fn opaque_in_context(&mut self, id: Id, keyword: &str) -> Literal {
        self.opaque(id, keyword, normal::document(self.graph, id).to_string(), None)
    }

    fn values(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        add("type", self.terms.types(part.types));
        if part.draft == Draft::V4 && part.types & Types::NUMBER == Types::INTEGER {
            add("type", self.terms.add(Term::WrittenWhole));
        }
        if let Some(values) = &part.values {
            let listed = match self.terms.one_of_values(values) {
                Some(listed) => listed,
                None => self.opaque(id, "enum", Value::from(values.clone()).to_string(), None),
            };
            add("enum", listed);
        }
    }

    fn references(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        if let Some(target) = part.reference {
            let is_dynamic_meta =
                self.graph.pointer(target).is_none() && self.graph[target].draft > Draft::V7;
            let literal = match &part.written_reference {
                Some(address) if is_dynamic_meta => self.opaque(id, "$ref", address.clone(), None),
                _ => self.subschema(target),
            };
            add("$ref", literal);
        }
        match part.dynamic_reference {
            Some(_) if self.is_dynamic => {
                let files: String =
                    self.schema.files().iter().map(|file| file.value.to_string()).collect();
                add("$dynamicRef", self.opaque(id, "$dynamicRef", format!("{id:?} {files}"), None));
            }
            Some(target) => add("$dynamicRef", self.subschema(target)),
            None => {}
        }
    }

    fn branches(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        for literal in self.each(&part.all_of) {
            add("allOf", literal);
        }
        let any = self.each(&part.any_of);
        let mut one = self.each(&part.one_of);
        one.sort_unstable();
        if !any.is_empty() {
            add("anyOf", self.terms.any(any));
        }
        match one[..] {
            [] => {}
            [only] => add("oneOf", only),
            _ => add("oneOf", self.terms.add(Term::ExactlyOne(one))),
        }
        if let Some(negated) = part.not {
            add("not", !self.subschema(negated));
        }
        if let Some(condition) = part.condition.map(|condition| self.subschema(condition)) {
            for (escape, branch) in [(!condition, part.then), (condition, part.otherwise)] {
                // With only an `else`, a half that always holds still shows what the condition is about.
                let absent = if part.otherwise.is_some() { !escape } else { Literal::TRUE };
                let branch = branch.map_or(absent, |branch| self.subschema(branch));
                add("if", self.terms.any([escape, branch]));
            }
        }
    }

    /// The keys that none of these subschemas declares.
    pub fn undeclared(&mut self, parts: &[&Subschema]) -> Literal {
        let mut declared = vec![
            self.terms
                .texts(parts.iter().flat_map(|part| part.properties.keys()).map(String::as_str)),
        ];
        declared.extend(
            parts
                .iter()
                .flat_map(|part| &part.pattern_properties)
                .map(|(pattern, _)| patterns::term(&pattern.source, self.terms)),
        );
        !self.terms.any(declared)
    }

    pub fn for_keys(&mut self, keys: Literal, values: Literal) -> Literal {
        if values == Literal::TRUE || keys == Literal::FALSE {
            Literal::TRUE
        } else {
            self.terms.add(Term::Members(keys, values))
        }
    }

    fn members(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        for key in &part.required {
            add("required", self.terms.required(key));
        }
        // In one order, so that two schemas meet their recursion at the same place.
        let mut properties: Vec<_> = part.properties.iter().collect();
        properties.sort_unstable();
        for (key, &member) in properties {
            let member = self.subschema(member);
            add("properties", self.terms.declare(key, member));
        }
        for (pattern, member) in &part.pattern_properties {
            let (keys, values) =
                (patterns::term(&pattern.source, self.terms), self.subschema(*member));
            // Also if it allows every value, since it shows that the schema speaks of these keys.
            add("patternProperties", self.terms.add(Term::Members(keys, values)));
        }
        if let Some(values) = part.additional_properties.map(|others| self.subschema(others)) {
            let keys = self.undeclared(&[part]);
            add("additionalProperties", self.for_keys(keys, values));
        }
        if let Some(names) = part.property_names.map(|names| self.subschema(names)) {
            add("propertyNames", self.for_keys(!names, Literal::FALSE));
            if names != Literal::TRUE {
                add("propertyNames", self.terms.add(Term::Members(names, Literal::TRUE)));
            }
        }
        for (key, needed) in &part.dependent_required {
            for needed in needed {
                let choices = [!self.terms.has(key), self.terms.required(needed)];
                add("dependentRequired", self.terms.any(choices));
            }
        }
        for (key, needed) in &part.dependent_schemas {
            let choices = [!self.terms.has(key), self.subschema(*needed)];
            add("dependentSchemas", self.terms.any(choices));
        }
        if let Some(rest) = part.unevaluated_properties {
            add("unevaluatedProperties", self.unevaluated_members(id, rest));
        }
    }

    pub fn items_from(&mut self, start: usize, items: Literal) -> Literal {
        if items == Literal::TRUE { items } else { self.terms.add(Term::ItemsFrom(start, items)) }
    }

    fn items(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        for (index, item) in self.each(&part.prefix_items).into_iter().enumerate() {
            add("prefixItems", self.terms.add(Term::Item(index, item)));
        }
        if let Some(items) = part.items.map(|items| self.subschema(items)) {
            add("items", self.items_from(part.prefix_items.len(), items));
        }
        if let Some(rest) = part.unevaluated_items {
            add("unevaluatedItems", self.unevaluated_items(id, rest));
        }
    }

    fn contains(&mut self, id: Id, add: &mut impl FnMut(&str, Literal)) {
        let part = &self.graph[id];
        let Some(wanted) = part.contains else { return };
        let (item, others) = (self.subschema(wanted), !self.terms.types(Types::ARRAY));
        for keyword in ["minContains", "maxContains"] {
            let written = part.keywords.get(keyword).filter(|_| part.draft > Draft::V7);
            let count = written.map(|count| number(count)?.to_u32().map(u64::from));
            match (keyword, count) {
                ("minContains", Some(Some(0))) | ("maxContains", None) => {}
                ("minContains", None | Some(Some(1))) => {
                    let some = !self.items_from(0, !item);
                    add("contains", self.terms.any([others, some]));
                }
                ("minContains", Some(Some(least))) => {
                    add("contains", self.terms.add(Term::AtLeast(least, item)))
                }
                (_, Some(Some(most))) => {
                    let few = !self.terms.add(Term::AtLeast(most + 1, item));
                    add("contains", self.terms.any([others, few]));
                }
                _ => add("contains", self.opaque_in_context(id, keyword)),
            }
        }
    }
}
