//! Names files from the root of the checkout, which is where a CI service looks for them.

use std::{path::PathBuf, sync::Arc};

use crate::{diagnostic::Diagnostic, disk, network, paths};

pub fn named_from_root(
    diagnostics: impl Iterator<Item = Diagnostic>,
) -> impl Iterator<Item = Diagnostic> {
    let root = root();
    let rename = move |file: &mut Arc<str>| {
        if let Some(root) = &root
            && !matches!(&**file, "" | "<stdin>")
            && !network::is_url(file)
            && let Ok(inside) = paths::absolute((**file).as_ref()).strip_prefix(root)
        {
            *file = paths::with_slashes(inside).into();
        }
    };
    diagnostics.map(move |mut diagnostic| {
        rename(&mut diagnostic.file);
        for related in &mut diagnostic.related {
            rename(&mut related.file);
        }
        diagnostic
    })
}

/// The service's own folder may hold several checkouts, and a checkout may hold submodules.
fn root() -> Option<PathBuf> {
    let here = paths::working_directory();
    let named = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().filter_map(std::env::var_os);
    let named = named
        .filter_map(|folder| PathBuf::from(folder).canonicalize().ok())
        .find(|folder| here.starts_with(folder));
    match named {
        Some(folder) if folder.join(".git").exists() => Some(folder),
        _ => disk::repository_of(here).map(PathBuf::from).or(named),
    }
}
