//! Arrays: each position has its claims, and some claims want a position of their own.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::{Answer, Claim, Solver, counts::Tally, positions::Positions, terms::Term};

const LONGEST_WITNESS: u64 = 20_000;

impl Solver<'_> {
    pub(super) fn array(&mut self, atoms: &[Claim]) -> Result<Value, Answer> {
        let (mut length, most) = self.sizes(atoms).into_inner();
        let mut positions = Positions::default();
        let mut somewhere = Vec::new();
        let mut is_unique = None;
        let mut tallies = Vec::new();
        for atom in atoms {
            match (&*self.terms.get(atom.literal), atom.literal.is_positive()) {
                (&Term::Item(index, item), true) => positions.at.push((index, atom.about(item))),
                (&Term::Item(index, item), false) => {
                    positions.at.push((index, atom.about(!item)));
                    length = length.max(index as u64 + 1);
                }
                (&Term::ItemsFrom(start, item), true) => {
                    positions.from.push((start, atom.about(item)))
                }
                (&Term::ItemsFrom(start, item), false) => {
                    somewhere.push((start, atom.about(!item)))
                }
                (&Term::AtLeast(count, item), is_positive) => {
                    let allowed = if is_positive { count..=u64::MAX } else { 0..=count - 1 };
                    tallies.push(Tally { start: 0, claim: atom.about(item), allowed });
                }
                (Term::Unique, is_positive) => is_unique = Some(is_positive),
                _ => {}
            }
        }
        if length > most {
            return Err(Answer::Nothing);
        }
        let sizes = length..=most;
        // Placing items takes no notice of counts, but is quicker and knows of uniqueness.
        let placed = self.placed(positions.clone(), &somewhere, &sizes, is_unique);
        let is_decided = match &placed {
            Ok(array) => tallies.is_empty() || self.meets(atoms, array),
            Err(answer) => *answer == Answer::Nothing || tallies.len() + somewhere.len() == 0,
        };
        if is_decided {
            return placed;
        }
        for (start, claim) in somewhere {
            tallies.push(Tally { start, claim, allowed: 1..=u64::MAX });
        }
        let array = self.counted(&tallies, &positions, &sizes, is_unique)?;
        let unique = self.terms.add(Term::Unique);
        if is_unique == Some(false) && self.holds(unique, &array) {
            return Err(Answer::unknown("repeats among counted items cannot be analysed"));
        }
        Ok(array)
    }

    /// Gives each claim that must hold somewhere a position.
    fn placed(
        &mut self,
        mut positions: Positions,
        somewhere: &[(usize, Claim)],
        sizes: &RangeInclusive<u64>,
        is_unique: Option<bool>,
    ) -> Result<Value, Answer> {
        let (length, most) = (*sizes.start(), *sizes.end());
        let tail = positions.tail();
        // Finding the claims on one position goes through those on all.
        let scan = (positions.at.len() + positions.from.len()) / 16;
        self.terms.budget.spend(scan.saturating_mul(tail).saturating_mul(1 + somewhere.len()));
        for index in 0..length.min(tail as u64 + 1) as usize {
            self.solve(&positions.claims(index)).found()?;
        }
        if length > LONGEST_WITNESS {
            return Err(Answer::unknown("a witness would be too long"));
        }
        // An item that nothing can be ends the array.
        let end = (0..=tail)
            .find(|&index| self.solve(&positions.claims(index)) == Answer::Nothing)
            .map_or(most, |end| most.min(end as u64));
        let reachable = |start: usize, spare: usize| {
            (start..=tail.max(start) + spare).filter(move |index| (*index as u64) < end)
        };
        // Each alone is decided exactly. Together they may get in each other's way.
        for &(start, claim) in somewhere {
            Answer::first_of(
                reachable(start, 0)
                    .map(|index| self.solve(&[positions.claims(index), vec![claim]].concat())),
            )
            .found()?;
        }
        let pairs = |spare| {
            reachable(1, spare).flat_map(|second| (0..second).map(move |first| (first, second)))
        };
        let twin = |solver: &mut Self, positions: &Positions, (first, second)| {
            solver.solve(&[positions.claims(first), positions.claims(second)].concat())
        };
        if is_unique == Some(false) {
            Answer::first_of(pairs(1).map(|pair| twin(self, &positions, pair))).found()?;
        }

        let crowded =
            || Answer::unknown("several demands on one array cannot be met together or ruled out");
        let mut length = length as usize;
        for &(start, claim) in somewhere {
            let has_room = |index: &usize| {
                matches!(
                    self.solve(&[positions.claims(*index), vec![claim]].concat()),
                    Answer::Found(_)
                )
            };
            let index = reachable(start, somewhere.len()).find(has_room).ok_or_else(crowded)?;
            positions.at.push((index, claim));
            length = length.max(index + 1);
        }
        let mut twins = None;
        if is_unique == Some(false) {
            let found = |pair| Some((pair, twin(self, &positions, pair).found::<()>().ok()?));
            twins = Some(pairs(somewhere.len() + 1).find_map(found).ok_or_else(crowded)?);
        }
        let mut items: Vec<Value> = Vec::new();
        for index in 0..length.max(twins.as_ref().map_or(0, |((_, second), _)| second + 1)) {
            if self.is_out_of_steps() {
                return Err(Answer::out_of_steps());
            }
            let answer = match &twins {
                Some(((first, second), value)) if index == *first || index == *second => {
                    Answer::Found(value.clone())
                }
                _ => self.other_than(
                    if is_unique == Some(true) { &items } else { &[] },
                    &positions.claims(index),
                ),
            };
            // With all positions alike, too few different values is a proof.
            if answer == Answer::Nothing && positions.tail() > 0 {
                return Err(crowded());
            }
            items.push(answer.found()?);
        }
        Ok(items.into())
    }
}
