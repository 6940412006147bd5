//! Tells for each mistake whether `fmt --write` mends it, by doing what it would do.

use ahash::{AHashMap, AHashSet};

use super::validate;
use crate::{
    canonical::{Rulebook, Settings},
    diagnostic::{Code, Finding, Span},
    document::Node,
};

pub fn add_fixes(
    findings: &mut [Finding],
    root: Node<'_>,
    rulebook: &Rulebook,
    settings: &Settings,
) {
    if findings.iter().all(|finding| finding.code == Code::Limit) {
        return;
    }
    let canonical = rulebook.canonical(root, settings);
    let refusals: AHashMap<Span, &Finding> =
        canonical.refusals.iter().map(|refusal| (refusal.span, refusal)).collect();
    let fixes: AHashMap<Span, &str> =
        canonical.fixes.iter().map(|(span, fix)| (*span, fix.as_str())).collect();
    let remaining =
        canonical.document.as_ref().map(|mended| validate(mended.root(), &rulebook.schema));
    let remaining: Option<AHashSet<_>> =
        remaining.as_ref().map(|findings| findings.iter().map(identity).collect());

    for finding in findings {
        if let Some(refusal) = refusals.get(&finding.span) {
            let reason = (refusal.code != Code::BadFormat).then_some(refusal.message.as_str());
            finding.help = Some(
                reason.into_iter().chain(refusal.help.as_deref()).collect::<Vec<_>>().join("; "),
            );
        } else if remaining
            .as_ref()
            .is_some_and(|remaining| !remaining.contains(&identity(finding)))
        {
            finding.fixable = true;
            finding.help =
                Some(format!("`fmt --write` {}", fixes.get(&finding.span).unwrap_or(&"mends it")));
        }
    }
}

/// Values keep their spans when they are rewritten. One object can miss several keys.
fn identity(finding: &Finding) -> (Span, Option<&str>) {
    (finding.span, finding.message.split('`').nth(1).filter(|_| finding.code == Code::MissingKey))
}
