//! Replaces a file so that it is wholly old or wholly new, whatever happens meanwhile.

use std::{
    fs::{self, File, Metadata},
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::temporary::{Temporary, TemporaryPath};
use crate::diagnostic::{Code, Diagnostic, wording};

/// Up to this many bytes wait in memory, so that a small file that turns out unchanged costs nothing.
const HELD_BYTES: usize = 4 << 20;

/// New contents for a path. Dropping it leaves the file as it was.
pub struct Replacement {
    path: PathBuf,
    /// The file as it was before it was read.
    before: Option<Metadata>,
    held: Vec<u8>,
    /// A failure waits here until it matters.
    spilled: Option<io::Result<Temporary>>,
}

impl Replacement {
    pub fn of(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            before: path.metadata().ok(),
            held: Vec::new(),
            spilled: None,
        }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
        if self.held.len() > HELD_BYTES {
            self.spilled = Some(self.spill());
            self.held.clear();
        }
    }

    /// Where a link leads: the link itself stays. Only the system sees this, so it keeps the exact
    /// spelling that `paths::real` gives up.
    fn target(&self) -> PathBuf {
        let through_link = || Some(self.path.parent()?.join(self.path.read_link().ok()?));
        self.path
            .canonicalize()
            .ok()
            .or_else(through_link)
            .unwrap_or_else(|| crate::paths::absolute(&self.path))
    }

    fn spill(&mut self) -> io::Result<Temporary> {
        let mut temporary = self
            .spilled
            .take()
            .unwrap_or_else(|| Temporary::beside(&self.target(), self.before.is_some()))?;
        temporary.file.write_all(&self.held)?;
        Ok(temporary)
    }

    /// Puts the new contents in place. Gives a warning if other hard links keep the old ones.
    pub fn commit(self, name: &str) -> Result<Option<Diagnostic>, Box<Diagnostic>> {
        self.prepare(name)?.commit(name)
    }

    /// Does all that is likely to fail, and leaves the file as it is.
    pub fn prepare(mut self, name: &str) -> Result<Prepared, Box<Diagnostic>> {
        let not_written = |reason, help| not_written(name, reason, help);
        let failure = |error| write_failure(name, &error);
        match &self.before {
            Some(before) if !before.is_file() => {
                Err(not_written("it is no regular file", "print to standard output instead"))?
            }
            Some(before) if before.permissions().readonly() => {
                Err(not_written("it is read-only", "make it writable, or leave it out"))?
            }
            _ => {}
        }
        let temporary = self.spill().map_err(failure)?;
        if let Some(before) = &self.before {
            keep_owner(&temporary.file, before).map_err(|_| {
                not_written("its owner cannot be kept", "run as the owner of the file")
            })?;
            temporary.file.set_permissions(before.permissions()).map_err(failure)?;
        }
        temporary.file.sync_all().map_err(failure)?;
        Ok(Prepared {
            target: self.target(),
            path: self.path,
            before: self.before,
            contents: temporary.close(),
        })
    }
}

/// New contents that wait on the disk beside their file. Dropping them leaves the file as it was.
pub struct Prepared {
    path: PathBuf,
    target: PathBuf,
    before: Option<Metadata>,
    contents: TemporaryPath,
}

impl Prepared {
    /// Fails if the file is no longer the one that was read.
    pub fn check(&self, name: &str) -> Result<(), Box<Diagnostic>> {
        if self.before.as_ref().map(version) != fs::metadata(&self.path).ok().as_ref().map(version)
        {
            Err(not_written(name, "something else changed it meanwhile", "run the command again"))?;
        }
        Ok(())
    }

    /// As [`Replacement::commit`].
    pub fn commit(self, name: &str) -> Result<Option<Diagnostic>, Box<Diagnostic>> {
        self.check(name)?;
        self.contents.rename_to(&self.target).map_err(|error| write_failure(name, &error))?;
        Ok(self.before.as_ref().is_some_and(has_other_links).then(|| {
            Diagnostic::in_file(
                Code::HardLink,
                name,
                "other hard links to this file keep its old contents",
            )
            .help("link them anew, or use symbolic links, which are kept")
        }))
    }
}

fn not_written(name: &str, reason: &str, help: &str) -> Diagnostic {
    Diagnostic::in_file(Code::Io, name, format!("was not written: {reason}")).help(help)
}

fn write_failure(name: &str, error: &io::Error) -> Diagnostic {
    match error.kind() {
        io::ErrorKind::NotFound => {
            not_written(name, "its folder does not exist", "create that first")
        }
        io::ErrorKind::PermissionDenied if cfg!(windows) => not_written(
            name,
            &wording::cause(error),
            "the file is as it was; close the program that has it open, or check its folder",
        ),
        _ => not_written(
            name,
            &wording::cause(error),
            "the file is as it was; check its folder and the free space",
        ),
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Differs if the file was written or replaced.
fn version(file: &Metadata) -> impl PartialEq + use<> {
    #[cfg(unix)]
    let identity = std::os::unix::fs::MetadataExt::ino(file);
    #[cfg(not(unix))]
    let identity = file.created().ok();
    (file.len(), file.modified().ok(), identity)
}

#[cfg(unix)]
fn keep_owner(file: &File, before: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let now = file.metadata()?;
    if (now.uid(), now.gid()) == (before.uid(), before.gid()) {
        Ok(())
    } else {
        fchown(file, Some(before.uid()), Some(before.gid()))
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

#[cfg(unix)]
fn has_other_links(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_links(_: &Metadata) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("d.json");
        fs::write(&path, "old").unwrap();
        let mut replacement = Replacement::of(&path);
        replacement.push(&vec![b'x'; HELD_BYTES + 1]);
        fs::write(&path, "newer").unwrap();
        assert!(replacement.commit("d.json").unwrap_err().message.contains("meanwhile"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "newer");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
