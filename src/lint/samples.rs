//! What the lints of defaults and examples share.

use serde_json::Value;

use super::{context::Context, unsatisfiable};
use crate::{
    diagnostic::{Code, Diagnostic},
    schema::Id,
    validate::check_sample,
};

/// A value that a subschema holds and ought to accept.
pub struct Sample<'a> {
    pub value: &'a Value,
    /// Where it stands below the subschema.
    pub path: &'a [&'a str],
    /// What a message calls it.
    pub noun: &'static str,
}

/// Says why the subschema rejects the sample, unless the subschema is to blame.
pub fn check(
    context: &mut Context<'_>,
    id: Id,
    sample: &Sample<'_>,
    code: Code,
) -> Option<Diagnostic> {
    if !context.is_complete(id) || !unsatisfiable::check(context, id).is_empty() {
        return None;
    }
    check_sample(context.schema, id, sample.noun, (sample.value, sample.path), code)
}
