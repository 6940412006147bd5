//! Changes of `type`, `enum` and `const`.

use serde_json::Value;

use super::{
    difference::{Difference, Places},
    keywords::is_same,
    kind::ChangeKind,
    walk::{Pair, Walker},
};
use crate::{diagnostic::wording, document::Types, schema::Id, solver::Literal};

impl Walker<'_, '_> {
    /// Tells whether the two sides still have a type in common, and so are worth comparing further.
    pub fn types_and_values(&mut self, pair: &Pair) -> bool {
        let types = [0, 1].map(|side| {
            self.schemas(pair, side).fold(Types::ALL, |types, (_, part)| types & part.types)
        });
        let possible = [0, 1].map(|side| {
            self.schemas(pair, side)
                .fold(Types::ALL, |types, (_, part)| types & part.possible_types())
        });
        if types[0] != types[1] && possible[0] != possible[1] {
            let message = match types.map(|types| (types, wording::any_of(types.nouns()))) {
                [_, (Types::NONE, _)] => "nothing is allowed here any more".to_owned(),
                [(Types::NONE, _), _] => "a value is now allowed here".to_owned(),
                [(Types::ALL, _), (_, new)] => format!("it must now be {new}"),
                [(_, old), (Types::ALL, _)] => format!("it need no longer be {old}"),
                [(_, old), (_, new)] => format!("the type changed from {old} to {new}"),
            };
            let at = self
                .gather(pair, |part| (part.types != Types::ALL).then_some(()))
                .map(|typed| Some((typed.first()?.0, vec!["type"])));
            let found = self.of_keywords(pair, &["type"], ChangeKind::TypeChanged, message);
            self.report(pair, found.at(at));
        }
        let has_common_type = types[0].meets(types[1]);
        if has_common_type {
            self.values(pair);
        }
        has_common_type
    }

    fn values(&mut self, pair: &Pair) {
        let accepted = self.accepted_by(pair, &["enum"]);
        let among = self.wholes(pair);
        if accepted[0] == accepted[1] {
            return;
        }
        let lists = self.gather(pair, |part| part.values.as_deref());
        let at = [0, 1].map(|side| {
            let &(id, _) = lists[side].first()?;
            Some((id, vec![self.graphs[side].values_keyword(id)]))
        });
        let listed = |values: &[Value]| wording::any_of(values.iter().map(wording::value));
        let (kind, message) = match (lists[0].first(), lists[1].first()) {
            (None, Some((_, new))) => {
                (ChangeKind::EnumAdded, format!("it must now be {}", listed(new)))
            }
            (Some((_, old)), None) => {
                (ChangeKind::EnumRemoved, format!("it need no longer be {}", listed(old)))
            }
            _ => {
                for side in [0, 1] {
                    for value in only_on(side, &lists) {
                        self.report_value(pair, side, value, at.clone(), accepted);
                    }
                }
                return;
            }
        };
        self.report(pair, Difference { kind, message, at, accepted, among });
    }

    /// Reports a value that only this side lists.
    pub fn report_value(
        &mut self,
        pair: &Pair,
        side: usize,
        value: &Value,
        at: Places<'_>,
        accepted: [Literal; 2],
    ) {
        let (kind, words) = if side == 0 {
            (ChangeKind::EnumValueRemoved, "no longer")
        } else {
            (ChangeKind::EnumValueAdded, "now")
        };
        let message = format!("{} is {words} allowed", wording::value(value));
        let only = self.solver.terms.one_of_values(std::slice::from_ref(value));
        let only = only.unwrap_or(Literal::TRUE);
        let among = self.wholes(pair).map(|whole| self.solver.terms.all([whole, only]));
        let found = Difference { kind, message, at, accepted, among };
        self.report_about(pair, found, value.to_string());
    }
}

/// The values that are in all the lists of one side, and not in all those of the other.
fn only_on<'v>(side: usize, lists: &[Vec<(Id, &'v [Value])>; 2]) -> Vec<&'v Value> {
    let Some(&(_, first)) = lists[side].first() else { return Vec::new() };
    let is_in = |value: &Value, side: usize| {
        lists[side].iter().all(|(_, list)| list.iter().any(|own| is_same(own, value)))
    };
    first.iter().filter(|value| !is_in(value, 1 - side) && is_in(value, side)).collect()
}
