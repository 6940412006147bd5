//! A document as its schema sees it: without a `$schema` key that only names that schema.

use std::{borrow::Cow, path::Path};

use crate::{
    canonical::{Canonical, LoadedSchema, Settings},
    diagnostic::Finding,
    document::{Builder, Document, Kind, Member, Node},
    schema::Address,
    validate,
};

pub struct Instance<'a> {
    loaded: &'a LoadedSchema,
    document: Cow<'a, Document<'a>>,
    /// The member that was taken out, and its position.
    own_key: Option<(usize, Member<'a>)>,
}

impl<'a> Instance<'a> {
    /// `folder` is what a path in the document is relative to.
    pub fn new(document: &'a Document<'a>, loaded: &'a LoadedSchema, folder: &Path) -> Self {
        let (schema, root) = (&loaded.schema, document.root());
        let is_only_a_name = |own: &Member<'_>| {
            own.value
                .as_str()
                .is_some_and(|written| schema.is_named_by(&Address::parse(written, folder)))
                && !schema.declares_schema_key()
        };
        let Some(own) = root.member("$schema").filter(is_only_a_name) else {
            return Self { loaded, document: Cow::Borrowed(document), own_key: None };
        };
        let position = root.members().take_while(|member| member.key.id() < own.key.id()).count();
        let without = document.without(&|key| key.id() == own.key.id());
        Self { loaded, document: Cow::Owned(without), own_key: Some((position, own)) }
    }

    pub fn root(&self) -> Node<'_> {
        self.document.root()
    }

    /// The errors in the document, each with what `fmt --write` would do about it.
    pub fn errors(&self, settings: &Settings) -> Vec<Finding> {
        let mut findings = validate::validate(self.document.root(), &self.loaded.schema);
        validate::add_fixes(&mut findings, self.document.root(), self.loaded, settings);
        findings
    }

    pub fn validate(&self) -> Vec<Finding> {
        validate::validate(self.document.root(), &self.loaded.schema)
    }

    pub fn canonical(&self, settings: &Settings) -> Canonical<'_> {
        let mut canonical = self.loaded.canonical(self.document.root(), settings);
        if let Some((position, own)) = self.own_key {
            let wanted = if settings.orders_keys { 0 } else { position };
            if canonical.document.is_some() || wanted != position {
                let root = canonical.document.as_ref().unwrap_or(&self.document).root();
                canonical.document =
                    Some(with_member(root, wanted, own).with_source(self.document.source()));
            }
        }
        canonical
    }
}

fn with_member<'a>(object: Node<'a>, position: usize, added: Member<'_>) -> Document<'a> {
    let mut builder = Builder::new(object.source());
    let open = builder.open(Kind::Object, object.span());
    for member in
        object.members().take(position).chain([added]).chain(object.members().skip(position))
    {
        builder.copy(member.key);
        builder.copy(member.value);
    }
    builder.close(open);
    builder.finish()
}
