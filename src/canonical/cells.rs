//! Gives the cells of a table row the keys and the types that the schema declares.

use std::sync::OnceLock;

use ahash::{AHashMap, AHashSet};

use super::numerals::{NumberColumn, Numeral};
use crate::{
    diagnostic::Finding,
    document::{self, Builder, Document, Format, Kind, Member, Node, Table, Types, pointer},
    edit::Column,
    schema::{Graph, Id, Ids},
    values::{Separator, ValueFormat, decimal},
};

/// What a schema asks of the cells of one column.
#[derive(Clone, Copy)]
struct CellType {
    /// None if it does not say.
    types: Types,
    is_decimal: bool,
    mark: Option<Separator>,
}

/// What cells have needed to know of each subschema.
pub struct CellTypes(Vec<Known>);

#[derive(Default)]
struct Known {
    cell_type: OnceLock<CellType>,
    /// Its declared keys, by their lower-case forms.
    keys: OnceLock<AHashMap<String, Vec<String>>>,
}

impl CellTypes {
    pub fn new(graph: &Graph) -> Self {
        Self(graph.ids().map(|_| Known::default()).collect())
    }

    /// The key that a header means, whatever its case.
    fn declared_key<'k>(
        &'k self,
        graph: &Graph,
        parts: &[Id],
        object: Node<'_>,
        header: &'k str,
    ) -> &'k str {
        if parts.iter().any(|&part| graph[part].properties.contains_key(header)) {
            return header;
        }
        let lowered = lower_case(header);
        let alike = parts.iter().filter_map(|&part| self.keys_of(graph, part).get(&lowered));
        alike.flatten().find(|key| object.get(key).is_none()).map_or(header, String::as_str)
    }

    fn keys_of(&self, graph: &Graph, id: Id) -> &AHashMap<String, Vec<String>> {
        self.0[id.index()].keys.get_or_init(|| {
            let mut keys = AHashMap::<_, Vec<_>>::new();
            for key in graph[id].properties.keys() {
                keys.entry(lower_case(key)).or_default().push(key.clone());
            }
            keys
        })
    }

    fn of(&self, graph: &Graph, schemas: &[Id]) -> CellType {
        let mut all = CellType { types: Types::NONE, is_decimal: false, mark: None };
        for &id in schemas {
            let own = self.0[id.index()].cell_type.get_or_init(|| CellType::new(graph, id));
            all.types = [all.types, own.types].into_iter().collect();
            all.is_decimal |= own.is_decimal;
            all.mark = all.mark.or(own.mark);
        }
        all
    }
}

impl CellType {
    /// Whether its cells are read as strings.
    fn is_text(self) -> bool {
        self.types == Types::NONE || self.types.meets(Types::STRING)
    }

    fn new(graph: &Graph, id: Id) -> Self {
        let types = graph.possible_types(id, &mut AHashSet::new());
        let parts = graph.in_place([id]);
        let rules = parts.iter().filter_map(|&part| graph[part].options().value.as_ref());
        let mut decimals = rules.filter(|rules| rules.format == ValueFormat::Decimal).peekable();
        // A branch that takes any text takes the cell as it is.
        let takes_text =
            |&part: &Id| graph[part].types == Types::STRING && !graph[part].has_canonical_form();
        let has_text_branch =
            parts.iter().flat_map(|&part| graph[part].cases()).any(|part| takes_text(&part));
        Self {
            types: if types == Types::ALL { Types::NONE } else { types },
            is_decimal: decimals.peek().is_some() && !has_text_branch,
            mark: decimals.find_map(|rules| rules.assumptions.separator),
        }
    }
}

/// Types the rows of one table, and writes the numbers of rows for one.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub(super) graph: &'a Graph,
    pub(super) types: &'a CellTypes,
    /// The decimal mark that the user has named.
    pub(super) mark: Option<Separator>,
}

/// A row whose cells have the types that the schema gives them.
pub struct TypedRow<'a> {
    pub document: Document<'a>,
    /// The cells that have two readings, and the headers that mean one key.
    pub findings: Vec<Finding>,
}

/// A row while it is typed.
struct Typing<'a, 't> {
    table: &'a Table,
    builder: Builder<'t>,
    findings: Vec<Finding>,
}

impl Cells<'_> {
    /// An empty cell is left out, or is null where its key is required. A cell that does not spell
    /// its type stays a string, to be reported.
    pub fn typed<'a>(&self, row: Node<'a>, table: &Table) -> TypedRow<'a> {
        let mut typing =
            Typing { table, builder: Builder::new(row.source()), findings: Vec::new() };
        typing.builder.reserve(row.descendants().len(), 2 * row.span().range().len());
        self.add_object(row, &[self.graph.root], "", &mut typing);
        let document = typing.builder.finish_and_find_repeats();
        typing.findings.extend(document.repeated_key_findings());
        TypedRow { document, findings: typing.findings }
    }

    /// `prefix` is what the headers of the object's cells start with.
    fn add_object(
        &self,
        object: Node<'_>,
        schemas: &[Id],
        prefix: &str,
        typing: &mut Typing<'_, '_>,
    ) {
        let parts = self.graph.possible(schemas, object);
        let open = typing.builder.open(Kind::Object, object.span());
        for member in object.members() {
            let key = self.types.declared_key(self.graph, &parts, object, member.name());
            let schemas = self.graph.member_schemas(&parts, key);
            let cell_type = self.types.of(self.graph, &schemas);
            if member.value.is_blank() {
                let is_required =
                    |&part: &Id| self.graph[part].required.iter().any(|own| own == key);
                if cell_type.types.meets(Types::NULL) && parts.iter().any(is_required) {
                    typing.builder.key(key, member.key.span());
                    typing.builder.scalar(Kind::Null, "null", member.value.span());
                }
                continue;
            }
            typing.builder.key(key, member.key.span());
            let known = typing.findings.len();
            if member.value.kind() == Kind::Object {
                self.add_object(
                    member.value,
                    &schemas,
                    &format!("{prefix}{}.", member.name()),
                    typing,
                );
            } else {
                self.add_cell(member, cell_type, prefix, typing);
            }
            for finding in &mut typing.findings[known..] {
                finding.pointer.insert_str(0, &pointer::join("", key));
            }
        }
        typing.builder.close(open);
    }

    fn add_cell(
        &self,
        member: Member<'_>,
        cell_type: CellType,
        prefix: &str,
        typing: &mut Typing<'_, '_>,
    ) {
        let (cell, types) = (member.value, cell_type.types);
        let is_text = cell_type.is_text();
        if is_text && !cell_type.is_decimal {
            return typing.builder.copy(cell);
        }
        let text = cell.text().trim();
        let mut numeral = Numeral::default();
        if (cell_type.is_decimal || types.meets(Types::NUMBER))
            && !text.bytes().all(|byte| byte.is_ascii_digit())
        {
            let column = NumberColumn {
                declared: cell_type.mark,
                assumed: self.mark,
                marks: if prefix.is_empty() {
                    typing.table.marks_of(member.name())
                } else {
                    typing.table.marks_of(&format!("{prefix}{}", member.name()))
                },
                cell_separator: typing.table.dialect.separator,
                is_whole: !cell_type.is_decimal && !types.meets(Types::FRACTION),
                is_decimal: cell_type.is_decimal,
            };
            numeral = column.read(cell);
        }
        let is_refused = numeral.finding.as_ref().is_some_and(|finding| finding.severity.is_none());
        typing.findings.extend(numeral.finding);
        match numeral.plain.as_deref() {
            _ if is_refused => typing.builder.copy(cell),
            Some(plain) if is_text => typing.builder.scalar(Kind::String, plain, cell.span()),
            None if is_text => typing.builder.copy(cell),
            plain => add_literal(plain.unwrap_or(text), cell, types, &mut typing.builder),
        }
    }

    /// A schema's own comma is for what people type. Programs expect a point between commas or tabs.
    fn mark_to_write(&self, cell_type: CellType, cell_separator: u8) -> Option<Separator> {
        let is_for_programs =
            self.mark != Some(Separator::Comma) && matches!(cell_separator, b',' | b'\t');
        cell_type.mark.or(self.mark).filter(|mark| *mark == Separator::Point || !is_for_programs)
    }

    /// The column that these keys lead to in a row.
    pub fn column<'k>(
        &self,
        row: Node<'_>,
        keys: impl Iterator<Item = &'k str>,
        cell_separator: u8,
    ) -> Column {
        let (mut parts, mut schemas) = (self.graph.possible(&[self.graph.root], row), Ids::new());
        for key in keys {
            schemas = self.graph.member_schemas(&parts, key);
            parts = self.graph.in_place(schemas.iter().copied());
        }
        let cell_type = self.types.of(self.graph, &schemas);
        Column {
            takes_numbers: cell_type.is_decimal || !cell_type.is_text(),
            stated: cell_type.mark.or(self.mark),
            to_write: self.mark_to_write(cell_type, cell_separator),
        }
    }

    /// The first value of a record that is no string, and whose cell would be read as one.
    pub fn first_untyped<'a>(&self, record: Node<'a>, nests: bool) -> Option<Node<'a>> {
        self.untyped_in(record, &[self.graph.root], nests)
    }

    fn untyped_in<'a>(&self, object: Node<'a>, schemas: &[Id], nests: bool) -> Option<Node<'a>> {
        let parts = self.graph.possible(schemas, object);
        let mut typed = object
            .members()
            .filter(|member| !matches!(member.value.kind(), Kind::String | Kind::Null));
        typed.find_map(|member| {
            let (value, schemas) = (member.value, self.graph.member_schemas(&parts, member.name()));
            if nests && value.members().next().is_some() {
                return self.untyped_in(value, &schemas, nests);
            }
            self.types.of(self.graph, &schemas).is_text().then_some(value)
        })
    }

    /// A record whose numbers have the decimal mark by which a table will be read back.
    pub fn localized<'a>(&self, record: Node<'a>, cell_separator: u8) -> Document<'a> {
        let mut builder = Builder::new(record.source());
        self.add_localized(record, &[self.graph.root], cell_separator, &mut builder);
        builder.finish()
    }

    fn add_localized(
        &self,
        node: Node<'_>,
        schemas: &[Id],
        cell_separator: u8,
        builder: &mut Builder<'_>,
    ) {
        if node.kind() == Kind::Object {
            let (parts, open) =
                (self.graph.possible(schemas, node), builder.open(Kind::Object, node.span()));
            for member in node.members() {
                builder.copy(member.key);
                self.add_localized(
                    member.value,
                    &self.graph.member_schemas(&parts, member.name()),
                    cell_separator,
                    builder,
                );
            }
            return builder.close(open);
        }
        let cell_type = self.types.of(self.graph, schemas);
        let is_number =
            node.kind() == Kind::Number || (cell_type.is_decimal && decimal::is_plain(node.text()));
        let has_comma = self.mark_to_write(cell_type, cell_separator) == Some(Separator::Comma);
        if is_number && has_comma && node.text().contains('.') {
            builder.scalar(Kind::String, &node.text().replace('.', ","), node.span());
        } else {
            builder.copy(node);
        }
    }
}

/// Adds the JSON value that `text` spells, if it is of the column's types, or else the cell itself.
fn add_literal(text: &str, cell: Node<'_>, types: Types, builder: &mut Builder<'_>) {
    if types.meets(Types::NUMBER) && decimal::is_plain(text) {
        return builder.scalar(Kind::Number, text, cell.span());
    }
    let word = ["true", "false", "null"].into_iter().find(|word| text.eq_ignore_ascii_case(word));
    // A fraction in an integer's column is still a number, and is reported as such.
    let fits = |value: Node<'_>| {
        types.meets(if value.kind() == Kind::Number {
            Types::NUMBER
        } else {
            Types::of_node(value)
        })
    };
    match document::read(word.unwrap_or(text), Format::Json) {
        Ok(typed) if !typed.has_repeated_keys() && fits(typed.root()) => {
            builder.copy_at(typed.root(), cell.span())
        }
        _ => builder.copy(cell),
    }
}

fn lower_case(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}
