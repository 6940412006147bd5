//! The comparison as a comment on a pull request. All text from the schemas stands in code spans,
//! so that it can neither be markup nor mention anyone.

use std::io::{self, Write};

use super::{Review, data_summary, effect_of, path_of};
use crate::{
    compare::{Direction, Verdict},
    diagnostic::wording,
    jobs::impact::Impact,
};

pub fn write(review: &Review<'_>, limit: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "### {} → {}\n", code(&review.names[0]), code(&review.names[1]))?;
    for direction in Direction::BOTH {
        let verdict = review.comparison.verdict(direction);
        let mut meaning = review.meaning(direction);
        if matches!(verdict, Verdict::Unknown(_)) {
            meaning = code(&meaning);
        }
        writeln!(out, "- {}: **{}**; {meaning}", direction.name(), verdict.name())?;
    }
    let listing = review.listing();
    for (heading, changes) in
        [("Breaking changes", &listing.breaking), ("Other changes", &listing.others)]
            .iter()
            .filter(|section| !section.1.is_empty())
    {
        writeln!(out, "\n#### {heading}\n\n| Path | Change | Effect | Place |\n|---|---|---|---|")?;
        for change in changes.iter().take(limit) {
            let place = change
                .new
                .as_ref()
                .or(change.old.as_ref())
                .map(ToString::to_string)
                .unwrap_or_default();
            let [path, message, place] = [path_of(change), change.message.replace('`', ""), place]
                .map(|cell| code(&cell).replace('|', "\\|"));
            writeln!(
                out,
                "| {path} | {message} | {} | {place} |",
                effect_of(change).unwrap_or("none".to_owned())
            )?;
        }
        if changes.len() > limit {
            writeln!(out, "\n… and {} more.", changes.len() - limit)?;
        }
    }
    if let Some(summary) = listing.folded_summary() {
        writeln!(out, "\n{summary}")?;
    }
    for (heading, witness) in review.witnesses() {
        let fence = fence(&witness, 3);
        writeln!(out, "\n{heading}:\n\n{fence}json\n{witness}\n{fence}")?;
    }
    if let Some(impact) = review.impact {
        write_impact(impact, limit, out)?;
    }
    if let Some(advice) = review.advice() {
        let fence = fence(&advice.command, 3);
        writeln!(out, "\n{}:\n\n{fence}sh\n{}\n{fence}", advice.heading, advice.command)?;
    }
    review.write_bump("\n", out)
}

pub fn write_impact(impact: &Impact, limit: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n#### Data\n\n{}\n", data_summary(impact))?;
    for diagnostic in impact.outcome.diagnostics().iter().take(limit) {
        let start = diagnostic.start();
        writeln!(
            out,
            "- {}",
            code(&format!(
                "{}:{}:{}: {}",
                diagnostic.file, start.line, start.column, diagnostic.message
            ))
        )?;
    }
    Ok(())
}

/// More backticks than the text has in a row.
fn fence(text: &str, at_least: usize) -> String {
    "`".repeat(
        text.split(|character| character != '`')
            .map(|run| run.len() + 1)
            .fold(at_least, usize::max),
    )
}

pub fn code(text: &str) -> String {
    let (fence, gap) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{gap}{}{gap}{fence}", wording::printable(text.to_owned()))
}
