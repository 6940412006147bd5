//! Applies the assertions, orders and `expect` of a file's entries to its documents.

use ahash::AHashMap;

use crate::{
    analysis::{Analysis, Binding, Chunk},
    diagnostic::{Action, Code, Finding, Fix, Levels, Severity, Span},
    document::Document,
    edit::Order,
    emit::KeyOrder,
    expression::Viewer,
    model,
    rules::{FileRules, check_assertions, check_order, sorted},
    workspace::Input,
};

/// Adds the findings of the rules, each `unsorted` with its fix.
pub fn check(
    analysis: &mut Analysis<'_>,
    chunk: &Chunk<'_>,
    rules: &FileRules<'_, '_>,
    levels: &Levels,
) {
    let settings = &rules.input.settings;
    let has_error =
        !levels.may_be_excused() && analysis.findings.iter().any(|found| found.is_error(levels));
    let viewer = Viewer::default();
    let context = rules.context(analysis.root(), &viewer);
    let mut findings = check_assertions(&context, has_error);
    let sorting = check_order(&context);
    let new = sorted(analysis.root(), &sorting).filter(|_| analysis.changed.is_none());
    let changes = new
        .map(|new| analysis.original(chunk).changes_to(new.root(), Order::Follow))
        .unwrap_or_default();
    let mut edits: AHashMap<Span, _> =
        changes.made.into_iter().map(|change| (change.span, change.edits)).collect();
    for (mut finding, collection) in sorting.findings {
        if let Some(mut edits) = collection.and_then(|collection| edits.remove(&collection)) {
            edits.sort_by_key(|edit| edit.span);
            finding.fix = Some(Box::new(Fix { action: Action::Sort, is_safe: true, edits }));
            finding.fixable = settings.layout.rewrites_values_in(chunk.format);
        } else if let Some((_, obstacle)) = changes
            .refused
            .iter()
            .find(|(span, _)| collection.is_some_and(|own| span.contains(own)))
        {
            finding.help = Some(format!("{}; move it by hand", obstacle.reason()));
        }
        if collection.is_some() || !has_error {
            findings.push(finding);
        }
    }
    analysis.findings.append(&mut findings);
}

/// For `fmt`: puts keys in alphabetical order if `sorts_keys`, and then what the entries order.
pub fn sort(
    analysis: &mut Analysis<'_>,
    chunk: &Chunk<'_>,
    rules: Option<&FileRules<'_, '_>>,
    sorts_keys: bool,
) {
    let source = analysis.parsed.source();
    if sorts_keys {
        let root = analysis.root();
        let by_keys = if model::is_model(chunk.name, root) {
            model::sorted(root)
        } else {
            Document::with_sorted_keys(root)
        };
        analysis.changed = Some(by_keys.with_source(source));
    }
    let Some(rules) = rules.filter(|rules| rules.input.settings.layout.layout_only != Some(true))
    else {
        return;
    };
    if analysis.parsed.has_repeated_keys() {
        return;
    }
    let viewer = Viewer::default();
    let sorting = check_order(&rules.context(analysis.root(), &viewer));
    let new = sorted(analysis.root(), &sorting).map(|new| new.with_source(source));
    // A valid document stays valid, though an order be set for a tuple.
    let is_harmful = |new: &Document<'_>| {
        analysis.binding.loaded().is_some_and(|loaded| {
            !loaded.schema.accepts(new.root()) && loaded.schema.accepts(analysis.root())
        })
    };
    if let Some(new) = new.filter(|new| !is_harmful(new)) {
        analysis.changed = Some(new);
    }
    analysis.findings.extend(
        sorting
            .findings
            .into_iter()
            .filter(|(_, collection)| collection.is_none())
            .map(|(failure, _)| failure),
    );
}

pub fn sorts_keys(input: &Input) -> bool {
    input.settings.layout.key_order == Some(KeyOrder::Alpha)
}

/// For `expect = "invalid"`: what the schema objects to is no finding, and its silence is one.
pub fn expect_invalid(analysis: &mut Analysis<'_>) {
    let span = analysis.parsed.root().span();
    let before = analysis.findings.len();
    let is_objection = |found: &Finding| {
        found.code.severity() == Severity::Error
            && !matches!(found.code, Code::Limit | Code::DuplicateKey)
    };
    analysis.findings.retain(|found| !is_objection(found));
    let is_undecided = analysis.findings.iter().any(|found| found.code == Code::Limit);
    match analysis.binding {
        Binding::Schema(_) if analysis.findings.len() == before && !is_undecided => {
            let finding = Finding::new(
                Code::UnexpectedlyValid,
                span,
                "this document is expected to be invalid, but its schema accepts it",
            );
            analysis
                .findings
                .push(finding.help("make the schema reject it, or move it out of this entry"));
        }
        Binding::Nothing => {
            let finding = Finding::new(
                Code::NoSchema,
                span,
                "this document is expected to fail its schema, but has none",
            );
            analysis.findings.push(finding.help("give its entry a `schema`"));
        }
        _ => {}
    }
}
