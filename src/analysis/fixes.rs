//! Finds the fix of each finding: by changing the document, and looking at what is then left.

use ahash::{AHashMap, AHashSet};

use super::{
    amend::{Amendments, may_lack_quotes},
    instance::Instance,
    original::Original,
    request::Request,
};
use crate::{
    canonical::Settings,
    diagnostic::{Action, Code, Finding, Fix, Severity, Span},
    document::Document,
    edit::{Change, Changes, Order},
};

/// Works out the fixes for the findings of one document.
pub struct Fixer<'a> {
    pub instance: &'a Instance<'a>,
    pub original: Original<'a>,
    pub request: &'a Request<'a>,
}

/// A changed document: what is still wrong with it, and how its text would come about.
struct Attempt {
    left: AHashSet<(Span, Option<String>)>,
    changes: Changes,
}

impl Attempt {
    /// Values keep their spans when they are rewritten. One object can miss several keys.
    fn cures(&self, finding: &Finding) -> bool {
        !self.left.contains(&(finding.span, finding.missing_key.clone()))
    }
}

impl Fixer<'_> {
    pub fn add_fixes(&self, findings: &mut [Finding]) {
        let may_lose = findings.iter().any(is_violation) && self.add_canonical_fixes(findings);
        let root = self.original.root;
        if let Some(quoted) = Amendments::quoting(root, findings).applied_to(root) {
            let attempt = self.canonical_attempt(&quoted, &self.request.values);
            for finding in findings
                .iter_mut()
                .filter(|finding| may_lack_quotes(finding) && finding.fix.is_none())
            {
                if attempt.cures(finding) {
                    give_fix(finding, &attempt.changes, true);
                }
            }
        }
        if may_lose {
            let settings = Settings { allows_loss: true, ..self.request.values.clone() };
            let attempt = self.canonical_attempt(self.instance.document, &settings);
            for finding in
                findings.iter_mut().filter(|finding| is_violation(finding) && finding.fix.is_none())
            {
                if attempt.cures(finding) {
                    give_fix(finding, &attempt.changes, false);
                }
            }
        }
        self.add_guesses(findings);
    }

    /// What `fmt` would do. Tells whether it would do more if it were allowed to lose something.
    fn add_canonical_fixes(&self, findings: &mut [Finding]) -> bool {
        let canonical = self.instance.canonical(&self.request.values);
        let errors: AHashMap<Span, &Finding> =
            canonical.errors.iter().map(|error| (error.span, error)).collect();
        let attempt = canonical.document.as_ref().map(|document| self.attempt(document));
        let layout = self.request.layout;
        for finding in findings.iter_mut().filter(|finding| is_violation(finding)) {
            if let Some(error) = errors.get(&finding.span) {
                finding.help = Some(why_not(error));
            } else if let Some(attempt) = attempt.as_ref().filter(|attempt| attempt.cures(finding))
            {
                give_fix(finding, &attempt.changes, true);
                finding.fixable = layout.rewrites_values_in(self.original.format)
                    && (finding.fix.is_some() || !layout.is_kept());
            }
        }
        canonical.errors.iter().any(|error| error.code == Code::UnsafeFix)
    }

    fn add_guesses(&self, findings: &mut [Finding]) {
        let lacks_key =
            findings.iter().any(|finding| finding.missing_key.is_some() && finding.fix.is_none());
        let filling = Settings { fills_defaults: true, ..self.request.values.clone() };
        let filled = lacks_key.then(|| self.instance.canonical(&filling).document).flatten();
        let guessed =
            Amendments::guessing(self.original.root, findings, filled.as_ref().map(Document::root))
                .applied_to(self.original.root);
        let Some(guessed) = guessed else { return };
        let changes = self.original.changes_to(guessed.root(), Order::Ignore);
        for finding in findings.iter_mut().filter(|finding| finding.fix.is_none()) {
            if finding.meant.is_some() || finding.missing_key.is_some() {
                give_fix(finding, &changes, false);
            }
        }
    }

    fn canonical_attempt(&self, document: &Document<'_>, settings: &Settings) -> Attempt {
        let instance = Instance::new(document, self.instance.loaded, self.instance.folder);
        self.attempt(instance.canonical(settings).document.as_ref().unwrap_or(document))
    }

    fn attempt(&self, document: &Document<'_>) -> Attempt {
        let left = Instance::new(document, self.instance.loaded, self.instance.folder)
            .validate(self.request.levels);
        Attempt {
            left: left.into_iter().map(|finding| (finding.span, finding.missing_key)).collect(),
            changes: self.original.changes_to(document.root(), Order::Ignore),
        }
    }
}

/// Whether the validator gave it, so that validating again shows if it is gone.
fn is_violation(finding: &Finding) -> bool {
    finding.code.severity() == Severity::Error
        && !matches!(finding.code, Code::Limit | Code::AmbiguousValue | Code::DuplicateKey)
}

/// Why a value cannot be made canonical. That it is badly written has been said already.
fn why_not(error: &Finding) -> String {
    match &error.help {
        Some(help) if error.code == Code::BadFormat => help.clone(),
        Some(help) => format!("{}; {help}", error.message),
        None => error.message.clone(),
    }
}

/// Gives a finding the changes that are about its place, or says why there are none.
fn give_fix(finding: &mut Finding, changes: &Changes, is_safe: bool) {
    let span = finding.span;
    let made = &changes.made;
    let first = made.partition_point(|change| change.span.start < span.start);
    let inside =
        made[first..].iter().take_while(|change| change.span.start < span.end.max(span.start + 1));
    let around = made[..first]
        .last()
        .filter(|change| change.action == Action::Remove && change.span.contains(span));
    let concerned: Vec<&Change> =
        around.into_iter().chain(inside).filter(|change| is_about(change, finding, span)).collect();
    let action = match concerned[..] {
        [] => {
            let refused = changes
                .refused
                .iter()
                .find(|(place, _)| place.contains(span) || span.contains(*place));
            if let Some((_, obstacle)) = refused {
                finding.help = Some(format!("{}; change it by hand", obstacle.reason()));
            }
            return;
        }
        [only] if only.span.contains(span) || finding.missing_key.is_some() => only.action.clone(),
        _ => Action::Several,
    };
    let mut edits: Vec<_> =
        concerned.iter().rev().flat_map(|change| change.edits.clone()).collect();
    edits.sort_by_key(|edit| edit.span);
    edits.dedup();
    finding.fix = Some(Box::new(Fix { action, is_safe, edits }));
}

/// A missing key is marked at its whole object, of whose changes only one is about it.
fn is_about(change: &Change, finding: &Finding, span: Span) -> bool {
    match (&finding.missing_key, &change.action) {
        (None, Action::Add { .. } | Action::Several) => false,
        (None, _) => true,
        (Some(key), Action::Rename(name)) => key == name,
        (Some(key), Action::Add { key: added, .. }) => key == added && change.span == span,
        (Some(_), Action::Several) => change.span == span,
        (Some(_), _) => false,
    }
}
