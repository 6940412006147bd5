//! Gives the cells of a table row the keys and the types that the schema declares.

use ahash::AHashSet;

use crate::{
    document::{self, Builder, Document, Format, Kind, Member, Node, Types},
    schema::{Graph, Id},
    values::{Separator, decimal},
};

/// An empty cell is left out. A cell that does not spell its type stays a string, to be reported.
pub fn typed_row<'a>(row: Node<'a>, graph: &Graph, separator: Option<Separator>) -> Document<'a> {
    let mut builder = Builder::new(row.source());
    add_object(row, &[graph.root], graph, separator, &mut builder);
    builder.finish_and_find_repeats()
}

fn add_object(
    object: Node<'_>,
    schemas: &[Id],
    graph: &Graph,
    separator: Option<Separator>,
    builder: &mut Builder<'_>,
) {
    let (parts, open) =
        (graph.in_place(schemas.iter().copied()), builder.open(Kind::Object, object.span()));
    for member in object.members().filter(|member| !member.value.is_blank()) {
        let key = declared_key(member, object, &parts, graph);
        let schemas = graph.member_schemas(&parts, key);
        builder.key(key, member.key.span());
        let types = schemas
            .iter()
            .map(|&id| graph.possible_types(id, &mut AHashSet::new()))
            .filter(|types| *types != Types::ALL)
            .collect();
        match member.value.kind() {
            Kind::Object => add_object(member.value, &schemas, graph, separator, builder),
            _ => add_cell(member.value, types, separator, builder),
        }
    }
    builder.close(open);
}

/// The key that a header means, whatever its case.
fn declared_key<'k>(
    member: Member<'k>,
    object: Node<'_>,
    parts: &[Id],
    graph: &'k Graph,
) -> &'k str {
    let header = member.name();
    if parts.iter().any(|&part| graph[part].properties.contains_key(header)) {
        return header;
    }
    let is_meant = |key: &&String| {
        key.chars().flat_map(char::to_lowercase).eq(header.chars().flat_map(char::to_lowercase))
            && object.get(key).is_none()
    };
    parts
        .iter()
        .flat_map(|&part| graph[part].properties.keys())
        .find(is_meant)
        .map_or(header, String::as_str)
}

fn add_cell(cell: Node<'_>, types: Types, separator: Option<Separator>, builder: &mut Builder<'_>) {
    if types == Types::NONE || types.meets(Types::STRING) {
        return builder.copy(cell);
    }
    let text = cell.text().trim();
    let word = ["true", "false", "null"].into_iter().find(|word| text.eq_ignore_ascii_case(word));
    let number = types.meets(Types::NUMBER).then(|| local_number(text, separator)).flatten();
    match document::read(word.or(number.as_deref()).unwrap_or(text), Format::Json) {
        Ok(typed)
            if typed.root().kind() != Kind::String
                && !typed.has_repeated_keys()
                && fits(typed.root(), types) =>
        {
            builder.value(&typed.root().to_value(), cell.span());
        }
        _ => builder.copy(cell),
    }
}

/// A fraction in an integer's column is still a number, and is reported as such.
fn fits(value: Node<'_>, types: Types) -> bool {
    types.meets(if value.kind() == Kind::Number { Types::NUMBER } else { Types::of_node(value) })
}

/// A number with a decimal comma or with groups of digits, as JSON writes it.
fn local_number(text: &str, separator: Option<Separator>) -> Option<String> {
    let is_grouped = separator == Some(Separator::Comma)
        && text
            .rsplit_once('.')
            .is_some_and(|(_, last)| last.len() == 3 && !text.starts_with("0."));
    let is_local = is_grouped || text.contains([',', ' ', '\u{A0}', '\u{202F}', '\'']);
    let spelt = if is_grouped { format!("{text},") } else { text.to_owned() };
    is_local.then(|| decimal::canonical(&spelt, separator, None).ok()).flatten()
}
