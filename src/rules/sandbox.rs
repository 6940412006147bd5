//! The paths that a rule may see: those inside the config's folder, in exactly their letter case.

use std::{
    ffi::OsString,
    fs::FileType,
    path::{Component, Path, PathBuf},
    sync::OnceLock,
};

use ahash::AHashMap;
use elsa::sync::FrozenMap;

use crate::{diagnostic::wording, disk::Disk, paths};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The files below one folder. Each folder in it is listed once.
pub struct Sandbox {
    folder: PathBuf,
    disk: Disk,
    listings: FrozenMap<PathBuf, Box<OnceLock<AHashMap<OsString, FileType>>>>,
}

/// Where a path leads.
pub struct Resolved {
    /// Absolute, and without links below the folder. Absent if there is no file.
    pub file: Option<PathBuf>,
    /// The path itself, and the links on the way.
    pub touched: Vec<PathBuf>,
}

impl Sandbox {
    pub fn new(folder: &Path, disk: &Disk) -> Self {
        Self { folder: folder.to_owned(), disk: disk.clone(), listings: FrozenMap::new() }
    }

    /// A config in a pull request must not read the machine, nor the tokens that git keeps.
    pub fn resolve(&self, written: &str) -> Result<Resolved, String> {
        let refusal = || {
            format!(
                "{} leads out of the config's folder, which a rule may not",
                wording::string(written)
            )
        };
        let mut left: Vec<OsString> = steps(written.as_ref()).ok_or_else(refusal)?;
        let (mut at, mut kind, mut touched) = (self.folder.clone(), None, Vec::new());
        // How many of the last steps of `at` no listing has. The system may know them all the same,
        // by another case or a short name, and they may be links or `.git`.
        let mut unlisted = 0_usize;
        while let Some(step) = left.pop() {
            if step == ".." && at != self.folder {
                at.pop();
                kind = None;
                unlisted = unlisted.saturating_sub(1);
                continue;
            }
            if step == ".." || step.eq_ignore_ascii_case(".git") || touched.len() > MOST_LINKS {
                return Err(refusal());
            }
            kind = if unlisted == 0 { self.listing(&at).get(&step).copied() } else { None };
            unlisted += usize::from(kind.is_none());
            at.push(step);
            if kind.is_some_and(|kind| kind.is_symlink()) {
                let mut target = at.read_link().map_err(|_| refusal())?;
                touched.push(at.clone());
                at.pop();
                if target.is_absolute() {
                    let real = paths::real(&self.folder).map_err(|_| refusal())?;
                    target = target.strip_prefix(real).map_err(|_| refusal())?.to_owned();
                    at.clone_from(&self.folder);
                }
                left.extend(steps(&target).ok_or_else(refusal)?);
            } else if kind.is_none() && !left.iter().any(|step| step == "..") {
                at.extend(left.drain(..).rev());
            }
        }
        touched.push(at.clone());
        Ok(Resolved { file: kind.is_some_and(|kind| kind.is_file()).then_some(at), touched })
    }

    fn listing(&self, folder: &Path) -> &AHashMap<OsString, FileType> {
        let listing = self
            .listings
            .get(folder)
            .unwrap_or_else(|| self.listings.insert(folder.to_owned(), Box::default()));
        listing.get_or_init(|| self.disk.entries(folder))
    }
}

/// The steps of a relative path, from the last to the first.
fn steps(path: &Path) -> Option<Vec<OsString>> {
    let steps = path.components().rev().filter(|step| *step != Component::CurDir);
    steps
        .map(|step| {
            // On Windows the `C:` of `a/C:/b` is a name, until it is pushed on its own.
            let alone = Path::new(&step).components().next();
            matches!(alone, Some(Component::Normal(_) | Component::ParentDir))
                .then(|| step.as_os_str().to_owned())
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_entered_only_by_its_listed_name() {
        let folder = tempfile::tempdir().unwrap();
        let [listed, alias] = ["data", "DATA~1"].map(|name| folder.path().join(name));
        std::fs::create_dir(&listed).unwrap();
        std::fs::write(listed.join("a.json"), "1").unwrap();
        let sandbox = Sandbox::new(folder.path(), &Disk::default());
        let file = |written| sandbox.resolve(written).unwrap().file;
        assert_eq!(file("no/such/../../data/a.json"), Some(listed.join("a.json")));
        // Made after the listing, so it can be opened but is not listed, like a short name.
        std::fs::create_dir_all(&alias).unwrap();
        std::fs::write(alias.join("a.json"), "1").unwrap();
        assert_eq!(file("DATA~1/x/../a.json"), None);
    }
}
