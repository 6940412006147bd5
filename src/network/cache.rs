//! One file for each URL: a line of headers as JSON, then the body.

use std::{io::Write, path::PathBuf, time::Duration};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{diagnostic::passwords, disk};

/// After this a copy is revalidated.
const FRESH_FOR: Duration = Duration::from_secs(60 * 60);

/// What is kept of a reply besides its body.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Headers {
    pub etag: Option<String>,
    pub last_modified: Option<String>,
    pub is_yaml: bool,
    /// Where the redirects ended, without credentials.
    pub moved_to: Option<String>,
}

/// A reply, as it is cached.
#[derive(Clone)]
pub struct Entry {
    pub headers: Headers,
    pub body: Vec<u8>,
    pub is_fresh: bool,
}

fn path_of(url: &str) -> Option<PathBuf> {
    // A password could be guessed from a hash.
    let key = passwords::masked(url).into_owned();
    let chosen = std::env::var_os("JSONMODEL_CACHE_DIR")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from);
    let folder = chosen.or_else(|| {
        Some(etcetera::base_strategy::choose_native_strategy().ok()?.cache_dir().join("jsonmodel"))
    })?;
    Some(
        folder
            .join(Sha256::digest(key).iter().map(|byte| format!("{byte:02x}")).collect::<String>()),
    )
}

pub fn is_cached(url: &str) -> bool {
    path_of(url).is_some_and(|path| path.is_file())
}

/// A damaged entry counts as none.
pub fn read(url: &str) -> Option<Entry> {
    let path = path_of(url)?;
    let mut bytes = std::fs::read(&path).ok()?;
    let body = bytes.split_off(memchr::memchr(b'\n', &bytes)? + 1);
    let age = path.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
    Some(Entry { headers: serde_json::from_slice(&bytes).ok()?, body, is_fresh: age < FRESH_FOR })
}

/// Wholly or not at all. Without a cache the next run only has to ask again.
pub fn write(url: &str, entry: &Entry) {
    disk::outlive_size_limit();
    let attempt = || {
        let path = path_of(url)?;
        std::fs::create_dir_all(path.parent()?).ok()?;
        let mut file = tempfile::NamedTempFile::new_in(path.parent()?).ok()?;
        writeln!(file, "{}", serde_json::to_string(&entry.headers).ok()?).ok()?;
        file.write_all(&entry.body).ok()?;
        file.persist(path).ok()
    };
    attempt();
}
