//! What came of a run, or of a part of one.

use super::{Chunk, Input};
use crate::diagnostic::{Code, Diagnostic, Finding, Severity};

#[derive(Default)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    /// Why some of the job could not be done.
    pub failures: Vec<Diagnostic>,
    pub files: usize,
    pub documents: usize,
    /// Files in which a document had no schema.
    pub without_schema: usize,
    pub changes: Vec<Change>,
    /// Files that the job is not for.
    pub skipped: Vec<String>,
}

/// A file that was changed, or would be.
pub struct Change {
    pub file: String,
    pub patch: Option<String>,
}

impl Outcome {
    pub fn merge(&mut self, mut other: Self) {
        self.diagnostics.append(&mut other.diagnostics);
        self.fail(&other.failures);
        self.changes.append(&mut other.changes);
        self.skipped.append(&mut other.skipped);
        self.files += other.files;
        self.documents += other.documents;
        self.without_schema += other.without_schema;
    }

    /// Many files meet the same broken schema in a row, and it is kept once.
    pub fn fail(&mut self, reasons: &[Diagnostic]) {
        if !self.failures.ends_with(reasons) {
            self.failures.extend_from_slice(reasons);
        }
    }

    /// Adds the findings in a chunk, at the levels that its project has set.
    pub fn add(&mut self, chunk: &Chunk<'_>, findings: Vec<Finding>) {
        if !findings.is_empty() {
            let (locator, levels) = (chunk.locator(), chunk.input.project.levels());
            self.diagnostics.extend(
                findings.into_iter().filter_map(|f| levels.apply(f)).map(|f| locator.locate(f)),
            );
        }
    }

    /// Adds diagnostics that know their places, at the levels that the input's project has set.
    pub fn add_located(&mut self, input: &Input, found: impl IntoIterator<Item = Diagnostic>) {
        let levels = input.project.levels();
        self.diagnostics.extend(found.into_iter().filter_map(|each| levels.apply_located(each)));
    }

    /// Adds the reason why a file, or a line of one, could not be read.
    pub fn add_unread(&mut self, reason: Diagnostic) {
        if reason.code == Code::Io { &mut self.failures } else { &mut self.diagnostics }
            .push(reason);
    }

    pub fn sort(&mut self) {
        self.diagnostics.sort_by(|a, b| a.order().cmp(&b.order()));
        // A model is examined with each file that imports it.
        self.diagnostics.dedup();
        self.failures
            .sort_by(|a, b| a.order().cmp(&b.order()).then_with(|| a.message.cmp(&b.message)));
        self.failures.dedup();
        self.changes.sort_by(|a, b| a.file.cmp(&b.file));
        self.skipped.sort();
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }
}
