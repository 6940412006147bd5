//! Walks two schemas side by side. Everything comes in pairs: the old one, then the new one.

use std::collections::VecDeque;

use ahash::{AHashMap, AHashSet};
use indexmap::IndexMap;

use super::{
    Change,
    steps::{Migration, Visit},
};
use crate::{
    document::pointer,
    schema::{Graph, Id, Ids, Subschema},
    solver::{Literal, Solver, Translation},
};

/// Pairs can multiply where references were rearranged.
const MOST_PAIRS: usize = 500_000;

/// Whether accepting more at a place makes the whole schema accept more, or less.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Positive,
    /// Under `not`.
    Negative,
    /// Under `if`, or in a branch of a `oneOf` that overlaps another.
    Mixed,
    /// In a definition that the root does not use.
    Unused,
}

/// The subschemas of the old and of the new schema that apply to the same values.
#[derive(Clone)]
pub struct Pair {
    /// Each side's subschemas, with all that they always imply.
    pub parts: [Vec<Id>; 2],
    /// What to point at on a side that has no subschema.
    pub around: [Option<Id>; 2],
    /// The subschemas that these are branches of. Absent on the way down to a member or item.
    pub outer: Option<[Vec<Id>; 2]>,
    /// Whether the values are the keys of an object.
    pub is_about_keys: bool,
    pub path: String,
    pub polarity: Polarity,
    /// Its place in [`Walker::visits`].
    pub visit: usize,
}

impl Pair {
    /// One side of [`Pair::outer`].
    pub fn enclosing(&self, side: usize) -> &[Id] {
        self.outer.as_ref().map_or(&[], |outer| &outer[side])
    }

    pub fn below(&self, segment: &str) -> Self {
        Self { path: pointer::join(&self.path, segment), outer: None, ..self.clone() }
    }
}

/// What tells one listed change from another, which two pairs may both lead to.
#[derive(PartialEq, Eq, Hash)]
pub struct Listed {
    pub message: String,
    /// The key or value concerned, in full. A message may shorten it.
    pub subject: String,
    pub at: [Option<Id>; 2],
}

/// Visits each [`Pair`] of two schemas once, and collects the changes.
pub struct Walker<'a, 's> {
    pub graphs: [&'a Graph; 2],
    pub translations: &'a [Translation; 2],
    pub solver: &'a mut Solver<'s>,
    /// Nearest first, so that a shared definition is listed under its shortest path.
    queue: VecDeque<Pair>,
    visited: AHashMap<[Vec<Id>; 2], usize>,
    /// The first stands for what is above the roots.
    pub visits: Vec<Visit>,
    pub listed: AHashSet<Listed>,
    pub changes: Vec<Change>,
}

pub fn changes(
    graphs: [&Graph; 2],
    translations: &[Translation; 2],
    solver: &mut Solver<'_>,
) -> (Vec<Change>, Migration) {
    let (queue, visited, listed, changes) = Default::default();
    let visits = vec![Visit::default()];
    let mut walker =
        Walker { visits, graphs, translations, solver, queue, visited, listed, changes };
    let top = Pair {
        parts: Default::default(),
        around: [None; 2],
        outer: None,
        is_about_keys: false,
        path: String::new(),
        polarity: Polarity::Positive,
        visit: 0,
    };
    walker.descend_into(&top, graphs.map(|graph| graph.root));
    walker.run();

    // A file may be a library, whose definitions only other files use.
    let [old_unused, new_unused] = graphs.map(unused_definitions);
    for (at, old) in old_unused {
        if let Some(&new) = new_unused.get(&at) {
            let outer = Pair { path: format!("#{at}"), polarity: Polarity::Unused, ..top.clone() };
            walker.descend_into(&outer, [old, new]);
        }
    }
    walker.run();
    let migration = walker.migration();
    (walker.changes, migration)
}

/// Those that the root does not lead to, by their pointers.
fn unused_definitions(graph: &Graph) -> IndexMap<&str, Id> {
    let used: AHashSet<Id> = graph.reach([graph.root], Subschema::children).into_iter().collect();
    graph.definitions().filter(|(_, id)| !used.contains(id)).collect()
}

impl<'a> Walker<'a, '_> {
    fn run(&mut self) {
        while let Some(pair) = self.queue.pop_front() {
            self.annotations(&pair);
            self.unknown_keywords(&pair);
            if self.branches(&pair) && self.types_and_values(&pair) {
                self.constraints(&pair);
                self.options(&pair);
                self.members(&pair);
                self.items(&pair);
                self.conditions(&pair);
                self.negations(&pair);
            }
        }
    }

    /// As [`Walker::descend`], for one subschema on each side.
    pub fn descend_into(&mut self, outer: &Pair, schemas: [Id; 2]) {
        self.descend(outer, schemas.map(|id| Ids::from_iter([id])));
    }

    /// Compares these subschemas later, at the path of `outer`.
    pub fn descend(&mut self, outer: &Pair, schemas: [Ids; 2]) {
        let parts = [0, 1].map(|side| self.graphs[side].conjunction_of(&schemas[side]));
        // A bare reference adds nothing, so each definition is compared once.
        let key = [0, 1].map(|side| {
            parts[side]
                .iter()
                .copied()
                .filter(|&id| !self.graphs[side][id].is_bare_reference())
                .collect()
        });
        let entrance = self.entrance(outer);
        if let Some(&visit) = self.visited.get(&key) {
            self.visits[visit].entrances.extend(entrance);
        } else if self.visited.len() < MOST_PAIRS {
            let visit = self.visits.len();
            self.visited.insert(key, visit);
            self.visits.push(Visit {
                path: outer.path.clone(),
                entrances: Vec::from_iter(entrance),
                actions: Vec::new(),
                parts: parts[1].clone(),
            });
            let around =
                [0, 1].map(|side| outer.parts[side].first().copied().or(outer.around[side]));
            let enclosing = outer.outer.as_ref().map(|further| {
                [0, 1].map(|side| [&further[side][..], &outer.parts[side]].concat())
            });
            self.queue.push_back(Pair {
                parts,
                around,
                outer: Some(enclosing.unwrap_or_default()),
                path: outer.path.clone(),
                visit,
                ..*outer
            });
        }
    }

    pub fn requires(&self, pair: &Pair, side: usize, key: &str) -> bool {
        self.schemas(pair, side).any(|(_, part)| part.required.iter().any(|own| own == key))
    }

    pub fn schemas(
        &self,
        pair: &Pair,
        side: usize,
    ) -> impl Iterator<Item = (Id, &'a Subschema)> + use<'a> {
        let graph = self.graphs[side];
        pair.parts[side].clone().into_iter().map(move |id| (id, &graph[id]))
    }

    /// For each side, what `pick` finds in its subschemas, with the subschema that has it.
    pub fn gather<T, I: IntoIterator<Item = T>>(
        &self,
        pair: &Pair,
        pick: impl Fn(&'a Subschema) -> I,
    ) -> [Vec<(Id, T)>; 2] {
        [0, 1].map(|side| {
            self.schemas(pair, side)
                .flat_map(|(id, part)| pick(part).into_iter().map(move |found| (id, found)))
                .collect()
        })
    }

    /// For each side, the subschemas that `pick` finds.
    pub fn ids(&self, pair: &Pair, pick: impl Fn(&'a Subschema) -> Option<Id>) -> [Ids; 2] {
        self.gather(pair, pick).map(|found| found.into_iter().map(|own| own.1).collect())
    }

    /// What all of these subschemas accept.
    pub fn literal(&mut self, side: usize, ids: &[Id]) -> Literal {
        self.solver.terms.all(ids.iter().map(|&id| self.translations[side].literal(id)))
    }

    /// What each side accepts.
    pub fn wholes(&mut self, pair: &Pair) -> [Literal; 2] {
        [0, 1].map(|side| self.literal(side, &pair.parts[side]))
    }
}
