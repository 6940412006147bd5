//! A `$ref` that leads nowhere, in a definition that nothing uses. Any other fails the load.

use super::context::{Context, is_dangling};
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    schema::Id,
};

pub fn check(context: &mut Context<'_>, id: Id) -> Vec<Diagnostic> {
    let subschema = &context.graph[id];
    if !is_dangling(subschema) {
        return Vec::new();
    }
    let written = subschema.written_reference.as_deref().unwrap_or_default();
    let written = percent_encoding::percent_decode_str(written).decode_utf8_lossy();
    let message = format!("there is nothing at {}", wording::name(&written));
    let help = "fix the reference, or remove this definition";
    Vec::from_iter(context.report(id, &["$ref"], Code::BadSchema, message, help))
}

#[cfg(test)]
mod tests {
    use crate::lint::reported;

    #[test]
    fn a_reference_in_an_unused_definition_must_lead_somewhere() {
        let found = reported(r##"{"$defs": {"a": {"$ref": "#/$defs/b"}}}"##);
        assert_eq!(found, ["bad-schema: there is nothing at `#/$defs/b`"]);
        let found = reported(r##"{"$defs": {"a": {"$ref": "#/$defs/b"}, "b": {}}}"##);
        assert!(found.is_empty(), "{found:?}");
    }
}
