//! One config joined with the command line, and the schemas that its files use.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, PoisonError},
};

use super::{
    ConfigChoice, Options, Workspace,
    config::{self, Config},
};
use crate::{
    canonical::Rulebook,
    check::Schemas,
    diagnostic::{Diagnostic, Failure, Level, Levels},
    emit::LayoutChoices,
    paths,
    schema::Address,
    values::Assumptions,
};

pub type Opened = Result<Arc<Project>, Failure>;

pub struct Project {
    pub config: Config,
    pub schemas: Schemas,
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
        Self { config, schemas: Schemas::new(settings), layout, assumptions }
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
    pub fn schema(&self, address: &Address) -> Result<Arc<Rulebook>, Failure> {
        let path = address.path();
        let project = self.project_of(
            path.as_deref().and_then(Path::parent).unwrap_or(paths::working_directory()),
        )?;
        project.schemas.get(address).map_err(Arc::unwrap_or_clone)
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
