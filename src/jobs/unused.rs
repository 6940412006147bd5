//! What a config says that has turned out to be about nothing, in a run over its whole tree.

use std::sync::Arc;

use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    rules::Rules,
    workspace::{Project, config::Selector},
};

/// `has_read` says for each entry whether a file of it was read.
pub fn unused_config(
    project: &Arc<Project>,
    rules: &Rules<'_>,
    has_read: &[bool],
) -> Vec<Diagnostic> {
    let config = &project.config;
    let mut unused = Vec::new();
    let mut warn = |span: Span, message: String, help: &str| {
        let finding = Finding::new(Code::UnusedConfig, span, message).help(help);
        unused.extend(config.place(span).map(|place| place.locate(finding)));
    };
    let mut selectors: Vec<&Selector> = Vec::new();
    for (entry, has_read) in config.entries.iter().zip(has_read) {
        for (written, span) in entry.include.unmatched() {
            let help = "`*` stays within one folder and `**` crosses folders; what is excluded or ignored by git does not count";
            warn(span, format!("{} matches no file", wording::name(written)), help);
        }
        if *has_read {
            selectors.extend(entry.assertions.iter().map(|assertion| &assertion.at));
            selectors.extend(entry.orders.iter().map(|order| &order.at));
        }
    }
    let selections = config.relations.selections.iter();
    selectors.extend(
        selections
            .filter(|own| own.entries.iter().any(|&entry| has_read[entry]))
            .map(|own| &own.at),
    );
    for selector in selectors.into_iter().filter(|selector| !selector.has_selected()) {
        let message = format!("{} selects nothing in any file", wording::name(&selector.written));
        warn(selector.span, message, "check its spelling; `*` is every item or member");
    }
    for call in rules.empty_sets(project) {
        warn(
            Span::default(),
            format!("{call} holds nothing"),
            "check its pointer; `*` is every item or member",
        );
    }
    unused
}
