//! A document as its schema sees it.

use std::path::Path;

use crate::{
    canonical::{Canonical, LoadedSchema, Settings},
    diagnostic::{Finding, Levels},
    document::{Builder, Document, Kind, Member, Node},
    schema::{Address, Schema},
    validate::validate,
};

/// A document under one schema. A `$schema` key that only names that schema is no data to it.
pub struct Instance<'a> {
    pub document: &'a Document<'a>,
    pub loaded: &'a LoadedSchema,
    pub folder: &'a Path,
    /// The document without that key, if it has one.
    stripped: Option<Document<'a>>,
}

impl<'a> Instance<'a> {
    /// `folder` is what a path in the document is relative to.
    pub fn new(document: &'a Document<'a>, loaded: &'a LoadedSchema, folder: &'a Path) -> Self {
        Self {
            document,
            loaded,
            folder,
            stripped: without_schema_key(document, &loaded.schema, folder),
        }
    }

    fn data(&self) -> Node<'_> {
        self.stripped.as_ref().unwrap_or(self.document).root()
    }

    pub fn validate(&self, levels: &Levels) -> Vec<Finding> {
        // Other validators do see the key, and what passes there passes here.
        if self.stripped.is_some() && self.loaded.schema.accepts(self.document.root()) {
            return Vec::new();
        }
        validate(self.data(), &self.loaded.schema, levels)
    }

    /// The canonical document, with its `$schema` key back in place.
    pub fn canonical(&self, settings: &Settings) -> Canonical<'_> {
        let mut canonical = self.loaded.canonical(self.data(), settings);
        let root = self.document.root();
        let (Some(stripped), Some(own)) = (&self.stripped, root.member("$schema")) else {
            return canonical;
        };
        let position = root.members().take_while(|member| member.key.id() < own.key.id()).count();
        let wanted = if settings.orders_keys { 0 } else { position };
        if canonical.document.is_some() || wanted != position {
            let data = canonical.document.as_ref().unwrap_or(stripped).root();
            canonical.document =
                Some(with_member(data, wanted, own).with_source(self.document.source()));
        }
        canonical
    }
}

/// A copy without the `$schema` key, if that names this schema and the schema has no word on it.
pub fn without_schema_key<'a>(
    document: &'a Document<'a>,
    schema: &Schema,
    folder: &Path,
) -> Option<Document<'a>> {
    let own = document.root().member("$schema")?;
    if !schema.is_named_by(&Address::parse(own.value.as_str()?, folder))
        || schema.declares_schema_key()
    {
        return None;
    }
    Some(document.without(&|key| key.id() == own.key.id()))
}

fn with_member<'a>(object: Node<'a>, position: usize, added: Member<'_>) -> Document<'a> {
    let mut builder = Builder::new(object.source());
    let open = builder.open(Kind::Object, object.span());
    let (before, after) = (object.members().take(position), object.members().skip(position));
    for member in before.chain([added]).chain(after) {
        builder.copy(member.key);
        builder.copy(member.value);
    }
    builder.close(open);
    builder.finish()
}
