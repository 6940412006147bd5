//! The comparison as annotations on a pull request.

use std::io::{self, Write};

use super::{Review, data_summary, sentence_with_effect};
use crate::{
    compare::{Change, Direction},
    diagnostic::{Code, Finding, Span, wording},
    report::github::{self, data, property},
};

pub fn write(review: &Review<'_>, out: &mut dyn Write) -> io::Result<()> {
    let listing = review.listing();
    let level = if review.passes { "warning" } else { "error" };
    for change in &listing.breaking {
        annotate(change, level, "breaking", out)?;
    }
    for change in &listing.others {
        annotate(change, "notice", change.kind.name(), out)?;
    }
    if let Some(impact) = review.impact {
        github::write(impact.outcome.diagnostics(), out)?;
    }
    // No line may start with a user's text, which could be taken for a command.
    let [old, new] = &review.names;
    writeln!(out, "Compared {} → {}", in_log(old), in_log(new))?;
    for direction in Direction::BOTH {
        let verdict = review.comparison.verdict(direction).name();
        writeln!(out, "{}: {verdict}: {}", direction.name(), in_log(&review.meaning(direction)))?;
    }
    for line in [review.impact.map(data_summary), listing.folded_summary()].into_iter().flatten() {
        writeln!(out, "{line}")?;
    }
    if let Some(advice) = review.advice() {
        writeln!(out, "::notice title={}::{}", property(&advice.heading), data(&advice.command))?;
    }
    review.write_bump("", out)
}

/// The runner also takes `##[` for a command, anywhere in a line.
fn in_log(text: &str) -> String {
    wording::printable(text.replace("##[", "## ["))
}

pub fn annotate(change: &Change, level: &str, title: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "::{level} title={}", property(&format!("jsonmodel ({title})")))?;
    // The old file is not in the pull request.
    if let Some(place) = &change.new {
        let located = place.locate(Finding::new(Code::Breaking, Span::default(), String::new()));
        let start = located.start();
        write!(out, ",file={},line={},col={}", property(&located.file), start.line, start.column)?;
    }
    writeln!(out, "::{}", data(&sentence_with_effect(change)))
}
