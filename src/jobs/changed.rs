//! Which files a commit concerns: those that it changed, and those whose schema or config it did.

use std::path::PathBuf;

use ahash::AHashSet;

use crate::{
    diagnostic::Diagnostic,
    paths,
    schema::Schema,
    workspace::{CONFIG_NAME, Input},
};

pub struct Changed {
    paths: AHashSet<PathBuf>,
    uris: AHashSet<String>,
}

impl Changed {
    pub fn new(arguments: &[PathBuf]) -> Self {
        let paths: AHashSet<PathBuf> = arguments.iter().map(|path| paths::absolute(path)).collect();
        Self { uris: paths.iter().map(|path| paths::to_uri(path)).collect(), paths }
    }

    /// Whether the file changed, or its config did.
    pub fn has(&self, input: &Input) -> bool {
        input.absolute.ancestors().any(|part| self.paths.contains(part))
            || self.paths.contains(&input.project.config.folder.join(CONFIG_NAME))
    }

    pub fn has_part_of(&self, schema: &Schema) -> bool {
        schema.files().iter().any(|file| {
            let mut imports = file.model.iter().flat_map(|model| &model.imports);
            file.path.as_ref().is_some_and(|path| self.paths.contains(path))
                || imports.any(|uri| self.uris.contains(uri))
        })
    }

    /// Whether an error stands in a file that changed.
    pub fn has_place_of(&self, reason: &Diagnostic) -> bool {
        self.paths.contains(&paths::absolute((*reason.file).as_ref()))
    }
}
