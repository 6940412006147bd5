//! Walks a folder, honouring `.gitignore` and the `exclude` of each config on the way.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use ignore::{
    Match,
    gitignore::{Gitignore, GitignoreBuilder},
};
use walkdir::{DirEntry, WalkDir};

use super::{Input, Workspace, project::Project};
use crate::{
    diagnostic::Failure,
    disk::{self, Disk, Known},
    paths,
};

const NEVER_ENTERED: [&str; 2] = [".git", "node_modules"];

/// A file that a walk came upon, or a link to one.
pub struct Walked {
    pub input: Input,
    pub is_link: bool,
}

/// What holds in one folder of the walk.
struct Frame {
    absolute: PathBuf,
    project: Arc<Project>,
    /// Outermost first.
    ignores: Vec<Arc<Gitignore>>,
}

impl Frame {
    fn leaves_out(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.ignores.iter().rev().map(|ignore| ignore.matched(path, is_folder));
        let config = &self.project.config;
        let is_excluded =
            || if is_folder { config.excludes_folder(path) } else { config.excludes(path) };
        let reason = if is_folder && NEVER_ENTERED.iter().any(|name| path.ends_with(name)) {
            "no walk enters it"
        } else if let Some(Match::Ignore(_)) = verdicts.find(|verdict| !verdict.is_none()) {
            "git ignores it"
        } else if is_excluded() {
            "`exclude` covers it"
        } else {
            return false;
        };
        log::info!("{}: skipped, as {reason}", paths::shown(path));
        true
    }
}

impl Workspace {
    pub(super) fn walk(
        &self,
        root: &Path,
        depth: usize,
        visit: &mut dyn FnMut(Result<Walked, Failure>),
    ) {
        let absolute = paths::absolute(root);
        self.options.disk.note(&absolute);
        let mut frames = match self.project_of(&absolute) {
            Ok(project) => vec![Frame {
                ignores: ignores_down_to(&absolute, &self.options.disk),
                absolute,
                project,
            }],
            Err(failure) => return visit(Err(failure)),
        };
        let mut entries = WalkDir::new(root).min_depth(1).max_depth(depth).into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) if is_unneeded(&error, root, frames.last()) => continue,
                Err(error) => {
                    let name = paths::as_given(error.path().unwrap_or(root)).into_owned();
                    let cause = error.into_io_error().unwrap_or(std::io::ErrorKind::Other.into());
                    visit(Err(disk::unreadable(&name, &cause).into()));
                    continue;
                }
            };
            frames.truncate(entry.depth());
            let Some(parent) = frames.last() else { return };
            let (absolute, kind) =
                (paths::inside(&parent.absolute, entry.file_name()), entry.file_type());
            if kind.is_dir() {
                if parent.leaves_out(&absolute, true) {
                    entries.skip_current_dir();
                    continue;
                }
                match self.enter(parent, absolute) {
                    Ok(frame) => frames.push(frame),
                    Err(failure) => {
                        visit(Err(failure));
                        entries.skip_current_dir();
                    }
                }
            } else if !kind.is_file() && !leads_to_file_or_nothing(&entry) {
                log::info!("{}: skipped, as it is no regular file", paths::shown(&absolute));
            } else if !parent.leaves_out(&absolute, false) {
                let is_link = entry.path_is_symlink();
                let input = Input {
                    path: entry.into_path(),
                    is_stdin: false,
                    known: Known::RegularFile,
                    project: parent.project.clone(),
                    settings: parent.project.settings_for(&absolute, &self.options),
                    absolute,
                };
                visit(Ok(Walked { input, is_link }));
            }
        }
    }

    fn enter(&self, parent: &Frame, absolute: PathBuf) -> Result<Frame, Failure> {
        self.options.disk.note(&absolute);
        let project =
            self.project_starting_in(&absolute).unwrap_or_else(|| Ok(parent.project.clone()))?;
        let ignores = parent
            .ignores
            .iter()
            .cloned()
            .chain(ignore_in(&absolute, &self.options.disk))
            .collect();
        Ok(Frame { absolute, project, ignores })
    }
}

/// Whether a folder below the root could not be listed, of which `exclude` would leave nothing.
fn is_unneeded(error: &walkdir::Error, root: &Path, frame: Option<&Frame>) -> bool {
    let (Some(folder), Some(frame)) = (error.path(), frame) else { return false };
    folder != root && frame.project.config.excludes_all_below(&paths::absolute(folder))
}

/// A broken link is taken, so that it is reported. A pipe is not: reading it would never end.
fn leads_to_file_or_nothing(entry: &DirEntry) -> bool {
    entry.path_is_symlink() && entry.path().metadata().map_or(true, |target| target.is_file())
}

/// The ignore files from the root of the repository, or else the working directory, to `folder`.
fn ignores_down_to(folder: &Path, disk: &Disk) -> Vec<Arc<Gitignore>> {
    let repository = disk::repository_of(folder);
    let top = repository.or(folder.ancestors().find(|above| *above == paths::working_directory()));
    let inside = folder.ancestors().take_while(|above| above.starts_with(top.unwrap_or(folder)));
    let mut ignores: Vec<_> = inside.filter_map(|above| ignore_in(above, disk)).collect();
    ignores.extend(repository.and_then(private_ignore_in));
    ignores.reverse();
    ignores
}

/// As in git, a line that is no valid pattern matches nothing.
fn ignore_in(folder: &Path, disk: &Disk) -> Option<Arc<Gitignore>> {
    let path = folder.join(".gitignore");
    disk.is_file(&path).then(|| Arc::new(Gitignore::new(path).0))
}

/// What one clone ignores besides.
fn private_ignore_in(repository: &Path) -> Option<Arc<Gitignore>> {
    let mut builder = GitignoreBuilder::new(repository);
    builder.add(disk::git_folder_of(repository)?.join("info/exclude"));
    builder.build().ok().filter(|ignore| !ignore.is_empty()).map(Arc::new)
}
