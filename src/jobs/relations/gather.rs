//! The values of one file that rules across files are about.

use crate::{
    diagnostic::Diagnostic,
    document::{Kind, Node, Parsed},
    workspace::{Bound, Chunk, Input, Outcome, Workspace},
};

/// Where a value stands, in terms that reading the file again gives back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub file: usize,
    /// Of its chunk.
    pub first_line: usize,
    pub document: u32,
    pub node: u32,
}

pub struct Occurrence {
    /// Which of the config's selections took it.
    pub selection: usize,
    /// See [`Node::identity`].
    pub value: Box<str>,
    pub spot: Spot,
}

#[derive(Default)]
pub struct Gathered {
    /// The selections that apply to this file.
    pub selections: Vec<usize>,
    pub occurrences: Vec<Occurrence>,
    /// The first reason why some of the file could not be read.
    pub unread: Option<Diagnostic>,
}

pub fn gather(workspace: &Workspace, file: usize, input: &Input) -> Gathered {
    let config = &input.project.config;
    let own = config.selections_for(&input.absolute);
    let work = |chunk: Chunk<'_>| {
        let mut part = Gathered::default();
        each_record(workspace, chunk, |document, record| match record {
            Ok(root) => {
                for &selection in &own {
                    select(root, &config.relations.selections[selection].way, &mut |node| {
                        let spot =
                            Spot { file, first_line: chunk.first_line, document, node: node.id() };
                        part.occurrences.push(Occurrence {
                            selection,
                            value: node.identity().into(),
                            spot,
                        });
                    });
                }
            }
            Err(finding) => _ = part.unread.get_or_insert_with(|| chunk.locator().locate(*finding)),
        });
        part
    };
    let mut all = Gathered { selections: own.clone(), ..Gathered::default() };
    workspace.read(input, &mut Vec::new(), work, |part| {
        let part =
            part.unwrap_or_else(|reason| Gathered { unread: Some(*reason), ..Gathered::default() });
        all.occurrences.extend(part.occurrences);
        all.unread = all.unread.take().or(part.unread);
    });
    all
}

/// Each document with its number. A table's cells have the types that its schema gives them.
pub fn each_record(
    workspace: &Workspace,
    chunk: Chunk<'_>,
    mut visit: impl FnMut(u32, Parsed<Node<'_>>),
) {
    let (mut binding, mut numbers) = (workspace.bind(chunk), 0..);
    chunk.each_document(|parsed| {
        let typed = match parsed
            .as_ref()
            .ok()
            .filter(|_| chunk.format.is_table())
            .map(|row| (row, binding.schema_of(row, &mut Outcome::default())))
        {
            Some((row, Bound::Schema(loaded))) => {
                chunk.typed(row.root(), &loaded.schema).map(|row| row.document)
            }
            _ => None,
        };
        visit(
            numbers.next().unwrap_or_default(),
            parsed.map(|document| typed.as_ref().unwrap_or(document).root()),
        );
    });
}

/// `*` takes every item or member. What is absent or null is skipped, as is an empty cell.
fn select<'a>(node: Node<'a>, way: &[String], visit: &mut impl FnMut(Node<'a>)) {
    match way.split_first() {
        None if node.kind() == Kind::Null
            || (node.kind() == Kind::String && node.span().range().is_empty()) => {}
        None => visit(node),
        Some((step, rest)) if step == "*" => node
            .items()
            .chain(node.members().map(|member| member.value))
            .for_each(|child| select(child, rest, visit)),
        Some((step, rest)) => node
            .get(step)
            .or_else(|| node.items().nth(step.parse().ok()?))
            .into_iter()
            .for_each(|child| select(child, rest, visit)),
    }
}
