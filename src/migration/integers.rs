//! TOML tells `2.0` from `2`, and JSON Schema does not.

use crate::{
    document::{Builder, Document, Kind, Node, Types},
    schema::{Graph, Id},
};

/// A copy in which a whole number has no point where its schema takes no fractions.
pub fn with_integers<'a>(root: Node<'a>, graph: &Graph) -> Document<'a> {
    let mut builder = Builder::new(root.source());
    copy(root, &[graph.root], graph, &mut builder);
    builder.finish()
}

fn copy(node: Node<'_>, schemas: &[Id], graph: &Graph, builder: &mut Builder<'_>) {
    let is_integer =
        |&id: &Id| !graph.possible_types(id, &mut Default::default()).meets(Types::FRACTION);
    if node.kind() == Kind::Number
        && let Some(whole) = node.text().strip_suffix(".0")
        && !schemas.is_empty()
        && schemas.iter().all(is_integer)
    {
        return builder.scalar(Kind::Number, whole, node.span());
    }
    if node.len() == 0 {
        return builder.copy(node);
    }
    let (parts, open) = (graph.possible(schemas, node), builder.open(node.kind(), node.span()));
    for (index, item) in node.items().enumerate() {
        copy(item, &graph.item_schemas(&parts, index), graph, builder);
    }
    for member in node.members() {
        builder.copy(member.key);
        copy(member.value, &graph.member_schemas(&parts, member.name()), graph, builder);
    }
    builder.close(open);
}
