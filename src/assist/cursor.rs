//! A place in a document, and the subschemas that apply there.

use std::sync::Arc;

use super::probe::{Found, is_probe};
use crate::{
    analysis::{Binding, Chunk},
    canonical::LoadedSchema,
    document::{
        Document, Node,
        pointer::{Paths, Step},
    },
    model,
    schema::{Case, Id, Ids, Schema},
    workspace::{CONFIG_NAME, Input, Workspace, config::Config},
};

/// The place that an editor asks about.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub workspace: &'a Workspace,
    pub input: &'a Input,
    /// In the file's text, after any byte-order mark.
    pub offset: usize,
}

impl Question<'_> {
    /// `answer` gets the whole file, and the offset moved to the start of a character.
    pub(super) fn read<T: Send>(
        self,
        answer: impl Fn(&Chunk<'_>, usize) -> Option<T> + Sync,
    ) -> Option<T> {
        let work = |chunk: Chunk<'_>| answer(&chunk, chunk.text.floor_char_boundary(self.offset));
        self.workspace.read_alone(self.input, work).ok().flatten()
    }
}

/// A key or value, with the way to it.
pub struct Cursor<'a> {
    pub document: &'a Document<'a>,
    pub node: Node<'a>,
    /// The last one is the node's own key, if it is one or stands under one.
    pub steps: Vec<Step<'a>>,
    pub loaded: Option<Arc<LoadedSchema>>,
    pub is_in_model: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(question: Question<'_>, chunk: &Chunk<'_>, found: &'a Found) -> Option<Self> {
        let (document, input) = (&found.document, question.input);
        let node = document.root().descendant(found.node)?;
        let binding = question.workspace.bind(input, chunk, document);
        // A model that has just been begun has only its name to show for it.
        let is_in_model = matches!(binding, Binding::Model)
            || model::is_named_like_a_model(chunk.name) && matches!(binding, Binding::Nothing);
        let own = |schema: Result<Schema, _>| {
            schema.ok().map(|schema| Arc::new(LoadedSchema::new(schema)))
        };
        let loaded = match binding {
            _ if is_in_model => own(Schema::built_in(model::SCHEMA)),
            _ if input.absolute.ends_with(CONFIG_NAME) => own(Config::schema()),
            Binding::Schema(loaded) => {
                Some(chunk.table.and_then(|_| loaded.rows().cloned()).unwrap_or(loaded))
            }
            _ => None,
        };
        let steps = Paths::new(document.root()).steps_to(node);
        Some(Self { document, node, steps, loaded, is_in_model })
    }

    pub fn schema(&self) -> Option<&Schema> {
        self.loaded.as_ref().map(|loaded| &loaded.schema)
    }

    /// The node if it is a key, or else the key that it stands under.
    pub fn key(&self) -> Option<Node<'a>> {
        match self.steps.last()? {
            Step::Key(key) => Some(*key),
            Step::Index(_) => None,
        }
    }

    pub fn is_key(&self) -> bool {
        self.key().is_some_and(|key| key.id() == self.node.id())
    }

    /// The node if it is a value, or else the value of that key.
    pub fn value(&self) -> Node<'a> {
        let next = self.document.root().descendant(self.node.id() + 1);
        next.filter(|_| self.is_key()).unwrap_or(self.node)
    }

    /// The value at the cursor, and the subschemas that are given for it.
    pub fn follow_all(&self, schema: &Schema) -> (Node<'a>, Ids) {
        self.follow(schema, self.steps.len())
    }

    /// The value that the first `depth` steps lead to, and the subschemas that are given for it.
    pub fn follow(&self, schema: &Schema, depth: usize) -> (Node<'a>, Ids) {
        let graph = schema.graph();
        let (mut node, mut ids) = (self.document.root(), Ids::from_slice(&[graph.root]));
        for step in &self.steps[..depth] {
            let parts = self.meant(schema, &ids, node);
            let child;
            (child, ids) = match *step {
                Step::Key(key) => {
                    (node.descendant(key.id() + 1), graph.member_schemas(&parts, key.text()))
                }
                Step::Index(index) => (node.items().nth(index), graph.item_schemas(&parts, index)),
            };
            node = child.unwrap_or(node);
        }
        (node, ids)
    }

    /// The subschemas that apply to a value. While it is being typed, a branch need not hold yet.
    pub fn meant(&self, schema: &Schema, ids: &[Id], node: Node<'_>) -> Vec<Id> {
        let graph = schema.graph();
        if !is_probe(self.node) {
            return schema.applicable(ids, node);
        }
        graph.resolve(ids, |case, _| match case {
            _ if is_probe(node) => graph.branches(case),
            Case::AnyOf(_) | Case::OneOf(_) => graph.intended(case, node),
            _ => graph.holding(case, node, |id| schema.part_accepts(id, node)),
        })
    }
}
