//! Writes the chosen definition and those that it refers to, and joins them into one schema.

use super::{
    compiler::Compiler,
    definition::Definition,
    ids,
    spanned::{Output, Spanned},
};
use crate::{diagnostic::wording, document::Kind, vocabulary::Draft};

impl<'a> Compiler<'a> {
    /// The schema of the chosen definition, and one with all definitions of the file.
    pub fn compile(&mut self, name: &str) -> (Output, Output) {
        let mut schemas = Vec::new();
        if let Some(root) = self.root(name) {
            self.reference(root);
        }
        self.write_wanted(&mut schemas);
        let schema = self.assemble(schemas.clone());
        self.want_all(self.role);
        self.write_wanted(&mut schemas);
        for (schema, definition) in schemas.iter_mut().zip(self.wanted.keys()) {
            let is_anchor =
                definition.name.is_ascii() && definition.name.starts_with(char::is_alphabetic);
            let is_plain = definition.role == self.role && !definition.is_open;
            if definition.file == 0 && is_plain && is_anchor {
                schema.set("$anchor", Spanned::data(&schema.place, definition.name));
            }
        }
        (schema, self.assemble(schemas))
    }

    /// Compiles everything under another role, only for its errors.
    pub fn check_role(&mut self, role: &'a str) {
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
        if let Some(file) = self.library.fragment {
            let name = self.top(file).node.text();
            return Some(Definition { file, name, role: self.role, is_open: false });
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

    fn write_wanted(&mut self, schemas: &mut Vec<Spanned>) {
        while let Some((&definition, _)) = self.wanted.get_index(schemas.len()) {
            let mut schema = self.written_out(definition);
            if definition.role != self.role || definition.is_open {
                schema.take("$id");
            }
            schemas.push(schema);
        }
    }

    fn assemble(&self, schemas: Vec<Spanned>) -> Output {
        let mut keyed = self.wanted.values().zip(schemas);
        let root =
            keyed.next().map_or_else(|| Spanned::map(&self.place(self.top(0))), |(_, root)| root);
        let mut schema = Spanned::map(&root.place).with_data("$schema", Draft::V2020.uri());
        schema.merge(root);
        let mut others: Vec<_> = keyed.collect();
        others.sort_by_key(|(key, _)| *key);
        if !others.is_empty() {
            let definitions = others
                .into_iter()
                .fold(Spanned::map(&schema.place), |all, (key, other)| all.with(key, other));
            schema.merge(Spanned::map(&schema.place).with("$defs", definitions));
        }
        let mut output = schema.finish();
        ids::resolve(&mut output.value, self.wanted.values().next().map_or("", String::as_str));
        output
    }
}
