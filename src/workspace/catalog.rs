//! The catalog of a run, which is loaded when the first file needs it.

use std::sync::Arc;

use super::{Input, Workspace, project::Project};
use crate::{
    analysis::Lookup,
    diagnostic::Failure,
    disk::{self, Dependencies},
    document::{Format, Node},
    paths,
    schema::{Address, Catalog},
};

/// What came of loading the catalog, and on which files that depends.
pub struct LoadedCatalog {
    catalog: Result<Catalog, Failure>,
    pub dependencies: Arc<Dependencies>,
}

impl LoadedCatalog {
    /// The schemas that the catalog has for a file. Folders above its repository do not count.
    pub fn schemas_for(&self, input: &Input) -> Result<Vec<&Address>, &Failure> {
        let top = disk::repository_of(input.folder()).unwrap_or(paths::working_directory());
        Ok(self
            .catalog
            .as_ref()?
            .schemas_for(input.absolute.strip_prefix(top).unwrap_or(&input.absolute)))
    }
}

/// How well a schema suits a document: by the keys that it declares, and then by its verdict.
pub fn fit(lookup: &Lookup, root: Node<'_>) -> impl Ord + use<> {
    // One that cannot be loaded may be the right one, so that has to be said.
    let Ok(loaded) = &lookup.schema else { return (usize::MAX, false) };
    let graph = loaded.schema.graph();
    let parts = graph.in_place([graph.root]);
    let is_declared =
        |key: &str| parts.iter().any(|&part| graph[part].properties.contains_key(key));
    (
        root.members().filter(|member| is_declared(member.name())).count(),
        loaded.schema.accepts(root),
    )
}

impl Workspace {
    /// Whether the catalog has a schema for the file, or cannot be asked.
    pub(super) fn is_cataloged(&self, input: &Input) -> bool {
        self.catalog(&input.project)
            .is_some_and(|catalog| catalog.schemas_for(input) != Ok(Vec::new()))
    }

    /// The format of a file in the catalog whose name does not tell it, by what it holds.
    pub(super) fn cataloged_format(&self, input: &Input) -> Option<Format> {
        if input.is_stdin
            || Format::from_extension(&input.path).is_some()
            || !self.is_cataloged(input)
        {
            return None;
        }
        let bytes = self.options.disk.read(&input.path).ok()?;
        let told = Format::of_text(&String::from_utf8_lossy(&bytes));
        // A name with some other extension may well be a program, which a walk must leave.
        told.or(input.path.extension().is_none().then_some(Format::Yaml))
    }

    /// Absent unless a catalog is on.
    pub(super) fn catalog(&self, project: &Project) -> Option<&LoadedCatalog> {
        let address = self.options.catalog.as_ref()?;
        Some(self.catalog.get_or_init(|| {
            let settings = project.settings.schemas.settings.recording();
            let catalog = Catalog::load(address, &settings);
            LoadedCatalog { catalog, dependencies: Arc::new(settings.disk.dependencies()) }
        }))
    }
}
