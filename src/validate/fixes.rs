//! Tells for each error whether `fmt --write` fixes it, by doing what it would do.

use ahash::{AHashMap, AHashSet};

use super::validate;
use crate::{
    canonical::{LoadedSchema, Settings},
    diagnostic::{Code, Finding, Span},
    document::Node,
};

pub fn add_fixes(
    findings: &mut [Finding],
    root: Node<'_>,
    loaded: &LoadedSchema,
    settings: &Settings,
) {
    if findings.iter().all(|finding| finding.code == Code::Limit) {
        return;
    }
    let canonical = loaded.canonical(root, settings);
    let errors: AHashMap<Span, &Finding> =
        canonical.errors.iter().map(|error| (error.span, error)).collect();
    let fixes: AHashMap<Span, &str> =
        canonical.fixes.iter().map(|(span, fix)| (*span, fix.as_str())).collect();
    let remaining =
        canonical.document.as_ref().map(|mended| validate(mended.root(), &loaded.schema));
    let remaining: Option<AHashSet<_>> =
        remaining.as_ref().map(|findings| findings.iter().map(identity).collect());

    for finding in findings {
        if let Some(error) = errors.get(&finding.span) {
            let reason = (error.code != Code::BadFormat).then_some(error.message.as_str());
            finding.help = Some(
                reason.into_iter().chain(error.help.as_deref()).collect::<Vec<_>>().join("; "),
            );
        } else if remaining
            .as_ref()
            .is_some_and(|remaining| !remaining.contains(&identity(finding)))
        {
            finding.fixable = true;
            finding.help =
                Some(format!("`fmt --write` {}", fixes.get(&finding.span).unwrap_or(&"fixes it")));
        }
    }
}

/// Values keep their spans when they are rewritten. One object can miss several keys.
fn identity(finding: &Finding) -> (Span, Option<&str>) {
    (finding.span, finding.message.split('`').nth(1).filter(|_| finding.code == Code::MissingKey))
}
