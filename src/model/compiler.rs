//! The state of one compilation: the definitions, those still to be written, and the errors.

use ahash::{AHashMap, AHashSet};
use indexmap::IndexMap;

use super::{
    Output, ids,
    inheritance::Lineage,
    library::Library,
    placed::Placed,
    type_expression::is_name_character,
    types::{self, Shape},
};
use crate::{
    diagnostic::{Diagnostic, Span, wording},
    document::{Kind, Member, Node, Place, definitions, pointer::Paths},
};

/// A node of a model file, with the role under which it is read.
#[derive(Clone, Copy)]
pub struct At<'a> {
    pub file: usize,
    pub node: Node<'a>,
    /// The key under which the node stands, or its variable does.
    pub key: Node<'a>,
    pub role: &'a str,
    /// The role of the models that are named here.
    pub nested_role: &'a str,
}

impl<'a> At<'a> {
    pub fn with(self, node: Node<'a>) -> Self {
        Self { node, ..self }
    }

    pub fn members(self) -> impl Iterator<Item = Self> {
        self.node.members().map(move |Member { key, value }| Self { node: value, key, ..self })
    }

    pub fn name(self) -> &'a str {
        self.key.text()
    }

    /// The same place, as a nested model sees it.
    pub fn nested(self) -> Self {
        Self { role: self.nested_role, ..self }
    }
}

/// Options by name, as they are for the role.
pub type Written<'a> = IndexMap<&'a str, At<'a>>;

/// A model or a named type, under one role.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Definition<'a> {
    pub file: usize,
    pub name: &'a str,
    pub role: &'a str,
    /// For the parent in an `allOf`: other keys are left to the child.
    pub is_open: bool,
}

pub struct Compiler<'a> {
    pub library: &'a Library,
    role: &'a str,
    /// By file and name: the definition, and whether it is a model.
    declared: IndexMap<(usize, &'a str), (Member<'a>, bool)>,
    /// Each definition that is referred to, with its key. The root is the first.
    wanted: IndexMap<Definition<'a>, String>,
    keys: AHashSet<String>,
    pub lineages: AHashMap<Definition<'a>, Option<std::rc::Rc<Lineage<'a>>>>,
    pub shapes: AHashMap<Definition<'a>, Option<Shape>>,
    /// The definitions that are being written or copied in, outermost first.
    pub open: Vec<Definition<'a>>,
    pub copies: usize,
    /// Whether what is being compiled is in use under this role, and so must not be left empty.
    pub is_in_use: bool,
    pub paths: Vec<Paths<'a>>,
    pub errors: IndexMap<(usize, Span, String), Diagnostic>,
}

impl<'a> Compiler<'a> {
    pub fn new(library: &'a Library, role: &'a str) -> Self {
        let mut compiler = Self {
            library,
            role,
            declared: IndexMap::new(),
            wanted: IndexMap::new(),
            keys: AHashSet::new(),
            lineages: AHashMap::new(),
            shapes: AHashMap::new(),
            open: Vec::new(),
            copies: 0,
            is_in_use: true,
            paths: library.files.iter().map(|file| Paths::new(file.source.root())).collect(),
            errors: IndexMap::new(),
        };
        for file in 0..library.files.len() {
            let top = compiler.top(file);
            for (section, is_model) in [("models", true), ("types", false)] {
                top.node
                    .get(section)
                    .into_iter()
                    .flat_map(Node::members)
                    .for_each(|member| compiler.declare(top, member, is_model));
            }
        }
        compiler
    }

    fn top(&self, file: usize) -> At<'a> {
        let node = self.library.files[file].source.root();
        At { file, node, key: node, role: self.role, nested_role: self.role }
    }

    fn declare(&mut self, top: At<'a>, member: Member<'a>, is_model: bool) {
        let (name, shown) = (member.name(), wording::name(member.name()));
        if name.is_empty() || !name.chars().all(is_name_character) {
            self.report(
                top,
                member.key,
                format!("{shown} cannot be used in a type"),
                "a name has only letters, digits, `_` and `-`",
            );
        } else if types::built_in_names().any(|built_in| built_in == name) {
            self.report(
                top,
                member.key,
                format!("{shown} is a built-in type"),
                "pick another name",
            );
        } else if self.declared.insert((top.file, name), (member, is_model)).is_some() {
            self.report(
                top,
                member.key,
                format!("{shown} is both a model and a type"),
                "rename one of them",
            );
        }
    }

    /// The schema of the chosen definition, and one with all definitions of the file.
    pub fn compile(&mut self, name: &str) -> (Output, Output) {
        let mut schemas = Vec::new();
        let root = self.root(name);
        root.into_iter().for_each(|root| _ = self.reference(root));
        self.write_wanted(&mut schemas);
        let schema = self.assemble(schemas.clone());
        self.want_all(self.role);
        self.write_wanted(&mut schemas);
        for (schema, definition) in schemas.iter_mut().zip(self.wanted.keys()) {
            let is_anchor =
                definition.name.is_ascii() && definition.name.starts_with(char::is_alphabetic);
            if (definition.file, definition.role, definition.is_open, is_anchor)
                == (0, self.role, false, true)
            {
                schema.set("$anchor", Placed::data(&schema.place, definition.name));
            }
        }
        (schema, self.assemble(schemas))
    }

    /// Compiles everything under another role, only for its errors.
    pub fn examine_as(&mut self, role: &'a str) {
        self.wanted.clear();
        self.want_all(role);
        self.write_wanted(&mut Vec::new());
    }

    fn want_all(&mut self, role: &'a str) {
        self.is_in_use = false;
        for name in self.names_in(0).collect::<Vec<_>>() {
            self.reference(Definition { file: 0, name, role, is_open: false });
        }
    }

    fn root(&mut self, asked: &str) -> Option<Definition<'a>> {
        let top = self.top(0);
        if let Some(written) = top.node.get("root").filter(|root| root.kind() == Kind::String) {
            let root = self.find(top.with(written), written.text(), written.span());
            if asked.is_empty() {
                return root;
            }
        }
        let names: Vec<&str> = self.names_in(0).collect();
        let name = names.iter().find(|name| asked.is_empty() || **name == asked);
        match (name, names.is_empty()) {
            (None, true) => self.report(
                top,
                top.node,
                "the file defines nothing".to_owned(),
                "add a model under `models`",
            ),
            (None, false) => {
                let message = format!("the file has no model or type {}", wording::name(asked));
                self.report(top, top.node, message, wording::suggest(asked, &names));
            }
            _ => {}
        }
        name.map(|name| Definition { file: 0, name, role: self.role, is_open: false })
    }

    fn write_wanted(&mut self, schemas: &mut Vec<Placed>) {
        while let Some((&definition, _)) = self.wanted.get_index(schemas.len()) {
            let mut schema = self.written_out(definition);
            if definition.role != self.role || definition.is_open {
                schema.take("$id");
            }
            schemas.push(schema);
        }
    }

    /// A definition's own schema.
    pub fn written_out(&mut self, definition: Definition<'a>) -> Placed {
        let (at, is_model) = self.declaration(definition);
        self.open.push(definition);
        let schema = if is_model { self.model(definition) } else { self.named_type(definition) };
        self.open.pop();
        schema.unwrap_or_else(|| Placed::map(&self.place(at)))
    }

    fn assemble(&self, schemas: Vec<Placed>) -> Output {
        let mut keyed = self.wanted.values().zip(schemas);
        let root =
            keyed.next().map_or_else(|| Placed::map(&self.place(self.top(0))), |(_, root)| root);
        let mut schema = Placed::map(&root.place)
            .with_data("$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.merge(root);
        let mut others: Vec<_> = keyed.collect();
        others.sort_by_key(|(key, _)| *key);
        if !others.is_empty() {
            let definitions = others
                .into_iter()
                .fold(Placed::map(&schema.place), |all, (key, other)| all.with(key, other));
            schema.merge(Placed::map(&schema.place).with("$defs", definitions));
        }
        let mut output = schema.finish();
        ids::resolve(&mut output.value, self.wanted.values().next().map_or("", String::as_str));
        output
    }

    pub fn names_in(&self, file: usize) -> impl Iterator<Item = &'a str> {
        self.declared.keys().filter(move |key| key.0 == file).map(|key| key.1)
    }

    /// Where a definition is written, and whether it is a model.
    pub fn declaration(&self, definition: Definition<'a>) -> (At<'a>, bool) {
        let (Member { key, value }, is_model) = self.declared[&(definition.file, definition.name)];
        (
            At {
                file: definition.file,
                node: value,
                key,
                role: definition.role,
                nested_role: definition.role,
            },
            is_model,
        )
    }

    /// The definition that `Name` or `alias.Name` means here.
    pub fn find(&mut self, at: At<'a>, written: &'a str, span: Span) -> Option<Definition<'a>> {
        let imports = &self.library.files[at.file].imports;
        let (file, name) = match written.split_once('.') {
            None => (at.file, written),
            Some((alias, name)) if imports.contains_key(alias) => (imports[alias]?, name),
            Some((alias, _)) => {
                let help = wording::did_you_mean(alias, imports.keys().map(String::as_str))
                    .unwrap_or("add it to `imports`".to_owned());
                self.report_span(
                    at,
                    at.node,
                    span,
                    format!("unknown import {}", wording::name(alias)),
                    help,
                );
                return None;
            }
        };
        if !self.declared.contains_key(&(file, name)) {
            let help = types::advice(name, self.names_in(file));
            self.report_span(
                at,
                at.node,
                span,
                format!("unknown type {}", wording::name(written)),
                help,
            );
            return None;
        }
        Some(Definition { file, name, role: at.nested_role, is_open: false })
    }

    /// The `$ref` of a definition, which will then be written.
    pub fn reference(&mut self, definition: Definition<'a>) -> String {
        if !self.wanted.contains_key(&definition) {
            let (at, is_model) = self.declaration(definition);
            let own = at
                .members()
                .find(|option| is_model && option.name() == "definitionId")
                .and_then(|option| self.chosen(option));
            let mut stem =
                own.and_then(|own| own.node.as_str()).unwrap_or(definition.name).to_owned();
            stem.extend((definition.role != self.role).then(|| format!(".{}", definition.role)));
            stem.push_str(if definition.is_open { ".open" } else { "" });
            self.wanted.insert(definition, definitions::claim_key(&stem, &mut self.keys));
        }
        match self.wanted.get_full(&definition) {
            Some((1.., _, key)) => definitions::reference(key),
            _ => "#".to_owned(),
        }
    }

    pub fn place(&self, at: At<'_>) -> Place {
        Place { source: self.library.files[at.file].source.clone(), span: at.node.span() }
    }

    /// The value that stands here, as it is.
    pub fn data(&self, at: At<'_>) -> Placed {
        Placed::data(&self.place(at), at.node.to_value())
    }
}
