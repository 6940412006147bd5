//! The formats that can be read, and how a file's name tells which it is.

use std::path::{MAIN_SEPARATOR, Path};

use crate::choice::Choice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Jsonc,
    Json5,
    JsonLines,
    Yaml,
    Toml,
    Csv,
    Tsv,
}

impl Choice for Format {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("json", Self::Json),
        ("jsonc", Self::Jsonc),
        ("json5", Self::Json5),
        ("jsonl", Self::JsonLines),
        ("yaml", Self::Yaml),
        ("toml", Self::Toml),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
    ];
    const ALIASES: &'static [(&'static str, Self)] =
        &[("ndjson", Self::JsonLines), ("yml", Self::Yaml)];
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("json", Format::Json),
    ("jsonc", Format::Jsonc),
    ("json5", Format::Json5),
    ("jsonl", Format::JsonLines),
    ("ndjson", Format::JsonLines),
    ("geojson", Format::Json),
    ("yaml", Format::Yaml),
    ("yml", Format::Yaml),
    ("toml", Format::Toml),
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
];

/// Files whose own programs read comments in them, though their names do not say so.
const COMMENTED_PREFIXES: &[&str] = &["tsconfig", "jsconfig", "appsettings"];
const COMMENTED_SUFFIXES: &[&str] =
    &["devcontainer.json", "language-configuration.json", ".code-workspace", ".code-snippets"];
const COMMENTED_NAMES: &[&str] = &[
    ".babelrc",
    ".babelrc.json",
    ".eslintrc",
    ".eslintrc.json",
    ".jshintrc",
    ".oxlintrc.json",
    ".swcrc",
    "api-extractor.json",
    "cspell.json",
    "deno.json",
    "devcontainer-feature.json",
    "launchSettings.json",
    "nx.json",
    "pyrightconfig.json",
    "rush.json",
    "tslint.json",
    "turbo.json",
    "typedoc.json",
];
const COMMENTED_FOLDERS: &[&str] = &[".vscode", ".zed"];

impl Format {
    pub fn from_extension(path: &Path) -> Option<Self> {
        let name = names_from_last(path).next()?;
        let dot = name.iter().rposition(|&byte| byte == b'.').filter(|&dot| dot > 0)?;
        let extension = &name[dot + 1..];
        EXTENSIONS
            .iter()
            .find(|(known, _)| extension.eq_ignore_ascii_case(known.as_bytes()))
            .map(|e| e.1)
    }

    /// A name that says nothing is taken for JSON.
    pub fn of(path: &Path) -> Self {
        match Self::from_extension(path) {
            Some(Self::Json) | None if allows_comments(path) => Self::Jsonc,
            known => known.unwrap_or(Self::Json),
        }
    }

    /// Whether a file is a stream of documents, one on each line.
    pub fn has_records(self) -> bool {
        self == Self::JsonLines || self.is_table()
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    /// Whether `fmt` can rewrite such files and lose nothing.
    pub fn can_be_formatted(self) -> bool {
        matches!(self, Self::Json | Self::Jsonc | Self::JsonLines)
    }

    /// Whether a walk takes such files unasked.
    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::Jsonc | Self::Json5 | Self::JsonLines)
    }
}

/// Far quicker than the path's components, and a walk asks this of every file.
fn names_from_last(path: &Path) -> impl Iterator<Item = &[u8]> {
    let names = path
        .as_os_str()
        .as_encoded_bytes()
        .rsplit(|&byte| byte == b'/' || byte == MAIN_SEPARATOR as u8);
    names.filter(|name| !matches!(name, [] | [b'.']))
}

fn allows_comments(path: &Path) -> bool {
    let mut names = names_from_last(path);
    let (name, folder) = (names.next().unwrap_or_default(), names.next().unwrap_or_default());
    COMMENTED_NAMES.iter().any(|known| name == known.as_bytes())
        || COMMENTED_PREFIXES.iter().any(|prefix| name.starts_with(prefix.as_bytes()))
        || COMMENTED_SUFFIXES.iter().any(|suffix| name.ends_with(suffix.as_bytes()))
        || COMMENTED_FOLDERS.iter().any(|known| folder == known.as_bytes())
}
