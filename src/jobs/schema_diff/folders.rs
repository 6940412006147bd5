//! Pairs the schemas and models below two folders by their paths.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
};

use super::{
    Diff, SchemaDiff, Sides, Target, not_compared,
    recognize::{holds_one_document, is_named_like_a_schema, is_schema},
};
use crate::{
    diagnostic::{Code, Diagnostic, Failure},
    disk, paths,
    workspace::{Options, Workspace},
};

/// The files of two folders that could hold a schema, by their paths from there.
struct Contents {
    old: BTreeSet<PathBuf>,
    new: BTreeSet<PathBuf>,
    /// Those that differ, if git can tell.
    changed: Option<BTreeSet<PathBuf>>,
}

/// The schemas and models that the next commit deletes, by the names that the hook takes.
pub fn deleted_schemas() -> Vec<String> {
    let deleted = disk::staged_deletions();
    deleted
        .iter()
        .filter(|path| is_named_like_a_schema(path))
        .map(|path| paths::shown(path))
        .collect()
}

/// Whether the old side has a folder at a path.
pub(super) fn is_folder(sides: &Sides, path: &Path) -> bool {
    match &sides.revision {
        Some(revision) if !path.exists() => {
            revision.files_below(path).is_ok_and(|own| !own.is_empty())
        }
        _ => path.is_dir(),
    }
}

impl SchemaDiff {
    pub(super) fn files_in_folders(
        &self,
        sides: &Sides,
        target: &Target,
        folders: [&Path; 2],
        diff: &mut Diff,
    ) -> Result<Vec<Target>, Failure> {
        if let (None, Some(side)) = (&sides.revision, folders.iter().position(|own| !own.is_dir()))
        {
            let message = format!(
                "`{}` is a folder, and `{}` is not",
                target.written[1 - side],
                target.written[side]
            );
            return Err(Diagnostic::general(Code::Usage, message)
                .help("give two folders, or two files")
                .into());
        }
        let Contents { old, new, changed } = self.contents(sides, target, folders)?;
        let (mut targets, mut others) = (Vec::new(), Vec::new());
        for path in old.union(&new) {
            let exists = [old.contains(path), new.contains(path)];
            let read = |side: usize| {
                let disk = &sides.workspaces[side].options.schemas.disk;
                exists[side].then(|| disk.read(&folders[side].join(path)).ok()).flatten()
            };
            let now = read(1);
            let is_untouched =
                exists == [true; 2] && changed.as_ref().is_some_and(|own| !own.contains(path));
            let before = if is_untouched { now.clone() } else { read(0) };
            let name = paths::with_slashes(path);
            if is_named_like_a_schema(path)
                || [&now, &before].into_iter().flatten().any(|own| is_schema(path, own))
            {
                let within = |folder: &String| match folder.trim_end_matches('/') {
                    "." => name.clone(),
                    folder => format!("{folder}/{name}"),
                };
                let label =
                    if target.label.is_empty() { name.clone() } else { within(&target.label) };
                targets.push(Target {
                    label,
                    written: target.written.each_ref().map(within),
                    exists,
                });
            } else if now != before {
                others.push(name);
            }
        }
        if targets.is_empty() {
            let message = format!("there is no schema or model in `{}`", target.written[1]);
            let help =
                "a file counts if it is named `*.schema.*` or `*.model.*`, or reads like one";
            return Err(Diagnostic::general(Code::NoFiles, message).help(help).into());
        }
        if !others.is_empty() {
            let message =
                format!("what is no schema was not compared: {}", not_compared::few(&others));
            diff.not_compared.push(not_compared::note(target.written[1].clone(), &message));
        }
        Ok(targets)
    }

    fn contents(
        &self,
        sides: &Sides,
        target: &Target,
        folders: [&Path; 2],
    ) -> Result<Contents, Failure> {
        let mut new = self.walk(folders[1])?;
        let Some(revision) = &sides.revision else {
            return Ok(Contents { old: self.walk(folders[0])?, new, changed: None });
        };
        let below = |listed: io::Result<Vec<PathBuf>>| -> Result<BTreeSet<PathBuf>, Failure> {
            let listed = listed.map_err(|error| disk::unreadable(&target.written[0], &error))?;
            let taken = listed.iter().filter(|path| is_taken(&sides.workspaces[1], path));
            Ok(taken.map(|path| paths::relative(path, folders[0])).collect())
        };
        let changed = below(revision.changed_below(folders[0]))?;
        let old = below(revision.files_below(folders[0]))?;
        // Git may both track and ignore a file, which is then not gone.
        new.extend(old.iter().filter(|path| folders[1].join(path).is_file()).cloned());
        Ok(Contents { old, new, changed: Some(changed) })
    }

    /// The files below a folder that could hold a schema, by their paths from there.
    fn walk(&self, folder: &Path) -> Result<BTreeSet<PathBuf>, Failure> {
        let options =
            Options { walks_all_formats: true, allow_empty: true, ..self.options.clone() };
        let mut found = BTreeSet::new();
        let discovered = Workspace::new(options).discover(&[folder.to_owned()], &mut |input| {
            if holds_one_document(&input.absolute) {
                found.insert(paths::relative(&input.absolute, folder));
            }
        });
        if discovered.failures.is_empty() { Ok(found) } else { Err(Failure(discovered.failures)) }
    }
}

/// Whether a walk would take a file that only a revision may have.
fn is_taken(workspace: &Workspace, path: &Path) -> bool {
    holds_one_document(path)
        && !path.iter().any(|folder| folder == "node_modules")
        && !workspace.named(path).is_ok_and(|file| file.project.config.excludes(&file.absolute))
}
