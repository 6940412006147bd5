//! Corrects a tally to what its samples were meant to be, for `--strict`.

use super::{strings::are_mistakes, tally::Tally};
use crate::diagnostic::typo::Typo;

pub fn correct(tally: &mut Tally) {
    correct_keys(tally);
    correct_types(tally);
    tally.strings.correct();
    for part in tally.parts_mut() {
        correct(part);
    }
}

/// A typo is rare, and stands in place of a key that most objects have.
fn correct_keys(tally: &mut Tally) {
    let objects = tally.objects;
    let common: Vec<String> = tally
        .members
        .iter()
        .filter(|(_, member)| member.count() * 2 >= objects)
        .map(|(key, _)| key.clone())
        .collect();
    let rare: Vec<String> = tally
        .members
        .iter()
        .filter(|(_, member)| member.count() * 4 <= objects)
        .map(|(key, _)| key.clone())
        .collect();
    for written in rare {
        let is_meant = |key: &&String| {
            let (own, other) = (&tally.members[&written], &tally.members[*key]);
            own.count() * 3 <= other.count()
                && own.count() + other.count() <= objects
                && Typo::between(&written, key).is_some()
        };
        if let Some(key) = common.iter().find(is_meant)
            && let Some(typo) = tally.members.shift_remove(&written)
        {
            tally.members[key].merge(typo);
        }
    }
}

/// Numbers that are quoted now and then are of one type, and so are values of which few are not.
/// What is taken out of a count is added to another, so that a key stays required.
fn correct_types(tally: &mut Tally) {
    let (numbers, texts) = (tally.numbers(), tally.strings.count);
    let is_rare = |few: usize, many: usize| are_mistakes(few, few + many);
    if numbers > 0 && texts > 0 && tally.strings.are_numbers() && tally.strings.has_amounts() {
        tally.strings.add_decimals(numbers);
        (tally.integers, tally.fractions) = (0, 0);
    } else if numbers > 0
        && texts > 0
        && (is_rare(texts, numbers) || (texts < numbers && tally.strings.are_numbers()))
    {
        tally.integers += std::mem::take(&mut tally.strings).count;
    } else if texts > 0 && is_rare(texts, tally.booleans) {
        tally.booleans += std::mem::take(&mut tally.strings).count;
    } else if numbers > 0 && is_rare(numbers, texts) {
        tally.strings.count += numbers;
        (tally.integers, tally.fractions) = (0, 0);
    }
}
