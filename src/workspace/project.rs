//! One config joined with the command line, and the schemas that its files use.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, OnceLock, PoisonError},
};

use super::{
    ConfigChoice, Options, Workspace,
    config::{self, Config},
};
use crate::{
    canonical::LoadedSchema,
    diagnostic::{Diagnostic, Failure, Level, Levels},
    emit::{LayoutChoices, Style},
    paths,
    schema::{Address, Catalog},
    validate::{Loaded, SchemaStore},
    values::Assumptions,
};

pub type Opened = Result<Arc<Project>, Failure>;

pub struct Project {
    pub config: Config,
    pub schemas: SchemaStore,
    /// The schema of `--schema`, which spares each file a look-up.
    pub(super) flagged: OnceLock<Loaded>,
    pub layout: LayoutChoices,
    pub assumptions: Assumptions,
}

impl Project {
    fn new(config: Config, options: &Options) -> Self {
        let mut settings = options.schemas.clone();
        settings.resolve.extend(config.resolve.iter().cloned());
        settings.levels = config.levels.clone();
        options.ignored.iter().for_each(|&code| settings.levels.set(code, Level::Off));
        let (layout, assumptions) =
            (options.layout.or(config.layout), options.assumptions.or(&config.assumptions));
        Self {
            config,
            schemas: SchemaStore::new(settings),
            flagged: OnceLock::new(),
            layout,
            assumptions,
        }
    }

    pub fn levels(&self) -> &Levels {
        &self.schemas.settings.levels
    }
}

impl Workspace {
    /// The project of the files in this absolute folder.
    pub fn project_of(&self, folder: &Path) -> Opened {
        self.project(match &self.options.config {
            ConfigChoice::Nearest => folder.ancestors().find_map(config_in),
            ConfigChoice::File(path) => Some(paths::absolute(path)),
            ConfigChoice::Isolated => None,
        })
    }

    /// A schema that is a command's subject, under the config nearest to it.
    pub fn schema(&self, address: &Address) -> Result<Arc<LoadedSchema>, Failure> {
        let path = address.path();
        let project = self.project_of(
            path.as_deref().and_then(Path::parent).unwrap_or(paths::working_directory()),
        )?;
        project.schemas.get(address).map_err(Arc::unwrap_or_clone)
    }

    /// The schema that the catalog has for the file at this path, if a catalog is on.
    pub(super) fn cataloged(
        &self,
        path: &Path,
        project: &Project,
    ) -> Result<Option<&Address>, &Failure> {
        let Some(address) = &self.options.catalog else { return Ok(None) };
        Ok(self
            .catalog
            .get_or_init(|| Catalog::load(address, &project.schemas.settings))
            .as_ref()?
            .schema_for(path))
    }

    /// The flags, then the config, then `.editorconfig`.
    pub fn layout_of(&self, project: &Project, file: &Path) -> LayoutChoices {
        let is_isolated = matches!(self.options.config, ConfigChoice::Isolated);
        let mut layout = if is_isolated {
            project.layout
        } else {
            project.layout.or(self.editorconfigs.layout_of(file))
        };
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

    /// The warnings about the schemas that have been loaded.
    pub fn take_notices(&self) -> Vec<Diagnostic> {
        let projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        let mut notices: Vec<_> = projects
            .values()
            .flatten()
            .flat_map(|project| project.schemas.take_notices())
            .collect();
        notices.sort_by(|a, b| (a.order(), &a.message).cmp(&(b.order(), &b.message)));
        notices.dedup();
        notices
    }

    /// The project that starts in this very folder, if one does.
    pub(super) fn project_starting_in(&self, folder: &Path) -> Option<Opened> {
        let is_wanted = matches!(self.options.config, ConfigChoice::Nearest);
        is_wanted.then(|| config_in(folder))?.map(|config| self.project(Some(config)))
    }

    fn project(&self, config: Option<PathBuf>) -> Opened {
        let load = |path: &Option<PathBuf>| {
            let config = path.as_deref().map(Config::load).transpose()?.unwrap_or_default();
            Ok(Arc::new(Project::new(config, &self.options)))
        };
        let mut projects = self.projects.lock().unwrap_or_else(PoisonError::into_inner);
        projects.entry(config).or_insert_with_key(load).clone()
    }
}

fn config_in(folder: &Path) -> Option<PathBuf> {
    Some(folder.join(config::FILE_NAME)).filter(|path| path.is_file())
}
