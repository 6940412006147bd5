//! Compiles a model file to JSON Schema 2020-12, with a map back to the model's spans.
//!
//! The [`library`] is the file and all that it imports. The [`compiler`] holds the state, and the
//! other files add their methods to it. [`assemble`] writes each definition that is wanted.
//! [`objects`], [`fields`], [`types`] and [`constraints`] descend as a model nests, reading
//! [`options`] after [`variables`] has picked what applies to the role. A name in a type leads to
//! [`references`], and [`outline`] tells which options fit it.

mod assemble;
pub mod built_in;
mod compiler;
mod constraints;
mod definition;
mod fields;
mod ids;
mod inheritance;
mod library;
mod node;
mod objects;
mod options;
mod order;
mod outline;
mod pattern_flags;
mod references;
mod roles;
mod shape;
mod spanned;
#[cfg(test)]
mod tests;
mod type_expression;
mod types;
mod value_options;
mod variables;

use std::sync::Arc;

use compiler::Compiler;
use library::Library;
pub use library::Loader;
pub use order::{obstacles_to_jcs, sorted};
pub use roles::DEFAULT_ROLE;
pub use spanned::Output;

use crate::{
    diagnostic::Diagnostic,
    document::{Kind, Node, Source},
};

/// What a model file may hold, as a JSON Schema with a description of each option.
pub const SCHEMA: &str = include_str!("../../schemas/model.schema.json");

/// Whether a file is a model. One that is named like a model must not pass for an empty schema.
pub fn is_model(name: &str, root: Node<'_>) -> bool {
    let has = |key| root.get(key).is_some();
    root.get("jsonmodel")
        .is_some_and(|version| version.kind() == Kind::Number || has("models") || has("types"))
        || (is_named_like_a_model(name)
            && root
                .get("models")
                .is_some_and(|models| models.members().any(|m| m.value.get("fields").is_some())))
}

pub fn is_named_like_a_model(name: &str) -> bool {
    name.rsplit('.').nth(1) == Some("model")
}

/// The result of compiling a model file for one role.
pub struct Compiled {
    /// The name or type that was chosen.
    pub root: String,
    /// A name for each role that the file tells apart.
    pub roles: Vec<String>,
    /// The chosen definition and what it uses. What was mistaken is left out.
    pub schema: Output,
    /// With every definition of the file, each under an anchor of its name.
    pub whole: Output,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// `name` picks a definition or is a type such as `list<Order>`, unless it is empty.
pub fn compile(
    uri: &str,
    source: Arc<Source>,
    name: &str,
    role: &str,
    load: &Loader<'_>,
) -> Compiled {
    let name = &*percent_encoding::percent_decode_str(name).decode_utf8_lossy();
    let (mut library, mut errors) = Library::load(uri, source, load);
    if is_type_expression(name) {
        library.add_fragment(name);
    }
    let roles = roles::mentioned(&library);
    let mut compiler = Compiler::new(&library, role);
    let (schema, whole) = compiler.compile(name);
    let root = compiler.wanted.keys().next().map_or("", |root| root.name).to_owned();
    // What only other roles have may hold errors too.
    for other in roles.examples().filter(|other| *other != role) {
        compiler.check_role(other);
    }
    errors.extend(compiler.into_errors());
    errors.sort_by(|a, b| a.order().cmp(&b.order()));
    Compiled {
        root,
        roles: roles.examples().map(str::to_owned).collect(),
        schema,
        whole,
        errors,
        warnings: roles.warning_for(role, &library.files[0].source.name).into_iter().collect(),
    }
}

/// Whether a fragment is more than the name of one of the file's definitions.
fn is_type_expression(fragment: &str) -> bool {
    fragment.contains(['<', '>', '|', '.']) || built_in::has(fragment)
}
