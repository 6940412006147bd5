//! Waits until something that a result depends on has changed.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use notify::{
    Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _, event::ModifyKind,
};

use super::Dependencies;
use crate::paths;

/// A save is several events, and a checkout many.
const PAUSE: Duration = Duration::from_millis(50);
/// A file that is written all the time must not put the next run off for ever.
const MOST_EVENTS: usize = 10_000;

/// Watches folders rather than files, since an editor saves by replacing a file.
pub struct Watcher {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    folders: BTreeSet<PathBuf>,
    dependencies: Dependencies,
}

impl Watcher {
    pub fn new() -> notify::Result<Self> {
        let (sender, events) = mpsc::channel();
        let forward = move |event: notify::Result<Event>| {
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                _ = sender.send(event);
            }
        };
        let watcher = notify::recommended_watcher(forward)?;
        Ok(Self { watcher, events, folders: BTreeSet::new(), dependencies: Dependencies::new() })
    }

    /// Tells whether a folder is new to it, in which a change may have been missed.
    pub fn watch(&mut self, mut dependencies: Dependencies) -> notify::Result<bool> {
        let links = dependencies.iter().filter(|path| path.is_symlink());
        dependencies.extend(links.filter_map(|link| paths::real(link).ok()).collect::<Vec<_>>());
        let nearest =
            |path: &PathBuf| path.ancestors().find(|above| above.is_dir()).map(Path::to_owned);
        let folders: BTreeSet<PathBuf> = dependencies.iter().filter_map(nearest).collect();
        for folder in self.folders.difference(&folders) {
            _ = self.watcher.unwatch(folder);
        }
        // A folder that was deleted and made again has lost its watch, so each is asked for anew.
        for folder in &folders {
            match self.watcher.watch(folder, RecursiveMode::NonRecursive) {
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    return Err(error);
                }
                // One that cannot be read has been reported, or holds nothing that can.
                _ => {}
            }
        }
        let has_grown = !folders.is_subset(&self.folders);
        (self.folders, self.dependencies) = (folders, dependencies);
        Ok(has_grown)
    }

    pub fn wait(&self) {
        // After an error, events may have been lost.
        _ = self
            .events
            .iter()
            .find(|event| event.as_ref().map_or(true, |event| self.matters(event)));
        for _ in 0..MOST_EVENTS {
            if self.events.recv_timeout(PAUSE).is_err() {
                break;
            }
        }
    }

    fn matters(&self, event: &Event) -> bool {
        let changes_entries = matches!(
            event.kind,
            EventKind::Create(_) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))
        );
        let concerns = |path: &PathBuf| {
            let is_listed = path.parent().is_some_and(|folder| self.dependencies.contains(folder));
            let is_above = self
                .dependencies
                .range(path.clone()..)
                .next()
                .is_some_and(|next| next.starts_with(path));
            self.dependencies.contains(path) || (changes_entries && (is_listed || is_above))
        };
        event.need_rescan() || event.paths.iter().any(concerns)
    }
}
