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

/// Schemas with the names of the files that they are for.
pub struct Catalog {
    globs: GlobSet,
    /// What each glob stands for.
    meanings: Vec<Meaning>,
    schemas: Vec<Address>,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// `detail` is how many characters of the name the pattern spells out.
    Takes { entry: usize, pattern: usize, detail: usize },
    /// From a pattern that starts with `!`.
    LeavesEntry(usize),
    /// From a `!(…)` inside a pattern.
    LeavesPattern(usize),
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
        let (mut globs, mut meanings, mut schemas) = (GlobSet::builder(), Vec::new(), Vec::new());
        for described in entries.items() {
            let url = described.get("url").and_then(Node::as_str);
            let Some(schema) = url.and_then(|url| address.joined(url)) else { continue };
            let patterns = described.get("fileMatch").into_iter().flat_map(Node::items);
            for written in patterns.filter_map(Node::as_str) {
                for (pattern, meaning) in translate(written, schemas.len(), meanings.len()) {
                    // One bad pattern in a catalog of thousands is no reason to check nothing.
                    let glob = GlobBuilder::new(&pattern)
                        .literal_separator(true)
                        .empty_alternates(true)
                        .backslash_escape(true)
                        .build();
                    let Ok(glob) = glob else { break };
                    globs.add(glob);
                    meanings.push(meaning);
                }
            }
            schemas.push(schema);
        }
        Ok(Self {
            globs: globs.build().map_err(|error| usage(error.to_string()))?,
            meanings,
            schemas,
        })
    }

    /// The schemas whose patterns describe a file most closely. `path` starts at its repository.
    pub fn schemas_for(&self, path: &Path) -> Vec<&Address> {
        let matches: Vec<Meaning> =
            self.globs.matches(path).into_iter().map(|glob| self.meanings[glob]).collect();
        let (mut closest, mut most_detail) = (Vec::new(), 0);
        for &meaning in &matches {
            let Meaning::Takes { entry, pattern, detail } = meaning else { continue };
            if detail < most_detail
                || matches.contains(&Meaning::LeavesEntry(entry))
                || matches.contains(&Meaning::LeavesPattern(pattern))
            {
                continue;
            }
            if detail > most_detail {
                (closest, most_detail) = (Vec::new(), detail);
            }
            if !closest.contains(&&self.schemas[entry]) {
                closest.push(&self.schemas[entry]);
            }
        }
        closest
    }
}

/// The globs for one pattern, which may have the groups of a shell's extended globs.
fn translate(written: &str, entry: usize, pattern: usize) -> Vec<(String, Meaning)> {
    let negated = written.strip_prefix('!').filter(|rest| !rest.starts_with('('));
    let mut rest = negated
        .unwrap_or(written)
        .trim_start_matches("./")
        .trim_start_matches("**/")
        .trim_start_matches('/');
    let (mut glob, mut exceptions) = ("**/".to_owned(), Vec::<String>::new());
    while let Some((before, after)) = rest.split_once('(')
        && let Some((inside, after)) = after.split_once(')')
    {
        let choices = inside.replace('|', ",");
        let start = before.trim_end_matches(['!', '@', '?', '+']);
        let part = match &before[start.len()..] {
            "" => format!("{start}({inside})"),
            "!" => format!("{start}*"),
            "?" => format!("{start}{{{choices},}}"),
            _ => format!("{start}{{{choices}}}"),
        };
        for exception in &mut exceptions {
            exception.push_str(&part);
        }
        if before.ends_with('!') {
            exceptions.push(format!("{glob}{start}{{{choices}}}"));
        }
        glob.push_str(&part);
        rest = after;
    }
    glob.push_str(rest);
    if negated.is_some() {
        return vec![(glob, Meaning::LeavesEntry(entry))];
    }
    let detail = glob
        .split(['{', '}'])
        .step_by(2)
        .flat_map(str::chars)
        .filter(|character| !"*?/".contains(*character))
        .count();
    let mut globs = vec![(glob, Meaning::Takes { entry, pattern, detail })];
    globs.extend(
        exceptions.into_iter().map(|start| (start + rest, Meaning::LeavesPattern(pattern))),
    );
    globs
}
