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
    diagnostic::{Code, Diagnostic, Finding, Related},
    document::pointer::Paths,
    paths,
    workspace::{Chunk, Input, Outcome, Workspace},
};

/// `checked` are the files of this run that take part in a rule.
pub fn check(workspace: &Workspace, mut checked: Vec<Input>) -> Outcome {
    checked.sort_by_key(|input| Arc::as_ptr(&input.project));
    let mut outcome = Outcome::default();
    checked
        .chunk_by(|a, b| Arc::ptr_eq(&a.project, &b.project))
        .for_each(|own| check_project(workspace, own, &mut outcome));
    outcome
}

fn check_project(workspace: &Workspace, checked: &[Input], outcome: &mut Outcome) {
    let project = &checked[0].project;
    let named: AHashSet<_> = checked.iter().map(|input| &input.absolute).collect();
    let mut inputs = checked.to_vec();
    // What the walk cannot enter is an error only of a run that was asked to enter it.
    workspace.discover(&[paths::shown(&project.config.folder).into()], |input| {
        if Arc::ptr_eq(&input.project, project)
            && input.has_relations()
            && !named.contains(&input.absolute)
        {
            inputs.push(input);
        }
    });
    inputs.sort_by_cached_key(|input| input.name().into_owned());
    let is_named: Vec<bool> = inputs.iter().map(|input| named.contains(&input.absolute)).collect();

    let gathered = workspace.map(&inputs, |file, input| gather(workspace, file, input));
    for (own, _) in gathered.iter().zip(&is_named).filter(|(_, is_named)| !**is_named) {
        own.unread.iter().cloned().for_each(|reason| {
            outcome.add_unread(reason.note("this file is read for `unique` and `references`"))
        });
    }
    let broken = verify(&project.config.relations, &gathered, &is_named);
    let mut wanted: Vec<Vec<Spot>> = vec![Vec::new(); inputs.len()];
    broken
        .iter()
        .flat_map(|relation| relation.other.into_iter().chain([relation.spot]))
        .for_each(|spot| wanted[spot.file].push(spot));
    let places: AHashMap<Spot, Diagnostic> = workspace
        .map(&inputs, |file, input| locate(workspace, input, &wanted[file]))
        .into_iter()
        .flatten()
        .collect();
    let diagnostic = |BrokenRelation { code, spot, other, message, help }: BrokenRelation| {
        let other = other.and_then(|other| places.get(&other));
        let related = other.and_then(|other| {
            Some(Related {
                file: other.file.clone(),
                mark: other.mark.clone()?,
                label: "it also stands here".to_owned(),
            })
        });
        let elsewhere = other
            .map(|other| format!(", which is also at {}:{}", other.file, other.start().line))
            .unwrap_or_default();
        let Diagnostic { file, mark, pointer, .. } = places.get(&spot)?.clone();
        project.levels().apply_located(Diagnostic {
            file,
            mark,
            pointer,
            related: related.into_iter().collect(),
            ..Diagnostic::general(code, message + &elsewhere).help(help)
        })
    };
    outcome.diagnostics.extend(broken.into_iter().filter_map(diagnostic));
}

/// For each spot, a diagnostic that has only its place.
fn locate(workspace: &Workspace, input: &Input, spots: &[Spot]) -> Vec<(Spot, Diagnostic)> {
    let (mut by_document, mut located) = (AHashMap::<_, Vec<Spot>>::new(), Vec::new());
    spots.iter().for_each(|spot| {
        by_document.entry((spot.first_line, spot.document)).or_default().push(*spot)
    });
    let work = |chunk: Chunk<'_>| {
        let (locator, mut located) = (chunk.locator(), Vec::new());
        gather::each_record(workspace, chunk, |number, record| {
            let (Ok(root), Some(spots)) = (record, by_document.get(&(chunk.first_line, number)))
            else {
                return;
            };
            let paths = Paths::new(root);
            for (spot, node) in
                spots.iter().filter_map(|spot| Some((spot, root.descendant(spot.node)?)))
            {
                located.push((
                    *spot,
                    locator.locate(
                        Finding::new(Code::DuplicateId, node.span(), "")
                            .pointer(paths.pointer_to(node)),
                    ),
                ));
            }
        });
        located
    };
    if !spots.is_empty() {
        workspace
            .read(input, &mut Vec::new(), work, |part| located.extend(part.unwrap_or_default()));
    }
    located
}
