//! The schemas of a run. Each is loaded once, when the first file needs it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ahash::AHashMap;
use serde_json::Value;

use crate::{
    canonical::LoadedSchema,
    diagnostic::{Code, Diagnostic, Failure, Finding, Levels, wording},
    disk::Dependencies,
    document::Source,
    schema::{Address, Draft, LoadError, Schema, SchemaFile, Settings},
    validate::{check_sample, validate},
};

/// What came of asking for a schema, and on which files that depends.
pub struct Lookup {
    pub schema: Result<Arc<LoadedSchema>, Failure>,
    pub dependencies: Arc<Dependencies>,
}

impl Lookup {
    fn new(schema: Result<Schema, Failure>, settings: &Settings) -> Self {
        let schema = schema.map(|schema| Arc::new(LoadedSchema::new(schema)));
        Self { schema, dependencies: Arc::new(settings.disk.dependencies()) }
    }
}

/// An address, and whether a download needs `--fetch`.
type Key = (Address, bool);

/// The schemas of one project.
pub struct SchemaStore {
    pub settings: Settings,
    /// A thread that needs a schema waits for it here, not for the whole table.
    lookups: Mutex<AHashMap<Key, Arc<OnceLock<Arc<Lookup>>>>>,
    /// Warnings about the schemas themselves, until they are taken.
    notices: Mutex<Vec<Diagnostic>>,
}

impl SchemaStore {
    pub fn new(settings: Settings) -> Self {
        Self { settings, lookups: Mutex::default(), notices: Mutex::default() }
    }

    /// A schema that the user named.
    pub fn get(&self, address: &Address) -> Arc<Lookup> {
        self.load_once((address.clone(), false), Schema::load)
    }

    /// A schema that a document named. Absent if that would take a download which is not allowed;
    /// the places where it was looked for are then added to `dependencies`.
    pub fn get_for_document(
        &self,
        address: &Address,
        dependencies: &mut Vec<Arc<Dependencies>>,
    ) -> Option<Arc<Lookup>> {
        let is_remote = address.path().is_none();
        if is_remote {
            let settings = self.settings.recording();
            if !settings.may_load_for_document(address) {
                dependencies.push(Arc::new(settings.disk.dependencies()));
                return None;
            }
        }
        Some(self.load_once((address.clone(), is_remote), Schema::load_for_document))
    }

    fn load_once(
        &self,
        key: Key,
        load: fn(&Address, &Settings) -> Result<Schema, LoadError>,
    ) -> Arc<Lookup> {
        let address = key.0.clone();
        let cell = self
            .lookups
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key)
            .or_default()
            .clone();
        let lookup = cell.get_or_init(|| {
            let mut settings = self.settings.recording();
            // Patterns and references are read more leniently than their formats would allow.
            settings.ignore_formats |= address.meta_schema().is_some();
            Arc::new(Lookup::new(self.vet(load(&address, &settings), &address), &settings))
        });
        lookup.clone()
    }

    /// A schema or model whose first file has been read already. It is not kept.
    pub fn load_source(&self, source: Arc<Source>, address: &Address) -> Lookup {
        let settings = self.settings.recording();
        Lookup::new(self.vet(Schema::load_source(source, address, &settings), address), &settings)
    }

    /// The files of all schemas that have been asked for.
    pub fn dependencies(&self) -> Dependencies {
        let lookups = self.lookups.lock().unwrap_or_else(PoisonError::into_inner);
        let loaded = lookups.values().filter_map(|cell| cell.get());
        loaded.flat_map(|lookup| lookup.dependencies.iter().cloned()).collect()
    }

    pub fn take_notices(&self) -> Vec<Diagnostic> {
        let mut notices =
            std::mem::take(&mut *self.notices.lock().unwrap_or_else(PoisonError::into_inner));
        notices.extend(self.settings.network.take_notices());
        notices
    }

    /// Refuses a schema whose models have errors, among them defaults that are not valid.
    fn vet(&self, loaded: Result<Schema, LoadError>, address: &Address) -> Result<Schema, Failure> {
        let schema = loaded.map_err(|error| self.explain(error))?;
        let models: Vec<_> = schema.files().iter().filter_map(|file| file.model.as_ref()).collect();
        let mut notices: Vec<_> = models.iter().flat_map(|model| model.warnings.clone()).collect();
        if let Some(role) =
            address.role.as_ref().filter(|_| models.is_empty() && address.meta_schema().is_none())
        {
            let (file, message) = (
                schema.files()[0].source.as_ref(),
                format!("the role {} has no effect", wording::name(role)),
            );
            notices.push(
                Diagnostic::in_file(Code::UnknownRole, file.map_or("", |file| &file.name), message)
                    .help("only models have roles"),
            );
        }
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).extend(notices);

        let mut errors: Vec<_> = models.iter().flat_map(|model| model.errors.clone()).collect();
        match schema.whole_model() {
            Some(Err(error)) => errors.extend(self.explain(error).0),
            _ if models.is_empty() => {}
            whole => {
                errors.extend(bad_defaults(whole.and_then(Result::ok).as_ref().unwrap_or(&schema)))
            }
        }
        errors.sort_by(|a, b| a.order().cmp(&b.order()));
        errors.dedup();
        if errors.is_empty() { Ok(schema) } else { Err(Failure(errors)) }
    }

    fn explain(&self, error: LoadError) -> Failure {
        match error {
            LoadError::Missing(reason) => (*reason).into(),
            LoadError::Reported(failure) => failure,
            LoadError::Invalid { files, reason } => {
                let reasons: Vec<_> =
                    files.iter().flat_map(|file| self.against_meta_schema(file)).collect();
                if reasons.is_empty() { reason } else { Failure(reasons) }
            }
        }
    }

    fn against_meta_schema(&self, file: &SchemaFile) -> Vec<Diagnostic> {
        let named = file.value.get("$schema").and_then(Value::as_str).and_then(Draft::from_uri);
        let draft = named.unwrap_or(self.settings.draft);
        let (Some(source), None, None) = (&file.source, &file.model, file.dialect) else {
            return Vec::new();
        };
        let Ok(meta) = self.get(&Address::parse(draft.uri(), "".as_ref())).schema.clone() else {
            return Vec::new();
        };
        let locate = |finding: Finding| {
            let finding = Finding { code: Code::BadSchema, notes: Vec::new(), ..finding };
            source.locator().locate(match named {
                Some(_) => finding,
                None => finding.note(format!(
                    "with no `$schema`, this is read as {}; `--draft` picks another draft",
                    draft.uri()
                )),
            })
        };
        validate(source.document.without_repeated_keys().root(), &meta.schema, &Levels::default())
            .into_iter()
            .map(locate)
            .collect()
    }
}

fn bad_defaults(schema: &Schema) -> Vec<Diagnostic> {
    let graph = schema.graph();
    let in_models =
        graph.ids().filter(|&id| graph.file_of(id).is_some_and(|file| file.model.is_some()));
    let errors = |id| {
        let (part, keyword) = (&graph[id], [graph.values_keyword(id)]);
        let default = part.keywords.get("default").and_then(|default| {
            check_sample(schema, id, "default", (default, &["default"]), Code::BadModel)
        });
        // A date or decimal can be listed in a spelling that is never stored.
        let listed = part.values.iter().flatten().filter(|_| part.options().value.is_some());
        default
            .into_iter()
            .chain(listed.filter_map(|value| {
                check_sample(schema, id, "choice", (value, &keyword), Code::BadModel)
            }))
            .collect::<Vec<_>>()
    };
    in_models.flat_map(errors).collect()
}
