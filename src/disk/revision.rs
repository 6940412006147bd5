//! Files as they were in a git commit, through its links and submodules.

use std::{
    io::{self, ErrorKind},
    path::{Component, Path, PathBuf},
};

use super::git::Repository;
use crate::{
    diagnostic::{Code, Diagnostic, Failure, wording},
    paths,
};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// One commit of one repository.
#[derive(Clone)]
pub struct Revision {
    /// As the user wrote it.
    pub name: String,
    /// Absent if the repository has no commit yet.
    commit: Option<String>,
    repository: Repository,
}

/// What stands at a path in a commit.
enum Entry {
    File(Vec<u8>),
    /// The path has a link in it, and means this one.
    Elsewhere(PathBuf),
}

impl Revision {
    /// The revision of the repository that holds `file`.
    pub fn find(name: &str, file: &Path) -> Result<Self, Failure> {
        let folder = file.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(file);
        let repository = Repository::around(folder).map_err(|error| {
            let message =
                format!("`{}` is in no git repository that can be read", paths::shown(file));
            Diagnostic::general(Code::Usage, message).help(wording::cause(&error))
        })?;
        let verify = |name: &str| {
            repository.line(&["rev-parse", "--verify", "--quiet", "--end-of-options", name])
        };
        let commit = verify(&format!("{name}^{{commit}}")).ok();
        let is_unborn = || {
            name == "HEAD"
                && verify(name).is_err()
                && repository.line(&["symbolic-ref", name]).is_ok()
        };
        if commit.is_none() && !is_unborn() {
            let unknown = Diagnostic::general(
                Code::Usage,
                format!("git knows no revision {}", wording::name(name)),
            );
            return Err(unknown
                .help("name a branch, a tag or a commit; a shallow clone may lack it")
                .into());
        }
        Ok(Self { name: name.to_owned(), commit, repository })
    }

    /// Whether a path lies in the repository.
    pub fn covers(&self, path: &Path) -> bool {
        self.inside(path).is_some()
    }

    /// Whether the commit is known to have no such file. What cannot be read is not lacking.
    pub fn lacks(&self, path: &Path) -> bool {
        self.covers(path) && self.read(path).is_err_and(|error| error.kind() == ErrorKind::NotFound)
    }

    /// The absolute paths of the files that the commit has below a folder.
    pub fn files_below(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.listed(&["ls-tree", "-r", "--name-only"], folder)
    }

    /// Those of them that may differ in the working tree.
    pub fn changed_below(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.listed(&["diff-index", "--name-only"], folder)
    }

    fn listed(&self, command: &[&str], folder: &Path) -> io::Result<Vec<PathBuf>> {
        let (Some(commit), Some(inside)) = (&self.commit, self.inside(folder)) else {
            return Ok(Vec::new());
        };
        let pattern = format!("./{}", paths::with_slashes(&inside));
        let arguments = [&["--literal-pathspecs"], command, &["-z", commit, "--", &pattern]];
        let listing = self.repository.output(&arguments.concat())?;
        let below = |line: &str| {
            let rest = Path::new(line).strip_prefix(&inside).ok()?;
            (!rest.as_os_str().is_empty()).then(|| folder.join(rest))
        };
        Ok(String::from_utf8_lossy(&listing).split_terminator('\0').filter_map(below).collect())
    }

    /// The error is `NotFound` for what is not there, and `InvalidData` for what git cannot give.
    pub(super) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            // What a link leads to outside the repository has no history there.
            let Some(inside) = self.inside(&path) else {
                return super::read::read_regular_file(&path);
            };
            match self.entry(&inside)? {
                Entry::File(bytes) => return Ok(bytes),
                Entry::Elsewhere(target) => path = target,
            }
        }
        Err(io::Error::new(ErrorKind::InvalidData, "its links lead to each other"))
    }

    /// The path from the top of the repository. Today's links count only on the way there.
    fn inside(&self, path: &Path) -> Option<PathBuf> {
        let path = paths::working_directory().join(path);
        let above: Vec<&Path> = path.ancestors().collect();
        above.into_iter().rev().find_map(|start| {
            let entered =
                paths::real(start).ok()?.strip_prefix(&self.repository.top).ok()?.to_owned();
            Some(entered.join(path.strip_prefix(start).ok()?))
        })
    }

    fn entry(&self, inside: &Path) -> io::Result<Entry> {
        let missing = || io::Error::new(ErrorKind::NotFound, "that revision has no such file");
        let mut tree = self.commit.clone().ok_or_else(missing)?;
        let (mut repository, mut folder) = (self.repository.clone(), self.repository.top.clone());
        let mut steps = inside.components();
        while let Some(step) = steps.next() {
            if step == Component::ParentDir {
                folder.pop();
                return Ok(Entry::Elsewhere(folder.join(steps)));
            }
            let name = step.as_os_str().to_string_lossy();
            let (mode, id) = child(&repository, &tree, &name)?.ok_or_else(missing)?;
            let blob = || repository.output(&["cat-file", "blob", &id]).map_err(unreadable);
            match mode.as_str() {
                "040000" => {}
                "160000" => repository = Repository::at(folder.join(step)),
                "120000" => {
                    let target = folder.join(&*String::from_utf8_lossy(&blob()?));
                    return Ok(Entry::Elsewhere(target.components().chain(steps).collect()));
                }
                _ if steps.next().is_none() => return blob().map(Entry::File),
                _ => break,
            }
            folder.push(step);
            tree = id;
        }
        Err(missing())
    }
}

/// The mode and the id of what a tree has under a name.
fn child(repository: &Repository, tree: &str, name: &str) -> io::Result<Option<(String, String)>> {
    let listing = repository.output(&["ls-tree", "--full-tree", "-z", tree]).map_err(unreadable)?;
    for line in String::from_utf8_lossy(&listing).split('\0') {
        if let Some((facts, own)) = line.split_once('\t')
            && own == name
            && let [mode, _, id] = facts.split(' ').collect::<Vec<_>>()[..]
        {
            return Ok(Some((mode.to_owned(), id.to_owned())));
        }
    }
    Ok(None)
}

fn unreadable(error: io::Error) -> io::Error {
    let message =
        format!("git cannot give it ({error}); a submodule may need `git submodule update`");
    io::Error::new(ErrorKind::InvalidData, message)
}
