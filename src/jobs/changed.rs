//! Which files a commit concerns: those that it changed, and those that depend on what it changed.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ahash::AHashMap;
use globset::GlobMatcher;

use crate::{
    disk::{self, Dependencies},
    document::Format,
    paths,
    workspace::{CONFIG_NAME, Input, Workspace, config::globs},
};

/// The files and folders that were changed, added or deleted.
pub struct Changed {
    paths: Dependencies,
    /// Those of them that are not there any more.
    pub deleted: Vec<PathBuf>,
    /// The arguments that are globs: the folder that each starts in, and the rest of it.
    globs: Vec<(PathBuf, GlobMatcher)>,
    /// Where it may concern files that the working directory does not hold.
    outside: Vec<PathBuf>,
    /// What is known of each set of dependencies, by its address, which keeping it makes unique.
    sets: Mutex<AHashMap<usize, (Arc<Dependencies>, bool)>>,
    /// What [`Changed::has_dependency`] has answered, since many files share a schema.
    answers: Mutex<AHashMap<PathBuf, bool>>,
}

impl Changed {
    /// pre-commit names no file that a commit deletes, so git is asked for those.
    pub fn new(arguments: &[PathBuf], workspace: &Workspace) -> Self {
        let mut named: Dependencies = arguments.iter().map(|path| paths::absolute(path)).collect();
        let outside = outside(&named, workspace);
        named.extend(disk::staged_deletions());
        Self {
            outside,
            globs: arguments.iter().filter_map(|path| glob_of(path)).collect(),
            ..Self::of(named)
        }
    }

    /// What to walk for the files that this concerns.
    pub fn roots(&self) -> Vec<PathBuf> {
        [PathBuf::from(".")].into_iter().chain(self.outside.iter().cloned()).collect()
    }

    /// Just these paths, which are absolute.
    pub fn of(paths: Dependencies) -> Self {
        let deleted = paths.iter().filter(|path| !path.exists()).cloned().collect();
        Self {
            paths,
            deleted,
            outside: Vec::new(),
            globs: Vec::new(),
            sets: Mutex::default(),
            answers: Mutex::default(),
        }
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
        let matches = |(folder, rest): &(PathBuf, GlobMatcher)| {
            path.strip_prefix(folder).is_ok_and(|inside| rest.is_match(inside))
        };
        path.ancestors().any(|part| self.paths.contains(part)) || self.globs.iter().any(matches)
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

fn glob_of(argument: &Path) -> Option<(PathBuf, GlobMatcher)> {
    let (folder, rest) = globs::split(argument);
    let is_glob = !rest.as_os_str().is_empty() && argument.symlink_metadata().is_err();
    let glob = is_glob.then(|| globs::parse(&paths::with_slashes(&rest)).ok())??;
    Some((paths::absolute(&folder), glob.compile_matcher()))
}

/// For the working directory and each path outside it: the folder of its config, or else the path.
fn outside(named: &Dependencies, workspace: &Workspace) -> Vec<PathBuf> {
    let (here, mut roots) = (paths::working_directory(), Dependencies::new());
    let elsewhere = named.iter().filter(|path| !path.starts_with(here));
    for path in elsewhere.map(PathBuf::as_path).chain([here]) {
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        match workspace.project_of(folder) {
            Ok(project) if project.config.path.is_some() => {
                roots.insert(project.config.folder.clone())
            }
            _ if path.is_dir() => roots.insert(path.to_owned()),
            _ if path.is_file() && Format::from_extension(path).is_some_and(Format::is_json) => {
                roots.insert(path.to_owned())
            }
            _ => false,
        };
    }
    roots.remove(here);
    roots.iter().map(|root| paths::shown(root).into()).collect()
}
