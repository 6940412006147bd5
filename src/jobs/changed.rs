//! Which files a commit concerns: those that it changed, and those that depend on what it changed.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ahash::AHashMap;

use crate::{
    disk::{self, Dependencies},
    paths,
    workspace::{CONFIG_NAME, Input},
};

/// The files and folders that were changed, added or deleted.
pub struct Changed {
    paths: Dependencies,
    /// Those of them that are not there any more.
    pub deleted: Vec<PathBuf>,
    /// What is known of each set of dependencies, by its address, which keeping it makes unique.
    sets: Mutex<AHashMap<usize, (Arc<Dependencies>, bool)>>,
    /// What [`Changed::has_dependency`] has answered, since many files share a schema.
    answers: Mutex<AHashMap<PathBuf, bool>>,
}

impl Changed {
    /// pre-commit names no file that a commit deletes, so git is asked for those.
    pub fn new(arguments: &[PathBuf]) -> Self {
        let named = arguments.iter().map(|path| paths::absolute(path));
        Self::of(named.chain(disk::staged_deletions()).collect())
    }

    /// Just these paths, which are absolute.
    pub fn of(paths: Dependencies) -> Self {
        let deleted = paths.iter().filter(|path| !path.exists()).cloned().collect();
        Self { paths, deleted, sets: Mutex::default(), answers: Mutex::default() }
    }

    pub fn concerns(&self, input: &Input, dependencies: &[Arc<Dependencies>]) -> bool {
        self.has(&input.absolute)
            || (input.absolute.is_symlink() && self.has_target_of(&input.absolute))
            || self.has_config_of(input)
            || dependencies.iter().any(|paths| self.has_any(paths))
    }

    fn has_any(&self, paths: &Arc<Dependencies>) -> bool {
        let mut sets = self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        let answer = || (paths.clone(), paths.iter().any(|path| self.has_dependency(path)));
        sets.entry(Arc::as_ptr(paths).addr()).or_insert_with(answer).1
    }

    fn has(&self, path: &Path) -> bool {
        path.ancestors().any(|part| self.paths.contains(part))
    }

    fn has_target_of(&self, path: &Path) -> bool {
        match paths::real(path) {
            Ok(target) => self.has(&target),
            // The commit may have deleted what a link leads to.
            Err(_) => path.is_symlink(),
        }
    }

    fn has_dependency(&self, path: &Path) -> bool {
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        *answers
            .entry(path.to_owned())
            .or_insert_with(|| self.has(path) || self.has_target_of(path))
    }

    /// A config that was nearer to the file, and is gone, counts too.
    fn has_config_of(&self, input: &Input) -> bool {
        let config = &input.project.config;
        if config.path.iter().chain(&config.baseline).any(|path| self.has_dependency(path)) {
            return true;
        }
        let mut nearer = input.folder().ancestors().take_while(|folder| *folder != config.folder);
        nearer.any(|folder| self.paths.contains(&folder.join(CONFIG_NAME)))
    }
}
