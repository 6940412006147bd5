//! The values of one file that rules across files are about.

use std::sync::Arc;

use crate::{
    analysis::{Analysis, Binding, Chunk, Task, analyze},
    diagnostic::{Diagnostic, Finding},
    disk::Dependencies,
    document::{Format, Kind, Node},
    expression::{Value, Viewer},
    rules::{Context, Rules},
    workspace::{
        Input, Workspace,
        config::{Selected, Selection},
    },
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
    selection: usize,
    /// See [`Node::identity`].
    pub value: Box<str>,
    pub spot: Spot,
}

/// All that the selections took from one file.
#[derive(Default)]
pub struct Gathered {
    /// The selections that apply to this file.
    pub selections: Vec<usize>,
    /// Those of each chunk, since joining them would hold them twice.
    occurrences: Vec<Box<[Occurrence]>>,
    /// The first reason why some of the file could not be read.
    pub unread: Option<Diagnostic>,
    /// Whether that reason is turned down, and so does not fail the run.
    pub is_unread_allowed: bool,
    /// Where `by` or `when` cannot be evaluated.
    pub failures: Vec<Diagnostic>,
    /// What those have read.
    pub dependencies: Vec<Arc<Dependencies>>,
}

impl Gathered {
    pub fn occurrences(&self, selection: usize) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().flatten().filter(move |own| own.selection == selection)
    }
}

pub fn gather(workspace: &Workspace, rules: &Rules<'_>, file: usize, input: &Input) -> Gathered {
    let own = input.selections();
    let work = |chunk: Chunk<'_>| {
        let (mut part, mut occurrences, mut failures) =
            (Gathered::default(), Vec::new(), Vec::new());
        let rules = rules.for_file(input);
        each_record(workspace, input, &chunk, |document, record| {
            let root = match record {
                Ok(root) => root,
                Err(error) => {
                    part.unread.get_or_insert_with(|| chunk.locator().locate(error.clone()));
                    return;
                }
            };
            let viewer = Viewer::default();
            let context = rules.context(root, &viewer);
            for &index in &own {
                let selection = &input.project.config.relations.selections[index];
                selection.at.select(root, |at| match identity(&context, selection, at) {
                    Ok(Some(value)) => {
                        let spot = Spot {
                            file,
                            first_line: chunk.first_line,
                            document,
                            node: at.node.id(),
                        };
                        occurrences.push(Occurrence {
                            selection: index,
                            value: value.into(),
                            spot,
                        });
                    }
                    Ok(None) => {}
                    Err(failure) => failures.push(*failure),
                });
            }
        });
        part.occurrences.push(occurrences.into());
        part.failures.extend(chunk.locate(failures));
        part.dependencies = rules.into_dependencies();
        part
    };
    let mut all = Gathered { selections: own.clone(), ..Gathered::default() };
    read(workspace, input, work, |read| {
        let part =
            read.unwrap_or_else(|reason| Gathered { unread: Some(*reason), ..Gathered::default() });
        all.occurrences.extend(part.occurrences);
        all.failures.extend(part.failures);
        all.dependencies.extend(part.dependencies);
        all.unread = all.unread.take().or(part.unread);
    });
    all
}

/// What a value is compared by. Absent if it takes no part, as null and an empty cell do not.
fn identity<'a>(
    context: &Context<'a, '_, '_>,
    selection: &'a Selection,
    at: Selected<'_, 'a>,
) -> Result<Option<String>, Box<Finding>> {
    if let Some(when) = &selection.when
        && !context.holds(Some(when), at).map_err(|error| context.failure(when, at, &error))?
    {
        return Ok(None);
    }
    let node = at.node;
    let is_blank = node.kind() == Kind::Null
        || (node.kind() == Kind::String && node.span().range().is_empty());
    let Some(by) = &selection.by else { return Ok((!is_blank).then(|| node.identity())) };
    match context.evaluate(by, at) {
        Ok(Value::Null | Value::Optional(None)) => Ok(None),
        value => value
            .and_then(|value| value.identity())
            .map(Some)
            .map_err(|error| context.failure(by, at, &error).into()),
    }
}

/// As [`Workspace::read`]. A file that is not to be read holds null.
pub fn read<T: Send>(
    workspace: &Workspace,
    input: &Input,
    work: impl Fn(Chunk<'_>) -> T + Sync,
    mut gather: impl FnMut(Result<T, Box<Diagnostic>>),
) {
    if input.is_opaque() {
        gather(Ok(work(Chunk::new(&input.name(), input.folder(), "null", Format::Json))));
    } else {
        workspace.read(input, &mut Vec::new(), work, gather);
    }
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
