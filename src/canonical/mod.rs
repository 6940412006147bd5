//! Makes the values of a document canonical, as its schema declares them.
//!
//! The [`plan`] says what holds at each place. A [`pass`] walks document and schema together, and
//! builds a new document in which every value keeps the span of the one that it came from.

mod agreement;
mod arrays;
mod cases;
mod cells;
mod defaults;
mod numerals;
mod objects;
mod options;
mod pass;
mod plan;
mod scalars;
mod settings;
mod tags;
#[cfg(test)]
mod tests;
mod translate;

use std::{
    cell::LazyCell,
    sync::{Arc, OnceLock},
};

use cells::CellTypes;
pub use cells::Cells;
use pass::{Mode, Pass};
use plan::Plan;
pub use settings::Settings;
pub use translate::translate;

use crate::{
    diagnostic::Finding,
    document::{Document, DroppedRepeat, Node, Types, pointer::Paths},
    schema::Schema,
    values::Separator,
};

/// A change can alter which rules apply, so passes are repeated, at most this often.
const PASSES: usize = 16;

/// A schema with its plan, which is made when it is first needed.
pub struct LoadedSchema {
    pub schema: Schema,
    plan: OnceLock<Plan>,
    cell_types: OnceLock<CellTypes>,
    rows: OnceLock<Option<Arc<LoadedSchema>>>,
}

/// What became of a document.
#[derive(Default)]
pub struct Canonical<'a> {
    /// Absent if nothing changed.
    pub document: Option<Document<'a>>,
    /// The values that could not be made canonical.
    pub errors: Vec<Finding>,
    pub dropped: Vec<DroppedRepeat>,
}

impl LoadedSchema {
    pub fn new(schema: Schema) -> Self {
        Self { schema, plan: OnceLock::new(), cell_types: OnceLock::new(), rows: OnceLock::new() }
    }

    /// `mark` is the decimal mark that the user has named.
    pub fn cells(&self, mark: Option<Separator>) -> Cells<'_> {
        let graph = self.schema.graph();
        Cells { graph, types: self.cell_types.get_or_init(|| CellTypes::new(graph)), mark }
    }

    /// The schema of each row, if this is one for the array of all the rows of a table.
    pub fn rows(&self) -> Option<&Arc<Self>> {
        let of_items = || {
            let graph = self.schema.graph();
            if graph.possible_types(graph.root, &mut Default::default()).meets(Types::OBJECT) {
                return None;
            }
            let [items] = graph.item_schemas(&graph.conjunction(graph.root), usize::MAX)[..] else {
                return None;
            };
            Some(Arc::new(Self::new(self.schema.part(items)?)))
        };
        self.rows.get_or_init(of_items).as_ref()
    }

    pub fn canonical<'a>(&self, root: Node<'a>, settings: &Settings) -> Canonical<'a> {
        let unchecked = self.run_to_fixpoint(root, settings, Mode::Unchecked);
        match &unchecked.document {
            Some(changed) if !self.schema.accepts(changed.root()) => {
                self.run_to_fixpoint(root, settings, Mode::KeepValid)
            }
            _ => unchecked,
        }
    }

    fn run_to_fixpoint<'a>(
        &self,
        root: Node<'a>,
        settings: &Settings,
        mode: Mode,
    ) -> Canonical<'a> {
        let plan = self.plan.get_or_init(|| Plan::new(&self.schema));
        let mut result = Canonical::default();
        for _ in 0..PASSES {
            let current = result.document.as_ref().map_or(root, Document::root);
            let mut pass = Pass::new(&self.schema, plan, settings, mode, current);
            let rewrite = pass.whole();
            let paths = LazyCell::new(|| Paths::new(current));
            result.errors = rewrite
                .errors
                .into_iter()
                .map(|(node, error)| error.pointer(paths.pointer_to(node)))
                .collect();
            result.dropped.extend(rewrite.dropped);
            let is_fixpoint = !pass.needs_another_pass;
            let Some(changed) = rewrite.document.map(|changed| changed.with_source(root.source()))
            else {
                break;
            };
            result.document = Some(changed);
            if is_fixpoint {
                break;
            }
        }
        result
    }
}
