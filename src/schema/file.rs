//! One file of a schema: its value for the validator, and its text for diagnostics.

use std::{path::PathBuf, sync::Arc};

use ahash::AHashMap;
use serde_json::{Map, Value};

use super::{Collection, CollectionKind, Settings, finder::Found, keyword, openapi, spelling};
use crate::{
    diagnostic::{Diagnostic, Failure, Finding},
    document::{Place, Source, pointer::Paths},
    extension::KEYWORD,
    model::{Compiled, Output},
};

pub struct SchemaFile {
    /// The URI under which it was asked for.
    pub uri: String,
    /// Absent unless it came from disk.
    pub path: Option<PathBuf>,
    /// As the validator must have it. People are shown [`Self::as_written`].
    pub value: Arc<Value>,
    /// Absent for a meta-schema, which is built in.
    pub source: Option<Arc<Source>>,
    pub model: Option<FromModel>,
    /// Its schemas, if it holds several.
    pub collection: Option<Collection>,
    /// The kind of file whose rules its schemas follow, unless those are JSON Schema's own.
    pub dialect: Option<CollectionKind>,
    /// Where it came from, if that is another URL.
    pub moved_to: Option<String>,
}

/// What a file that was compiled from a model has besides its schema.
pub struct FromModel {
    /// The type that the schema stands for, as a fragment names it.
    pub root: String,
    /// A name for each role that the model tells apart.
    pub roles: Vec<String>,
    places: AHashMap<String, Place>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The file with all its definitions, if the schema has only some.
    pub whole: Option<Arc<SchemaFile>>,
}

impl SchemaFile {
    pub fn built_in(uri: &str, value: Arc<Value>) -> Self {
        Self {
            uri: uri.to_owned(),
            path: None,
            value,
            source: None,
            model: None,
            collection: None,
            dialect: None,
            moved_to: None,
        }
    }

    /// `inherited` is the dialect of the file that leads here.
    pub(super) fn of_schema(
        found: Found,
        inherited: Option<CollectionKind>,
        settings: &Settings,
    ) -> Result<Self, Failure> {
        let Found { uri, path, source, moved_to } = found;
        let mut value = source.root().to_value();

        let errors = if has_options(&source) { keyword::prepare(&mut value) } else { Vec::new() };
        let paths = Paths::new(source.root());
        source.fail_on(
            errors
                .into_iter()
                .map(|error| Finding { span: paths.nearest(&error.pointer).span(), ..error })
                .collect(),
        )?;
        let collection = Collection::of(&value);
        let own = collection.as_ref().map(|collection| collection.kind);
        let mut dialect = own.filter(|kind| *kind != CollectionKind::Definitions);
        if let Some(kind) = dialect {
            openapi::translate_file(&mut value, kind, settings);
        } else if let Some(kind) = inherited.filter(|_| value.get("$schema").is_none()) {
            openapi::translate_schemas(&mut value, kind, settings);
            dialect = inherited;
        }
        spelling::for_validator(&mut value);
        Ok(Self {
            uri,
            path,
            value: Arc::new(value),
            source: Some(source),
            model: None,
            collection,
            dialect,
            moved_to,
        })
    }

    /// With `is_whole`, the schema has every definition of the model.
    pub(super) fn of_model(found: &Found, compiled: Compiled, is_whole: bool) -> Self {
        let Compiled { root, roles, schema, whole, errors, warnings } = compiled;
        let file = |Output { mut value, places }, mut errors: Vec<Diagnostic>, warnings, whole| {
            let in_raw_keywords = keyword::prepare(&mut value).into_iter();
            errors.extend(
                in_raw_keywords
                    .filter_map(|error| Some(nearest(&places, &error.pointer)?.locate(error))),
            );
            spelling::for_validator(&mut value);
            let model = Some(FromModel {
                root: root.clone(),
                roles: roles.clone(),
                places,
                errors,
                warnings,
                whole,
            });
            Self {
                uri: found.uri.clone(),
                path: found.path.clone(),
                value: Arc::new(value),
                source: Some(found.source.clone()),
                model,
                collection: None,
                dialect: None,
                moved_to: found.moved_to.clone(),
            }
        };
        if is_whole {
            return file(whole, errors, warnings, None);
        }
        let has_more = whole.value["$defs"].as_object().map(Map::len)
            != schema.value["$defs"].as_object().map(Map::len);
        let whole = has_more.then(|| Arc::new(file(whole, Vec::new(), Vec::new(), None)));
        file(schema, errors, warnings, whole)
    }

    /// The value, with its patterns and references as they were written.
    pub fn as_written(&self) -> Value {
        let mut value;
        if let (Some(source), None, None) = (&self.source, &self.model, self.dialect) {
            value = source.root().to_value();
            keyword::prepare(&mut value);
        } else {
            value = Value::clone(&self.value);
            spelling::restore_patterns(&mut value);
        }
        value
    }

    /// The fragment as the validator must have it: a schema's name gives way to its pointer.
    pub(super) fn resolve(&self, fragment: &str) -> Result<String, Failure> {
        let (Some(collection), Some(source)) = (&self.collection, &self.source) else {
            return Ok(fragment.to_owned());
        };
        let is_name = !fragment.is_empty() && !fragment.starts_with('/');
        let may_be_anchor = collection.kind == CollectionKind::Definitions;
        if is_name && may_be_anchor && super::collection::has_anchor(&self.value, fragment) {
            return Ok(fragment.to_owned());
        }
        match collection.named_by(fragment) {
            Some(member) => Ok(member.pointer.clone()),
            None if is_name => Err(collection.lacks(&source.name, fragment).into()),
            None => Ok(fragment.to_owned()),
        }
    }

    pub(super) fn may_have_rules(&self) -> bool {
        self.model.is_some() || self.source.as_deref().is_some_and(has_options)
    }

    /// The absolute URI that the file gives itself.
    pub fn id(&self) -> Option<String> {
        let id = self.value.get("$id").or_else(|| self.value.get("id"))?.as_str()?;
        crate::paths::join_uri(&self.uri, id.trim_end_matches('#'))
    }

    /// Where the value at `pointer` was written, or else the nearest value around it.
    pub fn place(&self, pointer: &str) -> Option<Place> {
        let written = spelling::written_pointer(pointer);
        let pointer = written.as_deref().unwrap_or(pointer);
        if let Some(model) = &self.model {
            return nearest(&model.places, pointer).cloned();
        }
        let source = self.source.as_ref()?;
        Some(Place {
            source: source.clone(),
            span: Paths::new(source.root()).nearest(pointer).span(),
        })
    }
}

fn nearest<'p>(places: &'p AHashMap<String, Place>, pointer: &str) -> Option<&'p Place> {
    std::iter::successors(Some(pointer), |pointer| Some(pointer.rsplit_once('/')?.0))
        .find_map(|pointer| places.get(pointer))
}

fn has_options(source: &Source) -> bool {
    memchr::memmem::find(source.document.source().as_bytes(), KEYWORD.as_bytes()).is_some()
}
