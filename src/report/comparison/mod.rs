//! A comparison of two schemas, for people, for programs and for a pull request.

mod full;
mod json;
mod markdown;

use std::io::{self, Write};

use super::Human;
use crate::{
    choice::Choice,
    compare::{Change, Comparison, Direction, Verdict},
    diagnostic::wording,
    jobs::impact::Impact,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComparisonFormat {
    Full,
    Json,
    Markdown,
}

impl Choice for ComparisonFormat {
    const NAMES: &'static [(&'static str, Self)] =
        &[("full", Self::Full), ("json", Self::Json), ("markdown", Self::Markdown)];
}

pub struct Review<'a> {
    /// What the old and the new schema are called.
    pub names: [String; 2],
    pub comparison: &'a Comparison,
    /// The directions that the user cares about.
    pub required: &'a [Direction],
    pub impact: Option<&'a Impact>,
}

impl Review<'_> {
    pub fn write(
        &self,
        format: ComparisonFormat,
        human: Human,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            ComparisonFormat::Full => full::write(self, human, out),
            ComparisonFormat::Json => json::write(self, out),
            ComparisonFormat::Markdown => markdown::write(self, human.limit, out),
        }
    }

    /// What a verdict means, in a sentence.
    fn meaning(&self, direction: Direction) -> String {
        let (first, second) =
            if direction == Direction::Backward { ("old", "new") } else { ("new", "old") };
        match self.comparison.verdict(direction) {
            Verdict::Compatible => {
                format!("the {second} schema accepts every document that the {first} one does")
            }
            Verdict::Breaking(_) => {
                format!("the {second} schema rejects documents that the {first} one accepts")
            }
            Verdict::Conditional(_) => format!(
                "only documents break that already use a key which the {first} schema left open"
            ),
            Verdict::Unknown(reason) => wording::printable(reason.clone()),
        }
    }

    /// The changes that break a required direction, and then the others.
    fn sorted_changes(&self) -> (Vec<&Change>, Vec<&Change>) {
        let is_grave = |change: &&Change| {
            !change.is_conditional
                && change.breaks.iter().any(|direction| self.required.contains(direction))
        };
        self.comparison.changes.iter().partition(is_grave)
    }

    /// The witnesses of the required directions, each with a heading.
    fn witnesses(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.required.iter().filter_map(|&direction| {
            let heading = if direction == Direction::Backward {
                "Valid before, and now rejected"
            } else {
                "Valid now, and rejected before"
            };
            let text = crate::emit::json::of_value(self.comparison.verdict(direction).witness()?);
            let mut lines: Vec<String> =
                text.lines().map(|line| wording::printable(wording::shorten(line, 160))).collect();
            if lines.len() > 40 {
                lines.splice(39.., ["… (`--output-format json` has all of it)".to_owned()]);
            }
            Some((heading, lines.join("\n")))
        })
    }

    fn data_summary(&self) -> Option<String> {
        let Impact { outcome, broken, invalid_before, .. } = self.impact?;
        let others = if *invalid_before > 0 {
            format!("; {invalid_before} were invalid before")
        } else {
            String::new()
        };
        Some(format!(
            "{broken} of {} would break{others}.",
            wording::count(outcome.documents, "document")
        ))
    }
}

fn path_of(change: &Change) -> String {
    if change.path.is_empty() {
        "(root)".to_owned()
    } else {
        wording::printable(change.path.clone())
    }
}

/// "breaks backward", or nothing.
fn effect_of(change: &Change) -> Option<String> {
    let directions = wording::all_of(change.breaks.iter().map(|direction| direction.name()));
    (!directions.is_empty()).then(|| {
        format!(
            "breaks {directions}{}",
            if change.is_conditional { " only where the key is in use" } else { "" }
        )
    })
}
