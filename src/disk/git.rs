//! Files as they were in a git commit. What the user wrote reaches git only as data.

use std::{
    io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use crate::{
    diagnostic::{Code, Diagnostic, Failure, wording},
    paths,
};

#[derive(Clone, Debug)]
pub struct Revision {
    /// As the user wrote it.
    pub name: String,
    /// Absent if the repository has no commit yet.
    commit: Option<String>,
    repository: PathBuf,
}

impl Revision {
    /// The revision of the repository that holds `file`.
    pub fn find(name: &str, file: &Path) -> Result<Self, Failure> {
        let usage =
            |message: String, help: String| Diagnostic::general(Code::Usage, message).help(help);
        let folder = file.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(file);
        let up = git(folder, &["rev-parse", "--show-cdup"]).map_err(|error| {
            usage(
                format!("`{}` is in no git repository that can be read", paths::shown(file)),
                wording::cause(&error),
            )
        })?;
        let repository = real(&folder.join(String::from_utf8_lossy(&up).trim()));
        let commit = git(
            &repository,
            &[
                "rev-parse",
                "--verify",
                "--quiet",
                "--end-of-options",
                &format!("{name}^{{commit}}"),
            ],
        );
        let commit = commit.ok().map(|id| String::from_utf8_lossy(&id).trim().to_owned());
        if commit.is_none() && name != "HEAD" {
            Err(usage(
                format!("git knows no revision {}", wording::name(name)),
                "name a branch, a tag or a commit; a shallow clone may lack it".to_owned(),
            ))?;
        }
        Ok(Self { name: name.to_owned(), commit, repository })
    }

    /// Whether a path lies in the repository.
    pub(super) fn covers(&self, path: &Path) -> bool {
        real(path).starts_with(&self.repository)
    }

    pub fn lacks(&self, path: &Path) -> bool {
        self.covers(path) && self.read(path).is_err()
    }

    pub(super) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let missing = || io::Error::new(io::ErrorKind::NotFound, "that revision has no such file");
        let commit = self.commit.as_ref().ok_or_else(missing)?;
        let inside = paths::with_slashes(&paths::relative(&real(path), &self.repository));
        git(&self.repository, &["cat-file", "blob", &format!("{commit}:{inside}")])
            .map_err(|_| missing())
    }
}

/// The absolute paths that the next commit deletes or renames. Outside a repository there are none.
pub fn staged_deletions() -> Vec<PathBuf> {
    let here = paths::working_directory();
    let Ok(up) = git(here, &["rev-parse", "--show-cdup"]) else { return Vec::new() };
    let repository = paths::absolute(String::from_utf8_lossy(&up).trim().as_ref());
    let arguments = ["diff", "--cached", "--name-only", "--no-renames", "--diff-filter=D", "-z"];
    let listed = git(&repository, &arguments).unwrap_or_default();
    let listed = String::from_utf8_lossy(&listed);
    listed.split_terminator('\0').map(|path| repository.join(path)).collect()
}

/// Without links, as far as the path still exists.
fn real(path: &Path) -> PathBuf {
    let resolve = |part: &Path| {
        Some(part.canonicalize().ok()?.join(path.strip_prefix(part).ok()?).components().collect())
    };
    path.ancestors().find_map(resolve).unwrap_or(path.to_owned())
}

fn git(folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
    let output =
        Command::new("git").args(arguments).current_dir(folder).stdin(Stdio::null()).output();
    let output = output.map_err(|error| {
        io::Error::other(format!("git cannot be run: {}", wording::cause(&error)))
    })?;
    let complaint =
        || String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned();
    if output.status.success() { Ok(output.stdout) } else { Err(io::Error::other(complaint())) }
}
