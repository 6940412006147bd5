//! What the walk finds, and how that becomes a change with the directions that it breaks.

use super::{
    Change, ChangeKind, Direction, Line,
    walk::{Listed, Pair, Polarity, Walker},
};
use crate::{
    diagnostic::wording,
    schema::{Id, Ids},
    solver::{Answer, Claim, Literal},
};

/// On each side: a subschema, and the way to a keyword below it.
pub type Places<'a> = [Option<(Id, Vec<&'a str>)>; 2];

/// A change, before the solver has been asked what it breaks.
pub struct Difference<'a> {
    pub kind: ChangeKind,
    pub message: String,
    pub at: Places<'a>,
    /// What each side accepts in the respect that changed.
    pub accepted: [Literal; 2],
    /// The values that are concerned, on each side.
    pub among: [Literal; 2],
}

impl<'a> Difference<'a> {
    /// One that can break nothing.
    pub fn harmless(kind: ChangeKind, message: String, at: Places<'a>) -> Self {
        Self { kind, message, at, accepted: [Literal::TRUE; 2], among: [Literal::TRUE; 2] }
    }

    pub fn at(self, at: Places<'a>) -> Self {
        Self { at, ..self }
    }
}

/// The subschemas themselves, rather than a keyword of theirs.
pub fn places<'a>(ids: [Option<Id>; 2]) -> Places<'a> {
    ids.map(|id| Some((id?, Vec::new())))
}

pub fn first_places<'a>(ids: &[Ids; 2]) -> Places<'a> {
    places(ids.each_ref().map(|own| own.first().copied()))
}

impl<'a> Walker<'a, '_> {
    /// What each side accepts, as far as some keywords go.
    pub fn accepted_by(&mut self, pair: &Pair, keywords: &[&str]) -> [Literal; 2] {
        [0, 1].map(|side| {
            let mut literals = Vec::new();
            for &id in &pair.parts[side] {
                for keyword in keywords {
                    literals.extend(self.translations[side].keyword(id, keyword));
                }
            }
            self.solver.terms.all(literals)
        })
    }

    /// A change in what some keywords demand.
    pub fn of_keywords(
        &mut self,
        pair: &Pair,
        keywords: &[&str],
        kind: ChangeKind,
        message: String,
    ) -> Difference<'a> {
        let accepted = self.accepted_by(pair, keywords);
        Difference { kind, message, at: [None, None], accepted, among: self.wholes(pair) }
    }

    /// A keyword that holds a subschema, and that only one side has.
    pub fn of_lone_keyword(
        &mut self,
        pair: &Pair,
        keyword: &str,
        at: Places<'a>,
    ) -> Difference<'a> {
        let (kind, words) = if at[0].is_none() {
            (ChangeKind::ConstraintAdded, "added")
        } else {
            (ChangeKind::ConstraintRemoved, "removed")
        };
        self.of_keywords(pair, &[keyword], kind, format!("`{keyword}` was {words}")).at(at)
    }

    /// A change from some subschemas to others.
    pub fn of_subschemas(
        &mut self,
        schemas: &[Ids; 2],
        kind: ChangeKind,
        message: String,
    ) -> Difference<'a> {
        let accepted = [0, 1].map(|side| self.literal(side, &schemas[side]));
        Difference { kind, message, at: first_places(schemas), accepted, among: accepted }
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
            let mut parts = pair.parts[side].iter().copied();
            parts.find(|&id| !self.graphs[side][id].is_bare_reference()).or(pair.around[side])
        };
        let owners = [0, 1].map(|side| match &found.at[side] {
            Some((id, _)) => Some(*id),
            None if found.at == [None, None] => fallback(side),
            None => None,
        });
        if !self.listed.insert(Listed { message: found.message.clone(), subject, at: owners }) {
            return None;
        }
        let [old, new] = [0, 1].map(|side| match &found.at[side] {
            Some((id, way)) => self.graphs[side].place(*id, way),
            None => self.graphs[side].place(fallback(side)?, &[]),
        });
        let breaks = self.broken_directions(pair.polarity, &found);
        let Difference { kind, mut message, .. } = found;
        if pair.is_about_keys {
            message.insert_str(0, "for each key, ");
        }
        Some(self.changes.push_mut(Change {
            kind,
            path: pair.path.clone(),
            message: wording::printable(message),
            breaks,
            is_conditional: false,
            renamed_to: None,
            line: if kind == ChangeKind::AnnotationChanged { Line::Folded } else { Line::Own },
            is_unused: pair.polarity == Polarity::Unused,
            old,
            new,
        }))
    }

    fn broken_directions(&mut self, polarity: Polarity, found: &Difference<'_>) -> Vec<Direction> {
        let mut loses = [0, 1].map(|side| self.loses(found.among[side], found.accepted[1 - side]));
        match polarity {
            Polarity::Positive => {}
            Polarity::Unused => loses = [false; 2],
            Polarity::Negative => loses.reverse(),
            Polarity::Mixed => loses = [loses.contains(&true); 2],
        }
        (0..2).filter(|&side| loses[side]).map(|side| Direction::BOTH[side]).collect()
    }
}
