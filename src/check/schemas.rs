//! The schemas of a run. Each is loaded once, when the first file needs it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ahash::AHashMap;
use serde_json::Value;

use crate::{
    canonical::Rulebook,
    diagnostic::{Code, Diagnostic, Failure, Finding},
    schema::{Address, Draft, LoadError, Schema, SchemaFile, Settings},
};

pub type Loaded = Result<Arc<Rulebook>, Arc<Failure>>;

pub struct Schemas {
    pub settings: Settings,
    /// A thread that needs a schema waits for it here, not for the whole table.
    loaded: Mutex<AHashMap<Address, Arc<OnceLock<Loaded>>>>,
}

impl Schemas {
    pub fn new(settings: Settings) -> Self {
        Self { settings, loaded: Mutex::default() }
    }

    /// A schema that the user named.
    pub fn get(&self, address: &Address) -> Loaded {
        self.load_once(address, Schema::load)
    }

    /// A schema that a document named.
    pub fn get_for_document(&self, address: &Address) -> Loaded {
        self.load_once(address, Schema::load_for_document)
    }

    fn load_once(
        &self,
        address: &Address,
        load: fn(&Address, &Settings) -> Result<Schema, LoadError>,
    ) -> Loaded {
        let cell = self
            .loaded
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(address.clone())
            .or_default()
            .clone();
        let load = || match address.meta_schema() {
            // Patterns and references are read more leniently than their formats would allow.
            Some(_) => load(address, &Settings { ignore_formats: true, ..self.settings.clone() }),
            None => load(address, &self.settings),
        };
        cell.get_or_init(|| {
            load().map(Rulebook::new).map(Arc::new).map_err(|error| Arc::new(self.explain(error)))
        })
        .clone()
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
        let Some(source) = &file.source else { return Vec::new() };
        let Ok(meta) = self.get(&Address::parse(draft.uri(), "".as_ref())) else {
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
        super::validate(source.document.without_repeated_keys().root(), &meta.schema)
            .into_iter()
            .map(locate)
            .collect()
    }
}
