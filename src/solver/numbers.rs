//! Numbers: an interval, a grid of multiples, and points to avoid.

use bigdecimal::{BigDecimal, One, RoundingMode, Zero};

use super::{
    Answer, Claim, Solver,
    terms::{Scalar, Term},
};
use crate::document::Types;

/// How many points of a grid are tried, beyond those that are excluded by name.
const POINTS: usize = 64;
const STEPS_PER_POINT: usize = 50;

impl Solver<'_> {
    /// `kind` is integer or fraction.
    pub(super) fn number(&mut self, atoms: &[Claim], kind: Types) -> Answer {
        let mut least: Option<BigDecimal> = None;
        let mut most: Option<BigDecimal> = None;
        let mut excluded = 0;
        let (mut grid, mut avoided) = if kind == Types::INTEGER {
            (Some(BigDecimal::one()), Vec::new())
        } else {
            (None, vec![BigDecimal::one()])
        };
        for atom in atoms {
            match (&*self.terms.get(atom.literal), atom.literal.is_positive()) {
                (Term::Bound { limit, side, .. }, is_positive) if side.is_gt() == is_positive => {
                    least = least.max(Some(limit.clone()))
                }
                (Term::Bound { limit, .. }, _) => {
                    most = most.into_iter().chain([limit.clone()]).min()
                }
                (Term::MultipleOf(step), true) => {
                    grid = Some(grid.map_or(step.clone(), |grid| common_multiple(&grid, step)))
                }
                (Term::MultipleOf(step), false) => avoided.push(step.clone()),
                (Term::Values(values), _) => excluded += values.len(),
                _ => {}
            }
        }
        let is_avoided = |grid: &BigDecimal| avoided.iter().any(|step| (grid % step).is_zero());
        if least.as_ref().zip(most.as_ref()).is_some_and(|(least, most)| least > most)
            || grid.as_ref().is_some_and(is_avoided)
            || self.contradicts_demands(atoms)
        {
            return Answer::Nothing;
        }
        let claims = [atoms, &[Claim::first(self.terms.types(kind))]].concat();
        if let Some(only) = least.clone().filter(|_| least == most) {
            return self.among_all([Scalar::Number(only).value()], &claims);
        }
        let stored = self
            .near_demanded_limits(atoms)
            .into_iter()
            .filter_map(|text| text.parse().ok().map(serde_json::Value::Number));
        if let Some(found) = stored.into_iter().find(|value| self.meets(&claims, value)) {
            return Answer::Found(found);
        }
        // Without a grid, finer and finer ones are tried, until one is finer than every number in play.
        let finest = least
            .iter()
            .chain(&most)
            .chain(&avoided)
            .map(BigDecimal::fractional_digit_count)
            .max()
            .unwrap_or(0)
            .max(0)
            + 4;
        let finer = (1..=finest)
            .flat_map(|places| [5, 1].map(|digit| BigDecimal::new(digit.into(), places)));
        for step in grid.clone().map_or_else(|| finer.collect(), |grid| vec![grid]) {
            let points = points(&step, least.as_ref(), most.as_ref(), POINTS + excluded);
            let digits = points.first().map_or(0, BigDecimal::digits) as usize;
            self.terms.budget.spend(points.len() * (STEPS_PER_POINT + digits));
            let is_all = grid.is_some() && points.len() < POINTS + excluded;
            match self
                .among_all(points.into_iter().map(|point| Scalar::Number(point).value()), &claims)
            {
                found @ Answer::Found(_) => return found,
                decided if is_all => return decided,
                _ if self.is_out_of_steps() => break,
                _ => {}
            }
        }
        self.gave_up(atoms, "this mix of `multipleOf`s")
    }
}

fn common_multiple(a: &BigDecimal, b: &BigDecimal) -> BigDecimal {
    let places = a.fractional_digit_count().max(b.fractional_digit_count());
    let [a, b] = [a, b].map(|number| number.with_scale(places).into_bigint_and_scale().0);
    let (mut divisor, mut rest) = (a.clone(), b.clone());
    while !rest.is_zero() {
        (divisor, rest) = (rest.clone(), divisor % rest);
    }
    BigDecimal::new(a / divisor * b, places)
}

/// Up to `count` multiples of `step` within the limits, from the one nearest to 1 outward.
fn points(
    step: &BigDecimal,
    least: Option<&BigDecimal>,
    most: Option<&BigDecimal>,
    count: usize,
) -> Vec<BigDecimal> {
    let one = BigDecimal::one();
    let centre =
        least.filter(|least| **least > one).or(most.filter(|most| **most < one)).unwrap_or(&one);
    let start = (centre - centre % step)
        .with_scale_round(step.fractional_digit_count(), RoundingMode::HalfEven);
    let is_above_least = |n: &BigDecimal| least.is_none_or(|least| n >= least);
    let is_below_most = |n: &BigDecimal| most.is_none_or(|most| n <= most);
    let up = std::iter::successors(Some(start.clone()), |point| Some(point + step))
        .take_while(is_below_most)
        .filter(is_above_least);
    let down = std::iter::successors(Some(start - step), |point| Some(point - step))
        .take_while(is_above_least)
        .filter(is_below_most);
    let mut points: Vec<BigDecimal> = up.take(count).chain(down.take(count)).collect();
    points.sort_by_cached_key(|point| (point - centre).abs());
    points.truncate(count);
    points
}
