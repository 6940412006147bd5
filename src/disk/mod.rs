//! The one door to files: the working tree, a git revision or an editor's texts, and safe writes.

mod git;
mod read;
mod replace;
mod revision;
mod shelf;
mod spool;
mod temporary;
mod unsaved;
mod watch;

use std::{
    collections::BTreeSet,
    ffi::OsString,
    fs::{File, FileType},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ahash::AHashMap;
pub use git::{git_folder_of, repository_of, staged_deletions};
pub use read::{Known, read_stdin, unreadable};
pub use replace::{Prepared, Replacement};
pub use revision::Revision;
pub use shelf::{Block, Shelf};
pub use spool::Spool;
pub use temporary::{abandon_writes, outlive_size_limit, without_interruption};
pub use unsaved::{Stamp, Texts, Unsaved};
pub use watch::Watcher;

use crate::paths;

/// The absolute paths that a result was read from or looked for at. It can differ only if one of
/// them changes, appears or goes.
pub type Dependencies = BTreeSet<PathBuf>;

/// Where files are read from. The default is the working tree.
#[derive(Clone, Default)]
pub struct Disk {
    revision: Option<Revision>,
    unsaved: Option<Unsaved>,
    /// Shared by the clones of a recording disk. Its own is the last, and a path is noted in all.
    records: Vec<Arc<Mutex<Dependencies>>>,
}

impl Disk {
    /// Files outside the repository have no history there, and come from the working tree.
    pub fn at(revision: Revision) -> Self {
        Self { revision: Some(revision), ..Self::default() }
    }

    /// The working tree, with an editor's texts over it.
    pub fn with_unsaved(unsaved: Unsaved) -> Self {
        Self { unsaved: Some(unsaved), ..Self::default() }
    }

    /// The absolute paths of the texts that have never been saved.
    pub fn new_files(&self) -> Vec<PathBuf> {
        self.unsaved.iter().flat_map(Unsaved::paths).filter(|path| !path.exists()).collect()
    }

    /// The same files, with a new record of the paths that are asked for.
    pub fn recording(&self) -> Self {
        let mut disk = self.clone();
        disk.records.push(Arc::default());
        disk
    }

    pub fn dependencies(&self) -> Dependencies {
        match self.records.last() {
            Some(record) => record.lock().unwrap_or_else(PoisonError::into_inner).clone(),
            None => Dependencies::new(),
        }
    }

    /// What reports call the file at an absolute path.
    pub fn name_of(&self, path: &Path) -> String {
        match self.revision_of(path) {
            Some(revision) => format!("{}:{}", revision.name, paths::shown(path)),
            None => paths::shown(path),
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.note(path);
        match self.revision_of(path) {
            Some(revision) => !revision.lacks(path),
            None => self.unsaved_text(path).is_some() || path.is_file(),
        }
    }

    /// Reads a regular file. A path that stands in a file must not make the tool wait on a pipe.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.note(path);
        self.stand_in(path).unwrap_or_else(|| read::read_regular_file(path))
    }

    /// As [`Disk::read`], for a path that the user named, which may be a pipe.
    pub fn read_file_or_pipe(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.revision_of(path).is_none() && path.metadata().is_ok_and(|file| !file.is_file()) {
            return read::read_pipe(path);
        }
        self.read(path)
    }

    /// Reads a data file into a buffer that is used again for the next.
    pub fn read_into(&self, path: &Path, known: Known, buffer: &mut Vec<u8>) -> io::Result<()> {
        self.note(path);
        match self.stand_in(path) {
            Some(bytes) => bytes.map(|bytes| *buffer = bytes),
            None => read::read_file(path, known, buffer),
        }
    }

    /// Opens a data file that is read bit by bit.
    pub fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send>> {
        self.note(path);
        Ok(match self.stand_in(path) {
            Some(bytes) => Box::new(io::Cursor::new(bytes?)),
            None => Box::new(File::open(path)?),
        })
    }

    /// The names in a folder of the working tree, each with what it is.
    pub fn entries(&self, folder: &Path) -> AHashMap<OsString, FileType> {
        self.note(folder);
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries.filter_map(|entry| Some((entry.file_name(), entry.file_type().ok()?))).collect()
    }

    /// What is read in place of the working tree's file, if anything is.
    fn stand_in(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        match self.revision_of(path) {
            Some(revision) => Some(revision.read(path)),
            None => self.unsaved_text(path).map(|text| Ok(text.as_bytes().to_vec())),
        }
    }

    fn unsaved_text(&self, path: &Path) -> Option<Arc<str>> {
        self.unsaved.as_ref()?.get(&paths::absolute(path))
    }

    fn revision_of(&self, path: &Path) -> Option<&Revision> {
        self.revision.as_ref().filter(|revision| revision.covers(path))
    }

    /// Records a file that is read by other means, or a folder whose entries matter.
    pub fn note(&self, path: &Path) {
        for record in &self.records {
            record.lock().unwrap_or_else(PoisonError::into_inner).insert(paths::absolute(path));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recording_disk_notes_failed_reads_too() {
        let folder = tempfile::tempdir().unwrap();
        let [there, gone, probed] = ["a", "b", "c"].map(|name| folder.path().join(name));
        std::fs::write(&there, "1").unwrap();
        let disk = Disk::default().recording();
        assert_eq!(disk.clone().read(&there).unwrap(), b"1");
        assert!(disk.read(&gone).is_err());
        assert!(!disk.is_file(&probed));
        assert_eq!(disk.dependencies(), Dependencies::from([there, gone, probed]));
        assert!(disk.recording().dependencies().is_empty());
    }
}
