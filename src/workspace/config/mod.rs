//! Reads `jsonmodel.toml`. Its shape is checked against its own schema, so that an error in it is
//! explained like any other.

mod entry;
mod formula;
pub mod globs;
mod overrides;
mod relations;
mod selector;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

pub use entry::{Assertion, Content, Entry, Order};
pub use formula::{Formula, MessagePart};
use globs::Globs;
use globset::Candidate;
pub use overrides::Overrides;
pub use relations::{Relations, Selection, Unique};
pub use selector::{Selected, Selector};

use crate::{
    diagnostic::{Code, Failure, Levels, Span, wording},
    disk::{self, Disk},
    document::{Format, Node, Place, Source},
    paths,
    schema::Schema,
    validate::validate,
};

pub const FILE_NAME: &str = "jsonmodel.toml";
const SCHEMA: &str = include_str!("../../../schemas/config.schema.json");

/// What one `jsonmodel.toml` says. The default stands for none.
#[derive(Default)]
pub struct Config {
    /// Absolute, as the other paths are.
    pub path: Option<PathBuf>,
    pub folder: PathBuf,
    source: Option<Arc<Source>>,
    exclude: Globs,
    pub overrides: Overrides,
    pub resolve: Vec<(String, PathBuf)>,
    pub baseline: Option<PathBuf>,
    pub entries: Vec<Entry>,
    pub relations: Relations,
}

impl Config {
    /// What a config may hold.
    pub fn schema() -> Result<Schema, Failure> {
        Schema::built_in(SCHEMA)
    }

    /// `path` is absolute.
    pub fn load(path: &Path, disk: &Disk) -> Result<Self, Failure> {
        let name = disk.name_of(path);
        let bytes =
            disk.read_file_or_pipe(path).map_err(|error| disk::unreadable(&name, &error))?;
        let source = Source::parse(&name, &bytes, Format::Toml)?;
        let mut errors = validate(source.root(), &Self::schema()?, &Levels::default());
        for error in &mut errors {
            error.code = Code::BadConfig;
        }
        source.fail_on(errors)?;

        let (root, folder, mut errors) = (source.root(), path.parent().unwrap_or(path), Vec::new());
        let entries: Vec<Node<'_>> = root.get("files").into_iter().flat_map(Node::items).collect();
        let resolve = root.get("resolve").into_iter().flat_map(Node::members);
        let config = Self {
            path: Some(path.to_owned()),
            folder: folder.to_owned(),
            source: Some(source.clone()),
            exclude: Globs::read(root.get("exclude"), folder, "**", &mut errors),
            overrides: Overrides::read(root, &mut errors),
            resolve: resolve
                .map(|prefix| (prefix.name().to_owned(), folder.join(prefix.value.text())))
                .collect(),
            baseline: root.get("baseline").map(|file| paths::absolute(&folder.join(file.text()))),
            entries: entries.iter().map(|entry| Entry::read(*entry, folder, &mut errors)).collect(),
            relations: Relations::read(&entries, &mut errors),
        };
        source.fail_on(errors)?;
        Ok(config)
    }

    /// Absent if this stands for no config.
    pub fn place(&self, span: Span) -> Option<Place> {
        Some(Place { source: self.source.clone()?, span })
    }

    /// An absolute path, from the config's folder.
    pub fn relative<'p>(&self, path: &'p Path) -> std::borrow::Cow<'p, Path> {
        paths::below(path, &self.folder)
            .map_or_else(|| paths::relative(path, &self.folder).into(), Into::into)
    }

    /// Whether the file at this absolute path is excluded, or lies in a folder that is.
    pub fn excludes(&self, path: &Path) -> bool {
        !self.exclude.is_empty() && self.exclude.cover(&self.relative(path))
    }

    /// Whether all that lies in this folder is excluded.
    pub fn excludes_folder(&self, folder: &Path) -> bool {
        !self.exclude.has_negation() && self.excludes(folder)
    }

    /// As [`Config::excludes_folder`], and also if only what is in it is named, as by `folder/**`.
    pub fn excludes_all_below(&self, folder: &Path) -> bool {
        self.exclude.cover_all_below(&self.relative(folder))
    }

    /// The places of the entries that include the file at this absolute path.
    pub fn entries_for(&self, path: &Path) -> Vec<usize> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        let relative = self.relative(path);
        let candidate = Candidate::new(&*relative);
        let includes =
            |entry: &Entry| entry.include.matches(&candidate) && !entry.exclude.cover(&relative);
        (0..self.entries.len()).filter(|&entry| includes(&self.entries[entry])).collect()
    }

    /// The places of the entries that may include a file in this absolute folder.
    pub fn entries_reaching(&self, folder: &Path) -> Vec<usize> {
        let relative = self.relative(folder);
        let reaches = |entry: &Entry| {
            entry.include.may_match_below(&relative) && !entry.exclude.cover_all_below(&relative)
        };
        (0..self.entries.len()).filter(|&entry| reaches(&self.entries[entry])).collect()
    }

    /// "under jsonmodel.toml, entry 2", for the log.
    pub fn described(&self, entries: &[usize]) -> String {
        let Some(path) = &self.path else { return "with no config".to_owned() };
        let numbers = wording::all_of(entries.iter().map(|entry| (entry + 1).to_string()));
        match entries.len() {
            0 => format!("under {}", paths::shown(path)),
            1 => format!("under {}, entry {numbers}", paths::shown(path)),
            _ => format!("under {}, entries {numbers}", paths::shown(path)),
        }
    }
}
