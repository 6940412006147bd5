//! What the rules of one config read: each file once, and each set once.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use elsa::sync::FrozenMap;

use super::sandbox::Sandbox;
use crate::{
    analysis::{Analysis, Binding, Chunk, Task, analyze},
    diagnostic::{Finding, Span, wording},
    disk::Dependencies,
    document::{Builder, Document, Kind, Node},
    expression::{Value, Viewer},
    paths,
    workspace::{Input, Project, ProjectFiles, Workspace, config::Selector},
};

/// A file that a rule has read.
pub struct ParsedFile {
    /// The records of a stream are the items of an array.
    document: Document<'static>,
    has_records: bool,
    viewer: Viewer,
}

impl ParsedFile {
    pub fn value(&self) -> Value<'_> {
        self.viewer.view(self.document.root(), None).into()
    }

    fn documents(&self) -> Vec<Node<'_>> {
        if self.has_records {
            self.document.root().items().collect()
        } else {
            vec![self.document.root()]
        }
    }
}

/// Which set `values` or `keys` asks for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SetName {
    pub entry: String,
    pub pointer: String,
    pub is_of_keys: bool,
}

/// A set, or why there is none, and the files that it comes from or would.
pub struct Set {
    pub values: Result<Value<'static>, String>,
    pub dependencies: Arc<Dependencies>,
    pub is_empty: bool,
}

/// The files and sets of one project.
pub struct Library<'w> {
    workspace: &'w Workspace,
    project: Arc<Project>,
    /// Paths that may have left a set.
    deleted: &'w [PathBuf],
    pub sandbox: Sandbox,
    files: OnceLock<ProjectFiles>,
    parsed: FrozenMap<PathBuf, Box<OnceLock<Result<ParsedFile, String>>>>,
    sets: FrozenMap<SetName, Box<OnceLock<Set>>>,
}

impl<'w> Library<'w> {
    pub fn new(workspace: &'w Workspace, project: Arc<Project>, deleted: &'w [PathBuf]) -> Self {
        let sandbox = Sandbox::new(&project.config.folder, &workspace.options.disk);
        Self {
            workspace,
            project,
            deleted,
            sandbox,
            files: OnceLock::new(),
            parsed: FrozenMap::new(),
            sets: FrozenMap::new(),
        }
    }

    /// `path` is absolute.
    pub fn file(&self, path: &Path) -> &Result<ParsedFile, String> {
        self.place_of(path).get_or_init(|| {
            let broken = |_| format!("the config of `{}` is broken", paths::shown(path));
            self.read(&self.workspace.named(path).map_err(broken)?)
        })
    }

    /// All files that some entry includes, from one walk.
    pub fn files(&self) -> &ProjectFiles {
        self.files.get_or_init(|| self.workspace.files_of(&self.project))
    }

    pub fn set(&self, name: &SetName) -> &Set {
        let set =
            self.sets.get(name).unwrap_or_else(|| self.sets.insert(name.clone(), Box::default()));
        set.get_or_init(|| self.gather(name))
    }

    /// The sets that were asked for and hold nothing.
    pub fn empty_sets(&self) -> Vec<SetName> {
        let mut names = self.sets.keys_cloned();
        names.retain(|name| self.set(name).is_empty);
        names.sort_by(|a, b| (&a.entry, &a.pointer).cmp(&(&b.entry, &b.pointer)));
        names
    }

    fn place_of(&self, path: &Path) -> &OnceLock<Result<ParsedFile, String>> {
        self.parsed.get(path).unwrap_or_else(|| self.parsed.insert(path.to_owned(), Box::default()))
    }

    /// Other threads wait for this, so it hands no work to them.
    fn read(&self, input: &Input) -> Result<ParsedFile, String> {
        let read = self.workspace.read_alone(input, |chunk| self.parse(input, &chunk));
        let file = read.map_err(|reason| reason.message).flatten();
        file.map_err(|reason| {
            format!("`{}` cannot be read: {reason}", paths::shown(&input.absolute))
        })
    }

    fn parse(&self, input: &Input, chunk: &Chunk<'_>) -> Result<ParsedFile, String> {
        let (mut all, mut count, mut error) = (Builder::new(chunk.text), 0, None);
        let open = all.open(Kind::Array, Span::new(0, chunk.text.len()));
        let collect = |analysis: Result<&mut Analysis<'_>, &mut Finding>| match analysis {
            Ok(analysis) => {
                all.copy(analysis.root());
                count += 1;
            }
            Err(finding) => {
                error = error.take().or_else(|| Some(chunk.locator().locate(finding.clone())))
            }
        };
        // Only a table needs its schema, for the types of its cells.
        if chunk.format.is_table() {
            self.workspace.analyze(input, chunk, &input.request(Task::Read), collect);
        } else {
            analyze(chunk, &mut Binding::Nothing, &input.request(Task::Read), collect);
        }
        if let Some(error) = error {
            return Err(format!("{}, on line {}", error.message, error.start().line));
        }
        all.close(open);
        let (all, has_records) = (all.finish(), chunk.format.has_records() || count != 1);
        let only = all
            .root()
            .items()
            .next()
            .filter(|_| !has_records)
            .map(|only| Document::of_node(only).into_owned());
        Ok(ParsedFile {
            document: only.unwrap_or_else(|| all.into_owned()),
            has_records,
            viewer: Viewer::default(),
        })
    }

    fn gather(&self, name: &SetName) -> Set {
        let config = &self.project.config;
        let is_member = |entries: &[usize]| {
            entries.iter().any(|&entry| config.entries[entry].name.as_ref() == Some(&name.entry))
        };
        let files: Vec<&Input> =
            self.files().inputs.iter().filter(|input| is_member(&input.settings.entries)).collect();
        let gone = self.deleted.iter().filter(|path| is_member(&config.entries_for(path)));
        let dependencies =
            Arc::new(files.iter().map(|input| &input.absolute).chain(gone).cloned().collect());
        let values = match self.files().unlisted.iter().find(|folder| is_member(&folder.entries)) {
            Some(folder) => Err(format!("`{}` {}", folder.reason.file, folder.reason.message)),
            None => self.values_in(&files, name),
        };
        Set {
            is_empty: values.as_ref().is_ok_and(Vec::is_empty),
            values: values.map(Value::set_of),
            dependencies,
        }
    }

    fn values_in(&self, files: &[&Input], name: &SetName) -> Result<Vec<Value<'static>>, String> {
        let config = &self.project.config;
        let names: Vec<&str> =
            config.entries.iter().filter_map(|entry| entry.name.as_deref()).collect();
        if !names.contains(&name.entry.as_str()) {
            let hint = wording::did_you_mean(&name.entry, names)
                .unwrap_or("give that entry a `name`".to_owned());
            return Err(format!("no entry is named {}; {hint}", wording::name(&name.entry)));
        }
        if !(name.pointer.is_empty() || name.pointer.starts_with('/')) {
            return Err(format!(
                "the pointer {} must start with `/`",
                wording::string(&name.pointer)
            ));
        }
        let (selector, mut values) = (Selector::new(&name.pointer, Span::default()), Vec::new());
        for input in files.iter().filter(|input| !input.is_opaque()) {
            // An entry may include a link, which must not lead a rule out either.
            let relative = config.relative(&input.absolute);
            let Some(path) = self.sandbox.resolve(&relative.to_string_lossy())?.file else {
                continue;
            };
            let file = match path == input.absolute {
                true => self.place_of(&path).get_or_init(|| self.read(input)),
                false => self.file(&path),
            };
            for document in file.as_ref()?.documents() {
                selector.select(document, |selected| match name.is_of_keys {
                    true => values
                        .extend(selected.node.members().map(|member| Value::copy_of(member.key))),
                    false => values.push(Value::copy_of(selected.node)),
                });
            }
        }
        Ok(values)
    }
}
