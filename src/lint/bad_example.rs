//! `bad-example`: one of the `examples` that its own subschema rejects.

use serde_json::Value;

use super::{
    context::Context,
    samples::{self, Sample},
};
use crate::{
    diagnostic::{Code, Diagnostic},
    document::Types,
    schema::Id,
};

pub fn check(context: &mut Context<'_>, id: Id) -> Vec<Diagnostic> {
    let graph = context.graph;
    let Some(Value::Array(examples)) = graph[id].keywords.get("examples") else {
        return Vec::new();
    };
    let is_list = graph.possible_types(id, &mut Default::default()).meets(Types::ARRAY);
    let mut found = Vec::new();
    for (index, value) in examples.iter().enumerate() {
        // On a list, authors often show single items.
        if is_list && !value.is_array() {
            continue;
        }
        let sample = Sample { value, path: &["examples", &index.to_string()], noun: "example" };
        found.extend(samples::check(context, id, &sample, Code::BadExample));
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn each_example_must_be_valid() {
        let found = reported(r#"{"type": "string", "examples": ["a", 1]}"#);
        assert_eq!(found, ["bad-example: the example 1 is not valid here"]);
    }

    #[test]
    fn a_list_may_show_single_items() {
        let found = reported(r#"{"type": "array", "examples": ["a"]}"#);
        assert!(found.is_empty(), "{found:?}");
    }
}
