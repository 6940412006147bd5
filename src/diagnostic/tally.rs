//! Counts of diagnostics, which are all that a summary needs of them.

use std::collections::BTreeMap;

use super::{Code, Diagnostic, Severity};

/// How many diagnostics there are of each sort.
#[derive(Clone, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
    pub by_code: BTreeMap<Code, usize>,
    /// Those that `fmt --write` fixes.
    pub fixable: usize,
    pub safe_fixes: usize,
    pub unsafe_fixes: usize,
}

impl Tally {
    pub fn add(&mut self, diagnostic: &Diagnostic) {
        match diagnostic.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        *self.by_code.entry(diagnostic.code).or_default() += 1;
        self.fixable += usize::from(diagnostic.fixable);
        match &diagnostic.fix {
            Some(fix) if fix.is_safe => self.safe_fixes += 1,
            Some(_) => self.unsafe_fixes += 1,
            None => {}
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.errors += other.errors;
        self.warnings += other.warnings;
        for (code, count) in &other.by_code {
            *self.by_code.entry(*code).or_default() += count;
        }
        self.fixable += other.fixable;
        self.safe_fixes += other.safe_fixes;
        self.unsafe_fixes += other.unsafe_fixes;
    }

    pub fn of(&self, severity: Severity) -> usize {
        match severity {
            Severity::Error => self.errors,
            Severity::Warning => self.warnings,
        }
    }

    pub fn total(&self) -> usize {
        self.errors + self.warnings
    }
}
