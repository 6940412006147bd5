//! Picks a schema by a file's name, from a catalog in SchemaStore's format.

use std::path::Path;

use globset::{GlobBuilder, GlobSet};

use super::{
    Address, Settings,
    finder::{Finder, NamedBy},
};
use crate::{
    diagnostic::{Code, Diagnostic, Failure},
    document::{Kind, Node},
};

pub const DEFAULT_CATALOG: &str = "https://www.schemastore.org/api/json/catalog.json";

pub struct Catalog {
    patterns: GlobSet,
    /// For each pattern: its entry, and whether it takes files away from that.
    owners: Vec<(usize, bool)>,
    schemas: Vec<Address>,
}

impl Catalog {
    pub fn load(address: &Address, settings: &Settings) -> Result<Self, Failure> {
        let source = Finder { settings, loaded: &[] }
            .read(&address.uri, NamedBy::User)
            .map_err(|error| error.into_failure(&address.uri))?
            .source;
        let usage = |message: String| Diagnostic::in_file(Code::Usage, &source.name, message);
        let entries = source
            .root()
            .get("schemas")
            .filter(|entries| entries.kind() == Kind::Array)
            .ok_or_else(|| {
                usage("this is no catalog: it has no list `schemas`".to_owned())
                    .help("if it is a file to check, name it before `--catalog`")
            })?;
        let (mut patterns, mut owners, mut schemas) = (GlobSet::builder(), Vec::new(), Vec::new());
        for entry in entries.items() {
            let Some(schema) =
                entry.get("url").and_then(Node::as_str).and_then(|url| address.joined(url))
            else {
                continue;
            };
            for written in
                entry.get("fileMatch").into_iter().flat_map(Node::items).filter_map(Node::as_str)
            {
                let pattern = format!(
                    "**/{}",
                    written
                        .trim_start_matches('!')
                        .trim_start_matches("**/")
                        .trim_start_matches('/')
                );
                // One bad pattern in a catalog of thousands is no reason to check nothing.
                if let Ok(glob) = GlobBuilder::new(&pattern).literal_separator(true).build() {
                    patterns.add(glob);
                    owners.push((schemas.len(), written.starts_with('!')));
                }
            }
            schemas.push(schema);
        }
        Ok(Self {
            patterns: patterns.build().map_err(|error| usage(error.to_string()))?,
            owners,
            schemas,
        })
    }

    /// The first entry that takes the file.
    pub fn schema_for(&self, path: &Path) -> Option<&Address> {
        let matches: Vec<(usize, bool)> =
            self.patterns.matches(path).into_iter().map(|pattern| self.owners[pattern]).collect();
        let entry = matches.iter().filter(|(entry, _)| !matches.contains(&(*entry, true))).min()?.0;
        Some(&self.schemas[entry])
    }
}
