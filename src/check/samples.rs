//! Checks the values that a schema itself holds, such as defaults, against their subschemas.

use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::Document,
    schema::{Id, Schema},
};

/// Says why a subschema rejects the value at `way` below it, if it does.
pub fn misfit(schema: &Schema, id: Id, way: &[&str], code: Code) -> Option<Diagnostic> {
    let (graph, (keyword, rest)) = (schema.graph(), way.split_first()?);
    let value = rest.iter().try_fold(graph[id].keywords.get(*keyword)?, |list, index| {
        list.get(index.parse::<usize>().ok()?)
    })?;
    let sample = Document::of_value(value, "", Span::default());
    let reason = super::validate_part(sample.root(), schema, id).into_iter().next()?;
    let noun = if rest.is_empty() { keyword } else { "example" };
    let finding = Finding::new(
        code,
        Span::default(),
        format!("the {noun} {} is not valid here", wording::value(value)),
    );
    Some(graph.place(id, way)?.locate(finding.help(reason.message.replacen(
        "the document",
        "it",
        1,
    ))))
}
