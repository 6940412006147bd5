//! The files of a run: which they are, what is configured for each, and how they are read.

mod binding;
mod catalog;
mod chunks;
pub mod config;
mod discover;
mod editorconfig;
mod input;
mod lines;
mod outcome;
mod overflow;
mod progress;
mod project;
mod run;
mod session;
mod settings;
mod tables;
mod walk;

use std::{
    collections::BTreeMap,
    num::NonZero,
    path::PathBuf,
    sync::{Mutex, OnceLock},
};

pub use binding::Analyzed;
pub use config::FILE_NAME as CONFIG_NAME;
use config::Overrides;
pub use discover::ProjectFiles;
pub use input::{Decoded, Input};
pub use outcome::{Change, Edits, Outcome};
pub use overflow::Excess;
pub use progress::Progress;
use project::Opened;
pub use project::Project;
pub use session::Session;

use crate::{
    disk::{Disk, Shelf},
    document::{Format, TableOptions, encoding::Encoding},
    schema::{self, Address},
};

/// Where settings come from, besides the command line.
#[derive(Clone, Default)]
pub enum ConfigChoice {
    /// The nearest `jsonmodel.toml` at or above each file.
    #[default]
    Nearest,
    File(PathBuf),
    Isolated,
}

/// What the command line says. It wins over every config.
#[derive(Clone, Default)]
pub struct Options {
    /// Where data files and configs are read from. Schemas have their own, in `schemas`.
    pub disk: Disk,
    pub config: ConfigChoice,
    pub schema: Option<Address>,
    pub catalog: Option<Address>,
    pub role: Option<String>,
    /// Without the draft and the ignored formats, which are among the overrides.
    pub schemas: schema::Settings,
    pub overrides: Overrides,
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub table: TableOptions,
    /// Whether a walk takes YAML, TOML and tables too.
    pub walks_all_formats: bool,
    /// Whether it takes those of them whose style is `keep`.
    pub walks_kept_files: bool,
    /// Whether it takes the files of `from = "none"`.
    pub walks_opaque_files: bool,
    /// Whether it counts the data files that it leaves out, as it does under a `schema`.
    pub counts_passed_over: bool,
    pub stdin_name: Option<PathBuf>,
    pub force_exclude: bool,
    pub allow_empty: bool,
    pub excess: Excess,
    pub jobs: Option<NonZero<usize>>,
}

/// The files of one run, with the configs and schemas that have been read for them.
pub struct Workspace {
    pub options: Options,
    pub progress: Progress,
    /// Loaded when the first file needs it.
    catalog: OnceLock<catalog::LoadedCatalog>,
    editorconfigs: editorconfig::EditorConfigs,
    /// By the path of the config, if there is one.
    projects: Mutex<BTreeMap<Option<PathBuf>, Opened>>,
    /// Started when there is a second job. Absent if the system gives no threads.
    pool: OnceLock<Option<rayon::ThreadPool>>,
    /// For the diagnostics that leave the memory.
    shelf: Shelf,
}

impl Workspace {
    pub fn new(options: Options) -> Self {
        let (progress, catalog, editorconfigs, projects, pool, shelf) = Default::default();
        Self { options, progress, catalog, editorconfigs, projects, pool, shelf }
    }
}
