//! `unique` and `references`, which hold across all the files of their entries.
//!
//! All those files are read for their values alone. The few that turn out to matter are read once
//! more, for lines and excerpts.

mod gather;
mod verify;

use std::sync::Arc;

use ahash::{AHashMap, AHashSet};
use gather::{Spot, gather};
use verify::{BrokenRelation, verify};

use crate::{
    analysis::Chunk,
    diagnostic::{Code, Diagnostic, Finding, Related},
    document::pointer::Paths,
    paths,
    workspace::{Input, Outcome, Project, Workspace},
};

/// `checked` are the files of this run that take part in a rule. What referred to one of the
/// `deleted` is reported too.
pub fn check(workspace: &Workspace, checked: Vec<Input>, mut deleted: Vec<Input>) -> Outcome {
    deleted.retain(|input| !input.selections().is_empty());
    let mut projects: Vec<&Arc<Project>> = Vec::new();
    for input in checked.iter().chain(&deleted) {
        if !projects.iter().any(|known| Arc::ptr_eq(known, &input.project)) {
            projects.push(&input.project);
        }
    }
    let mut outcome = Outcome::default();
    for project in projects {
        let is_own = |input: &&Input| Arc::ptr_eq(&input.project, project);
        let checked = checked.iter().filter(is_own).cloned().collect();
        let shrunk: Vec<_> = deleted.iter().filter(is_own).flat_map(Input::selections).collect();
        check_project(workspace, project, checked, &shrunk, &mut outcome);
    }
    outcome
}

/// `shrunk` are the selections that have lost a file.
fn check_project(
    workspace: &Workspace,
    project: &Arc<Project>,
    mut inputs: Vec<Input>,
    shrunk: &[usize],
    outcome: &mut Outcome,
) {
    let named: AHashSet<_> = inputs.iter().map(|input| input.absolute.clone()).collect();
    // What the walk cannot enter is an error only of a run that was asked to enter it.
    workspace.discover(&[paths::shown(&project.config.folder).into()], |input| {
        if Arc::ptr_eq(&input.project, project)
            && !input.selections().is_empty()
            && !named.contains(&input.absolute)
        {
            inputs.push(input);
        }
    });
    inputs.sort_by_cached_key(|input| input.name().into_owned());
    let is_named: Vec<bool> = inputs.iter().map(|input| named.contains(&input.absolute)).collect();

    let gathered = workspace.map(&inputs, |file, input| gather(workspace, file, input));
    for (file, own) in gathered.iter().enumerate() {
        if !is_named[file]
            && let Some(reason) = own.unread.clone()
        {
            let reason = reason.note("this file is read for `unique` and `references`");
            outcome.report_unread(inputs[file].levels(), reason);
        }
    }

    let broken = verify(&project.config.relations, &gathered, &is_named, shrunk);
    let mut wanted: Vec<Vec<Spot>> = vec![Vec::new(); inputs.len()];
    for spot in broken.iter().flat_map(|relation| relation.other.into_iter().chain([relation.spot]))
    {
        wanted[spot.file].push(spot);
    }
    let located = workspace.map(&inputs, |file, input| locate(workspace, input, &wanted[file]));
    let places: AHashMap<Spot, Diagnostic> = located.into_iter().flatten().collect();
    for relation in broken {
        outcome.report(inputs[relation.spot.file].levels(), diagnostic(relation, &places));
    }
}

fn diagnostic(broken: BrokenRelation, places: &AHashMap<Spot, Diagnostic>) -> Option<Diagnostic> {
    let BrokenRelation { code, spot, other, mut message, help } = broken;
    let mut related = Vec::new();
    if let Some(other) = other.and_then(|other| places.get(&other)) {
        message += &format!(", which is also at {}:{}", other.file, other.start().line);
        let label = "it also stands here".to_owned();
        related.push(Related { file: other.file.clone(), mark: other.mark.clone()?, label });
    }
    let Diagnostic { file, mark, pointer, .. } = places.get(&spot)?.clone();
    Some(Diagnostic {
        file,
        mark,
        pointer,
        related,
        ..Diagnostic::general(code, message).help(help)
    })
}

/// For each spot, a diagnostic that has only its place.
fn locate(workspace: &Workspace, input: &Input, spots: &[Spot]) -> Vec<(Spot, Diagnostic)> {
    if spots.is_empty() {
        return Vec::new();
    }
    let mut by_document = AHashMap::<_, Vec<Spot>>::new();
    for spot in spots {
        by_document.entry((spot.first_line, spot.document)).or_default().push(*spot);
    }
    let work = |chunk: Chunk<'_>| {
        let (locator, mut located) = (chunk.locator(), Vec::new());
        gather::each_record(workspace, input, &chunk, |number, record| {
            let (Ok(root), Some(spots)) = (record, by_document.get(&(chunk.first_line, number)))
            else {
                return;
            };
            let paths = Paths::new(root);
            for &spot in spots {
                let Some(node) = root.descendant(spot.node) else { continue };
                let place = Finding::new(Code::DuplicateId, node.span(), "")
                    .pointer(paths.pointer_to(node));
                located.push((spot, locator.locate(place)));
            }
        });
        located
    };
    let mut located = Vec::new();
    workspace.read(input, &mut Vec::new(), work, |part| located.extend(part.unwrap_or_default()));
    located
}
