//! What `check` does once all its files are done: unused config, and baselines.

use std::{
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use ahash::AHashMap;

use super::{baseline::Baseline, unused::unused_config};
use crate::{
    diagnostic::{Code, Diagnostic, Failure},
    disk::Disk,
    paths,
    rules::Rules,
    workspace::{Input, Outcome, Project, Workspace},
};

/// What the command line says of baselines.
#[derive(Default)]
pub struct BaselineChoice {
    /// Absolute. It stands in for those of the configs.
    pub file: Option<PathBuf>,
    pub updates: bool,
    /// Those that have been asked about a file. One that is broken is reported at the end.
    loaded: Mutex<AHashMap<PathBuf, Option<Baseline>>>,
}

impl BaselineChoice {
    pub fn new(file: Option<PathBuf>, updates: bool) -> Self {
        Self { file, updates, loaded: Mutex::default() }
    }

    /// Whether an error in this file, of any code or of this one, may go unreported.
    pub fn may_excuse(&self, input: &Input, code: Option<Code>, disk: &Disk) -> bool {
        let Some(path) = self.file_of(&input.project) else { return false };
        if self.updates {
            return true;
        }
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let baseline =
            loaded.entry(path.to_owned()).or_insert_with(|| Baseline::load(path, disk, false).ok());
        baseline.as_ref().is_some_and(|baseline| baseline.lists(&input.name(), code))
    }

    /// The baseline at `path`, which is not read again if it has been asked about a file.
    fn take(&self, path: &Path, disk: &Disk) -> Result<Baseline, Failure> {
        let loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner).remove(path);
        loaded.flatten().map_or_else(|| Baseline::load(path, disk, self.updates), Ok)
    }

    pub fn file_of<'a>(&'a self, project: &'a Project) -> Option<&'a Path> {
        self.file.as_deref().or(project.config.baseline.as_deref())
    }
}

/// A run of `check` that has been through its files.
pub struct WholeRun<'a> {
    pub workspace: &'a Workspace,
    /// The absolute folders that were walked in full.
    pub folders: Vec<PathBuf>,
    /// Its files; at least those of which an entry or an update of a baseline must know.
    pub inputs: &'a [Input],
}

impl WholeRun<'_> {
    fn covers(&self, folder: &Path) -> bool {
        self.folders.iter().any(|walked| folder.starts_with(walked))
    }

    pub fn report_unused(&self, rules: &Rules<'_>, outcome: &mut Outcome) {
        for project in
            self.workspace.projects().iter().filter(|project| self.covers(&project.config.folder))
        {
            outcome.report(&project.settings.levels, unused_config(project, rules, self.inputs));
        }
    }

    pub fn apply_baselines(
        &self,
        choice: &BaselineChoice,
        outcome: &mut Outcome,
    ) -> Result<(), Failure> {
        let mut projects = self.workspace.projects();
        projects.retain(|project| choice.file_of(project).is_some());
        if projects.is_empty() && choice.updates && outcome.failures.is_empty() {
            let usage = Diagnostic::general(Code::Usage, "there is no baseline to update");
            return Err(usage
                .help("name one with `--baseline FILE`, or `baseline` in jsonmodel.toml")
                .into());
        }
        // An inner config takes its diagnostics first.
        projects.sort_by(|a, b| b.config.folder.cmp(&a.config.folder));
        let disk = &self.workspace.options.disk;
        let mut done = Vec::new();
        for project in &projects {
            let Some(path) = choice.file_of(project).filter(|path| !done.contains(path)) else {
                continue;
            };
            done.push(path);
            outcome.sort();
            let own: Vec<&Path> = projects
                .iter()
                .filter(|other| choice.file_of(other) == Some(path))
                .map(|other| &*other.config.folder)
                .collect();
            let top = if choice.file.is_some() { None } else { own.last().copied() };
            let is_whole = outcome.failures.is_empty()
                && self.covers(top.unwrap_or(paths::working_directory()));
            let baseline = choice.take(path, disk)?;
            if !choice.updates {
                let stale = baseline.apply(outcome).filter(|_| is_whole);
                outcome.report(&project.settings.levels, stale);
            } else if outcome.failures.is_empty() {
                let is_own = |found: &Diagnostic| {
                    top.is_none()
                        || own.iter().any(|folder| {
                            paths::absolute((*found.file).as_ref()).starts_with(folder)
                        })
                };
                let checked: Vec<String> =
                    self.inputs.iter().map(|input| input.name().into_owned()).collect();
                baseline.update(outcome, is_own, Some(&checked[..]).filter(|_| !is_whole), disk)?;
            }
        }
        Ok(())
    }
}
