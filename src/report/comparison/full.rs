//! The verdicts, the breaking changes with excerpts, the witnesses, and the rest in brief.

use std::io::{self, Write};

use anstyle::AnsiColor;

use super::{Listing, Review, effect_of, path_of};
use crate::{
    compare::{Direction, Verdict},
    diagnostic::{Code, Finding, Span, wording},
    report::{Human, excerpts},
};

pub fn write(review: &Review<'_>, human: Human, out: &mut dyn Write) -> io::Result<()> {
    let (paint, [old, new]) = (human.paint, review.names.clone().map(wording::printable));
    writeln!(out, "{}", paint.bold(format!("{old} → {new}")))?;
    for direction in Direction::BOTH {
        let verdict = review.comparison.verdict(direction);
        let colour = match verdict {
            Verdict::Compatible => AnsiColor::Green,
            Verdict::Breaking(_) if review.required.contains(&direction) => AnsiColor::Red,
            _ => AnsiColor::Yellow,
        };
        writeln!(
            out,
            "  {:9} {}: {}",
            direction.name(),
            paint.loud(colour, verdict.name()),
            review.meaning(direction)
        )?;
    }
    writeln!(out)?;

    let listing = review.listing();
    let Listing { grave, others, .. } = &listing;
    for change in grave.iter().take(human.limit) {
        let Some(place) = change.new.as_ref().or(change.old.as_ref()) else { continue };
        let finding = Finding::new(
            Code::Breaking,
            Span::default(),
            format!("{}: {}", path_of(change), change.message),
        );
        let mut diagnostic = place.locate(finding.note(effect_of(change).unwrap_or_default()));
        diagnostic.related.extend(
            change
                .old
                .iter()
                .map(|old| old.source.locator().related(old.span, "before".to_owned())),
        );
        excerpts::write(&diagnostic, paint, human.width, out)?;
    }
    for (heading, witness) in review.witnesses() {
        writeln!(
            out,
            "{}\n  {}\n",
            paint.bold(format!("{heading}:")),
            witness.replace('\n', "\n  ")
        )?;
    }
    if let (Some(impact), Some(summary)) = (review.impact, review.data_summary()) {
        human.full(impact.outcome.diagnostics(), out)?;
        writeln!(out, "{}\n", paint.bold(summary))?;
    }
    if !others.is_empty() {
        writeln!(
            out,
            "{}",
            paint.bold(if grave.is_empty() { "Changes:" } else { "Other changes:" })
        )?;
    }
    for change in others.iter().take(human.limit) {
        writeln!(
            out,
            "  {}: {}{}",
            path_of(change),
            change.message,
            effect_of(change).map(|effect| format!(" ({effect})")).unwrap_or_default()
        )?;
    }
    match grave.len().saturating_sub(human.limit) + others.len().saturating_sub(human.limit) {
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
    if !others.is_empty() || listing.folded > 0 {
        writeln!(out)?;
    }
    if let Some(advice) = review.advice() {
        writeln!(out, "{}\n  {}\n", paint.bold(format!("{}:", advice.heading)), advice.command)?;
    }
    review.write_bump("", out)
}
