//! Lists the members of all schema objects in a file, without following references.

use crate::{
    document::Node,
    vocabulary::{self, Draft, Holds, Keyword, Role},
};

/// One member of a schema object, as it is written.
pub struct SchemaMember<'a> {
    pub key: Node<'a>,
    pub value: Node<'a>,
    /// Absent if no draft has a keyword of this name.
    pub keyword: Option<&'static Keyword>,
    /// The object that it is a member of.
    pub schema: Node<'a>,
    /// The draft of that object.
    pub draft: Draft,
}

impl SchemaMember<'_> {
    pub fn has_sibling(&self, name: &str) -> bool {
        self.schema.get(name).is_some()
    }
}

/// `draft` holds until a `$schema` names another.
pub fn all(root: Node<'_>, draft: Draft) -> Vec<SchemaMember<'_>> {
    let mut members = Vec::new();
    let mut pending = vec![(root, draft)];
    while let Some((schema, outer)) = pending.pop() {
        let draft =
            schema.get("$schema").and_then(|own| Draft::named_by(own.text())).unwrap_or(outer);
        for member in schema.members() {
            let keyword = vocabulary::keyword(member.name());
            if let Some(keyword) = keyword {
                pending.extend(
                    subschemas(keyword, member.value).into_iter().map(|inner| (inner, draft)),
                );
            }
            members.push(SchemaMember {
                key: member.key,
                value: member.value,
                keyword,
                schema,
                draft,
            });
        }
    }
    members
}

fn subschemas<'a>(keyword: &Keyword, value: Node<'a>) -> Vec<Node<'a>> {
    if !matches!(keyword.role, Role::Applicator | Role::Definitions) {
        return Vec::new();
    }
    match keyword.holds {
        Holds::SchemaMap => value.members().map(|named| named.value).collect(),
        _ => value.items().chain([value]).collect(),
    }
}
