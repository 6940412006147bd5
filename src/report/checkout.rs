//! Names files from the root of the checkout, which is where a CI service looks for them.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{diagnostic::Diagnostic, disk, network, paths};

pub fn named_from_root(
    diagnostics: impl Iterator<Item = Diagnostic>,
) -> impl Iterator<Item = Diagnostic> {
    let root = root();
    let rename = move |file: &mut Arc<str>| {
        if let Some(root) = &root
            && !matches!(&**file, "" | "<stdin>")
            && !network::is_url(file)
            && let Some(inside) = below(root, (**file).as_ref())
        {
            *file = paths::with_slashes(&inside).into();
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

/// `root` has no links, but the way to a file may have: on macOS `/tmp` and `/var` are links.
fn below(root: &Path, file: &Path) -> Option<PathBuf> {
    let file = paths::absolute(file);
    if let Ok(inside) = file.strip_prefix(root) {
        return Some(inside.to_owned());
    }
    let folder = paths::real(file.parent()?).ok()?;
    Some(folder.strip_prefix(root).ok()?.join(file.file_name()?))
}

/// The service's own folder may hold several checkouts, and a checkout may hold submodules.
fn root() -> Option<PathBuf> {
    let here = paths::working_directory();
    let named = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().filter_map(std::env::var_os);
    let named = named
        .filter_map(|folder| paths::real(folder.as_ref()).ok())
        .find(|folder| here.starts_with(folder));
    match named {
        Some(folder) if folder.join(".git").exists() => Some(folder),
        _ => disk::repository_of(here).map(PathBuf::from).or(named),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_found_through_a_link_to_the_checkout() {
        let folder = tempfile::tempdir().unwrap();
        let [root, link] = ["root", "link"].map(|name| folder.path().join(name));
        std::fs::create_dir(&root).unwrap();
        std::os::unix::fs::symlink(&root, &link).unwrap();
        let root = paths::real(&root).unwrap();
        assert_eq!(below(&root, &link.join("a.json")), Some("a.json".into()));
        assert_eq!(below(&root, &folder.path().join("a.json")), None);
    }
}
