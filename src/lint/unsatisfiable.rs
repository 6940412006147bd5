//! `unsatisfiable`: a subschema that contradicts itself.

use super::context::Context;
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    document::Types,
    schema::{Graph, Id},
};

pub fn check(context: &mut Context<'_>, id: Id) -> Vec<Diagnostic> {
    if !context.is_complete(id) {
        return Vec::new();
    }
    let found = forbidden_key(context, id).or_else(|| contradiction(context, id));
    Vec::from_iter(found)
}

/// A required key that a closed part of the same object does not declare.
fn forbidden_key(context: &Context<'_>, id: Id) -> Option<Diagnostic> {
    let graph = context.graph;
    let parts = graph.conjunction(id);
    let is_forbidden = |key: &String| {
        parts
            .iter()
            .any(|&part| is_closed(graph, part) && graph[part].declarations(key).next().is_none())
    };
    let index = graph[id].required.iter().position(is_forbidden)?;
    let key = &graph[id].required[index];
    let message = format!("{} is required, but the object does not allow it", wording::name(key));
    let declared = parts.iter().flat_map(|&part| graph[part].properties.keys());
    let help = wording::did_you_mean(key, declared.map(String::as_str))
        .unwrap_or("add it to the `properties` beside `additionalProperties`".to_owned());
    context.report(id, &["required", &index.to_string()], Code::Unsatisfiable, message, &help)
}

fn is_closed(graph: &Graph, id: Id) -> bool {
    graph[id].additional_properties.is_some_and(|others| graph[others].types == Types::NONE)
}

/// Only the innermost subschema that accepts nothing is reported.
fn contradiction(context: &mut Context<'_>, id: Id) -> Option<Diagnostic> {
    if context.is_false(id) || !context.accepts_nothing(id) {
        return None;
    }
    let graph = context.graph;
    for child in graph[id].children() {
        let is_condition = graph[id].condition == Some(child);
        if !is_condition && graph[child].types != Types::NONE && context.accepts_nothing(child) {
            return None;
        }
    }
    let message = "no value can meet this schema".to_owned();
    let help = "look for keywords that contradict each other; `false` says so on purpose";
    context.report(id, &[], Code::Unsatisfiable, message, help)
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn only_the_innermost_contradiction_is_reported() {
        let found = reported(r#"{"allOf": [{"type": "integer", "minimum": 2, "maximum": 1}]}"#);
        assert_eq!(found, ["unsatisfiable: no value can meet this schema"]);
    }

    #[test]
    fn a_closed_object_must_declare_what_it_requires() {
        let found = reported(r#"{"required": ["a"], "additionalProperties": false}"#);
        assert_eq!(found, ["unsatisfiable: `a` is required, but the object does not allow it"]);
    }

    #[test]
    fn false_is_on_purpose() {
        let found = reported(r#"{"properties": {"a": false, "b": {"not": {}}}}"#);
        assert!(found.is_empty(), "{found:?}");
    }
}
