//! Reads `jsonmodel.toml`. Its shape is checked against its own schema, so that an error in it is
//! explained like any other.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

use globset::GlobSet;

use super::{Relations, globs};
use crate::{
    choice::Choice,
    diagnostic::{Code, Failure, Finding, Level, Levels},
    document::{Format, Node, Place, Source, input},
    emit::LayoutChoices,
    paths,
    schema::{Address, Schema},
    validate,
    values::Assumptions,
};

pub const FILE_NAME: &str = "jsonmodel.toml";
const SCHEMA: &str = include_str!("../../schemas/config.schema.json");
/// What `include` takes from a folder.
const JSON_FILES: &str = "**/*.{json,jsonc,json5,jsonl,ndjson,geojson}";

#[derive(Default)]
pub struct Config {
    /// Absolute.
    pub folder: PathBuf,
    pub exclude: GlobSet,
    pub layout: LayoutChoices,
    pub assumptions: Assumptions,
    pub levels: Levels,
    pub resolve: Vec<(String, PathBuf)>,
    pub entries: Vec<Entry>,
    pub relations: Relations,
}

/// One `[[files]]` table.
pub struct Entry {
    pub include: GlobSet,
    pub schema: Option<(Address, Place)>,
    pub role: Option<String>,
}

impl Config {
    /// `path` is absolute.
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let (name, mut bytes) = (paths::shown(path), Vec::new());
        input::read_file(path, input::Known::Nothing, &mut bytes)
            .map_err(|error| input::unreadable(&name, &error))?;
        let source = Source::parse(&name, &bytes, Format::Toml)?;
        let errors = validate::validate(source.root(), &Schema::built_in(SCHEMA)?);
        source.fail_on(
            errors
                .into_iter()
                .map(|check_sample| Finding { code: Code::BadConfig, ..check_sample })
                .collect(),
        )?;

        let mut reader =
            Reader { source: &source, folder: path.parent().unwrap_or(path), errors: Vec::new() };
        let config = reader.config(source.root());
        source.fail_on(reader.errors)?;
        Ok(config)
    }

    /// Whether the file or folder at this absolute path is excluded, or lies in a folder that is.
    pub fn excludes(&self, path: &Path) -> bool {
        !self.exclude.is_empty()
            && paths::relative(path, &self.folder)
                .ancestors()
                .any(|part| !part.as_os_str().is_empty() && self.exclude.is_match(part))
    }

    /// The selections of `unique` and `references` that take the file at this absolute path.
    pub fn selections_for(&self, path: &Path) -> Vec<usize> {
        let relative = std::cell::LazyCell::new(|| paths::relative(path, &self.folder));
        let takes = |selection: &usize| {
            self.relations.selections[*selection]
                .entries
                .iter()
                .any(|&entry| self.entries[entry].include.is_match(&*relative))
        };
        (0..self.relations.selections.len()).filter(takes).collect()
    }

    /// The entries that include the file at this absolute path, in the order of the config.
    pub fn entries_for(&self, path: &Path) -> impl DoubleEndedIterator<Item = &Entry> + use<'_> {
        let relative = if self.entries.is_empty() {
            PathBuf::new()
        } else {
            paths::relative(path, &self.folder)
        };
        self.entries.iter().filter(move |entry| entry.include.is_match(&relative))
    }
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    folder: &'a Path,
    errors: Vec<Finding>,
}

impl Reader<'_> {
    fn config(&mut self, root: Node<'_>) -> Config {
        let members = |key| root.get(key).into_iter().flat_map(Node::members);
        let mut levels = Levels::default();
        for rule in members("rules") {
            let level = match rule.value.text() {
                "error" => Level::Error,
                "warn" => Level::Warn,
                _ => Level::Off,
            };
            match rule.name().parse() {
                Ok(code) => levels.set(code, level),
                Err(reason) => self.report(rule.key, reason),
            }
        }
        let setting = |table, key| root.get(table)?.get(key);
        Config {
            folder: self.folder.to_owned(),
            exclude: globs::read_list(root.get("exclude"), self.folder, "**", &mut self.errors),
            layout: LayoutChoices {
                style: choice(setting("format", "style")),
                indent: self.parsed(setting("format", "indent")),
                line_width: self.parsed(setting("format", "line-width")),
                key_order: choice(setting("format", "key-order")),
                line_ending: choice(setting("format", "line-ending")),
            },
            assumptions: Assumptions {
                date_order: choice(setting("values", "date-order")),
                timezone: self.parsed(setting("values", "assume-timezone")),
                separator: choice(setting("values", "decimal-separator")),
            },
            levels,
            relations: Relations::read(
                &root.get("files").into_iter().flat_map(Node::items).collect::<Vec<_>>(),
                &mut self.errors,
            ),
            resolve: members("resolve")
                .map(|m| (m.name().to_owned(), self.folder.join(m.value.text())))
                .collect(),
            entries: root
                .get("files")
                .into_iter()
                .flat_map(Node::items)
                .map(|entry| self.entry(entry))
                .collect(),
        }
    }

    fn entry(&mut self, entry: Node<'_>) -> Entry {
        Entry {
            include: globs::read_list(
                entry.get("include"),
                self.folder,
                JSON_FILES,
                &mut self.errors,
            ),
            schema: entry
                .get("schema")
                .map(|schema| (Address::parse(schema.text(), self.folder), self.place(schema))),
            role: entry.get("role").map(|role| role.text().to_owned()),
        }
    }

    fn parsed<T: FromStr<Err: ToString>>(&mut self, node: Option<Node<'_>>) -> Option<T> {
        let node = node?;
        node.text().parse().map_err(|reason: T::Err| self.report(node, reason.to_string())).ok()
    }

    fn place(&self, node: Node<'_>) -> Place {
        Place { source: self.source.clone(), span: node.span() }
    }

    fn report(&mut self, node: Node<'_>, reason: String) {
        self.errors.push(Finding::new(Code::BadConfig, node.span(), reason));
    }
}

/// The schema has already refused every other value.
fn choice<T: Choice>(node: Option<Node<'_>>) -> Option<T> {
    T::named(node?.text())
}
