//! Sorts sample files into kinds of record, by where they stand and what they hold.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{names, tally::Tally};

/// In a folder of more documents than this, all are of one kind.
const FEW_FILES: usize = 12;
/// So many like folders side by side are the categories of one kind.
const MANY_FOLDERS: usize = 6;

/// The samples of one kind of record, and what its folder or file is called.
#[derive(Clone)]
pub struct RecordKind {
    pub name: String,
    pub tally: Tally,
}

/// The files that stand together: in a folder, or under one name in many.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Home {
    folder: PathBuf,
    file: Option<String>,
}

/// The kinds in each home so far.
pub struct Kinds {
    homes: IndexMap<Home, Vec<RecordKind>>,
    /// The home of each path, with the number of files there.
    paths: IndexMap<PathBuf, (Home, usize)>,
}

impl Kinds {
    /// Takes the absolute paths of all files that will be added.
    pub fn new(paths: &[&Path]) -> Self {
        let by_name = |path: &Path| Home {
            folder: folder_of(folder_of(path)).to_owned(),
            file: Some(stem(path)),
        };
        let namesakes = counts(paths.iter().map(|path| by_name(path)));
        let neighbours = counts(paths.iter().map(|path| folder_of(path)));
        let home_of = |path: &Path| {
            // As in `people/ada/meta.json`, where each record has a folder.
            let home = by_name(path);
            if namesakes[&home] >= 3
                && neighbours[folder_of(path)] <= namesakes[&home]
                && !is_shard(&stem(path))
            {
                return home;
            }
            let folder = folder_of(path).ancestors().find(|folder| !is_shard(&stem(folder)));
            Home { folder: folder.unwrap_or(folder_of(path)).to_owned(), file: None }
        };
        let sizes = counts(paths.iter().map(|path| home_of(path)));
        let sized = |path: &&Path| (path.to_path_buf(), (home_of(path), sizes[&home_of(path)]));
        Self { homes: IndexMap::new(), paths: paths.iter().map(sized).collect() }
    }

    pub fn add(&mut self, path: &Path, tally: Tally) {
        let Some((home, size)) = self.paths.get(path).filter(|_| tally.count() > 0) else { return };
        let is_collection = tally.count() > 1 || tally.arrays > 0;
        let is_same = |kind: &&mut RecordKind| match (records(&kind.tally), records(&tally)) {
            _ if (kind.tally.arrays > 0) != (tally.arrays > 0) => false,
            _ if home.file.is_some() || (*size > FEW_FILES && !is_collection) => true,
            (known, new) if is_collection && !names::looks_like_data(&stem(path)) => {
                are_alike(known, new)
            }
            (known, new) => overlap(known, new),
        };
        let kinds = self.homes.entry(home.clone()).or_default();
        match kinds.iter_mut().find(is_same) {
            Some(kind) => {
                kind.tally.merge(tally);
                kind.name = stem(&home.folder);
            }
            None => kinds.push(RecordKind { name: stem(path), tally }),
        }
    }

    /// A kind is named after its folder, unless it shares that with others.
    pub fn finish(self, top: &Path) -> Vec<RecordKind> {
        let sharing = counts(self.homes.keys().map(|home| home.folder.clone()));
        let mut siblings: IndexMap<PathBuf, Vec<RecordKind>> = IndexMap::new();
        for (Home { folder, file }, mut kinds) in self.homes {
            if let [only] = &mut kinds[..] {
                match file {
                    Some(file) if sharing[&folder] > 1 => only.name = file,
                    _ if stem(&folder) == "data" || (folder == top && sharing.len() > 1) => {}
                    _ => only.name = stem(&folder),
                }
            }
            siblings.entry(folder_of(&folder).to_owned()).or_default().append(&mut kinds);
        }
        siblings.into_iter().flat_map(|(parent, kinds)| join_categories(kinds, &parent)).collect()
    }
}

fn join_categories(kinds: Vec<RecordKind>, parent: &Path) -> Vec<RecordKind> {
    let is_like_first = |kind: &&RecordKind| {
        overlap(records(&kinds[0].tally), records(&kind.tally))
            && shares_most(&kinds[0].tally, &kind.tally)
    };
    if kinds.len() < MANY_FOLDERS || kinds.iter().filter(is_like_first).count() < kinds.len() {
        return kinds;
    }
    let mut all = RecordKind { name: stem(parent), tally: Tally::default() };
    for kind in kinds {
        all.tally.merge(kind.tally);
    }
    vec![all]
}

/// The records of a file: its items if it is an array.
fn records(tally: &Tally) -> &Tally {
    tally.items.as_deref().unwrap_or(tally)
}

/// Each has the keys that the other cannot do without.
fn are_alike(a: &Tally, b: &Tally) -> bool {
    let has_all = |a: &Tally, b: &Tally| {
        b.objects == 0 || a.required().all(|key| b.members.contains_key(key))
    };
    has_all(a, b) && has_all(b, a) && overlap(a, b)
}

/// They have a key in common, or nothing to tell them apart by.
fn overlap(a: &Tally, b: &Tally) -> bool {
    let is_plain = |own: &Tally| own.members.keys().all(|key| names::looks_like_data(key));
    is_plain(a) || is_plain(b) || b.members.keys().any(|key| a.members.contains_key(key))
}

/// Most keys that every record of one has are in the other too.
fn shares_most(a: &Tally, b: &Tally) -> bool {
    let has_most = |a: &Tally, b: &Tally| {
        a.required().filter(|key| b.members.contains_key(*key)).count() * 4
            >= a.required().count() * 3
    };
    let (a, b) = (records(a), records(b));
    has_most(a, b) || has_most(b, a)
}

/// A folder like `a` or `2024` only divides what the one above it holds.
fn is_shard(name: &str) -> bool {
    (1..=2).contains(&name.chars().count()) || names::looks_like_data(name)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn stem(path: &Path) -> String {
    path.file_prefix().unwrap_or_default().to_string_lossy().into_owned()
}

fn counts<T: std::hash::Hash + Eq>(all: impl Iterator<Item = T>) -> IndexMap<T, usize> {
    let mut counts = IndexMap::new();
    for each in all {
        *counts.entry(each).or_default() += 1;
    }
    counts
}
