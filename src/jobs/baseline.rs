//! A baseline: the diagnostics that a repository has accepted for now.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::ErrorKind,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use crate::{
    diagnostic::{Code, Diagnostic, Failure, wording},
    disk::{self, Disk, Replacement},
    emit, network, paths,
    workspace::Outcome,
};

const VERSION: u64 = 1;

/// What a diagnostic is known by. The file is relative to the baseline.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    file: String,
    code: String,
    pointer: String,
}

/// The file's own shape.
#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    #[serde(default)]
    diagnostics: Vec<StoredEntry>,
}

#[derive(Serialize, Deserialize)]
struct StoredEntry {
    file: String,
    code: String,
    pointer: String,
    count: usize,
}

/// The diagnostics of one baseline file, each with how often it occurs.
pub struct Baseline {
    /// Absolute.
    path: PathBuf,
    known: BTreeMap<Key, usize>,
}

impl Baseline {
    /// With `may_be_new`, a file that is not there is empty.
    pub fn load(path: &Path, disk: &Disk, may_be_new: bool) -> Result<Self, Failure> {
        let (name, mut baseline) =
            (paths::shown(path), Self { path: path.to_owned(), known: BTreeMap::new() });
        let bytes = match disk.read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == ErrorKind::NotFound && may_be_new => return Ok(baseline),
            Err(error) => {
                return Err(disk::unreadable(&name, &error)
                    .help("`--update-baseline` writes it")
                    .into());
            }
        };
        let broken = |message: String, help| {
            Failure::from(Diagnostic::in_file(Code::BadConfig, &name, message).help(help))
        };
        let value: serde_json::Value =
            serde_json::from_slice(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes))
                .map_err(|error| {
                    broken(
                        format!("this is no baseline: {error}"),
                        "delete it, and run `--update-baseline`",
                    )
                })?;
        if value["version"].as_u64().is_some_and(|version| version > VERSION) {
            return Err(broken(
                "this baseline is of a later format".to_owned(),
                "upgrade jsonmodel",
            ));
        }
        let stored: Stored = serde_json::from_value(value).map_err(|error| {
            broken(format!("this is no baseline: {error}"), "name another file")
        })?;
        for StoredEntry { file, code, pointer, count } in stored.diagnostics {
            let known = baseline.known.entry(Key { file, code, pointer }).or_default();
            *known = known.saturating_add(count);
        }
        Ok(baseline)
    }

    fn file_key(&self, name: &str) -> String {
        if name == "<stdin>" || network::is_url(name) {
            return name.to_owned();
        }
        paths::with_slashes(&paths::relative(
            &paths::absolute(name.as_ref()),
            self.path.parent().unwrap_or(&self.path),
        ))
    }

    /// Whether it knows a diagnostic of the file that reports call so: any, or one with this code.
    pub fn lists(&self, name: &str, code: Option<Code>) -> bool {
        let first = Key { file: self.file_key(name), code: String::new(), pointer: String::new() };
        let mut own = self.known.range(&first..).take_while(|(key, _)| key.file == first.file);
        own.any(|(key, _)| code.is_none_or(|code| code.name() == key.code))
    }

    fn key(&self, diagnostic: &Diagnostic) -> Key {
        Key {
            file: self.file_key(&diagnostic.file),
            code: diagnostic.code.name().to_owned(),
            pointer: diagnostic.pointer.clone(),
        }
    }

    /// Takes the known diagnostics out of a sorted outcome. Gives a warning if some were not there.
    pub fn apply(mut self, outcome: &mut Outcome) -> Option<Diagnostic> {
        outcome.excuse(|diagnostic| {
            let key = self.key(diagnostic);
            self.known
                .get_mut(&key)
                .is_some_and(|left| left.checked_sub(1).inspect(|fewer| *left = *fewer).is_some())
        });
        let gone = self.known.values().fold(0, |sum: usize, left| sum.saturating_add(*left));
        let first = self.known.iter().find(|(_, left)| **left > 0)?.0;
        let message = format!(
            "{} in the baseline no longer occur{}, such as `{}` in {}",
            wording::count(gone, "diagnostic"),
            if gone == 1 { "s" } else { "" },
            first.code,
            first.file
        );
        Some(Diagnostic::in_file(Code::UnusedConfig, &paths::shown(&self.path), message).help("run `jsonmodel check --update-baseline` with this baseline, so that they cannot come back"))
    }

    /// Records the diagnostics that `is_own` picks, and takes them out of a sorted outcome. What is
    /// known of other files stays, unless `checked` is absent for all.
    pub fn update(
        mut self,
        outcome: &mut Outcome,
        is_own: impl Fn(&Diagnostic) -> bool,
        checked: Option<&[String]>,
        disk: &Disk,
    ) -> Result<(), Failure> {
        let checked: Option<BTreeSet<String>> =
            checked.map(|names| names.iter().map(|name| self.file_key(name)).collect());
        self.known
            .retain(|key, _| checked.as_ref().is_some_and(|checked| !checked.contains(&key.file)));
        let mut counts = BTreeMap::new();
        outcome.excuse(|diagnostic| {
            let is_recorded = is_own(diagnostic);
            if is_recorded {
                *counts.entry(self.key(diagnostic)).or_default() += 1;
            }
            is_recorded
        });
        self.known.extend(counts);
        let entries = self
            .known
            .into_iter()
            .map(|(Key { file, code, pointer }, count)| StoredEntry { file, code, pointer, count });
        let text = text_of(entries.collect());
        if disk.read(&self.path).is_ok_and(|present| present == text.as_bytes()) {
            return Ok(());
        }
        let mut replacement = Replacement::of(&self.path);
        replacement.push(text.as_bytes());
        replacement
            .commit(&paths::shown(&self.path))
            .map(drop)
            .map_err(|reason| Failure::from(*reason))
    }
}

/// The text of a baseline that knows nothing.
pub fn empty() -> String {
    text_of(Vec::new())
}

fn text_of(diagnostics: Vec<StoredEntry>) -> String {
    emit::json::of_value(&serde_json::json!(Stored { version: VERSION, diagnostics }))
}
