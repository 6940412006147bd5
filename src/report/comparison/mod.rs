//! A comparison of two schemas, for people, for programs and for a pull request.

mod full;
mod github;
mod json;
mod markdown;
mod migration;
mod several;

use std::io::{self, Write};

use migration::Advice;
pub use migration::MigrationTarget;
pub use several::Overview;

use super::Human;
use crate::{
    choice::Choice,
    compare::{Bump, Change, Comparison, Direction, Line, Verdict},
    diagnostic::wording,
    jobs::impact::Impact,
};

/// The values of `--output-format` for `schema-diff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComparisonFormat {
    Full,
    Json,
    Markdown,
    Github,
}

impl Choice for ComparisonFormat {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("full", Self::Full),
        ("json", Self::Json),
        ("markdown", Self::Markdown),
        ("github", Self::Github),
    ];
}

/// One comparison, with all else that decides how it is shown.
pub struct Review<'a> {
    /// What the old and the new schema are called.
    pub names: [String; 2],
    pub comparison: &'a Comparison,
    /// The directions that the user cares about.
    pub required: &'a [Direction],
    pub impact: Option<&'a Impact>,
    /// Whether the change meets the policy.
    pub passes: bool,
    /// Whether changed annotations are listed, and not only counted.
    pub is_verbose: bool,
    pub target: MigrationTarget,
    /// Whether it is one of several, which get one bump for all.
    pub is_part: bool,
    /// Whether the files may differ in more than is listed.
    pub may_differ: bool,
}

/// The changes as people are shown them.
#[derive(Default)]
struct Listing {
    /// Those that break a required direction.
    breaking: Vec<Change>,
    others: Vec<Change>,
    /// How many annotations are left out.
    folded: usize,
}

impl Listing {
    fn folded_summary(&self) -> Option<String> {
        let count = wording::count(self.folded, "annotation");
        (self.folded > 0).then(|| format!("{count} changed; `--verbose` lists each."))
    }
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
            ComparisonFormat::Github => github::write(self, out),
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

    fn is_breaking(&self, change: &Change) -> bool {
        !change.is_conditional && change.breaks.iter().any(|own| self.required.contains(own))
    }

    /// Sorts those that break a required direction first, and those that break nothing last.
    fn rank(&self, change: &Change) -> (bool, bool) {
        (!self.is_breaking(change), change.breaks.is_empty())
    }

    /// Every change, for programs.
    fn ranked_changes(&self) -> Vec<&Change> {
        let mut changes: Vec<&Change> = self.comparison.changes.iter().collect();
        changes.sort_by_key(|change| self.rank(change));
        changes
    }

    fn listing(&self) -> Listing {
        let mut lines = self.comparison.lines();
        lines.sort_by_key(|change| self.rank(change));
        let mut listing = Listing::default();
        for change in lines {
            if self.is_breaking(&change) {
                listing.breaking.push(change);
            } else if change.line == Line::Folded && !self.is_verbose {
                listing.folded += 1;
            } else {
                listing.others.push(change);
            }
        }
        listing
    }

    fn advice(&self) -> Option<Advice> {
        migration::advice(&self.comparison.migration, &self.target)
    }

    /// `gap` goes before it.
    fn write_bump(&self, gap: &str, out: &mut dyn Write) -> io::Result<()> {
        if self.is_part {
            return Ok(());
        }
        writeln!(out, "{gap}Suggested version bump: {}", self.bump().name())
    }

    /// A document can break by a part or a role that was not compared.
    fn bump(&self) -> Bump {
        let has_broken = self.impact.is_some_and(|impact| impact.broken > 0);
        if has_broken { Bump::Major } else { self.comparison.bump() }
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
}

fn data_summary(impact: &Impact) -> String {
    let Impact { outcome, broken, invalid_before, unjudged, .. } = impact;
    let documents = wording::count(outcome.documents.saturating_sub(*unjudged), "document");
    let mut summary = format!("{broken} of {documents} would break");
    if let Some(files) = super::passed_over(&outcome.passed_over) {
        summary += &format!(", not counting {files}");
    }
    if *invalid_before > 0 {
        let were = if *invalid_before == 1 { "was" } else { "were" };
        summary += &format!("; {invalid_before} {were} invalid before");
    }
    if *unjudged > 0 {
        summary +=
            &format!("; {unjudged} more had none of these schemas, by the config or by `$schema`");
    }
    summary + "."
}

fn path_of(change: &Change) -> String {
    if change.path.is_empty() {
        "(root)".to_owned()
    } else {
        wording::printable(change.path.clone())
    }
}

/// "/price: `minimum` of 0 was added".
fn sentence(change: &Change) -> String {
    format!("{}: {}", path_of(change), change.message)
}

fn sentence_with_effect(change: &Change) -> String {
    match effect_of(change) {
        Some(effect) => format!("{} ({effect})", sentence(change)),
        None => sentence(change),
    }
}

/// "breaks backward", or nothing.
fn effect_of(change: &Change) -> Option<String> {
    let directions = wording::all_of(change.breaks.iter().map(|direction| direction.name()));
    if directions.is_empty() {
        return None;
    }
    let condition = if change.is_conditional { " only where the key is in use" } else { "" };
    Some(format!("breaks {directions}{condition}"))
}
