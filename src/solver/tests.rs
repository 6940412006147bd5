use serde_json::{Value, json};

use super::{Answer, Claim, Solver, Terms, Translation};
use crate::schema::Schema;

/// The answers of one solver, which is given each number of steps in turn.
fn answers<const N: usize>(schema: &Value, budgets: [usize; N]) -> [Answer; N] {
    let schema = Schema::built_in(&schema.to_string()).unwrap();
    let mut terms = Terms::new();
    let [translation] = Translation::of([&schema], &mut terms);
    let goal = [Claim::first(translation.literal(schema.graph().root))];
    let mut solver = Solver::new(terms);
    budgets.map(|steps| {
        solver.allow(steps);
        solver.solve(&goal)
    })
}

/// Objects that put each of `holes + 1` pigeons into a hole of its own, of which there are none.
fn pigeonhole(holes: usize) -> Value {
    let key = |pigeon, hole| format!("{pigeon}-{hole}");
    let mut parts = Vec::new();
    for pigeon in 0..=holes {
        let places = (0..holes).map(|hole| json!({"required": [key(pigeon, hole)]}));
        parts.push(json!({"anyOf": Vec::from_iter(places)}));
        for other in 0..pigeon {
            for hole in 0..holes {
                parts.push(json!({"not": {"required": [key(pigeon, hole), key(other, hole)]}}));
            }
        }
    }
    json!({"type": "object", "allOf": parts})
}

#[test]
fn a_search_that_is_cut_short_proves_nothing_and_can_be_repeated() {
    let answers = answers(&pigeonhole(4), [2000, 10_000_000]);
    assert_eq!(answers, [Answer::out_of_steps(), Answer::Nothing]);
}

#[test]
fn a_search_stops_at_the_same_step_every_time() {
    let schema = pigeonhole(3);
    let is_decided = |steps| answers(&schema, [steps]) == [Answer::Nothing];
    let budgets = Vec::from_iter(0..100_000);
    let least = budgets.partition_point(|&steps| !is_decided(steps));
    for _ in 0..5 {
        assert!(is_decided(least) && !is_decided(least - 1));
    }
}

#[test]
fn a_product_of_automata_is_paid_for() {
    let schema = json!({
        "type": "string",
        "pattern": "^[ab]*a[ab]{11}$",
        "not": {"pattern": "a.{11}$"},
    });
    assert_eq!(answers(&schema, [100_000, 40_000_000]), [Answer::out_of_steps(), Answer::Nothing]);
}

#[test]
fn backtracking_is_paid_for() {
    let schema = json!({"type": "string", "minLength": 40, "pattern": r"^(a|aa)*\1b$"});
    assert_eq!(answers(&schema, [500_000]), [Answer::out_of_steps()]);
}

#[test]
fn a_huge_witness_is_not_built() {
    let row = json!({"type": "array", "minItems": 15_000});
    let schema = json!({"type": "array", "minItems": 15_000, "items": row});
    assert_eq!(answers(&schema, [1_000_000]), [Answer::out_of_steps()]);
}
