//! Each target takes one input, and panics if the product does wrong by it.

mod edits;
mod json;
mod patterns;
mod recovery;
mod rules;
mod tables;
mod types;
mod values;
mod yaml;

pub fn named(name: &str) -> Option<fn(&str)> {
    Some(match name {
        "json" => json::run,
        "dates" => values::dates,
        "decimals" => values::decimals,
        "types" => types::run,
        "recovery" => recovery::run,
        "yaml" => yaml::run,
        "tables" => tables::run,
        "patterns" => patterns::run,
        "rules" => rules::run,
        "edits" => edits::run,
        _ => return None,
    })
}
