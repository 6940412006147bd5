//! Compares two schemas: what changed, and whether it breaks.
//!
//! The verdicts come from the solver alone, and from a [`witness`] that the validators confirm. The
//! changes come from a [`walk`] through both schemas, to which most other files add their methods.
//! A `side` is 0 for the old schema and 1 for the new one.

mod branches;
mod change;
mod conditions;
mod difference;
mod dynamic;
mod keywords;
mod kind;
mod lines;
mod members;
mod migration;
mod new_keys;
mod options;
mod pairing;
mod renames;
mod steps;
#[cfg(test)]
mod tests;
mod unknown;
mod values;
mod walk;
mod witness;

pub use change::{Change, Direction, Line};
pub use kind::ChangeKind;
use serde_json::Value;
pub use steps::{Action, Migration, Step};

use crate::{
    schema::Schema,
    solver::{Answer, Claim, Literal, Solver, Terms, Translation},
};

/// For each search for a verdict.
const STEPS: usize = 100_000_000;
/// For finding what all the changes break.
const STEPS_FOR_CHANGES: usize = 25_000_000;

/// Whether one schema accepts every document that the other does. A witness is a document that
/// shows that it does not.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Compatible,
    /// Holds the witness.
    Breaking(Value),
    /// Only documents break that use a key which the second schema newly declares.
    Conditional(Value),
    /// Holds the reason.
    Unknown(String),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Compatible => "compatible",
            Self::Breaking(_) => "breaking",
            Self::Conditional(_) => "conditional",
            Self::Unknown(_) => "unknown",
        }
    }

    pub fn witness(&self) -> Option<&Value> {
        if let Self::Breaking(witness) | Self::Conditional(witness) = self {
            Some(witness)
        } else {
            None
        }
    }
}

/// The verdict in each direction on an old and a new schema, and the changes between them.
pub struct Comparison {
    pub backward: Verdict,
    pub forward: Verdict,
    pub changes: Vec<Change>,
    pub migration: Migration,
}

/// The part of a version number that a change calls for raising.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bump {
    None,
    Patch,
    Minor,
    Major,
}

impl Bump {
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Patch => "patch",
            Self::Minor => "minor",
            Self::Major => "major",
        }
    }
}

impl Comparison {
    pub fn of(old: &Schema, new: &Schema) -> Self {
        let (schemas, mut terms) = ([old, new], Terms::new());
        let translations = Translation::of(schemas, &mut terms);
        let mut solver = Solver::new(terms);
        let roots = [0, 1].map(|side| translations[side].literal(schemas[side].graph().root));
        let [backward, forward] = [(0, 1), (1, 0)].map(|(first, second)| {
            verdict(
                &[Claim::first(roots[first]), Claim::second(!roots[second])],
                [schemas[first], schemas[second]],
                &mut solver,
            )
        });
        solver.allow(STEPS_FOR_CHANGES);
        let graphs = schemas.map(Schema::graph);
        let (mut changes, migration) = walk::changes(graphs, &translations, &mut solver);
        change::reconcile(&mut changes, Direction::Backward, &backward, graphs);
        change::reconcile(&mut changes, Direction::Forward, &forward, graphs);
        Self { backward, forward, changes, migration }
    }

    /// For what is listed without a search.
    pub fn listing(changes: Vec<Change>) -> Self {
        let (backward, forward) = (Verdict::Compatible, Verdict::Compatible);
        Self { backward, forward, changes, migration: Migration::default() }
    }

    pub fn bump(&self) -> Bump {
        match (&self.backward, &self.forward) {
            (Verdict::Breaking(_) | Verdict::Unknown(_), _) => Bump::Major,
            (Verdict::Compatible, Verdict::Compatible) if self.changes.is_empty() => Bump::None,
            (Verdict::Compatible, Verdict::Compatible) => Bump::Patch,
            _ => Bump::Minor,
        }
    }

    /// The changes as people are shown them, with one for a rename or a new required key.
    pub fn lines(&self) -> Vec<Change> {
        lines::joined(&self.changes)
    }

    pub fn verdict(&self, direction: Direction) -> &Verdict {
        if direction == Direction::Backward { &self.backward } else { &self.forward }
    }

    /// Takes in a real document that the old schema accepts and the new one rejects.
    pub fn break_backward(&mut self, document: Value) {
        if !matches!(self.backward, Verdict::Breaking(_)) {
            self.backward = Verdict::Breaking(document);
        }
    }

    /// Absent if that is not known.
    pub fn is_equivalent(&self) -> Option<bool> {
        match (&self.backward, &self.forward) {
            (Verdict::Compatible, Verdict::Compatible) => Some(true),
            (backward, forward) => backward.witness().or(forward.witness()).map(|_| false),
        }
    }
}

/// `goal` is that the first schema accepts a document and the second does not.
fn verdict(goal: &[Claim], schemas: [&Schema; 2], solver: &mut Solver<'_>) -> Verdict {
    let is_dynamic = dynamic::spoils_proofs(schemas);
    solver.allow(STEPS);
    let any = match solver.solve(goal) {
        Answer::Nothing if is_dynamic && goal[1].literal != Literal::FALSE => {
            return Verdict::Unknown("a dynamic reference cannot be analysed".to_owned());
        }
        Answer::Nothing => return Verdict::Compatible,
        Answer::Found(candidate) => witness::confirmed(candidate, schemas)
            .ok_or("the validators did not confirm the candidate for a witness".into()),
        Answer::Unknown(reason) => Err(reason),
    };
    solver.allow(STEPS);
    let without_new_keys = solver.solve_without_new_keys(goal);
    let unconditional = if let Answer::Found(candidate) = &without_new_keys {
        witness::confirmed(candidate.clone(), schemas)
    } else {
        None
    };
    let graph = schemas[0].graph();
    let needs_new_keys = without_new_keys == Answer::Nothing && !is_dynamic;
    match (unconditional, any) {
        (None, Ok(witness))
            if needs_new_keys && new_keys::occur_in(&witness, graph, &[graph.root]) =>
        {
            Verdict::Conditional(witness)
        }
        (Some(witness), _) | (None, Ok(witness)) => Verdict::Breaking(witness),
        (None, Err(reason)) => Verdict::Unknown(reason.to_string()),
    }
}
