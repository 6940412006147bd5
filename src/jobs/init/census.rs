//! What each file of a tree is: data, or something that describes data.

use crate::{
    analysis::Chunk,
    document::{self, Node},
    jobs::schema_like::looks_like_a_schema,
    model,
    schema::{Address, Draft, is_named_like_a_schema},
    workspace::{Input, Workspace},
};

pub enum Purpose {
    Data,
    /// Data that names its own schema, or says that it has none.
    SelfDescribed(Address),
    Schema {
        names_draft: bool,
    },
    /// Holds the names of its definitions, the root's first.
    Model(Vec<String>),
}

pub fn purpose_of(workspace: &Workspace, input: &Input) -> Purpose {
    let is_named = is_named_like_a_schema(&input.path);
    let mut purpose = None;
    // A table holds nothing but data.
    if !workspace.format_of(input).is_table() {
        workspace.read(
            input,
            &mut Vec::new(),
            |chunk| purpose_in(&chunk, is_named),
            |read| purpose = purpose.take().or(read.ok().flatten()),
        );
    }
    purpose.unwrap_or(if is_named { Purpose::Schema { names_draft: true } } else { Purpose::Data })
}

/// Absent for data, and for what cannot be read.
fn purpose_in(chunk: &Chunk<'_>, is_named: bool) -> Option<Purpose> {
    let mut purpose = None;
    document::read_each(chunk.text, chunk.format, |parsed| {
        let Some(document) = parsed.ok().filter(|_| purpose.is_none()) else { return };
        let (root, own) = (document.root(), document.own_schema().map(|(written, _)| written));
        let is_one = !chunk.format.has_records();
        purpose = if is_one && model::is_model(chunk.name, root) {
            let groups = ["models", "types"].into_iter().filter_map(|group| root.get(group));
            let names = groups.flat_map(Node::members).map(|member| member.name());
            Some(Purpose::Model(
                root.get("root")
                    .map(Node::text)
                    .into_iter()
                    .chain(names)
                    .map(str::to_owned)
                    .collect(),
            ))
        } else if is_one && own.is_some_and(|written| Draft::from_uri(written).is_some()) {
            Some(Purpose::Schema { names_draft: true })
        } else if own.is_some() || document.declines_schema() {
            Some(Purpose::SelfDescribed(Address::parse(own.unwrap_or("none"), chunk.folder)))
        } else {
            (is_one && (is_named && !chunk.name.contains("model.") || looks_like_a_schema(root)))
                .then_some(Purpose::Schema { names_draft: false })
        };
    });
    purpose
}
