//! The verdicts, the breaking changes with excerpts, the witnesses, and the rest in brief.

use std::io::{self, Write};

use anstyle::AnsiColor;

use super::{Listing, Review, data_summary, effect_of, sentence, sentence_with_effect};
use crate::{
    compare::{Change, Direction, Verdict},
    diagnostic::{Code, Finding, Span, wording},
    jobs::impact::Impact,
    report::{Human, excerpts},
};

pub fn write(review: &Review<'_>, human: Human, out: &mut dyn Write) -> io::Result<()> {
    let paint = human.paint;
    write_verdicts(review, human, out)?;
    let listing = review.listing();
    for change in listing.breaking.iter().take(human.limit) {
        write_excerpt(change, human, out)?;
    }
    for (heading, witness) in review.witnesses() {
        let witness = witness.replace('\n', "\n  ");
        writeln!(out, "{}\n  {witness}\n", paint.bold(format!("{heading}:")))?;
    }
    if let Some(impact) = review.impact {
        write_impact(impact, human, out)?;
    }
    write_others(review, &listing, human, out)?;
    if let Some(advice) = review.advice() {
        writeln!(out, "{}\n  {}\n", paint.bold(format!("{}:", advice.heading)), advice.command)?;
    }
    review.write_bump("", out)
}

fn write_verdicts(review: &Review<'_>, human: Human, out: &mut dyn Write) -> io::Result<()> {
    let [old, new] = review.names.clone().map(wording::printable);
    writeln!(out, "{}", human.paint.bold(format!("{old} → {new}")))?;
    for direction in Direction::BOTH {
        let verdict = review.comparison.verdict(direction);
        let colour = match verdict {
            Verdict::Compatible => AnsiColor::Green,
            Verdict::Breaking(_) if review.required.contains(&direction) => AnsiColor::Red,
            _ => AnsiColor::Yellow,
        };
        let verdict = human.paint.loud(colour, verdict.name());
        writeln!(out, "  {:9} {verdict}: {}", direction.name(), review.meaning(direction))?;
    }
    writeln!(out)
}

fn write_excerpt(change: &Change, human: Human, out: &mut dyn Write) -> io::Result<()> {
    let Some(place) = change.new.as_ref().or(change.old.as_ref()) else { return Ok(()) };
    let finding = Finding::new(Code::Breaking, Span::default(), sentence(change));
    let mut diagnostic = place.locate(finding.note(effect_of(change).unwrap_or_default()));
    if let Some(old) = &change.old {
        diagnostic.related.push(old.source.locator().related(old.span, "before".to_owned()));
    }
    excerpts::write(&diagnostic, human.paint, human.width, out)
}

pub fn write_impact(impact: &Impact, human: Human, out: &mut dyn Write) -> io::Result<()> {
    human.full(impact.outcome.diagnostics(), out)?;
    writeln!(out, "{}\n", human.paint.bold(data_summary(impact)))
}

/// The changes that get no excerpt, and the count of those that are left out.
fn write_others(
    review: &Review<'_>,
    listing: &Listing,
    human: Human,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Listing { breaking, others, folded } = listing;
    if !others.is_empty() {
        let heading = if breaking.is_empty() { "Changes:" } else { "Other changes:" };
        writeln!(out, "{}", human.paint.bold(heading))?;
    }
    for change in others.iter().take(human.limit) {
        writeln!(out, "  {}", sentence_with_effect(change))?;
    }
    match breaking.len().saturating_sub(human.limit) + others.len().saturating_sub(human.limit) {
        _ if review.comparison.changes.is_empty() && review.may_differ => {
            writeln!(out, "The files differ, but the schemas say the same.")?
        }
        _ if review.comparison.changes.is_empty() => writeln!(out, "No changes.")?,
        0 => {}
        more => writeln!(out, "… and {more} more; `--output-format json` has all")?,
    }
    if let Some(summary) = listing.folded_summary() {
        writeln!(out, "{summary}")?;
    }
    if !others.is_empty() || *folded > 0 {
        writeln!(out)?;
    }
    Ok(())
}
