//! `deprecated`: a key or value whose schema says that it should no longer be used.

use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Child, Kind, Node, pointer::Paths},
    schema::{Graph, Id, Ids, Schema},
};

pub fn deprecations(root: Node<'_>, schema: &Schema) -> Vec<Finding> {
    let graph = schema.graph();
    let mut search = Search { schema, graph, paths: Paths::new(root), findings: Vec::new() };
    search.visit(Child { key: None, value: root }, &[graph.root]);
    search.findings
}

/// A walk through those parts of a document whose schemas lead to a deprecation.
struct Search<'a> {
    schema: &'a Schema,
    graph: &'a Graph,
    paths: Paths<'a>,
    findings: Vec<Finding>,
}

impl<'a> Search<'a> {
    fn matter(&self, schemas: &[Id]) -> bool {
        schemas.iter().any(|&id| self.schema.key_index().leads_to_deprecation(self.graph, id))
    }

    fn visit(&mut self, child: Child<'a>, schemas: &[Id]) {
        if !self.matter(schemas) {
            return;
        }
        let (graph, node) = (self.graph, child.value);
        let parts = graph.resolve(schemas, |case, _| {
            if !self.matter(&[case.owner()]) {
                return Ids::new();
            }
            let holding = graph.holding(case, node, |id| self.schema.part_accepts(id, node));
            if holding.is_empty() && case.is_union() && node.kind() >= Kind::Array {
                let intended = graph.intended(case, node);
                return if intended.len() == 1 { intended } else { holding };
            }
            holding
        });
        if let Some(&part) = parts.iter().find(|&&part| graph[part].is_deprecated()) {
            let is_for_any_value = graph.conjunction_of(schemas).contains(&part);
            self.findings.push(self.describe(child, part, is_for_any_value));
            return;
        }
        for (index, inner) in node.children().enumerate() {
            let schemas = match inner.key {
                Some(key) => graph.member_schemas(&parts, key.text()),
                None => graph.item_schemas(&parts, index),
            };
            self.visit(inner, &schemas);
        }
    }

    fn describe(&self, child: Child<'a>, part: Id, is_for_any_value: bool) -> Finding {
        let value = child.value;
        let name = self.paths.name_of(value).unwrap_or_else(|| "the document".to_owned());
        let key = child.key.filter(|_| is_for_any_value);
        let message = match key {
            Some(_) => format!("{name} is deprecated"),
            None if value.kind() < Kind::Array => {
                format!("{} is deprecated as a value of {name}", value.shown())
            }
            None => format!("this form of {name} is deprecated"),
        };
        let words = |keyword| self.graph[part].text(keyword).and_then(wording::first_paragraph);
        let advice = words("deprecationMessage");
        let mut finding = Finding::new(Code::Deprecated, key.unwrap_or(value).span(), message)
            .pointer(self.paths.pointer_to(value));
        if advice.is_none() {
            finding.notes.extend(words("description").map(|text| format!("about: {text}")));
        }
        finding.notes.extend(self.graph.place(part, &[]).map(|place| format!("rule: {place}")));
        Finding { is_about_key: key.is_some(), ..finding.maybe_help(advice) }
    }
}
