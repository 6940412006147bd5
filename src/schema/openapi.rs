//! Puts the schemas of OpenAPI and of Kubernetes into JSON Schema, each in its place.

use serde_json::{Map, Value, json};

use super::{CollectionKind, Draft, Graph, Id, Settings, Subschema, describes_values};
use crate::{document::Node, extension::objects};

const BASE64: &str = "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$";

/// Keeps what OpenAPI 3.0 ignores beside a `$ref`, so that a change in it is still seen.
const IGNORED: &str = "x-ignored-beside-ref";

/// Translates the schemas of an OpenAPI description or a CRD.
pub fn translate_file(file: &mut Value, kind: CollectionKind, settings: &Settings) {
    let mut translate = |schema: &mut Value| translate_schemas(schema, kind, settings);
    each_inline_schema(file, &mut translate);
    if let Some(Value::Object(named)) = file.pointer_mut("/components/schemas") {
        named.values_mut().for_each(translate);
    }
    let Value::Object(top) = file else { return };
    // The file's own `$schema` is about the description, not about the schemas in it.
    top.shift_remove("$schema");
    let draft = match kind {
        CollectionKind::OpenApi31 => {
            top.get("jsonSchemaDialect").and_then(Value::as_str).and_then(Draft::named_by)
        }
        _ => Some(Draft::V2020),
    };
    if let Some(draft) = draft {
        top.insert("$schema".to_owned(), draft.uri().into());
    }
}

/// Translates every schema object in a value.
pub fn translate_schemas(value: &mut Value, kind: CollectionKind, settings: &Settings) {
    objects::each(value, "", &mut |keywords, _| {
        if kind == CollectionKind::OpenApi30 && keywords.get("$ref").is_some_and(Value::is_string) {
            return set_aside_siblings(keywords);
        }
        if kind != CollectionKind::OpenApi31 {
            types(keywords, kind);
            exclusive_bounds(keywords);
        }
        let format = keywords.get("format").and_then(Value::as_str).unwrap_or_default().to_owned();
        if !settings.ignore_formats && !settings.ignored_formats.contains(&format) {
            assert_format(keywords, &format);
        }
    });
}

/// Visits the schemas of parameters, bodies and versions.
fn each_inline_schema(value: &mut Value, visit: &mut impl FnMut(&mut Value)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_inline_schema(item, visit)),
        Value::Object(members) => {
            for (key, member) in members {
                match key.as_str() {
                    "schema" | "openAPIV3Schema" => visit(member),
                    "schemas" | "example" | "examples" => {}
                    _ => each_inline_schema(member, visit),
                }
            }
        }
        _ => {}
    }
}

fn set_aside_siblings(keywords: &mut Map<String, Value>) {
    let (ignored, kept): (Map<_, _>, Map<_, _>) = std::mem::take(keywords)
        .into_iter()
        .partition(|(key, _)| key != "$ref" && describes_values(key));
    *keywords = kept;
    if !ignored.is_empty() {
        keywords.insert(IGNORED.to_owned(), Value::Object(ignored).to_string().into());
    }
}

/// As OpenAPI 3.0.3 has it, `nullable` widens the `type` beside it and nothing else.
fn types(keywords: &mut Map<String, Value>, kind: CollectionKind) {
    if kind == CollectionKind::Crd && take_flag(keywords, "x-kubernetes-int-or-string") {
        keywords.insert("type".to_owned(), json!(["integer", "string"]));
    }
    let mut names = match keywords.get("type") {
        Some(name @ Value::String(_)) => vec![name.clone()],
        Some(Value::Array(names)) => names.clone(),
        _ => return,
    };
    if take_flag(keywords, "nullable") && !names.contains(&json!("null")) {
        names.push("null".into());
        keywords.insert("type".to_owned(), names.into());
    }
}

fn exclusive_bounds(keywords: &mut Map<String, Value>) {
    for (inclusive, exclusive) in [("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")]
    {
        if take_flag(keywords, exclusive)
            && let Some(bound) = keywords.shift_remove(inclusive)
        {
            keywords.insert(exclusive.to_owned(), bound);
        }
    }
}

/// Removes a keyword that is a boolean, and tells whether it was true.
fn take_flag(keywords: &mut Map<String, Value>, name: &str) -> bool {
    let flag = keywords.get(name).and_then(Value::as_bool);
    if flag.is_some() {
        keywords.shift_remove(name);
    }
    flag == Some(true)
}

/// The keywords that say what a format of OpenAPI does.
fn meaning_of(format: &str) -> Vec<(&'static str, Value)> {
    match format {
        "int32" => vec![("minimum", i32::MIN.into()), ("maximum", i32::MAX.into())],
        "int64" => vec![("minimum", i64::MIN.into()), ("maximum", i64::MAX.into())],
        "byte" => vec![("pattern", BASE64.into())],
        _ => Vec::new(),
    }
}

fn assert_format(keywords: &mut Map<String, Value>, format: &str) {
    for (keyword, implied) in meaning_of(format) {
        let Some(own) = keywords.get(keyword) else {
            keywords.insert(keyword.to_owned(), implied);
            continue;
        };
        let is_tighter = match (own.as_i64(), implied.as_i64()) {
            (Some(own), Some(bound)) if keyword == "minimum" => own >= bound,
            (Some(own), Some(bound)) => own <= bound,
            _ => false,
        };
        if !is_tighter && let Value::Array(all) = keywords.entry("allOf").or_insert(json!([])) {
            all.push(json!({keyword: implied}));
        }
    }
}

impl Subschema {
    /// Those of its keywords that say no more than its `format`.
    pub fn keywords_from_format(&self) -> Vec<&'static str> {
        let meaning = meaning_of(self.text("format").unwrap_or_default());
        let written =
            meaning.into_iter().filter(|(name, implied)| self.keywords.get(*name) == Some(implied));
        written.map(|(name, _)| name).collect()
    }
}

impl Graph {
    /// The branch of a union that its `discriminator` picks for a value.
    pub fn discriminated(&self, union: Id, branches: &[Id], value: Node<'_>) -> Option<Id> {
        let discriminator = self[union].keywords.get("discriminator")?;
        let tag = value.get(discriminator["propertyName"].as_str()?)?.as_str()?;
        let target = discriminator["mapping"][tag].as_str().unwrap_or(tag);
        branches.iter().copied().find(|&branch| {
            self[branch].written_reference.as_deref().is_some_and(|reference| {
                reference == target || reference.rsplit('/').next() == Some(target)
            })
        })
    }
}
