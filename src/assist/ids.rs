//! The config's `references`, as seen from one value.

use serde_json::Value;

use super::cursor::{Cursor, Question};
use crate::{diagnostic::Diagnostic, jobs::relations::Members, workspace::Input};

/// The ids that the value at the cursor may refer to, each with the name of its file.
pub fn offered(question: Question<'_>, cursor: &Cursor<'_>) -> Vec<(Value, String)> {
    let mut offered = Vec::new();
    for (_, target) in references(question).filter(|&(source, _)| selects(question, cursor, source))
    {
        let members = Members::of(question.workspace, &question.input.project, target);
        let parsed = |(id, input): (&str, &Input)| {
            Some((serde_json::from_str(id).ok()?, input.name().into_owned()))
        };
        offered.extend(members.values().filter_map(parsed));
    }
    offered
}

/// Where the id stands that the value at the cursor refers to.
pub fn targets(question: Question<'_>, cursor: &Cursor<'_>) -> Vec<Diagnostic> {
    let own = references(question).filter(|&(source, _)| selects(question, cursor, source));
    places(question, cursor, own.map(|(_, target)| target).collect())
}

/// All that refers to the id at the cursor, or to the one that it refers to itself.
pub fn uses(question: Question<'_>, cursor: &Cursor<'_>, includes_id: bool) -> Vec<Diagnostic> {
    let own = references(question).filter(|&(source, target)| {
        selects(question, cursor, source) || selects(question, cursor, target)
    });
    let targets: Vec<usize> = own.map(|(_, target)| target).collect();
    let sources = references(question)
        .filter(|(_, target)| targets.contains(target))
        .map(|(source, _)| source);
    let declared = targets.iter().copied().filter(|_| includes_id);
    places(question, cursor, declared.chain(sources).collect())
}

fn references(question: Question<'_>) -> impl Iterator<Item = (usize, usize)> {
    question.input.project.config.relations.references.iter().copied()
}

fn selects(question: Question<'_>, cursor: &Cursor<'_>, selection: usize) -> bool {
    let mut is_selected = false;
    if question.input.selections().contains(&selection) {
        let selector = &question.input.project.config.relations.selections[selection].at;
        selector
            .select(cursor.document.root(), |at| is_selected |= at.node.id() == cursor.node.id());
    }
    is_selected
}

fn places(
    question: Question<'_>,
    cursor: &Cursor<'_>,
    mut selections: Vec<usize>,
) -> Vec<Diagnostic> {
    let (workspace, input) = (question.workspace, question.input);
    // The cell at the cursor has not been given its type.
    let cell = workspace.format_of(input).is_table().then(|| cursor.node.text());
    let identity = cursor.node.identity();
    selections.sort_unstable();
    selections.dedup();
    let places = |selection| {
        Members::of(workspace, &input.project, selection)
            .places(|id| id == identity || Some(id) == cell)
    };
    selections.into_iter().flat_map(places).collect()
}
