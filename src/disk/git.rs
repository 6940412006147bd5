//! Finds repositories and runs git. What the user wrote reaches it only as data.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use crate::{diagnostic::wording, paths};

/// With these git tells a hook where its repository is. They are wrong in any other folder.
const PLACE_VARIABLES: [&str; 4] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_PREFIX"];

/// The top of the working tree that holds an absolute path.
pub fn repository_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|above| above.join(".git").exists())
}

/// The folder in which git keeps what all working trees of a repository share.
pub fn git_folder_of(repository: &Path) -> Option<PathBuf> {
    let dot_git = repository.join(".git");
    if dot_git.is_dir() {
        return Some(dot_git);
    }
    let own = repository.join(fs::read_to_string(dot_git).ok()?.strip_prefix("gitdir:")?.trim());
    let common = fs::read_to_string(own.join("commondir")).unwrap_or_default();
    Some(own.join(common.trim()))
}

/// A working tree in which git can be run.
#[derive(Clone)]
pub struct Repository {
    /// Without links.
    pub top: PathBuf,
    /// For a working tree that only the environment ties to its repository.
    git_folder: Option<PathBuf>,
}

impl Repository {
    pub fn at(top: PathBuf) -> Self {
        Self { top, git_folder: None }
    }

    /// The repository that holds a folder.
    pub fn around(folder: &Path) -> io::Result<Self> {
        // Git counts the way up from where the folder really is.
        let folder = &paths::real(folder)?;
        let named = |variable| env::var_os(variable).map(|path| paths::absolute(path.as_ref()));
        if let (Some(git_folder), Some(top)) = (named("GIT_DIR"), named("GIT_WORK_TREE"))
            && repository_of(folder).is_none()
            && let Ok(top) = paths::real(&top)
            && folder.starts_with(&top)
        {
            return Ok(Self { top, git_folder: Some(git_folder) });
        }
        let up = Self::at(folder.to_owned()).line(&["rev-parse", "--show-cdup"])?;
        Ok(Self::at(paths::real(&folder.join(up))?))
    }

    pub fn output(&self, arguments: &[&str]) -> io::Result<Vec<u8>> {
        let mut command = Command::new("git");
        for variable in PLACE_VARIABLES {
            command.env_remove(variable);
        }
        if let Some(git_folder) = &self.git_folder {
            command.env("GIT_DIR", git_folder).env("GIT_WORK_TREE", &self.top);
        }
        let output = command.args(arguments).current_dir(&self.top).stdin(Stdio::null()).output();
        let output = output.map_err(|error| {
            io::Error::other(format!("git cannot be run: {}", wording::cause(&error)))
        })?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(io::Error::other(complaint.lines().next().unwrap_or_default().to_owned()))
    }

    pub fn line(&self, arguments: &[&str]) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&self.output(arguments)?).trim().to_owned())
    }
}

/// The absolute paths that the next commit deletes or renames. Outside a repository there are none.
pub fn staged_deletions() -> Vec<PathBuf> {
    let Ok(repository) = Repository::around(paths::working_directory()) else { return Vec::new() };
    let arguments = ["diff", "--cached", "--name-only", "--no-renames", "--diff-filter=D", "-z"];
    let listed = repository.output(&arguments).unwrap_or_default();
    String::from_utf8_lossy(&listed)
        .split_terminator('\0')
        .map(|path| repository.top.join(path))
        .collect()
}
