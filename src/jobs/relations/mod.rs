//! `unique` and `references`, which hold across all the files of their entries.
//!
//! All those files are read for their values alone. The few that turn out to matter are read once
//! more, for lines and excerpts.

mod gather;
mod locate;
mod members;
mod verify;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use ahash::{AHashMap, AHashSet};
use gather::{Gathered, Spot, gather};
use locate::locate;
pub use members::Members;
use verify::{BrokenRelation, verify};

use super::changed::Changed;
use crate::{
    diagnostic::{Code, Diagnostic, Level, Related},
    paths,
    rules::Rules,
    workspace::{Input, Outcome, Project, Workspace},
};

/// `checked` are the files of this run. What referred to a file that was deleted is reported too.
pub fn check(
    workspace: &Workspace,
    rules: &Rules<'_>,
    checked: &[Input],
    changed: Option<&Changed>,
    may_be_excused: &dyn Fn(&Input, Code) -> bool,
) -> Outcome {
    let deleted = changed.iter().flat_map(|changed| &changed.deleted);
    let deleted: Vec<Input> = deleted.filter_map(|path| workspace.named(path).ok()).collect();
    let mut outcome = Outcome::default();
    for project in workspace
        .projects()
        .iter()
        .filter(|project| !project.config.relations.selections.is_empty())
    {
        let is_own =
            |input: &&Input| Arc::ptr_eq(&input.project, project) && !input.selections().is_empty();
        let checked: Vec<Input> = checked.iter().filter(is_own).cloned().collect();
        let shrunk: Vec<_> = deleted.iter().filter(is_own).flat_map(Input::selections).collect();
        // What `by` and `when` read is known only once they have run.
        let has_formulas = project
            .config
            .relations
            .selections
            .iter()
            .any(|own| own.by.is_some() || own.when.is_some());
        if !checked.is_empty() || !shrunk.is_empty() || (changed.is_some() && has_formulas) {
            Run { workspace, rules, changed, project, may_be_excused }.check(
                checked,
                &shrunk,
                &mut outcome,
            );
        }
    }
    outcome
}

/// The check of one project's relations.
struct Run<'a, 'w> {
    workspace: &'a Workspace,
    rules: &'a Rules<'w>,
    changed: Option<&'a Changed>,
    project: &'a Arc<Project>,
    /// Whether a baseline may take such an error of this file off the report.
    may_be_excused: &'a dyn Fn(&Input, Code) -> bool,
}

impl Run<'_, '_> {
    /// `shrunk` are the selections that have lost a file.
    fn check(&self, mut inputs: Vec<Input>, shrunk: &[usize], outcome: &mut Outcome) {
        let Self { workspace, rules, changed, project, may_be_excused } = *self;
        let named: AHashSet<_> = inputs.iter().map(|input| input.absolute.clone()).collect();
        let files = rules.files_of(project);
        for folder in &files.unlisted {
            if !project.config.relations.selections_for(&folder.entries).is_empty() {
                outcome.failures.push(folder.reason.clone());
            }
        }
        let members = files.inputs.iter().filter(|input| !input.selections().is_empty());
        inputs.extend(members.filter(|input| !named.contains(&input.absolute)).cloned());
        drop_second_names(&mut inputs, named.len(), &project.config.folder);
        inputs.sort_by_cached_key(|input| input.name().into_owned());
        let mut gathered =
            workspace.map(&inputs, |file, input| gather(workspace, rules, file, input));
        let is_concerned = |input: &Input, own: &Gathered| {
            named.contains(&input.absolute)
                || (!own.dependencies.is_empty()
                    && changed.is_some_and(|changed| changed.concerns(input, &own.dependencies)))
        };
        let is_named: Vec<bool> =
            inputs.iter().zip(&gathered).map(|(input, own)| is_concerned(input, own)).collect();
        for (file, own) in gathered.iter().enumerate() {
            let levels = inputs[file].levels();
            if is_named[file] {
                outcome.report(levels, own.failures.iter().cloned());
            } else if let Some(reason) = own.unread.clone() {
                outcome.report_unread(
                    levels,
                    reason.note("this file is read for `unique` and `references`"),
                );
            }
        }

        // A file that is known to be broken must not turn off the references to its neighbours.
        for (input, own) in inputs.iter().zip(&mut gathered) {
            own.unread.take_if(|reason| may_be_excused(input, reason.code));
            own.is_unread_allowed = (own.unread.as_ref())
                .is_some_and(|reason| input.levels().of(reason.code) < Level::Error);
        }
        let broken = verify(&project.config.relations, &gathered, &is_named, shrunk);
        let mut wanted: Vec<Vec<Spot>> = vec![Vec::new(); inputs.len()];
        for spot in
            broken.iter().flat_map(|relation| relation.other.into_iter().chain([relation.spot]))
        {
            wanted[spot.file].push(spot);
        }
        let located = workspace.map(&inputs, |file, input| locate(workspace, input, &wanted[file]));
        let places: AHashMap<Spot, Diagnostic> = located.into_iter().flatten().collect();
        for relation in broken {
            outcome.report(inputs[relation.spot.file].levels(), diagnostic(relation, &places));
        }
    }
}

/// A link and its file are one member of a selection that they share. The first name stays. Only
/// the `named` first inputs can be such links.
fn drop_second_names(inputs: &mut Vec<Input>, named: usize, folder: &Path) {
    let links =
        inputs[..named].iter().filter(|input| !input.is_opaque() && input.absolute.is_symlink());
    let targets: AHashMap<PathBuf, PathBuf> = links
        .filter_map(|link| {
            Some((link.absolute.clone(), paths::real_within(&link.absolute, folder).ok()?))
        })
        .collect();
    if targets.is_empty() {
        return;
    }
    let mut taken = AHashSet::new();
    inputs.retain(|input| {
        let real = targets.get(&input.absolute).unwrap_or(&input.absolute);
        input.selections().into_iter().all(|selection| taken.insert((real.clone(), selection)))
    });
}

fn diagnostic(broken: BrokenRelation, places: &AHashMap<Spot, Diagnostic>) -> Option<Diagnostic> {
    let BrokenRelation { code, spot, other, mut message, help, severity } = broken;
    let mut related = Vec::new();
    if let Some(other) = other.and_then(|other| places.get(&other)) {
        message += &format!(", which is also at {}:{}", other.file, other.start().line);
        let label = "it also stands here".to_owned();
        related.extend(other.mark.clone().map(|mark| Related {
            file: other.file.clone(),
            mark,
            label,
        }));
    }
    let Diagnostic { file, mark, pointer, .. } = places.get(&spot)?.clone();
    Some(Diagnostic {
        file,
        mark,
        pointer,
        related,
        severity,
        ..Diagnostic::general(code, message).help(help)
    })
}
