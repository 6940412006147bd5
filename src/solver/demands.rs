//! The demands of `x-jsonmodel`, which strings and numbers share.

use super::{
    Claim, Solver,
    seeds::{LATER_AND_EARLIER, neighbours},
    terms::Term,
};
use crate::values::{Assumptions, ValueError};

impl Solver<'_> {
    /// Whether a bound of `x-jsonmodel` must be broken though a tighter one must hold.
    pub(super) fn contradicts_demands(&self, atoms: &[Claim]) -> bool {
        let demands = self.demands(atoms);
        let bounds = |wanted: bool| {
            let own = demands.iter().filter(move |(_, is_positive)| *is_positive == wanted);
            own.filter_map(|(text, _)| {
                Some((text.lines().next(), self.terms.demands[text].bounds.first()?))
            })
        };
        bounds(true).any(|(form, kept)| {
            bounds(false).filter(|(other, broken)| *other == form && broken.side == kept.side).any(
                |(_, broken)| {
                    let order = kept.limit.compare(&broken.limit);
                    order == kept.side
                        || (order.is_eq() && (kept.is_exclusive || !broken.is_exclusive))
                },
            )
        })
    }

    /// Stored values at and around the bounds of `x-jsonmodel`, in each form that is demanded.
    pub(super) fn near_demanded_limits(&self, atoms: &[Claim]) -> Vec<String> {
        let demands: Vec<_> =
            self.demands(atoms).iter().map(|(text, _)| &self.terms.demands[text]).collect();
        let limits = demands
            .iter()
            .flat_map(|options| &options.bounds)
            .flat_map(|bound| neighbours(&bound.written));
        let seeds: Vec<String> = limits.chain(LATER_AND_EARLIER.map(str::to_owned)).collect();
        self.terms.budget.spend(seeds.len() * (2 + 30 * demands.len()));
        let forms = demands.iter().filter_map(|options| options.value.as_ref());
        let stored = forms.flat_map(|rules| {
            seeds.iter().map(|seed| rules.canonical(seed, &Assumptions::default()))
        });
        stored
            .filter_map(|reading| {
                if let Err(ValueError::Lossy { result, .. }) = reading {
                    Some(result)
                } else {
                    reading.ok()
                }
            })
            .collect()
    }

    /// The text of each demand among the atoms, and whether it must hold.
    fn demands(&self, atoms: &[Claim]) -> Vec<(String, bool)> {
        let demand = |atom: &Claim| {
            if let Term::Demand(text) = &*self.terms.get(atom.literal) {
                Some((text.clone(), atom.literal.is_positive()))
            } else {
                None
            }
        };
        atoms.iter().filter_map(demand).collect()
    }
}
