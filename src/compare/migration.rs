//! Finds the steps that bring data along. A change in a shared definition is listed once, but the data
//! has it at every place that uses the definition.

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use super::{
    renames::Rename,
    steps::{Action, Entrance, Migration, Step, Visit},
    walk::{Pair, Polarity, Walker},
};
use crate::{
    document::{Types, pointer},
    solver::Literal,
};

/// The most places of one definition for which steps are written.
const MOST_PLACES: usize = 50;
const MOST_STEPS_TO_PLACES: usize = 10_000;

/// A pointer to a pair, while it is built from its end.
#[derive(Clone)]
struct Route {
    /// The pairs on it, the first one last.
    visits: Vec<usize>,
    pointer: String,
}

impl Walker<'_, '_> {
    /// `lone` has the keys that only that side declares.
    pub fn note_actions(&mut self, pair: &Pair, lone: &[Vec<&str>; 2], renames: &[Rename<'_>]) {
        let graph = self.graphs[1];
        let mut actions = moves_in_order(renames);
        for key in self.schemas(pair, 1).flat_map(|(_, part)| &part.required) {
            let before = renames.iter().find(|own| own.to == key).map_or(&key[..], |own| own.from);
            if self.requires(pair, 0, before) {
                continue;
            }
            let schemas = graph.member_schemas(&pair.parts[1], key);
            let default = schemas.iter().find_map(|&id| graph.annotation(id, "default"));
            actions.extend(
                default.map(Value::to_string).map(|text| (key.clone(), Action::Default(text))),
            );
        }
        for key in lone[0].iter().filter(|key| renames.iter().all(|own| own.from != **key)) {
            if self.literal(1, &graph.member_schemas(&pair.parts[1], key)) == Literal::FALSE {
                actions.push(((*key).to_owned(), Action::Drop));
            }
        }
        self.visits[pair.visit].actions = actions;
    }

    /// How the subschemas that `outer` leads to are reached from it. Absent if no document is there.
    pub fn entrance(&self, outer: &Pair) -> Option<Entrance> {
        if outer.polarity == Polarity::Unused {
            return None;
        }
        let suffix = outer.path.get(self.visits[outer.visit].path.len()..).unwrap_or_default();
        let has_named = self
            .schemas(outer, 1)
            .any(|(_, part)| !part.properties.is_empty() || !part.prefix_items.is_empty());
        let patterns = self.schemas(outer, 1).flat_map(|(_, part)| {
            let is_closed = part
                .additional_properties
                .is_some_and(|id| self.graphs[1][id].types == Types::NONE);
            let is_only_one = is_closed && part.pattern_properties.len() == 1;
            part.pattern_properties.iter().filter(move |_| !is_only_one)
        });
        let takes_others = suffix == "/*" && (has_named || patterns.count() > 0);
        Some(Entrance {
            from: outer.visit,
            suffix: suffix.to_owned(),
            is_exact: !takes_others && !outer.is_about_keys && outer.polarity == Polarity::Positive,
        })
    }

    pub fn migration(&self) -> Migration {
        let mut steps = IndexSet::new();
        let mut is_partial = false;
        for (index, visit) in self.visits.iter().enumerate() {
            if visit.actions.is_empty() {
                continue;
            }
            for route in self.routes(index, &mut is_partial) {
                for (key, action) in &visit.actions {
                    let step = Step {
                        object: route.pointer.clone(),
                        key: key.clone(),
                        action: action.clone(),
                    };
                    if self.harms_others(&step, visit) {
                        is_partial = true;
                    } else {
                        steps.insert(step);
                    }
                }
            }
        }
        // Pointers have the new names of their parents, which must be moved first.
        let mut steps: Vec<Step> = steps.into_iter().collect();
        steps.sort_by_key(|step| match step.action {
            Action::Move(_) => (0, step.object.matches('/').count()),
            Action::Default(_) => (1, 0),
            Action::Drop => (2, 0),
        });
        Migration { steps, is_partial }
    }

    fn routes(&self, visit: usize, is_partial: &mut bool) -> Vec<Route> {
        let mut open = vec![Route { visits: vec![visit], pointer: String::new() }];
        let mut routes = Vec::new();
        let mut steps = 0;
        while let Some(route) = open.pop() {
            steps += 1;
            if routes.len() == MOST_PLACES || steps > MOST_STEPS_TO_PLACES {
                *is_partial = true;
                break;
            }
            let first = route.visits[route.visits.len() - 1];
            if first == 0 {
                routes.push(route);
                continue;
            }
            for entrance in self.visits[first].entrances.iter().rev() {
                if !entrance.is_exact || route.visits.contains(&entrance.from) {
                    *is_partial = true;
                    continue;
                }
                let mut longer = route.clone();
                longer.visits.push(entrance.from);
                longer.pointer.insert_str(0, &entrance.suffix);
                open.push(longer);
            }
        }
        routes
    }

    /// Whether the step would also change objects of another branch, which are right as they are.
    fn harms_others(&self, step: &Step, visit: &Visit) -> bool {
        let graph = self.graphs[1];
        let is_star = |key: &str| key == "*";
        if is_star(&step.key) || matches!(&step.action, Action::Move(to) if is_star(to)) {
            return true;
        }
        let mut parts = graph.in_place([graph.root]);
        for segment in pointer::segments(&step.object) {
            let mut below = graph.member_schemas(&parts, &segment);
            if is_star(&segment) {
                below.extend(graph.item_schemas(&parts, 0));
                below.extend(
                    parts.iter().flat_map(|&id| &graph[id].pattern_properties).map(|own| own.1),
                );
            } else if let Ok(index) = segment.parse() {
                below.extend(graph.item_schemas(&parts, index));
            }
            parts = graph.in_place(below);
        }
        let own = graph.in_place(visit.parts.iter().copied());
        let mut others = parts.iter().filter(|id| !own.contains(id)).map(|&id| &graph[id]);
        match step.action {
            Action::Default(_) => others.any(|part| {
                let has_keys = !part.properties.is_empty()
                    || part.condition.is_some()
                    || !part.dependent_schemas.is_empty();
                has_keys && !part.required.contains(&step.key)
            }),
            _ => others.any(|part| part.named_keys().any(|key| key == step.key)),
        }
    }
}

/// A key is moved away before another takes its name. In a ring, one waits under a spare name.
fn moves_in_order(renames: &[Rename<'_>]) -> Vec<(String, Action)> {
    let mut left: IndexMap<String, &str> =
        renames.iter().map(|rename| (rename.from.to_owned(), rename.to)).collect();
    let mut moves = Vec::new();
    loop {
        let free = left.values().position(|to| !left.contains_key(*to));
        let Some((from, to)) = left.shift_remove_index(free.unwrap_or(0)) else { return moves };
        let spare = format!("{from}-moved");
        if free.is_none() {
            left.insert(spare.clone(), to);
        }
        moves.push((from, Action::Move(if free.is_some() { to.to_owned() } else { spare })));
    }
}
