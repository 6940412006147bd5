//! Tells the keys that are data from those that name fields.

use indexmap::IndexSet;

use super::{names, tally::Tally};

pub fn find_maps(tally: &mut Tally, is_root: bool) {
    // The keys that every one of several objects has are fields, whatever the others are.
    let is_field = |key: &str, member: &Tally, objects| {
        objects > 1 && member.count() * 10 >= objects * 9 && !names::looks_like_data(key)
    };
    let objects = tally.objects;
    let all: Vec<_> = tally.members.iter().collect();
    let rare: Vec<_> =
        all.iter().copied().filter(|(key, member)| !is_field(key, member, objects)).collect();
    // One odd key beside fields is a field too.
    if (rare.len() >= 3 || rare.len() == all.len()) && are_data(&rare, objects, is_root) {
        tally.make_entries(|key, member| !is_field(key, member, objects));
    } else if are_data(&all, objects, is_root) {
        tally.make_entries(|_, _| true);
    }
    for part in tally.parts_mut() {
        find_maps(part, false);
    }
}

/// Keys are data if they look it, if they are many, rare and hold values of one kind, or if they
/// hold records of few shapes.
fn are_data(members: &[(&String, &Tally)], objects: usize, is_root: bool) -> bool {
    let keys = members.len();
    // The share of the objects that have a key, on average.
    let presence = members.iter().map(|(_, member)| member.count()).sum::<usize>() as f64
        / (keys * objects).max(1) as f64;
    let most_of = |test: &dyn Fn(&str, &Tally) -> bool| {
        keys > 0
            && members.iter().filter(|(key, member)| test(key, member)).count() * 10 >= keys * 8
    };
    let is_flags = most_of(&|_, member| member.booleans == member.count());
    let shapes: IndexSet<Vec<&String>> =
        members.iter().map(|(_, member)| member.members.keys().collect()).collect();
    let holds_records = most_of(&|_, member| member.objects > 0);
    let is_uniform = holds_records
        || most_of(&|_, member| member.strings.count > 0)
        || most_of(&|_, member| member.numbers() > 0)
        || most_of(&|_, member| member.arrays > 0);
    let look_like_data = most_of(&|key, _| names::looks_like_data(key));
    let are_many_and_rare = (keys >= 12 && presence < 0.25 && is_uniform && !is_flags)
        || (keys >= 40 && presence < 0.15);
    let are_names = keys >= 4 && presence < 0.8 && most_of(&|key, _| names::looks_like_a_name(key));
    let stand_once_each = keys >= 40 && presence * objects as f64 <= 1.5;
    let have_few_shapes = keys >= 5 && shapes.len() * 3 <= keys;
    look_like_data
        || (!is_root && (are_many_and_rare || are_names))
        || (holds_records && (stand_once_each || have_few_shapes))
}
