//! What the lints of subschemas share.

use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span},
    schema::{Graph, Id, Schema, Subschema, UNRESOLVED},
    solver::{Answer, Claim, Literal, Solver, Terms, Translation},
};

/// For all questions about one file.
const STEPS: usize = 25_000_000;

/// The schema that is being linted, with a solver for questions about its subschemas.
pub struct Context<'s> {
    pub schema: &'s Schema,
    pub graph: &'s Graph,
    translation: Translation,
    solver: Solver<'s>,
    /// For each subschema, whether it leads to a reference that was not resolved.
    incomplete: Vec<bool>,
}

/// Whether a subschema has a `$ref` that leads nowhere.
pub fn is_dangling(subschema: &Subschema) -> bool {
    subschema.written_reference.is_some() && subschema.reference.is_none()
}

impl<'s> Context<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        let graph = schema.graph();
        let mut terms = Terms::new();
        let [translation] = Translation::of([schema], &mut terms);
        let mut solver = Solver::new(terms);
        solver.allow(STEPS);
        let incomplete = graph.leading_to(|id| {
            graph[id].keywords.contains_key(UNRESOLVED) || is_dangling(&graph[id])
        });
        Self { schema, graph, translation, solver, incomplete }
    }

    /// The subschemas of the linted file, without those of the files that it refers to.
    pub fn own_subschemas(&self) -> Vec<Id> {
        let uri = &self.schema.files()[0].uri;
        self.graph
            .ids()
            .filter(|&id| self.graph.file_of(id).is_some_and(|file| file.uri == *uri))
            .collect()
    }

    /// Whether all that a subschema refers to is known, and with that what it accepts.
    pub fn is_complete(&self, id: Id) -> bool {
        !self.incomplete[id.index()]
    }

    /// Whether a subschema is `false`, or as plainly meant to reject everything.
    pub fn is_false(&self, id: Id) -> bool {
        self.translation.literal(id) == Literal::FALSE
    }

    /// Whether it is proved that no value meets a subschema.
    pub fn accepts_nothing(&mut self, id: Id) -> bool {
        self.solver.solve(&[Claim::first(self.translation.literal(id))]) == Answer::Nothing
    }

    /// A diagnostic at `path` below a subschema, if that is written in a file.
    pub fn report(
        &self,
        id: Id,
        path: &[&str],
        code: Code,
        message: String,
        help: &str,
    ) -> Option<Diagnostic> {
        let finding = Finding::new(code, Span::default(), message).help(help);
        Some(self.graph.place(id, path)?.locate(finding))
    }
}
