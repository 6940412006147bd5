//! From an address to a compiled [`Schema`].

use std::{
    collections::BTreeMap,
    path::PathBuf,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use jsonschema::{
    PatternCache, Retrieve, Uri, ValidationError, Validator, error::ValidationErrorKind,
};
use percent_encoding::{percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use super::{
    Address, Draft, Graph, Id, Schema, SchemaFile,
    finder::{Finder, Found, NamedBy, NotLoaded},
    keyword, patterns, references,
};
use crate::{
    diagnostic::{Code, Diagnostic, Failure, Finding, Span, wording},
    disk::Disk,
    document::{Source, Tree},
    network::{self, Network},
    paths,
    values::pattern,
};

/// The base URI of the one-line schemas that point into a file.
pub const ENTRY_URI: &str = "urn:jsonmodel:entry";

pub type CustomFormat = Arc<dyn Fn(&str) -> bool + Send + Sync>;

/// All that decides how a schema is found and what it accepts.
#[derive(Clone, Default)]
pub struct Settings {
    /// The draft of schemas that name none.
    pub draft: Draft,
    pub ignore_formats: bool,
    /// Single formats that are not asserted.
    pub ignored_formats: Vec<String>,
    /// Whether a rule that has once been past its limit gets few steps from then on.
    pub gives_up_on_slow_rules: bool,
    /// URL prefixes, and the folders that stand for them.
    pub resolve: Vec<(String, PathBuf)>,
    pub network: Network,
    /// Whether a URL that only a data file names is fetched.
    pub fetches: bool,
    pub formats: BTreeMap<String, CustomFormat>,
    /// Whether a schema may have a key twice, of which the last then counts.
    pub allows_repeated_keys: bool,
    pub disk: Disk,
    pub may_start_threads: bool,
}

impl Settings {
    /// The same settings, with a disk that records what is read from now on.
    pub fn recording(&self) -> Self {
        Self { disk: self.disk.recording(), ..self.clone() }
    }

    /// Whether a schema that only a document names can be had, or may be asked for.
    pub fn may_load_for_document(&self, address: &Address) -> bool {
        let finder = Finder { settings: self, loaded: &[] };
        (self.fetches && network::is_url(&address.uri))
            || address.path().is_some()
            || address.meta_schema().is_some()
            || network::is_cached(&address.uri)
            || finder.candidates(&address.uri).iter().any(|path| self.disk.is_file(path))
    }

    pub(super) fn options<'r>(&self, graph: &Arc<OnceLock<Graph>>) -> keyword::Building<'r> {
        let building = keyword::extend(
            jsonschema::options_for::<Tree>().should_validate_formats(!self.ignore_formats),
            graph.clone(),
            self.gives_up_on_slow_rules,
        );
        let building = self
            .ignored_formats
            .iter()
            .fold(building, |building, name| building.with_format(name.clone(), |_: &str| true));
        self.formats.clone().into_iter().fold(building, |building, (name, accepts)| {
            building.with_format(name, move |text: &str| accepts(text))
        })
    }
}

pub enum LoadError {
    /// The schema itself is not there. Its place is known only to the caller.
    Missing(Box<Diagnostic>),
    Reported(Failure),
    /// The validator refused it. Checking its files against their meta-schemas may say it better.
    Invalid {
        files: Vec<Arc<SchemaFile>>,
        reason: Failure,
    },
}

impl Schema {
    /// Loads a schema that a user named, on the command line or in a config.
    pub fn load(address: &Address, settings: &Settings) -> Result<Self, LoadError> {
        Self::load_named_by(NamedBy::User, address, settings)
    }

    /// Loads a schema that a document named.
    pub fn load_for_document(address: &Address, settings: &Settings) -> Result<Self, LoadError> {
        let mut settings = settings.clone();
        settings.network.is_offline |= !settings.fetches && network::is_url(&address.uri);
        Self::load_named_by(NamedBy::File, address, &settings)
    }

    /// Compiles one of the tool's own schemas.
    pub fn built_in(text: &str) -> Result<Self, Failure> {
        let broken = || Diagnostic::general(Code::BadSchema, "a built-in schema is broken");
        let mut value = serde_json::from_str(text).map_err(|_| broken())?;
        keyword::prepare(&mut value);
        let address = Address::parse("urn:jsonmodel:built-in", "".as_ref());
        let file = Arc::new(SchemaFile::built_in(&address.uri, Arc::new(value)));
        Ok(Self::compile(file, &address, &Settings::default()).map_err(|_| broken())?)
    }

    /// Loads a schema whose first file has been read already.
    pub fn load_source(
        source: Arc<Source>,
        address: &Address,
        settings: &Settings,
    ) -> Result<Self, LoadError> {
        let found =
            Found { uri: address.uri.clone(), path: address.path(), source, moved_to: None };
        let file = Finder { settings, loaded: &[] }
            .interpret(found, address)
            .map_err(LoadError::Reported)?;
        Self::compile(Arc::new(file), address, settings)
    }

    /// Loads a schema offline, without the references that only the network could resolve.
    pub fn load_for_lint(
        source: Arc<Source>,
        address: &Address,
        settings: &Settings,
    ) -> Result<Self, LoadError> {
        let mut settings = settings.clone();
        settings.network.is_offline = true;
        let file = Arc::new(
            SchemaFile::of_schema(
                Found { uri: address.uri.clone(), path: address.path(), source, moved_to: None },
                None,
                &settings,
            )
            .map_err(LoadError::Reported)?,
        );
        let finder = Finder { settings: &settings, loaded: std::slice::from_ref(&file) };
        let value = Arc::new(references::without_remote(&file, |uri| {
            finder.candidates(uri).iter().any(|path| settings.disk.is_file(path))
        }));
        let file = SchemaFile {
            uri: file.uri.clone(),
            path: file.path.clone(),
            value,
            source: file.source.clone(),
            model: None,
            collection: None,
            dialect: file.dialect,
            moved_to: None,
        };
        Self::compile(Arc::new(file), address, &settings)
    }

    /// For a model of which this is only a part: the schema with all its definitions.
    pub fn whole_model(&self) -> Option<Result<Self, LoadError>> {
        let whole = self.files[0].model.as_ref()?.whole.clone()?;
        Some(Self::compile(whole, &Address::parse(ENTRY_URI, "".as_ref()), &self.settings))
    }

    /// Another part of the first file, which is not read again. That file is no model.
    pub fn sibling(&self, address: &Address) -> Option<Self> {
        Self::compile(self.files.first()?.clone(), address, &self.settings).ok()
    }

    pub(super) fn compile_part(&self, id: Id) -> Option<Validator<Tree>> {
        let graph = self.graph();
        let options = self
            .settings
            .options(&self.graph)
            .with_pattern_cache(self.patterns.clone())
            .with_registry(graph.registry()?)
            .with_draft(self.draft.for_validator());
        options.with_base_uri(ENTRY_URI).build(&json!({"$ref": graph.uri_of(id)?})).ok()
    }

    fn load_named_by(
        by: NamedBy,
        address: &Address,
        settings: &Settings,
    ) -> Result<Self, LoadError> {
        if Draft::is_unversioned(&address.uri) {
            let uri = settings.draft.uri().trim_end_matches('#').to_owned();
            return Self::load_named_by(by, &Address { uri, ..address.clone() }, settings);
        }
        match (Finder { settings, loaded: &[] }).find(address, by) {
            Ok(file) => Self::compile(Arc::new(file), address, settings),
            Err(NotLoaded::Broken(failure)) => Err(LoadError::Reported(failure)),
            Err(NotLoaded::Missing(attempts)) => {
                Err(LoadError::Missing(Box::new(references::missing(&address.uri, &attempts))))
            }
        }
    }

    fn compile(
        root: Arc<SchemaFile>,
        address: &Address,
        settings: &Settings,
    ) -> Result<Self, LoadError> {
        let fragment = if root.model.is_some() { "" } else { &address.fragment };
        let fragment = root
            .resolve(&percent_decode_str(fragment).decode_utf8_lossy())
            .map_err(LoadError::Reported)?;
        let gathered = Gathered { files: vec![root.clone()], failure: None };
        let retriever = Retriever {
            settings: settings.clone(),
            role: address.role.clone(),
            gathered: Arc::new(gathered.into()),
        };
        let (graph, patterns) = (Arc::default(), PatternCache::new());
        let mut options = settings
            .options(&graph)
            .with_pattern_cache(patterns.clone())
            .with_retriever(retriever.clone());
        if root.value.get("$schema").is_none() {
            options = options.with_draft(settings.draft.for_validator());
        }
        let mut uri = root.uri.clone();
        let whole = options.clone().with_base_uri(&uri);
        let mut built =
            patterns::compiled_beside(&root, settings, &patterns, || whole.build(&root.value));
        let draft = built.as_ref().ok().and_then(|whole| Draft::from_validator(whole.draft()));
        let draft = draft.unwrap_or(settings.draft);
        if !fragment.is_empty() && built.is_ok() {
            uri = format!("{uri}#{}", utf8_percent_encode(&fragment, paths::URI_ESCAPED));
            let entry = options.with_draft(draft.for_validator()).with_base_uri(ENTRY_URI);
            built = entry.build(&json!({"$ref": uri}));
        }
        let Gathered { files, failure } = std::mem::take(&mut *retriever.gathered());
        let errors: Vec<_> = files
            .iter()
            .flat_map(|file| &file.model)
            .flat_map(|model| model.errors.clone())
            .collect();
        match (built, failure) {
            (Err(_), _) if !errors.is_empty() => Err(LoadError::Reported(Failure(errors))),
            (Ok(validator), _) => {
                let (parts, declares_schema_key) = Default::default();
                let schema = Self {
                    uri,
                    files,
                    draft,
                    validator,
                    patterns,
                    settings: settings.clone(),
                    graph,
                    parts,
                    declares_schema_key,
                    key_index: OnceLock::new(),
                    emptiness: OnceLock::new(),
                    long_lists: Default::default(),
                };
                if schema.files.iter().any(|file| file.may_have_rules()) {
                    schema.graph();
                }
                Ok(schema)
            }
            (Err(_), Some((_, NotLoaded::Broken(failure)))) => Err(LoadError::Reported(failure)),
            (Err(_), Some((uri, NotLoaded::Missing(attempts)))) => {
                Err(LoadError::Reported(references::to_missing_file(&files, &uri, &attempts)))
            }
            (Err(error), None) => Err(load_error(files, &error)),
        }
    }
}

fn load_error(files: Vec<Arc<SchemaFile>>, error: &ValidationError<'_>) -> LoadError {
    if let ValidationErrorKind::Referencing(error) = error.kind() {
        return LoadError::Reported(references::dangling(&files, error));
    }
    let pointer = error.instance_path().as_str();
    let (message, help) = match (error.kind(), error.instance().as_str()) {
        (ValidationErrorKind::Format { format }, Some(pattern)) if format == "regex" => (
            format!(
                "{} is not a valid regular expression",
                wording::string(&pattern::as_written(pattern))
            ),
            pattern::syntax_error(&pattern::as_written(pattern)),
        ),
        _ => (wording::shorten(&error.to_string(), 200), None),
    };
    let holds_it = |file: &&Arc<SchemaFile>| file.value.pointer(pointer) == Some(error.instance());
    let holds_its_place = |file: &&Arc<SchemaFile>| file.value.pointer(pointer).is_some();
    let file = files.iter().find(holds_it).or(files.iter().find(holds_its_place)).or(files.first());
    let reason = match file.and_then(|file| file.place(pointer)) {
        Some(place) => place.locate(Finding::new(Code::BadSchema, Span::default(), message)),
        None => Diagnostic::general(Code::BadSchema, message),
    };
    LoadError::Invalid { files, reason: reason.maybe_help(help).into() }
}

#[derive(Default)]
struct Gathered {
    files: Vec<Arc<SchemaFile>>,
    failure: Option<(String, NotLoaded)>,
}

/// Gives the validator the files that it asks for, and keeps them.
#[derive(Clone)]
struct Retriever {
    settings: Settings,
    role: Option<String>,
    gathered: Arc<Mutex<Gathered>>,
}

impl Retriever {
    fn gathered(&self) -> std::sync::MutexGuard<'_, Gathered> {
        self.gathered.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Retrieve for Retriever {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let (uri, mut gathered) = (uri.as_str(), self.gathered());
        if let Some(file) = gathered.files.iter().find(|file| file.uri == uri) {
            return Ok(Value::clone(&file.value));
        }
        let address =
            Address { uri: uri.to_owned(), fragment: String::new(), role: self.role.clone() };
        match (Finder { settings: &self.settings, loaded: &gathered.files })
            .find(&address, NamedBy::File)
        {
            Ok(file) => {
                let value = Value::clone(&file.value);
                gathered.files.push(Arc::new(file));
                Ok(value)
            }
            Err(reason) => {
                gathered.failure = Some((uri.to_owned(), reason));
                Err("the file could not be loaded".into())
            }
        }
    }
}
