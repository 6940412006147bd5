//! One config joined with the command line, and the schemas that its files use.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ahash::AHashMap;

use super::{
    ConfigChoice, Input, Options, Outcome, Workspace,
    config::{self, Config, Overrides},
    settings::{FileSettings, is_template},
};
use crate::{
    analysis::SchemaStore,
    canonical::LoadedSchema,
    diagnostic::{Code, Diagnostic, Failure, Level, Levels},
    disk::Dependencies,
    emit::{LayoutChoices, Style},
    paths,
    schema::{Address, Settings},
};

pub type Opened = Result<Arc<Project>, Failure>;

/// The files under one config, or under none.
pub struct Project {
    pub config: Config,
    /// The settings of a file that no entry includes.
    pub settings: Arc<FileSettings>,
    by_entries: Mutex<AHashMap<Vec<usize>, Arc<FileSettings>>>,
    stores: Stores,
}

/// A store for each way in which the files of a project want their schemas read.
#[derive(Default)]
struct Stores(Mutex<Vec<Arc<SchemaStore>>>);

impl Stores {
    fn get(&self, options: &Options, config: &Config, overrides: &Overrides) -> Arc<SchemaStore> {
        let mut wanted = options.schemas.clone();
        wanted.may_start_threads = options.jobs.is_none_or(|jobs| jobs.get() > 1);
        wanted.resolve.extend(config.resolve.iter().cloned());
        wanted.draft = overrides.draft.unwrap_or_default();
        wanted.ignored_formats = overrides.ignored_formats.clone().unwrap_or_default();
        wanted.allows_repeated_keys = overrides.levels.of(Code::DuplicateKey) < Level::Error;
        let traits =
            |own: &Settings| (own.draft, own.ignored_formats.clone(), own.allows_repeated_keys);
        let mut stores = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match stores.iter().find(|store| traits(&store.settings) == traits(&wanted)) {
            Some(store) => store.clone(),
            None => stores.push_mut(Arc::new(SchemaStore::new(wanted))).clone(),
        }
    }

    fn all(&self) -> Vec<Arc<SchemaStore>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Project {
    fn new(config: Config, options: &Options) -> Self {
        let stores = Stores::default();
        let store = |overrides: &Overrides| stores.get(options, &config, overrides);
        let settings =
            Arc::new(FileSettings::new(options, &config, Vec::new(), "".as_ref(), store));
        Self { config, settings, by_entries: Mutex::default(), stores }
    }

    /// The settings of the file at an absolute path.
    pub(super) fn settings_for(&self, path: &Path, options: &Options) -> Arc<FileSettings> {
        let config = &self.config;
        let entries = config.entries_for(path);
        if entries.is_empty() {
            return self.settings.clone();
        }
        let new = |entries: &Vec<usize>| {
            let store = |overrides: &Overrides| self.stores.get(options, config, overrides);
            Arc::new(FileSettings::new(
                options,
                config,
                entries.clone(),
                &config.relative(path),
                store,
            ))
        };
        if entries
            .iter()
            .filter_map(|&entry| config.entries[entry].schema.as_ref())
            .any(|(written, _)| is_template(written))
        {
            return new(&entries);
        }
        let mut known = self.by_entries.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(entries).or_insert_with_key(new).clone()
    }
}

impl Workspace {
    /// The project of the files in this absolute folder.
    pub fn project_of(&self, folder: &Path) -> Opened {
        self.project(match &self.options.config {
            ConfigChoice::Nearest => folder.ancestors().find_map(|above| self.config_in(above)),
            ConfigChoice::File(path) => Some(paths::absolute(path)),
            ConfigChoice::Isolated => None,
        })
    }

    /// The project of a schema that is a command's subject: that of the config nearest to it.
    pub fn project_of_schema(&self, address: &Address) -> Opened {
        let path = address.path();
        self.project_of(
            path.as_deref().and_then(Path::parent).unwrap_or(paths::working_directory()),
        )
    }

    pub fn schema(&self, address: &Address) -> Result<Arc<LoadedSchema>, Failure> {
        let project = self.project_of_schema(address)?;
        log::info!("{address}: read as a schema, {}", project.config.described(&[]));
        project.settings.schemas.get(address).schema.clone()
    }

    /// The levels for a file that a command writes. A broken config beside it sets none.
    pub fn levels_at(&self, path: &Path) -> Levels {
        self.named(path).map(|file| file.levels().clone()).unwrap_or_default()
    }

    /// The flags, then the config, then `.editorconfig`.
    pub fn layout_of(&self, input: &Input, file: &Path) -> LayoutChoices {
        let mut layout = input.settings.layout;
        if !matches!(self.options.config, ConfigChoice::Isolated) {
            layout = layout.or(self.editorconfigs.layout_of(file, &self.options.disk));
        }
        // Its last byte is part of what `jcs` is for.
        if layout.style == Some(Style::Jcs) {
            layout.final_newline = input.settings.layout.final_newline;
        }
        // Prettier leaves these as their package managers write them.
        if layout.style == Some(Style::Prettier)
            && ["package.json", "package-lock.json", "composer.json"]
                .iter()
                .any(|name| file.ends_with(name))
        {
            layout.style = Some(Style::Expanded);
        }
        layout
    }

    /// Refuses an output that would replace a part of a schema that has been loaded, or a sample.
    pub fn protect_sources(&self, output: &Path, samples: &[PathBuf]) -> Result<(), Failure> {
        if !output.exists() {
            return Ok(());
        }
        let projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        let mut schemas = projects
            .values()
            .flatten()
            .flat_map(|project| project.stores.all())
            .flat_map(|store| store.dependencies());
        let source = if schemas.any(|schema| paths::is_same_file(&schema, output)) {
            "schema"
        } else if samples.iter().any(|sample| paths::is_same_file(sample, output)) {
            "sample"
        } else {
            return Ok(());
        };
        let message = format!("the output would replace a {source} that this run reads");
        Err(Diagnostic::in_file(Code::Usage, &paths::as_given(output), message)
            .help("give the output another name")
            .into())
    }

    /// Reports the warnings about the schemas that have been loaded.
    pub fn report_notices(&self, outcome: &mut Outcome) {
        let projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        for project in projects.values().flatten() {
            outcome.report(
                &project.settings.levels,
                project.stores.all().iter().flat_map(|store| store.take_notices()),
            );
        }
    }

    /// The configs, schemas and catalog that it has read or looked for, and will not read again.
    pub fn sources(&self) -> Dependencies {
        let projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        let stores = projects.values().flatten().flat_map(|project| project.stores.all());
        let mut sources: Dependencies = stores.flat_map(|store| store.dependencies()).collect();
        sources.extend(projects.keys().flatten().cloned());
        sources.extend(
            self.catalog.get().iter().flat_map(|catalog| catalog.dependencies.iter().cloned()),
        );
        sources
    }

    /// The projects that have been opened.
    pub fn projects(&self) -> Vec<Arc<Project>> {
        self.projects
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .values()
            .flatten()
            .cloned()
            .collect()
    }

    /// The project that starts in this very folder, if one does.
    pub(super) fn project_starting_in(&self, folder: &Path) -> Option<Opened> {
        if !matches!(self.options.config, ConfigChoice::Nearest) {
            return None;
        }
        Some(self.project(Some(self.config_in(folder)?)))
    }

    fn project(&self, config: Option<PathBuf>) -> Opened {
        let load = |path: &Option<PathBuf>| {
            let config = match path {
                Some(path) => Config::load(path, &self.options.disk)?,
                None => Config::default(),
            };
            Ok(Arc::new(Project::new(config, &self.options)))
        };
        let mut projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        projects.entry(config).or_insert_with_key(load).clone()
    }

    fn config_in(&self, folder: &Path) -> Option<PathBuf> {
        let path = folder.join(config::FILE_NAME);
        self.options.disk.is_file(&path).then_some(path)
    }
}
