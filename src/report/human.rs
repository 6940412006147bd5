//! The reports for people: `full`, `concise` and the summary line.

use std::{
    borrow::Borrow,
    io::{self, Write},
};

use super::{Diagnostics, OutputFormat, Paint, excerpts};
use crate::{
    choice::Choice,
    diagnostic::{Diagnostic, Severity, Tally, wording},
    document::Format,
    workspace::{Edits, Outcome},
};

#[derive(Clone, Copy)]
pub struct Human {
    pub paint: Paint,
    /// The most diagnostics that are shown.
    pub limit: usize,
    /// The columns that `full` keeps to, if it is read in a terminal.
    pub width: Option<usize>,
}

impl Human {
    pub fn full(self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        self.write(OutputFormat::Full, diagnostics, diagnostics.len(), out)
    }

    pub fn concise(self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        self.write(OutputFormat::Concise, diagnostics, diagnostics.len(), out)
    }

    /// Shows the first of `total` diagnostics.
    pub(super) fn write(
        self,
        format: OutputFormat,
        diagnostics: impl Diagnostics,
        total: usize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for diagnostic in diagnostics.into_iter().take(self.limit) {
            match format {
                OutputFormat::Concise => self.line(diagnostic.borrow(), out)?,
                _ => excerpts::write(diagnostic.borrow(), self.paint, self.width, out)?,
            }
        }
        match total.saturating_sub(self.limit) {
            0 => Ok(()),
            more => writeln!(out, "… and {more} more; `--max-diagnostics 0` shows all"),
        }
    }

    fn line(self, diagnostic: &Diagnostic, out: &mut dyn Write) -> io::Result<()> {
        if !diagnostic.file.is_empty() {
            let (start, file) =
                (diagnostic.start(), wording::printable(diagnostic.file.to_string()));
            write!(out, "{}:{}:{}: ", self.paint.bold(file), start.line, start.column)?;
        }
        let label = format!("{}[{}]", diagnostic.severity.name(), diagnostic.code.name());
        writeln!(
            out,
            "{}: {}",
            self.paint.severity(diagnostic.severity, label),
            diagnostic.one_line()
        )
    }
}

/// "3 errors, 1 warning", after `lead`.
pub fn summary(lead: &str, outcome: &Outcome, paint: Paint) -> String {
    let (tally, mut parts) = (outcome.tally(), Vec::new());
    for severity in [Severity::Error, Severity::Warning] {
        let count = tally.of(severity);
        parts.extend(
            (count > 0).then(|| paint.severity(severity, wording::count(count, severity.name()))),
        );
    }
    if !outcome.failures.is_empty() {
        parts.push(paint.severity(Severity::Error, "some of the job could not be done"));
    }
    let hint = what_fixes(&tally);
    if parts.is_empty() {
        format!("{lead}.")
    } else {
        format!("{lead}: {}.{hint}", parts.join(", "))
    }
}

/// The files that a walk left out, if there are any.
pub fn passed_over(formats: &[Format]) -> Option<String> {
    let mut counts = Vec::new();
    for (name, format) in Format::NAMES {
        let count = formats.iter().filter(|passed| *passed == format).count();
        if count > 0 {
            counts.push(wording::count(count, &format!("{} file", name.to_uppercase())));
        }
    }
    let way_out = "a folder gives only JSON; name others, or use a glob";
    (!counts.is_empty()).then(|| format!("{} ({way_out})", counts.join(", ")))
}

/// Which command fixes how many of the diagnostics.
fn what_fixes(tally: &Tally) -> String {
    let Tally { fixable, safe_fixes: safe, .. } = *tally;
    match (safe, tally.unsafe_fixes) {
        _ if fixable > safe => format!(" `jsonmodel fmt --write` fixes {fixable}."),
        (0, 0) => String::new(),
        (safe, 0) => format!(" `check --fix` fixes {safe}."),
        (0, more) => format!(" `check --fix --unsafe-fixes` fixes {more}."),
        (safe, more) => {
            format!(" `check --fix` fixes {safe}, and {more} more with `--unsafe-fixes`.")
        }
    }
}

/// " (2 values rewritten, 1 repeat dropped)", or nothing if only the layout changed.
pub fn edits(edits: Edits) -> String {
    let kinds = [
        (edits.syntax_errors, "syntax repair", "made"),
        (edits.values, "value", "rewritten"),
        (edits.repeats, "repeat", "dropped"),
    ];
    let made = kinds.iter().filter(|(count, ..)| *count > 0);
    let parts: Vec<String> = made
        .map(|(count, noun, verb)| format!("{} {verb}", wording::count(*count, noun)))
        .collect();
    if parts.is_empty() { String::new() } else { format!(" ({})", parts.join(", ")) }
}

/// How often each code came up, the commonest first.
pub fn statistics(tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
    let mut counts: Vec<_> =
        tally.by_code.iter().map(|(code, count)| (code.name(), *count)).collect();
    counts.sort_by_key(|&(name, count)| (std::cmp::Reverse(count), name));
    let width = counts.first().map_or(0, |(_, count)| count.to_string().len());
    counts.iter().try_for_each(|(code, count)| writeln!(out, "{count:width$}  {code}"))
}
