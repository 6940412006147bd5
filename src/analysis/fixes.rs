//! Finds the fix of each finding, by doing what `fmt --write` would and looking at what is left.

use ahash::{AHashMap, AHashSet};

use super::{instance::Instance, request::Request};
use crate::{
    diagnostic::{Action, Code, Finding, Fix, Span},
    document::Format,
    edit::{self, Change},
};

pub fn add_fixes(
    findings: &mut [Finding],
    instance: &Instance<'_>,
    format: Format,
    request: &Request<'_>,
) {
    if findings.iter().all(|finding| finding.code == Code::Limit) {
        return;
    }
    let canonical = instance.canonical(&request.values);
    let errors: AHashMap<Span, &Finding> =
        canonical.errors.iter().map(|error| (error.span, error)).collect();
    for finding in findings.iter_mut() {
        if let Some(error) = errors.get(&finding.span) {
            finding.help = Some(why_not(error));
        }
    }
    let Some(fixed) = &canonical.document else { return };
    let left = Instance::new(fixed, instance.loaded, instance.folder).validate(request.levels);
    let left: AHashSet<_> = left.iter().map(identity).collect();
    let changes = edit::changes(instance.document.root(), fixed.root(), format).unwrap_or_default();
    for finding in findings {
        if !errors.contains_key(&finding.span) && !left.contains(&identity(finding)) {
            finding.fixable = true;
            finding.fix = fix_for(finding.span, &changes).map(Box::new);
        }
    }
}

/// Why a value cannot be made canonical. That it is badly written has been said already.
fn why_not(error: &Finding) -> String {
    match &error.help {
        Some(help) if error.code == Code::BadFormat => help.clone(),
        Some(help) => format!("{}; {help}", error.message),
        None => error.message.clone(),
    }
}

/// Values keep their spans when they are rewritten. One object can miss several keys.
fn identity(finding: &Finding) -> (Span, Option<&str>) {
    (finding.span, finding.missing_key.as_deref())
}

/// The change that takes in the span, else those inside it, else all. They are in source order.
fn fix_for(span: Span, changes: &[Change]) -> Option<Fix> {
    let first = changes.partition_point(|change| change.span.end <= span.start);
    let count = changes[first..].partition_point(|change| change.span.start < span.end);
    let concerned = if count > 0 { &changes[first..first + count] } else { changes };
    let action = match concerned {
        [] => return None,
        [only] if only.span.contains(span) => only.action.clone(),
        _ => Action::Several,
    };
    let mut edits: Vec<_> = concerned.iter().flat_map(|change| change.edits.clone()).collect();
    edits.sort_by_key(|edit| edit.span);
    Some(Fix { action, is_safe: true, edits })
}
