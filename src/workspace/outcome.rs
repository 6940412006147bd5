//! What came of a run, or of a part of one.

use ahash::AHashSet;

use crate::{
    diagnostic::{Code, Diagnostic, Levels, Recurrence, Severity},
    document::Format,
};

/// The diagnostics, failures and counts of a job.
#[derive(Clone, Default)]
pub struct Outcome {
    /// Private, so that nothing is reported but through [`Outcome::report`].
    diagnostics: Vec<Diagnostic>,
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
        self.diagnostics.extend(found.into_iter().filter_map(|each| levels.apply(each)));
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
        if !self.failures.ends_with(reasons) {
            self.failures.extend_from_slice(reasons);
        }
    }

    pub fn merge(&mut self, mut other: Self) {
        self.diagnostics.append(&mut other.diagnostics);
        self.fail(&other.failures);
        self.changes.append(&mut other.changes);
        self.skipped.append(&mut other.skipped);
        self.passed_over.append(&mut other.passed_over);
        self.edits.values += other.edits.values;
        self.edits.repeats += other.edits.repeats;
        self.edits.syntax_errors += other.edits.syntax_errors;
        self.files += other.files;
        self.documents += other.documents;
        self.without_schema += other.without_schema;
    }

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
        self.diagnostics.sort_by(|a, b| a.order().cmp(&b.order()));
        // A model is examined with each file that imports it, and a header with each chunk.
        let mut here = AHashSet::new();
        let mut place = None;
        self.diagnostics.retain(|diagnostic| {
            let own = Some((diagnostic.file.clone(), diagnostic.start()));
            if own != place {
                place = own;
                here.clear();
            }
            here.insert((diagnostic.code, diagnostic.pointer.clone(), diagnostic.message.clone()))
        });
        self.drop_recurrences();
        self.failures
            .sort_by(|a, b| a.order().cmp(&b.order()).then_with(|| a.message.cmp(&b.message)));
        self.failures.dedup();
        self.changes.sort_by(|a, b| a.file.cmp(&b.file));
        self.skipped.sort();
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
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    /// Whether there is neither an error nor a failure.
    pub fn is_sound(&self) -> bool {
        self.failures.is_empty() && self.count(Severity::Error) == 0
    }
}
