//! Walks two schemas side by side. Everything comes in pairs: the old one, then the new one.

use std::collections::VecDeque;

use ahash::{AHashMap, AHashSet};

use super::{
    Change, Direction,
    change::Line,
    kind::ChangeKind,
    steps::{Migration, Visit},
};
use crate::{
    diagnostic::wording,
    document::{Place, pointer},
    schema::{Graph, Id, Ids, Subschema},
    solver::{Answer, Claim, Literal, Solver, Translation},
};

/// Pairs can multiply where references were rearranged.
const MOST_PAIRS: usize = 500_000;

/// Whether accepting more at a place makes the whole schema accept more, or less.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Positive,
    /// Under `not`.
    Negative,
    /// Under `if`.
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
    pub fn below(&self, segment: &str) -> Self {
        Self { path: pointer::join(&self.path, segment), outer: None, ..self.clone() }
    }
}

/// A change, before the solver has been asked what it breaks.
pub struct Difference<'a> {
    pub kind: ChangeKind,
    pub message: String,
    /// On each side: the subschema, and the way below it.
    pub at: [Option<(Id, Vec<&'a str>)>; 2],
    /// What each side accepts in the respect that changed.
    pub accepted: [Literal; 2],
    /// The values that are concerned, on each side.
    pub among: [Literal; 2],
}

/// What tells one listed change from another, which two pairs may both lead to.
#[derive(PartialEq, Eq, Hash)]
struct Listed {
    message: String,
    /// The key or value concerned, in full. A message may shorten it.
    subject: String,
    at: [Option<Id>; 2],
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
    listed: AHashSet<Listed>,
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
    walker.descend(&top, graphs.map(|graph| Ids::from_iter([graph.root])));
    walker.run();

    // A file may be a library, whose definitions only other files use.
    let unused = graphs.map(|graph| {
        let used: AHashSet<Id> =
            graph.reach([graph.root], Subschema::children).into_iter().collect();
        graph
            .definitions()
            .filter(|(_, id)| !used.contains(id))
            .collect::<indexmap::IndexMap<_, _>>()
    });
    for (at, old, new) in
        unused[0].iter().filter_map(|(at, old)| Some((at, *old, *unused[1].get(at)?)))
    {
        walker.descend(
            &Pair { path: format!("#{at}"), polarity: Polarity::Unused, ..top.clone() },
            [old, new].map(|id| Ids::from_iter([id])),
        );
    }
    walker.run();
    let migration = walker.migration();
    (walker.changes, migration)
}

impl<'a> Walker<'a, '_> {
    fn run(&mut self) {
        while let Some(pair) = self.queue.pop_front() {
            self.annotations(&pair);
            self.unknown_keywords(&pair);
            if self.branches(&pair) && self.types_and_values(&pair) {
                self.keywords(&pair);
                self.members(&pair);
                self.items(&pair);
                self.conditions(&pair);
            }
        }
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

    pub fn literal(&mut self, side: usize, ids: &[Id]) -> Literal {
        self.solver.terms.all(ids.iter().map(|&id| self.translations[side].literal(id)))
    }

    pub fn wholes(&mut self, pair: &Pair) -> [Literal; 2] {
        [0, 1].map(|side| self.literal(side, &pair.parts[side]))
    }

    /// A change in what some keywords demand.
    pub fn of_keywords(
        &mut self,
        pair: &Pair,
        keywords: &[&str],
        kind: ChangeKind,
        message: String,
    ) -> Difference<'a> {
        let accepted = [0, 1].map(|side| {
            let own = pair.parts[side]
                .iter()
                .flat_map(|&id| keywords.iter().map(move |keyword| (id, keyword)));
            let literals: Vec<Literal> = own
                .flat_map(|(id, keyword)| self.translations[side].keyword(id, keyword))
                .collect();
            self.solver.terms.all(literals)
        });
        Difference { kind, message, at: [None, None], accepted, among: self.wholes(pair) }
    }

    /// Whether one of the values `among` may be missing from those that are `accepted`.
    pub fn loses(&mut self, among: Literal, accepted: Literal) -> bool {
        self.solver.solve(&[Claim::first(among), Claim::first(!accepted)]) != Answer::Nothing
    }

    /// Gives the change as it was listed, unless it had been before.
    pub fn report(&mut self, pair: &Pair, found: Difference<'_>) -> Option<&mut Change> {
        self.report_about(pair, found, String::new())
    }

    /// As [`Walker::report`], for one of several keys or values that a subschema lists.
    pub fn report_about(
        &mut self,
        pair: &Pair,
        found: Difference<'_>,
        subject: String,
    ) -> Option<&mut Change> {
        let fallback = |side: usize| {
            pair.parts[side]
                .iter()
                .copied()
                .find(|&id| !self.graphs[side][id].is_bare_reference())
                .or(pair.around[side])
        };
        let at = [0, 1]
            .map(|side| found.at[side].clone().or_else(|| Some((fallback(side)?, Vec::new()))));
        let owners = [0, 1].map(|side| match &found.at[side] {
            Some((id, _)) => Some(*id),
            None if found.at == [None, None] => fallback(side),
            None => None,
        });
        if !self.listed.insert(Listed { message: found.message.clone(), subject, at: owners }) {
            return None;
        }
        let [old, new]: [Option<Place>; 2] = [0, 1]
            .map(|side| at[side].as_ref().and_then(|(id, way)| self.graphs[side].place(*id, way)));
        let mut loses = [0, 1].map(|side| self.loses(found.among[side], found.accepted[1 - side]));
        match pair.polarity {
            Polarity::Positive => {}
            Polarity::Unused => loses = [false; 2],
            Polarity::Negative => loses.reverse(),
            Polarity::Mixed => loses = [loses.contains(&true); 2],
        }
        let breaks = Direction::BOTH
            .into_iter()
            .zip(loses)
            .filter_map(|(direction, loses)| loses.then_some(direction))
            .collect();
        Some(self.changes.push_mut(Change {
            kind: found.kind,
            path: pair.path.clone(),
            message: wording::printable(if pair.is_about_keys {
                format!("for each key, {}", found.message)
            } else {
                found.message
            }),
            breaks,
            is_conditional: false,
            renamed_to: None,
            line: if found.kind == ChangeKind::AnnotationChanged {
                Line::Folded
            } else {
                Line::Own
            },
            is_unused: pair.polarity == Polarity::Unused,
            old,
            new,
        }))
    }
}
