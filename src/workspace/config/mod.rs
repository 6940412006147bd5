//! Reads `jsonmodel.toml`. Its shape is checked against its own schema, so that an error in it is
//! explained like any other.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

use globset::{Candidate, GlobSet};

use super::{Relations, globs};
use crate::{
    choice::Choice,
    diagnostic::{Code, Failure, Finding, Level, Levels, wording},
    disk::{self, Disk},
    document::{Format, Header, Node, Place, Source, TableOptions},
    emit::LayoutChoices,
    paths,
    schema::{Address, Schema},
    validate::validate,
    values::Assumptions,
};

pub const FILE_NAME: &str = "jsonmodel.toml";
const SCHEMA: &str = include_str!("../../schemas/config.schema.json");
/// What `include` takes from a folder.
const JSON_FILES: &str = "**/*.{json,jsonc,json5,jsonl,ndjson,geojson}";

/// What one `jsonmodel.toml` says. The default stands for none.
#[derive(Default)]
pub struct Config {
    /// Absolute.
    pub path: Option<PathBuf>,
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
    pub table: TableOptions,
}

impl Config {
    /// `path` is absolute.
    pub fn load(path: &Path, disk: &Disk) -> Result<Self, Failure> {
        let name = disk.name_of(path);
        let bytes =
            disk.read_file_or_pipe(path).map_err(|error| disk::unreadable(&name, &error))?;
        let source = Source::parse(&name, &bytes, Format::Toml)?;
        let mut errors = validate(source.root(), &Schema::built_in(SCHEMA)?, &Levels::default());
        for error in &mut errors {
            error.code = Code::BadConfig;
        }
        source.fail_on(errors)?;

        let mut reader =
            Reader { source: &source, folder: path.parent().unwrap_or(path), errors: Vec::new() };
        let config = Self { path: Some(path.to_owned()), ..reader.config(source.root()) };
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

    /// The places of the entries that include the file at this absolute path.
    pub fn entries_for(&self, path: &Path) -> Vec<usize> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        let relative = paths::relative(path, &self.folder);
        let candidate = Candidate::new(&relative);
        (0..self.entries.len())
            .filter(|&entry| self.entries[entry].include.is_match_candidate(&candidate))
            .collect()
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
            path: None,
            folder: self.folder.to_owned(),
            exclude: globs::read_list(root.get("exclude"), self.folder, "**", &mut self.errors),
            layout: LayoutChoices {
                style: choice(setting("format", "style")),
                indent: self.parsed(setting("format", "indent")),
                line_width: self.parsed(setting("format", "line-width")),
                key_order: choice(setting("format", "key-order")),
                line_ending: choice(setting("format", "line-ending")),
                final_newline: choice(setting("format", "final-newline")),
                layout_only: setting("format", "layout-only").and_then(Node::as_bool),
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
            table: self.table(entry),
        }
    }

    fn table(&mut self, entry: Node<'_>) -> TableOptions {
        let names = |list: Node<'_>| {
            Header::Given(list.items().map(|name| name.text().to_owned()).collect())
        };
        let (line, given) =
            (self.parsed(entry.get("header-row")).map(Header::Line), entry.get("columns"));
        if let (Some(_), Some(given)) = (&line, given) {
            self.report(
                given,
                "`columns` is for a table without a header, so `header-row` cannot stand beside it"
                    .to_owned(),
            );
        }
        TableOptions {
            separator: self.parsed(entry.get("separator")),
            header: line.or(given.map(names)),
            has_quotes: entry.get("no-quotes").and_then(Node::as_bool).map(|is_set| !is_set),
            ..TableOptions::default()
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
