//! Reads schema objects of any draft into [`Subschema`]s, following their references.

use ahash::AHashMap;
use jsonschema::Draft;
use referencing::{Resolved, Resolver};
use serde_json::{Map, Value};

use super::{Id, Subschema, spelling};
use crate::{
    document::Types,
    values::pattern::{self, Pattern},
    vocabulary::{self, Role},
};

/// A value's address in memory, which names it while its file is loaded.
pub fn address_of(value: &Value) -> usize {
    std::ptr::from_ref(value).addr()
}

/// How a schema object is to be read.
#[derive(Clone)]
struct Scope<'r> {
    resolver: Resolver<'r>,
    draft: Draft,
}

#[derive(Default)]
pub struct Linker<'r> {
    pub subschemas: Vec<Subschema>,
    pub ids: AHashMap<usize, Id>,
    /// A list, not recursion: a chain of references can be longer than any stack.
    unread: Vec<(Id, &'r Value, Scope<'r>)>,
}

impl<'r> Linker<'r> {
    /// Reads all that can be reached from `start`, and all that is defined on the way.
    pub fn link(&mut self, start: Resolved<'r>) -> Id {
        let root = self.target(start);
        while let Some((id, value, scope)) = self.unread.pop() {
            self.subschemas[id.0] = match value {
                Value::Object(keywords) => self.read(keywords, &scope),
                Value::Bool(false) => Subschema { types: Types::NONE, ..Subschema::default() },
                _ => Subschema::default(),
            };
        }
        root
    }

    fn id(&mut self, value: &'r Value, scope: Scope<'r>) -> Id {
        *self.ids.entry(address_of(value)).or_insert_with(|| {
            let id = Id(self.subschemas.len());
            self.subschemas.push(Subschema::default());
            self.unread.push((id, value, scope));
            id
        })
    }

    fn target(&mut self, resolved: Resolved<'r>) -> Id {
        let (value, resolver, draft) = resolved.into_inner();
        self.id(value, Scope { resolver, draft: draft.detect(value) })
    }

    fn follow(&mut self, reference: &Value, scope: &Scope<'r>) -> Option<Id> {
        Some(self.target(scope.resolver.lookup(reference.as_str()?).ok()?))
    }

    fn child(&mut self, value: &'r Value, scope: &Scope<'r>) -> Id {
        let draft = scope.draft.detect(value);
        let inner = scope.resolver.in_subresource(draft.create_resource_ref(value));
        self.id(value, Scope { resolver: inner.unwrap_or_else(|_| scope.resolver.clone()), draft })
    }

    fn children(&mut self, list: &'r Value, scope: &Scope<'r>) -> Vec<Id> {
        list.as_array().into_iter().flatten().map(|value| self.child(value, scope)).collect()
    }

    fn read(&mut self, keywords: &'r Map<String, Value>, scope: &Scope<'r>) -> Subschema {
        let mut schema = Subschema {
            draft: super::Draft::from_validator(scope.draft).unwrap_or_default(),
            ..Subschema::default()
        };
        // Before draft 2019-09, validation ignores all that stands beside a reference.
        let only_reference = scope.draft < Draft::Draft201909 && keywords.contains_key("$ref");
        for (keyword, value) in keywords {
            if is_read(keyword, schema.draft, only_reference) {
                self.read_keyword(&mut schema, keyword, value, scope);
            }
        }
        if let Some(rest) = keywords.get("additionalItems")
            && keywords.get("items").is_some_and(Value::is_array)
            && !only_reference
        {
            schema.items = Some(self.child(rest, scope));
        }
        for definitions in ["$defs", "definitions"]
            .iter()
            .filter_map(|keyword| keywords.get(*keyword)?.as_object())
        {
            definitions.values().for_each(|definition| _ = self.child(definition, scope));
        }
        if schema.condition.is_none() {
            (schema.then, schema.otherwise) = (None, None);
        }
        respell_exclusive_bounds(&mut schema.keywords);
        let mut keywords = Value::Object(std::mem::take(&mut schema.keywords));
        spelling::restore_patterns(&mut keywords);
        if let Value::Object(restored) = keywords {
            schema.keywords = restored;
        }
        schema
    }

    fn read_keyword(
        &mut self,
        schema: &mut Subschema,
        keyword: &str,
        value: &'r Value,
        scope: &Scope<'r>,
    ) {
        let members = value.as_object().into_iter().flatten();
        match keyword {
            "type" => schema.types = Types::from_keyword(value),
            "enum" => allow_only(schema, value.as_array().map_or(&[], Vec::as_slice)),
            "const" => allow_only(schema, std::slice::from_ref(value)),
            "required" => schema.required = strings(value),
            "$ref" => {
                (schema.reference, schema.written_reference) =
                    (self.follow(value, scope), value.as_str().map(str::to_owned))
            }
            "$dynamicRef" | "$recursiveRef" => schema.dynamic_reference = self.follow(value, scope),
            "allOf" => schema.all_of = self.children(value, scope),
            "anyOf" => schema.any_of = self.children(value, scope),
            "oneOf" => schema.one_of = self.children(value, scope),
            "not" => schema.not = Some(self.child(value, scope)),
            "if" => schema.condition = Some(self.child(value, scope)),
            "then" => schema.then = Some(self.child(value, scope)),
            "else" => schema.otherwise = Some(self.child(value, scope)),
            "properties" => {
                schema.properties =
                    members.map(|(key, v)| (key.clone(), self.child(v, scope))).collect();
            }
            "patternProperties" => {
                let read = |(key, value): (&String, _)| {
                    (Pattern::new(&pattern::as_written(key)), self.child(value, scope))
                };
                schema.pattern_properties = members.map(read).collect();
            }
            "additionalProperties" => schema.additional_properties = Some(self.child(value, scope)),
            "unevaluatedProperties" => {
                schema.unevaluated_properties = Some(self.child(value, scope))
            }
            "propertyNames" => schema.property_names = Some(self.child(value, scope)),
            "dependencies" | "dependentRequired" | "dependentSchemas" => {
                for (key, needed) in members {
                    match needed {
                        Value::Array(_) => {
                            schema.dependent_required.push((key.clone(), strings(needed)))
                        }
                        _ => {
                            schema.dependent_schemas.push((key.clone(), self.child(needed, scope)))
                        }
                    }
                }
            }
            "prefixItems" | "items" if value.is_array() => {
                schema.prefix_items = self.children(value, scope)
            }
            "items" => schema.items = Some(self.child(value, scope)),
            "additionalItems" => {}
            "unevaluatedItems" => schema.unevaluated_items = Some(self.child(value, scope)),
            "contains" => schema.contains = Some(self.child(value, scope)),
            _ => _ = schema.keywords.insert(keyword.to_owned(), value.clone()),
        }
    }
}

/// Whether a member of a schema object goes into its [`Subschema`].
fn is_read(name: &str, draft: vocabulary::Draft, only_reference: bool) -> bool {
    let Some(keyword) = vocabulary::keyword(name) else {
        return !only_reference || name == "deprecationMessage";
    };
    match keyword.role {
        Role::Identifier | Role::Definitions | Role::Comment => false,
        Role::Annotation => true,
        _ if only_reference => name == "$ref",
        _ => !keyword.is_too_new_for(draft),
    }
}

fn strings(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect()
}

fn allow_only(schema: &mut Subschema, allowed: &[Value]) {
    let is_allowed = |value: &Value| allowed.iter().any(|a| jsonschema::json::cmp::equal(a, value));
    match &mut schema.values {
        Some(values) => values.retain(is_allowed),
        None => schema.values = Some(allowed.to_vec()),
    }
}

/// Draft 4 writes `"minimum": 0, "exclusiveMinimum": true`.
fn respell_exclusive_bounds(keywords: &mut Map<String, Value>) {
    for (inclusive, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")]
    {
        if let Some(&Value::Bool(is_exclusive)) = keywords.get(exclusive) {
            keywords.shift_remove(exclusive);
            if is_exclusive && let Some(bound) = keywords.shift_remove(inclusive) {
                keywords.insert(exclusive.to_owned(), bound);
            }
        }
    }
}
