//! What came of a run, or of a part of one.

use ahash::AHashSet;

use super::overflow::{Excess, Overflow};
use crate::{
    diagnostic::{Code, Diagnostic, Levels, Recurrence, Severity, Tally},
    document::Format,
};

/// So many diagnostics gather between two looks for an excess.
const SLACK: usize = 1000;

/// The diagnostics, failures and counts of a job.
#[derive(Clone, Default)]
pub struct Outcome {
    /// Private, so that nothing is reported but through [`Outcome::report`].
    diagnostics: Vec<Diagnostic>,
    overflow: Vec<Overflow>,
    /// How many diagnostics were left in memory after the last look for an excess.
    held: usize,
    /// Why some of the job could not be done. No level applies to these.
    pub failures: Vec<Diagnostic>,
    pub files: usize,
    pub documents: usize,
    /// Files in which a document had no schema.
    pub without_schema: usize,
    /// The diagnostics that a baseline knows, which are not reported.
    pub baselined: usize,
    pub changes: Vec<Change>,
    pub edits: Edits,
    /// Files that the job is not for.
    pub skipped: Vec<String>,
    /// The format of each data file that a walk under `--schema` left out.
    pub passed_over: Vec<Format>,
}

/// How much was changed in files, apart from their layout.
#[derive(Clone, Copy, Default)]
pub struct Edits {
    pub values: usize,
    pub repeats: usize,
    pub syntax_errors: usize,
}

/// A file that was changed, or would be.
#[derive(Clone)]
pub struct Change {
    pub file: String,
    pub patch: Option<String>,
}

impl Outcome {
    pub fn of_one_file() -> Self {
        Self { files: 1, ..Self::default() }
    }

    /// Adds diagnostics at the levels that the user has set. This is the only place where those apply.
    pub fn report(&mut self, levels: &Levels, found: impl IntoIterator<Item = Diagnostic>) {
        for each in found {
            self.diagnostics.extend(levels.apply(each));
        }
    }

    /// Adds the reason why a file, or a line of one, could not be read.
    pub fn report_unread(&mut self, levels: &Levels, reason: Diagnostic) {
        if reason.code == Code::Io {
            self.failures.push(reason);
        } else {
            self.report(levels, [reason]);
        }
    }

    /// Many files meet the same broken schema in a row, and it is kept once.
    pub fn fail(&mut self, reasons: &[Diagnostic]) {
        if !reasons.is_empty() && !self.failures.ends_with(reasons) {
            self.failures.extend_from_slice(reasons);
        }
    }

    pub fn merge(&mut self, other: Self) {
        append(&mut self.diagnostics, other.diagnostics);
        append(&mut self.overflow, other.overflow);
        self.fail(&other.failures);
        append(&mut self.changes, other.changes);
        append(&mut self.skipped, other.skipped);
        append(&mut self.passed_over, other.passed_over);
        self.edits.values += other.edits.values;
        self.edits.repeats += other.edits.repeats;
        self.edits.syntax_errors += other.edits.syntax_errors;
        self.files += other.files;
        self.documents += other.documents;
        self.without_schema += other.without_schema;
    }

    pub(super) fn may_have_excess(&self) -> bool {
        self.diagnostics.len() > 2 * self.held + SLACK
    }

    pub(super) fn release_excess(&mut self, file: &str, excess: &Excess) {
        self.sort_diagnostics();
        self.overflow.extend(Overflow::split_off(&mut self.diagnostics, file, excess));
        self.held = self.diagnostics.len();
    }

    /// The diagnostics of a sorted outcome, with those that wait on disk.
    pub fn all(&self) -> impl Iterator<Item = Diagnostic> {
        let mut held = self.diagnostics.iter().cloned().peekable();
        let mut shelved = self.overflow.iter().flat_map(Overflow::diagnostics).peekable();
        std::iter::from_fn(move || match (held.peek(), shelved.peek()) {
            (Some(one), Some(other)) if other.order() < one.order() => shelved.next(),
            _ => held.next().or_else(|| shelved.next()),
        })
    }

    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.diagnostics.iter().for_each(|diagnostic| tally.add(diagnostic));
        self.overflow.iter().for_each(|overflow| tally.merge(&overflow.tally));
        tally
    }

    /// Takes back that `fmt --write` would fix any of them.
    pub fn mark_unfixable(&mut self) {
        self.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.fixable = false);
        self.overflow.iter_mut().for_each(Overflow::mark_unfixable);
    }

    /// Those in memory, which are all unless the options let an [`Excess`] go.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn diagnostics_mut(&mut self) -> &mut [Diagnostic] {
        &mut self.diagnostics
    }

    /// Removes the diagnostics that `is_taken` picks, and gives them.
    pub fn take(&mut self, mut is_taken: impl FnMut(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        self.diagnostics.extract_if(.., |diagnostic| is_taken(diagnostic)).collect()
    }

    pub fn sort(&mut self) {
        self.sort_diagnostics();
        self.overflow.sort_by(|a, b| a.file.cmp(&b.file));
        self.failures
            .sort_by(|a, b| a.order().cmp(&b.order()).then_with(|| a.message.cmp(&b.message)));
        self.failures.dedup();
        self.changes.sort_by(|a, b| a.file.cmp(&b.file));
        self.skipped.sort();
    }

    fn sort_diagnostics(&mut self) {
        self.diagnostics.sort_by(|a, b| a.order().cmp(&b.order()));
        self.drop_repeats();
        self.drop_recurrences();
    }

    /// A model is examined with each file that imports it, and a header with each chunk.
    fn drop_repeats(&mut self) {
        let mut is_new = Vec::with_capacity(self.diagnostics.len());
        for at_one_place in
            self.diagnostics.chunk_by(|a, b| a.start() == b.start() && a.file == b.file)
        {
            if at_one_place.len() == 1 {
                is_new.push(true);
                continue;
            }
            let mut seen = AHashSet::new();
            for found in at_one_place {
                is_new.push(seen.insert((found.code, &found.pointer, &found.message)));
            }
        }
        let mut is_new = is_new.into_iter();
        self.diagnostics.retain(|_| is_new.next() == Some(true));
    }

    fn drop_recurrences(&mut self) {
        let mut said = AHashSet::new();
        for recurrence in [Recurrence::Cause, Recurrence::Consequence] {
            self.diagnostics.retain(|found| {
                found.recurrence != recurrence || said.insert(found.message.clone())
            });
        }
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.tally().of(severity)
    }

    /// Whether there is neither an error nor a failure.
    pub fn is_sound(&self) -> bool {
        self.failures.is_empty() && self.count(Severity::Error) == 0
    }
}

/// Most lists are empty, and a long one is better moved than copied.
#[inline]
fn append<T>(list: &mut Vec<T>, mut more: Vec<T>) {
    if list.is_empty() {
        *list = more;
    } else if !more.is_empty() {
        list.append(&mut more);
    }
}
