//! The rules of a whole run, which share what they have read.

use std::{path::PathBuf, sync::Arc};

use elsa::sync::FrozenMap;

use super::{
    file::FileRules,
    library::{Library, SetName},
};
use crate::workspace::{Input, Project, ProjectFiles, Workspace};

/// The rules of all configs, for one run.
pub struct Rules<'w> {
    workspace: &'w Workspace,
    deleted: &'w [PathBuf],
    /// By the paths of their configs.
    libraries: FrozenMap<Option<PathBuf>, Box<Library<'w>>>,
}

impl<'w> Rules<'w> {
    /// `deleted` are files that are known to have gone, on which a set then depends too.
    pub fn new(workspace: &'w Workspace, deleted: &'w [PathBuf]) -> Self {
        Self { workspace, deleted, libraries: FrozenMap::new() }
    }

    pub fn for_file<'r>(&'r self, input: &'r Input) -> FileRules<'r, 'w> {
        FileRules::new(input, self.library(&input.project))
    }

    pub fn files_of(&self, project: &Arc<Project>) -> &ProjectFiles {
        self.library(project).files()
    }

    /// "`values('sites', '/id')`" for each set of a project that turned out to hold nothing.
    pub fn empty_sets(&self, project: &Arc<Project>) -> Vec<String> {
        let call = |name: SetName| {
            format!(
                "`{}('{}', '{}')`",
                if name.is_of_keys { "keys" } else { "values" },
                name.entry,
                name.pointer
            )
        };
        self.library(project).empty_sets().into_iter().map(call).collect()
    }

    fn library(&self, project: &Arc<Project>) -> &Library<'w> {
        let (key, new) = (&project.config.path, || {
            Box::new(Library::new(self.workspace, project.clone(), self.deleted))
        });
        self.libraries.get(key).unwrap_or_else(|| self.libraries.insert(key.clone(), new()))
    }
}
