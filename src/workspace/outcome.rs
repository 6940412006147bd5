//! What came of a run, or of a part of one.

use ahash::AHashSet;

use super::overflow::{Excess, Overflow};
use crate::{
    diagnostic::{Code, Diagnostic, Levels, Recurrence, Severity, Tally},
    disk::Shelf,
    document::{FINGERPRINTS, Format},
};

/// So many diagnostics gather between two looks for an excess.
const SLACK: usize = 1000;

/// The diagnostics, failures and counts of a job.
#[derive(Clone, Default)]
pub struct Outcome {
    /// Private, so that nothing is reported but through [`Outcome::report`].
    diagnostics: Vec<Diagnostic>,
    /// Boxed, since an outcome is made for each file and few have one.
    released: Option<Box<Released>>,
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

/// What is known of the diagnostics that have left the memory.
#[derive(Clone, Default)]
struct Released {
    overflow: Overflow,
    /// How many were left after the last look for an excess.
    held: usize,
    /// Of those that another file may bring again.
    fingerprints: AHashSet<u64>,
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
        if let Some(released) = other.released {
            self.released.get_or_insert_default().overflow.merge(released.overflow);
        }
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
        self.diagnostics.len() > 2 * self.released.as_ref().map_or(0, |part| part.held) + SLACK
    }

    /// Lets the later diagnostics of a file go, while more of it may come. Those on an early line,
    /// as of a table's header, stay where their repeats can be told.
    pub(super) fn release_of_file(&mut self, file: &str, excess: Excess, shelf: &Shelf) {
        self.sort_diagnostics();
        let is_own = |found: &Diagnostic| *found.file == *file && Overflow::can_take(found);
        let last = self.diagnostics.iter().filter(|found| is_own(found)).nth(excess.kept());
        let last_line = last.map_or(usize::MAX, |last| last.start().line);
        self.release(|found| found.start().line > last_line && is_own(found), excess, shelf);
    }

    /// Lets the later diagnostics of finished files go.
    pub(super) fn release_of_run(&mut self, excess: Excess, shelf: &Shelf) {
        self.sort_diagnostics();
        let mut movable = self.diagnostics.iter().filter(|found| Overflow::can_take(found));
        let last = movable.nth(excess.kept()).cloned();
        let is_later = |found: &Diagnostic| {
            last.as_ref().is_some_and(|last| found.order() > last.order())
                && Overflow::can_take(found)
        };
        let gone = self.release(is_later, excess, shelf);
        self.released.get_or_insert_default().fingerprints.extend(gone.iter().map(fingerprint));
    }

    /// Gives the diagnostics that have gone. Without room on the disk, none does.
    fn release(
        &mut self,
        is_later: impl Fn(&Diagnostic) -> bool,
        excess: Excess,
        shelf: &Shelf,
    ) -> Vec<Diagnostic> {
        let released = self.released.get_or_insert_default();
        let later: Vec<_> = self.diagnostics.iter().filter(|found| is_later(found)).collect();
        let gone = match released.overflow.add(&later, excess, shelf) {
            Ok(()) => self.diagnostics.extract_if(.., |found| is_later(found)).collect(),
            Err(_) => Vec::new(),
        };
        released.held = self.diagnostics.len();
        gone
    }

    /// The diagnostics of a sorted outcome, with those that wait on disk.
    pub fn all(&self) -> impl Iterator<Item = Diagnostic> {
        let mut held = self.diagnostics.iter().peekable();
        let overflow = self.released.iter().map(|released| &released.overflow);
        let mut shelved = overflow.flat_map(Overflow::in_order).peekable();
        std::iter::from_fn(move || match (held.peek(), shelved.peek()) {
            (Some(one), Some(other)) if other.order() <= one.order() => shelved.next(),
            _ => held.next().cloned().or_else(|| shelved.next()),
        })
    }

    pub fn tally(&self) -> Tally {
        let mut tally =
            self.released.as_ref().map(|part| part.overflow.tally()).unwrap_or_default();
        self.diagnostics.iter().for_each(|diagnostic| tally.add(diagnostic));
        tally
    }

    pub fn has_diagnostics(&self) -> bool {
        !self.diagnostics.is_empty()
            || self.released.as_ref().is_some_and(|released| !released.overflow.is_empty())
    }

    /// Takes back that `fmt --write` would fix any of them.
    pub fn mark_unfixable(&mut self) {
        self.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.fixable = false);
        if let Some(released) = &mut self.released {
            released.overflow.mark_unfixable();
        }
    }

    /// Those in memory, which are all unless the options let an [`Excess`] go.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn diagnostics_mut(&mut self) -> &mut [Diagnostic] {
        &mut self.diagnostics
    }

    /// Removes the diagnostics in memory that `is_taken` picks, and gives them.
    pub fn take(&mut self, mut is_taken: impl FnMut(&Diagnostic) -> bool) -> Vec<Diagnostic> {
        self.diagnostics.extract_if(.., |diagnostic| is_taken(diagnostic)).collect()
    }

    /// Drops the diagnostics of a sorted outcome that `is_known` picks, and counts them as baselined.
    pub fn excuse(&mut self, mut is_known: impl FnMut(&Diagnostic) -> bool) {
        let before = self.tally().total();
        self.diagnostics.retain(|diagnostic| !is_known(diagnostic));
        if let Some(released) = &mut self.released {
            let unshelved = released.overflow.remove(is_known);
            unshelved
                .iter()
                .for_each(|found| _ = released.fingerprints.remove(&fingerprint(found)));
            self.diagnostics.extend(unshelved);
        }
        self.baselined += before - self.tally().total();
    }

    pub fn sort(&mut self) {
        self.sort_diagnostics();
        if let Some(released) = &mut self.released {
            released.overflow.sort();
        }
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
        if let Some(released) = self.released.as_ref().filter(|part| !part.fingerprints.is_empty())
        {
            self.diagnostics.retain(|found| !released.fingerprints.contains(&fingerprint(found)));
        }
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

/// Equal for a diagnostic and its repeats.
fn fingerprint(found: &Diagnostic) -> u64 {
    let start = found.start();
    let place = (&found.file, start.line, start.column);
    FINGERPRINTS.hash_one((place, found.code, &found.pointer, &found.message))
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
