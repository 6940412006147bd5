//! A workspace that lasts while its files change.

use std::{collections::BTreeMap, path::PathBuf};

use super::{Options, Workspace};
use crate::disk::{Dependencies, Disk, Stamp, Texts, Unsaved};

/// Each `$schema` that is typed on the way to the right one leaves an entry in a workspace, so one
/// is not kept for ever.
const MOST_USES: usize = 500;

/// Keeps configs and schemas compiled until one of their files changes or a download ends.
pub struct Session {
    workspace: Workspace,
    unsaved: Unsaved,
    /// The sources of the workspace, as they were when it read them.
    stamps: BTreeMap<PathBuf, Stamp>,
    downloads: usize,
    uses: usize,
}

impl Session {
    pub fn new(mut options: Options) -> Self {
        let unsaved = Unsaved::default();
        options.disk = Disk::with_unsaved(unsaved.clone());
        options.schemas.disk = options.disk.clone();
        Self {
            workspace: Workspace::new(options),
            unsaved,
            stamps: BTreeMap::new(),
            downloads: 0,
            uses: 0,
        }
    }

    /// Takes the editor's texts, and gives the configs and schemas that have changed since they
    /// were read.
    pub fn update(&mut self, texts: Texts) -> Dependencies {
        self.unsaved.set(texts);
        let changed =
            self.stamps.iter().filter(|(path, stamp)| self.unsaved.stamp(path) != **stamp);
        let changed: Dependencies = changed.map(|(path, _)| path.clone()).collect();
        let downloads = self.workspace.options.schemas.network.ended_downloads();
        if !changed.is_empty() || downloads != self.downloads || self.uses >= MOST_USES {
            self.downloads = downloads;
            self.renew();
        }
        changed
    }

    /// Forgets all that has been read.
    pub fn renew(&mut self) {
        self.workspace = Workspace::new(self.workspace.options.clone());
        self.stamps.clear();
        self.uses = 0;
    }

    pub fn work<T>(&mut self, work: impl FnOnce(&Workspace) -> T) -> T {
        let result = work(&self.workspace);
        self.uses += 1;
        for path in self.workspace.sources() {
            self.stamps.entry(path).or_insert_with_key(|path| self.unsaved.stamp(path));
        }
        result
    }
}
