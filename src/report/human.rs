//! The reports for people: `full`, `concise` and the summary line.

use std::io::{self, Write};

use super::{Paint, excerpts};
use crate::{
    diagnostic::{Diagnostic, Severity, wording},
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
        for diagnostic in diagnostics.iter().take(self.limit) {
            excerpts::write(diagnostic, self.paint, self.width, out)?;
        }
        self.say_how_many_more(diagnostics, out)
    }

    pub fn concise(self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        for diagnostic in diagnostics.iter().take(self.limit) {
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
            )?;
        }
        self.say_how_many_more(diagnostics, out)
    }

    fn say_how_many_more(self, diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
        match diagnostics.len().saturating_sub(self.limit) {
            0 => Ok(()),
            more => writeln!(out, "… and {more} more; `--max-diagnostics 0` shows all"),
        }
    }
}

/// "3 errors, 1 warning", after `lead`.
pub fn summary(lead: &str, outcome: &Outcome, paint: Paint) -> String {
    let mut parts = Vec::new();
    for severity in [Severity::Error, Severity::Warning] {
        let count = outcome.count(severity);
        parts.extend(
            (count > 0).then(|| paint.severity(severity, wording::count(count, severity.name()))),
        );
    }
    if !outcome.failures.is_empty() {
        parts.push(paint.severity(Severity::Error, "some of the job could not be done"));
    }
    let hint = what_fixes(outcome.diagnostics());
    if parts.is_empty() {
        format!("{lead}.")
    } else {
        format!("{lead}: {}.{hint}", parts.join(", "))
    }
}

/// Which command fixes how many of the diagnostics.
fn what_fixes(diagnostics: &[Diagnostic]) -> String {
    let fixes = || diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_deref());
    let safe = fixes().filter(|fix| fix.is_safe).count();
    let fixable = diagnostics.iter().filter(|diagnostic| diagnostic.fixable).count();
    match (safe, fixes().count() - safe) {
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
pub fn statistics(diagnostics: &[Diagnostic], out: &mut dyn Write) -> io::Result<()> {
    let mut counts = std::collections::BTreeMap::new();
    diagnostics
        .iter()
        .for_each(|diagnostic| *counts.entry(diagnostic.code.name()).or_insert(0_usize) += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let width = counts.first().map_or(0, |(_, count)| count.to_string().len());
    counts.iter().try_for_each(|(code, count)| writeln!(out, "{count:width$}  {code}"))
}
