//! The values of one file that rules across files are about.

use crate::{
    analysis::{Analysis, Binding, Chunk, Task, analyze},
    diagnostic::{Diagnostic, Finding},
    document::{Kind, Node},
    workspace::{Input, Workspace},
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

/// One value that a selection took.
pub struct Occurrence {
    /// Which of the config's selections took it.
    pub selection: usize,
    /// See [`Node::identity`].
    pub value: Box<str>,
    pub spot: Spot,
}

/// All that the selections took from one file.
#[derive(Default)]
pub struct Gathered {
    /// The selections that apply to this file.
    pub selections: Vec<usize>,
    pub occurrences: Vec<Occurrence>,
    /// The first reason why some of the file could not be read.
    pub unread: Option<Diagnostic>,
}

pub fn gather(workspace: &Workspace, file: usize, input: &Input) -> Gathered {
    let mut all = Gathered { selections: input.selections(), ..Gathered::default() };
    let own = input.selections();
    let selections = &input.project.config.relations.selections;
    let work = |chunk: Chunk<'_>| {
        let mut part = Gathered::default();
        each_record(workspace, input, &chunk, |document, record| match record {
            Ok(root) => {
                for &selection in &own {
                    select(root, &selections[selection].way, &mut |node| {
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
            Err(error) if part.unread.is_none() => {
                part.unread = Some(chunk.locator().locate(error.clone()))
            }
            Err(_) => {}
        });
        part
    };
    workspace.read(input, &mut Vec::new(), work, |read| {
        let part =
            read.unwrap_or_else(|reason| Gathered { unread: Some(*reason), ..Gathered::default() });
        all.occurrences.extend(part.occurrences);
        all.unread = all.unread.take().or(part.unread);
    });
    all
}

/// Each document with its number. A table's cells have the types that its schema gives them.
pub fn each_record(
    workspace: &Workspace,
    input: &Input,
    chunk: &Chunk<'_>,
    mut visit: impl FnMut(u32, Result<Node<'_>, &Finding>),
) {
    let mut number = 0;
    let numbered = |analysis: Result<&mut Analysis<'_>, &mut Finding>| {
        match analysis {
            Ok(analysis) => visit(number, Ok(analysis.root())),
            Err(error) => visit(number, Err(error)),
        }
        number += 1;
    };
    let request = input.request(Task::Read);
    if chunk.format.is_table() {
        workspace.analyze(input, chunk, &request, numbered);
    } else {
        analyze(chunk, &mut Binding::Nothing, &request, numbered);
    }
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
