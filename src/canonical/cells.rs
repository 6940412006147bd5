//! Gives the cells of a table row the keys and the types that the schema declares.

use ahash::AHashSet;

use crate::{
    diagnostic::{Code, Finding},
    document::{self, Builder, Document, Format, Kind, Member, Node, Types, pointer},
    schema::{Graph, Id},
    values::{Separator, ValueError, decimal},
};

/// Types the rows of one table.
pub struct Cells<'g> {
    pub graph: &'g Graph,
    pub separator: Option<Separator>,
    /// Spreadsheets use semicolons where the comma is the decimal separator.
    pub has_semicolons: bool,
}

/// A row whose cells have the types that the schema gives them.
pub struct TypedRow<'a> {
    pub document: Document<'a>,
    /// The cells that have two readings, and the headers that mean one key.
    pub findings: Vec<Finding>,
}

impl Cells<'_> {
    /// An empty cell is left out. A cell that does not spell its type stays a string, to be reported.
    pub fn typed<'a>(&self, row: Node<'a>) -> TypedRow<'a> {
        let (mut builder, mut findings) = (Builder::new(row.source()), Vec::new());
        self.add_object(row, &[self.graph.root], &mut builder, &mut findings);
        let document = builder.finish_and_find_repeats();
        findings.extend(document.repeated_key_findings());
        TypedRow { document, findings }
    }

    fn add_object(
        &self,
        object: Node<'_>,
        schemas: &[Id],
        builder: &mut Builder<'_>,
        findings: &mut Vec<Finding>,
    ) {
        let parts = self.graph.possible(schemas, object);
        let open = builder.open(Kind::Object, object.span());
        for member in object.members().filter(|member| !member.value.is_blank()) {
            let (key, known) = (declared_key(member, object, &parts, self.graph), findings.len());
            let schemas = self.graph.member_schemas(&parts, key);
            builder.key(key, member.key.span());
            let types: Types = schemas
                .iter()
                .map(|&id| self.graph.possible_types(id, &mut AHashSet::new()))
                .filter(|types| *types != Types::ALL)
                .collect();
            match member.value.kind() {
                Kind::Object => self.add_object(member.value, &schemas, builder, findings),
                _ if types == Types::NONE || types.meets(Types::STRING) => {
                    builder.copy(member.value)
                }
                _ => self.add_cell(member.value, types, builder, findings),
            }
            findings[known..]
                .iter_mut()
                .for_each(|finding| finding.pointer.insert_str(0, &pointer::join("", key)));
        }
        builder.close(open);
    }

    fn add_cell(
        &self,
        cell: Node<'_>,
        types: Types,
        builder: &mut Builder<'_>,
        findings: &mut Vec<Finding>,
    ) {
        let text = cell.text().trim();
        let word =
            ["true", "false", "null"].into_iter().find(|word| text.eq_ignore_ascii_case(word));
        let number =
            match types.meets(Types::NUMBER).then(|| self.local_number(text, types)).flatten() {
                Some(Err(ValueError::Ambiguous { readings: [first, second], .. })) => {
                    let message = format!("{} could mean {first} or {second}", cell.shown());
                    findings.push(
                        Finding::new(Code::AmbiguousValue, cell.span(), message)
                            .help("set `--decimal-separator`"),
                    );
                    return builder.copy(cell);
                }
                reading => reading.and_then(Result::ok),
            };
        // A fraction in an integer's column is still a number, and is reported as such.
        let fits = |value: Node<'_>| {
            types.meets(if value.kind() == Kind::Number {
                Types::NUMBER
            } else {
                Types::of_node(value)
            })
        };
        match document::read(word.or(number.as_deref()).unwrap_or(text), Format::Json) {
            Ok(typed) if !typed.has_repeated_keys() && fits(typed.root()) => {
                builder.value(&typed.root().to_value(), cell.span())
            }
            _ => builder.copy(cell),
        }
    }

    /// Absent unless a number may have a decimal comma, or groups of digits.
    fn local_number(&self, text: &str, types: Types) -> Option<Result<String, ValueError>> {
        let grouped = || decimal::canonical(&format!("{text},"), Some(Separator::Comma), None).ok();
        match (
            text.contains('.').then(grouped).flatten().filter(|_| decimal::is_plain(text)),
            self.separator,
        ) {
            (Some(whole), Some(Separator::Comma)) => Some(Ok(whole)),
            (Some(whole), None) if self.has_semicolons || !types.meets(Types::FRACTION) => {
                Some(Err(ValueError::Ambiguous { readings: [whole, text.to_owned()], way_out: "" }))
            }
            _ => (text.contains([',', ' ', '\u{A0}', '\u{202F}', '\''])
                || text.matches('.').count() > 1)
                .then(|| decimal::canonical(text, self.separator, None)),
        }
    }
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
