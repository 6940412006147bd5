//! The values of one selection in all its files, for an editor that asks about an id.

use std::sync::Arc;

use super::{
    gather::{Gathered, Spot, gather},
    locate::locate,
};
use crate::{
    diagnostic::Diagnostic,
    rules::Rules,
    workspace::{Input, Project, Workspace},
};

/// The files of a selection, each with the values that it takes there.
pub struct Members<'w> {
    workspace: &'w Workspace,
    inputs: Vec<Input>,
    selection: usize,
    gathered: Vec<Gathered>,
}

impl<'w> Members<'w> {
    pub fn of(workspace: &'w Workspace, project: &Arc<Project>, selection: usize) -> Self {
        let rules = Rules::new(workspace, &[]);
        let is_member = |input: &&Input| input.selections().contains(&selection);
        let inputs: Vec<Input> =
            rules.files_of(project).inputs.iter().filter(is_member).cloned().collect();
        let gathered = workspace.map(&inputs, |file, input| gather(workspace, &rules, file, input));
        Self { workspace, inputs, selection, gathered }
    }

    /// Each value as JSON, with its file.
    pub fn values(&self) -> impl Iterator<Item = (&str, &Input)> {
        self.gathered
            .iter()
            .flat_map(|file| file.occurrences(self.selection))
            .map(|own| (&*own.value, &self.inputs[own.spot.file]))
    }

    /// Where the wanted values stand, as diagnostics that have only a place.
    pub fn places(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<Diagnostic> {
        let mut places = Vec::new();
        for (input, file) in self.inputs.iter().zip(&self.gathered) {
            let wanted = file.occurrences(self.selection).filter(|own| is_wanted(&own.value));
            let spots: Vec<Spot> = wanted.map(|own| own.spot).collect();
            places
                .extend(locate(self.workspace, input, &spots).into_iter().map(|(_, place)| place));
        }
        places
    }
}
