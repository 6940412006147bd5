//! Arrays in which items of some sorts are counted: a search through the counts, item by item.

use std::ops::RangeInclusive;

use indexmap::IndexMap;
use serde_json::Value;

use super::{Answer, Claim, Solver, positions::Positions};

const MOST_TALLIES: usize = 6;
const MOST_STATES: usize = 100_000;

/// How many items from a position on may meet a claim.
pub struct Tally {
    pub start: usize,
    pub claim: Claim,
    pub allowed: RangeInclusive<u64>,
}

/// What an item may be at one position: for each tally, whether it meets the claim.
struct Sort {
    counts_for: Vec<bool>,
    claims: Vec<Claim>,
    /// Whether such an item was found, and is not merely not ruled out.
    is_found: bool,
}

/// The start of an array. Both numbers stop growing where that makes no more difference.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Progress {
    position: u64,
    counts: Vec<u64>,
}

/// How a [`Progress`] was first reached.
struct Arrival {
    from: usize,
    sort: usize,
    length: u64,
}

fn too_many() -> Answer {
    Answer::unknown("an array has too many demands on the counts of its items")
}

impl Solver<'_> {
    /// Uniqueness plays no part in a proof; `is_unique` only steers the candidate.
    pub(super) fn counted(
        &mut self,
        tallies: &[Tally],
        positions: &Positions,
        sizes: &RangeInclusive<u64>,
        is_unique: Option<bool>,
    ) -> Result<Value, Answer> {
        if tallies.len() > MOST_TALLIES {
            return Err(too_many());
        }
        let tail = tallies.iter().map(|tally| tally.start).fold(positions.tail(), usize::max);
        let mut sorts = Vec::new();
        for position in 0..=tail {
            if self.is_out_of_steps() {
                return Err(Answer::out_of_steps());
            }
            sorts.push(self.sorts(tallies, positions.claims(position)));
        }
        self.arrange(tallies, &sorts, sizes, |_| true)?;
        let undecided = || Answer::unknown("the counted items of an array cannot be analysed");
        let chosen =
            self.arrange(tallies, &sorts, sizes, |sort| sort.is_found).map_err(|_| undecided())?;

        let mut items = Vec::new();
        for (position, sort) in chosen.into_iter().enumerate() {
            if self.is_out_of_steps() {
                return Err(Answer::out_of_steps());
            }
            let taken = if is_unique == Some(true) { &items[..] } else { &[] };
            let item = self.other_than(taken, &sorts[position.min(tail)][sort].claims);
            items.push(item.found::<()>().map_err(|_| undecided())?);
        }
        Ok(items.into())
    }

    fn sorts(&mut self, tallies: &[Tally], own: Vec<Claim>) -> Vec<Sort> {
        let mut sorts = Vec::new();
        for bits in 0..1_usize << tallies.len() {
            let counts_for: Vec<bool> = (0..tallies.len()).map(|n| bits >> n & 1 == 1).collect();
            let mut claims = own.clone();
            for (Tally { claim, .. }, &counts) in tallies.iter().zip(&counts_for) {
                claims.push(if counts { *claim } else { claim.about(!claim.literal) });
            }
            let answer = self.solve(&claims);
            if answer != Answer::Nothing {
                let is_found = matches!(answer, Answer::Found(_));
                sorts.push(Sort { counts_for, claims, is_found });
            }
        }
        sorts
    }

    /// The sort of each item of the shortest array that meets the tallies.
    fn arrange(
        &self,
        tallies: &[Tally],
        sorts: &[Vec<Sort>],
        sizes: &RangeInclusive<u64>,
        is_usable: impl Fn(&Sort) -> bool,
    ) -> Result<Vec<usize>, Answer> {
        let tail = sorts.len() as u64 - 1;
        let start = Progress { position: 0, counts: vec![0; tallies.len()] };
        let mut reached = IndexMap::from([(start, Arrival { from: 0, sort: 0, length: 0 })]);
        let mut done = 0;
        while let Some((progress, &Arrival { length, .. })) = reached.get_index(done) {
            let progress = progress.clone();
            let is_met = |(tally, count): (&Tally, &u64)| tally.allowed.contains(count);
            if sizes.contains(&length) && tallies.iter().zip(&progress.counts).all(is_met) {
                let mut chosen = Vec::new();
                while done > 0 {
                    chosen.push(reached[done].sort);
                    done = reached[done].from;
                }
                chosen.reverse();
                return Ok(chosen);
            }
            if reached.len() > MOST_STATES || self.is_out_of_steps() {
                return Err(too_many());
            }
            for (index, sort) in sorts[progress.position.min(tail) as usize].iter().enumerate() {
                self.terms.budget.spend(10);
                if length < *sizes.end()
                    && is_usable(sort)
                    && let Some(counts) = counts_after(&progress, sort, tallies)
                {
                    let position = (progress.position + 1).min(tail.max(*sizes.start()));
                    let arrival = Arrival { from: done, sort: index, length: length + 1 };
                    reached.entry(Progress { position, counts }).or_insert(arrival);
                }
            }
            done += 1;
        }
        Err(Answer::Nothing)
    }
}

/// Absent if one more item of this sort is too many.
fn counts_after(progress: &Progress, sort: &Sort, tallies: &[Tally]) -> Option<Vec<u64>> {
    let mut counts = progress.counts.clone();
    for (index, tally) in tallies.iter().enumerate() {
        let is_settled = *tally.allowed.end() == u64::MAX && tally.allowed.contains(&counts[index]);
        if sort.counts_for[index] && progress.position >= tally.start as u64 && !is_settled {
            counts[index] += 1;
        }
        if counts[index] > *tally.allowed.end() {
            return None;
        }
    }
    Some(counts)
}
