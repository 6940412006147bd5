//! The state of one compilation: the definitions, those still to be written, and the errors.

use ahash::{AHashMap, AHashSet};
use indexmap::IndexMap;

use super::{
    built_in,
    definition::{Definition, ResolvedModel},
    library::Library,
    node::ModelNode,
    roles::DEFAULT_ROLE,
    shape::Shape,
    spanned::Spanned,
    type_expression::is_name_character,
};
use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::{
        Member, Node, Place,
        pointer::{Paths, Step},
    },
};

/// The state while one model file is compiled for one role.
pub struct Compiler<'a> {
    pub library: &'a Library,
    pub role: &'a str,
    /// By file and name: the definition, and whether it is a model.
    declared: IndexMap<(usize, &'a str), (Member<'a>, bool)>,
    /// Each definition that is referred to, with its key. The root is the first.
    pub wanted: IndexMap<Definition<'a>, String>,
    /// The keys under `$defs` that are taken.
    pub keys: AHashSet<String>,
    /// An entry here and in `shapes` is absent while it is being worked out.
    pub resolved_models: AHashMap<Definition<'a>, Option<std::rc::Rc<ResolvedModel<'a>>>>,
    pub shapes: AHashMap<Definition<'a>, Option<Shape>>,
    /// The definitions that are being written or copied in, outermost first.
    pub open: Vec<Definition<'a>>,
    /// How often `inline` has copied a definition in.
    pub copies: usize,
    /// Whether what is being compiled is in use under this role, and so must not be left empty.
    pub is_in_use: bool,
    paths: Vec<Paths<'a>>,
    errors: IndexMap<(usize, Span, String), Diagnostic>,
}

impl<'a> Compiler<'a> {
    pub fn new(library: &'a Library, role: &'a str) -> Self {
        let mut compiler = Self {
            library,
            role,
            declared: IndexMap::new(),
            wanted: IndexMap::new(),
            keys: AHashSet::new(),
            resolved_models: AHashMap::new(),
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
                for member in top.node.get(section).into_iter().flat_map(Node::members) {
                    compiler.declare(top, member, is_model);
                }
            }
        }
        if let Some(file) = library.fragment {
            let node = compiler.top(file).node;
            compiler
                .declared
                .insert((file, node.text()), (Member { key: node, value: node }, false));
        }
        compiler
    }

    pub fn top(&self, file: usize) -> ModelNode<'a> {
        let node = self.library.files[file].source.root();
        ModelNode { file, node, key: node, role: self.role, nested_role: self.role }
    }

    fn declare(&mut self, top: ModelNode<'a>, member: Member<'a>, is_model: bool) {
        let (name, shown) = (member.name(), wording::name(member.name()));
        if name.is_empty() || !name.chars().all(is_name_character) {
            self.report(
                top,
                member.key,
                format!("{shown} cannot be used in a type"),
                "a name has only letters, digits, `_` and `-`",
            );
        } else if built_in::has(name) {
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

    pub fn names_in(&self, file: usize) -> impl Iterator<Item = &'a str> {
        self.declared.keys().filter(move |key| key.0 == file).map(|key| key.1)
    }

    /// Where a definition is written.
    pub fn declaration(&self, definition: Definition<'a>) -> ModelNode<'a> {
        let Definition { file, name, role, .. } = definition;
        let (Member { key, value }, _) = self.declared[&(file, name)];
        ModelNode { file, node: value, key, role, nested_role: role }
    }

    /// Whether a definition is a model, and not a named type.
    pub fn is_model(&self, definition: Definition<'a>) -> bool {
        self.declared[&(definition.file, definition.name)].1
    }

    /// The definition that `Name` or `alias.Name` means here.
    pub fn find(
        &mut self,
        at: ModelNode<'a>,
        written: &'a str,
        span: Span,
    ) -> Option<Definition<'a>> {
        let home = if self.library.fragment == Some(at.file) { 0 } else { at.file };
        let imports = &self.library.files[home].imports;
        let (file, name) = match written.split_once('.') {
            None => (home, written),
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
            let help = built_in::advice(name, self.names_in(file));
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

    pub fn place(&self, at: ModelNode<'_>) -> Place {
        Place { source: self.library.files[at.file].source.clone(), span: at.node.span() }
    }

    /// The value that stands here, as it is.
    pub fn data(&self, at: ModelNode<'_>) -> Spanned {
        Spanned::data(&self.place(at), at.node.to_value())
    }

    pub fn report(
        &mut self,
        at: ModelNode<'a>,
        node: Node<'a>,
        message: String,
        help: impl Into<String>,
    ) {
        self.report_span(at, node, node.span(), message, help);
    }

    /// Marks `span`, which lies in `node`. An empty `help` is none.
    pub fn report_span(
        &mut self,
        at: ModelNode<'a>,
        node: Node<'a>,
        span: Span,
        message: String,
        help: impl Into<String>,
    ) {
        let paths = &self.paths[at.file];
        let step = |step| match step {
            Step::Key(key) => Some(key.text().to_owned())
                .filter(|key| !["models", "types", "fields", "$role"].contains(&key.as_str())),
            Step::Index(index) => Some(format!("[{index}]")),
        };
        let way: Vec<String> = paths.steps_to(node).into_iter().filter_map(step).collect();
        let role = if at.role == DEFAULT_ROLE {
            String::new()
        } else {
            format!(", for the role {}", wording::name(at.role))
        };
        let mut finding =
            Finding::new(Code::BadModel, span, message.clone()).pointer(paths.pointer_to(node));
        finding.help = Some(help.into()).filter(|help| !help.is_empty());
        finding.notes.extend((!way.is_empty()).then(|| format!("in {}{role}", way.join(" → "))));
        let locator = self.library.files[at.file].source.locator();
        self.errors.entry((at.file, span, message)).or_insert_with(|| locator.locate(finding));
    }

    pub fn into_errors(self) -> impl Iterator<Item = Diagnostic> {
        self.errors.into_values()
    }
}
