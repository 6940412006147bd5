//! The texts that an editor holds, which stand in for their files.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Arc, PoisonError, RwLock},
    time::SystemTime,
};

/// Texts by absolute path.
pub type Texts = BTreeMap<PathBuf, Arc<str>>;

/// The texts that some disks read. Its clones share them.
#[derive(Clone, Default)]
pub struct Unsaved(Arc<RwLock<Texts>>);

/// Differs once a file has changed, appeared or gone.
#[derive(PartialEq)]
pub enum Stamp {
    Unsaved(Arc<str>),
    Saved { modified: Option<SystemTime>, length: u64 },
    Missing,
}

impl Unsaved {
    pub fn set(&self, texts: Texts) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = texts;
    }

    pub fn get(&self, path: &Path) -> Option<Arc<str>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).get(path).cloned()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).keys().cloned().collect()
    }

    pub fn stamp(&self, path: &Path) -> Stamp {
        if let Some(text) = self.get(path) {
            return Stamp::Unsaved(text);
        }
        match path.metadata() {
            Ok(file) => Stamp::Saved { modified: file.modified().ok(), length: file.len() },
            Err(_) => Stamp::Missing,
        }
    }
}
