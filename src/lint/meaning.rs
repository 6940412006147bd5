//! Parts of a schema that contradict themselves, or their own defaults and examples.

use std::time::Duration;

use serde_json::Value;

use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::Types,
    schema::{Graph, Id, Schema, UNRESOLVED},
    solver::{Answer, Claim, Literal, Solver, Terms, Translation},
    validate::check_sample,
};

const TIME: Duration = Duration::from_millis(500);

pub fn errors(schema: &Schema) -> Vec<Diagnostic> {
    let (graph, mut terms, mut found) = (schema.graph(), Terms::new(), Vec::new());
    let [translation] = Translation::of([schema], &mut terms);
    let mut solver = Solver::new(terms);
    solver.allow(TIME);
    let is_dangling =
        |id: Id| graph[id].written_reference.is_some() && graph[id].reference.is_none();
    let is_incomplete =
        graph.leading_to(|id| graph[id].keywords.contains_key(UNRESOLVED) || is_dangling(id));
    let own = graph
        .ids()
        .filter(|&id| graph.file_of(id).is_some_and(|file| file.uri == schema.files()[0].uri));
    for id in own {
        let at = |way: &[&str], code, message: String, help: &str| {
            Some(
                graph
                    .place(id, way)?
                    .locate(Finding::new(code, Span::default(), message).help(help)),
            )
        };
        if let Some(written) = graph[id].written_reference.as_ref().filter(|_| is_dangling(id)) {
            found.extend(at(
                &["$ref"],
                Code::BadSchema,
                format!("there is nothing at {}", wording::name(written)),
                "fix the reference, or remove this definition",
            ));
        }
        if is_incomplete[id.index()] {
            continue;
        }
        let mut is_empty =
            |id: Id| solver.solve(&[Claim::first(translation.literal(id))]) == Answer::Nothing;
        if let Some((index, key)) = forbidden_key(graph, id) {
            let message =
                format!("{} is required, but the object does not allow it", wording::name(key));
            let declared = graph
                .conjunction(id)
                .into_iter()
                .flat_map(|part| graph[part].properties.keys())
                .map(String::as_str);
            let help = wording::did_you_mean(key, declared)
                .unwrap_or("add it to the `properties` beside `additionalProperties`".to_owned());
            found.extend(at(
                &["required", &index.to_string()],
                Code::Unsatisfiable,
                message,
                &help,
            ));
        } else if translation.literal(id) != Literal::FALSE
            && is_empty(id)
            && !graph[id].children().any(|child| {
                graph[id].condition != Some(child)
                    && graph[child].types != Types::NONE
                    && is_empty(child)
            })
        {
            found.extend(at(
                &[],
                Code::Unsatisfiable,
                "no value can meet this schema".to_owned(),
                "look for keywords that contradict each other; `false` says so on purpose",
            ));
        } else {
            found.extend(bad_samples(schema, id));
        }
    }
    found
}

/// A required key that a closed part of the same object does not declare.
fn forbidden_key(graph: &Graph, id: Id) -> Option<(usize, &str)> {
    let closed: Vec<Id> = graph
        .conjunction(id)
        .into_iter()
        .filter(|&part| {
            graph[part]
                .additional_properties
                .is_some_and(|others| graph[others].types == Types::NONE)
        })
        .collect();
    let is_forbidden =
        |key: &str| closed.iter().any(|&part| graph[part].declarations(key).next().is_none());
    graph[id].required.iter().map(String::as_str).enumerate().find(|(_, key)| is_forbidden(key))
}

fn bad_samples(schema: &Schema, id: Id) -> Vec<Diagnostic> {
    let keywords = &schema.graph()[id].keywords;
    // Authors write these to say that there is no default.
    let is_placeholder =
        |default: &Value| ["null", "\"\"", "[]", "{}"].contains(&default.to_string().as_str());
    let default =
        keywords.get("default").filter(|default| !is_placeholder(default)).and_then(|default| {
            check_sample(schema, id, "default", (default, &["default"]), Code::BadDefault)
        });
    // On a list, authors often show single items.
    let is_list = schema.graph().possible_types(id, &mut Default::default()).meets(Types::ARRAY);
    let examples =
        keywords.get("examples").and_then(Value::as_array).into_iter().flatten().enumerate();
    let examples = examples.filter(|(_, example)| !is_list || example.is_array());
    let bad = examples.filter_map(|(index, example)| {
        check_sample(
            schema,
            id,
            "example",
            (example, &["examples", &index.to_string()]),
            Code::BadExample,
        )
    });
    default.into_iter().chain(bad).collect()
}
