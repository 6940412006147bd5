//! What a config says that has turned out to be about nothing, in a run over its whole tree.

use std::sync::Arc;

use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    rules::Rules,
    workspace::{Input, Project, config::Selector},
};

/// `inputs` are the files of the run.
pub fn unused_config(
    project: &Arc<Project>,
    rules: &Rules<'_>,
    inputs: &[Input],
) -> Vec<Diagnostic> {
    let config = &project.config;
    let [mut has_file, mut has_data] = [(); 2].map(|()| vec![false; config.entries.len()]);
    for input in inputs.iter().filter(|input| Arc::ptr_eq(&input.project, project)) {
        for &entry in &input.settings.entries {
            has_file[entry] = true;
            has_data[entry] |= !input.is_opaque();
        }
    }
    let mut unused = Vec::new();
    let mut warn = |span: Span, message: String, help: &str| {
        let finding = Finding::new(Code::UnusedConfig, span, message).help(help);
        unused.extend(config.place(span).map(|place| place.locate(finding)));
    };
    let mut selectors: Vec<&Selector> = Vec::new();
    for (index, entry) in config.entries.iter().enumerate() {
        for (written, span) in entry.include.unmatched() {
            let help = "`*` stays within one folder and `**` crosses folders; what is excluded or ignored by git does not count";
            warn(span, format!("{} matches no file", wording::name(written)), help);
        }
        if let Some((_, span)) =
            entry.schema.as_ref().filter(|_| has_file[index] && !has_data[index])
        {
            let message = "this schema is never applied, since none of its files is read";
            warn(
                *span,
                message.to_owned(),
                "the last entry with `from` wins; put the one with `from = \"none\"` first, and give this one its format",
            );
        }
        if has_file[index] {
            selectors.extend(entry.assertions.iter().map(|assertion| &assertion.at));
            selectors.extend(entry.orders.iter().map(|order| &order.at));
        }
    }
    let selections = config.relations.selections.iter();
    selectors.extend(
        selections
            .filter(|own| own.entries.iter().any(|&entry| has_file[entry]))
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
