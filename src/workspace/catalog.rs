//! The catalog of a run, which is loaded when the first file needs it.

use std::{path::Path, sync::Arc};

use super::{Workspace, project::Project};
use crate::{
    diagnostic::Failure,
    disk::Dependencies,
    schema::{Address, Catalog},
};

/// What came of loading the catalog, and on which files that depends.
pub struct LoadedCatalog {
    catalog: Result<Catalog, Failure>,
    pub dependencies: Arc<Dependencies>,
}

impl LoadedCatalog {
    pub fn schema_for(&self, path: &Path) -> Result<Option<&Address>, &Failure> {
        Ok(self.catalog.as_ref()?.schema_for(path))
    }
}

impl Workspace {
    /// Absent unless a catalog is on.
    pub(super) fn catalog(&self, project: &Project) -> Option<&LoadedCatalog> {
        let address = self.options.catalog.as_ref()?;
        Some(self.catalog.get_or_init(|| {
            let settings = project.schemas.settings.recording();
            let catalog = Catalog::load(address, &settings);
            LoadedCatalog { catalog, dependencies: Arc::new(settings.disk.dependencies()) }
        }))
    }
}
