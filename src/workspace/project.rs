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
    check::Schemas,
    diagnostic::{Failure, Level, Levels},
    emit::LayoutChoices,
    paths,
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
