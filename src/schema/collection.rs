//! Files that hold several schemas, and are none themselves.

use serde_json::Value;

use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::pointer,
    vocabulary::{self, Role},
};

/// How many fragments an error lists.
const MOST_LISTED: usize = 40;

/// What sort of file a [`Collection`] is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CollectionKind {
    OpenApi30,
    /// 3.1 or later, whose schemas are JSON Schema.
    OpenApi31,
    /// A Kubernetes `CustomResourceDefinition`.
    Crd,
    /// A schema that has nothing but definitions.
    Definitions,
}

/// The named schemas of a file whose top level describes no value.
pub struct Collection {
    pub kind: CollectionKind,
    pub members: Vec<Named>,
}

/// One schema of a [`Collection`].
pub struct Named {
    pub name: String,
    pub pointer: String,
}

impl Collection {
    pub fn of(file: &Value) -> Option<Self> {
        if file.as_object()?.keys().any(|key| describes_values(key)) {
            return None;
        }
        let version = match &file["openapi"] {
            Value::String(text) => text.clone(),
            Value::Number(number) => number.to_string(),
            _ => String::new(),
        };
        let (kind, members) = if version == "3.0" || version.starts_with("3.0.") {
            (CollectionKind::OpenApi30, section(file, "/components/schemas"))
        } else if version.starts_with("3.") {
            (CollectionKind::OpenApi31, section(file, "/components/schemas"))
        } else if file["kind"] == "CustomResourceDefinition" {
            (CollectionKind::Crd, versions(file))
        } else if file["$defs"].is_object() || file["definitions"].is_object() {
            (CollectionKind::Definitions, definitions(file))
        } else {
            return None;
        };
        Some(Self { kind, members })
    }

    pub fn get(&self, name: &str) -> Option<&Named> {
        self.members.iter().find(|member| member.name == name)
    }

    /// The schema that the whole file stands for: the only version of a CRD.
    pub fn only(&self) -> Option<&Named> {
        self.members.first().filter(|_| self.kind == CollectionKind::Crd && self.members.len() == 1)
    }

    /// The schema that a decoded fragment names, by its name or by its pointer.
    pub fn named_by(&self, fragment: &str) -> Option<&Named> {
        if fragment.is_empty() {
            return self.only();
        }
        self.members.iter().find(|member| member.name == fragment || member.pointer == fragment)
    }

    /// Says that `file` is no schema, and which fragments are.
    pub fn refusal(&self, file: &str) -> Diagnostic {
        let (code, what) = match self.kind {
            CollectionKind::Definitions => {
                (Code::EmptySchema, "has only definitions, so it accepts every document")
            }
            CollectionKind::Crd => (Code::BadSchema, "is a CRD, and not one schema"),
            _ => (Code::BadSchema, "is an OpenAPI description, and not one schema"),
        };
        self.with_fragments(Diagnostic::in_file(code, file, format!("this file {what}")), file)
    }

    /// Says that none of the schemas of `file` has this name.
    pub(super) fn lacks(&self, file: &str, name: &str) -> Diagnostic {
        let message = format!("this file has no schema {}", wording::name(name));
        let reason = Diagnostic::in_file(Code::BadSchema, file, message);
        match wording::did_you_mean(name, self.members.iter().map(|member| member.name.as_str())) {
            Some(help) => reason.help(help),
            None => self.with_fragments(reason, file),
        }
    }

    fn with_fragments(&self, mut reason: Diagnostic, file: &str) -> Diagnostic {
        let Some(first) = self.members.first() else {
            return reason.help("it names no schemas; point at one with `#` and a JSON Pointer");
        };
        for Named { name, pointer } in self.members.iter().take(MOST_LISTED) {
            reason = reason.note(format!("`#{name}` is short for `#{pointer}`"));
        }
        if self.members.len() > MOST_LISTED {
            reason = reason.note(format!("… and {} more", self.members.len() - MOST_LISTED));
        }
        reason.help(format!("name one of its schemas, as in `{file}#{}`", first.name))
    }
}

/// Whether a key of a schema object has a say in which values are valid.
pub fn describes_values(key: &str) -> bool {
    key == crate::extension::KEYWORD
        || vocabulary::keyword(key).is_some_and(|keyword| {
            matches!(
                keyword.role,
                Role::Assertion | Role::OptionalAssertion | Role::Applicator | Role::Reference
            )
        })
}

/// Whether some schema in the file has this anchor.
pub(super) fn has_anchor(value: &Value, name: &str) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| has_anchor(item, name)),
        Value::Object(members) => members.iter().any(|(key, member)| match member.as_str() {
            Some(text) if key == "$anchor" || key == "$dynamicAnchor" => text == name,
            Some(text) if key == "$id" || key == "id" => text.strip_prefix('#') == Some(name),
            _ => has_anchor(member, name),
        }),
        _ => false,
    }
}

fn section(file: &Value, at: &str) -> Vec<Named> {
    let schemas = file.pointer(at).and_then(Value::as_object).into_iter().flatten();
    schemas
        .filter(|(_, schema)| schema.is_object() || schema.is_boolean())
        .map(|(name, _)| Named { name: name.clone(), pointer: pointer::join(at, name) })
        .collect()
}

/// A name that both sections have goes by its pointer in the second.
fn definitions(file: &Value) -> Vec<Named> {
    let mut members = section(file, "/$defs");
    for mut member in section(file, "/definitions") {
        if file["$defs"].get(&member.name).is_some() {
            member.name.clone_from(&member.pointer);
        }
        members.push(member);
    }
    members
}

/// In `apiextensions.k8s.io/v1beta1`, one schema may serve all versions.
fn versions(file: &Value) -> Vec<Named> {
    const SHARED: &str = "/spec/validation/openAPIV3Schema";
    let spec = &file["spec"];
    let mut names: Vec<&Value> =
        spec["versions"].as_array().into_iter().flatten().map(|version| &version["name"]).collect();
    if names.is_empty() {
        names.push(&spec["version"]);
    }
    let mut members = Vec::new();
    for (index, name) in names.into_iter().enumerate() {
        let places = [format!("/spec/versions/{index}/schema/openAPIV3Schema"), SHARED.to_owned()];
        if let Some(name) = name.as_str()
            && let Some(pointer) = places.into_iter().find(|at| file.pointer(at).is_some())
        {
            members.push(Named { name: name.to_owned(), pointer });
        }
    }
    members
}
