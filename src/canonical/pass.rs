//! One walk over a document and its schema.

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell},
    sync::Arc,
};

use ahash::AHashMap;

use super::{
    plan::{MergedSchema, Plan},
    settings::Settings,
};
use crate::{
    diagnostic::{Code, Finding},
    document::{Document, DroppedRepeat, Kind, Node, Types},
    schema::{Case, Graph, Id, Ids, Schema},
    values::may_be_literal,
};

/// The most branches that are tried for each value of a document, on average.
const TRIALS_PER_VALUE: usize = 200;
const TRIALS_AT_LEAST: usize = 50_000;

/// Whether a pass asks the validator about each of its changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Unchecked,
    /// Undo each change that makes a valid value invalid.
    KeepValid,
}

/// What became of one value.
#[derive(Clone, Default)]
pub struct Rewrite<'a> {
    /// Absent if nothing changed.
    pub document: Option<Document<'a>>,
    pub errors: Vec<(Node<'a>, Finding)>,
    /// Whether something was dropped from a value, as `--unsafe-fixes` allows.
    pub has_lost: bool,
    pub dropped: Vec<DroppedRepeat>,
}

impl<'a> Rewrite<'a> {
    pub fn failed(node: Node<'a>, finding: Finding) -> Self {
        Self { errors: vec![(node, finding)], ..Self::default() }
    }

    /// The value as it now is.
    pub fn or<'s>(&'s self, original: Node<'s>) -> Node<'s> {
        self.document.as_ref().map_or(original, Document::root)
    }

    /// Takes over what is known of a child, and gives its new value.
    pub fn adopt(&mut self, mut child: Self) -> Option<Document<'a>> {
        self.errors.append(&mut child.errors);
        self.dropped.append(&mut child.dropped);
        self.has_lost |= child.has_lost;
        child.document
    }
}

/// The state of one walk over a document.
pub struct Pass<'p, 'a> {
    pub schema: &'p Schema,
    pub graph: &'p Graph,
    pub plan: &'p Plan,
    pub settings: &'p Settings,
    mode: Mode,
    root: Node<'a>,
    is_valid: OnceCell<bool>,
    /// Whether a second pass might find more to do.
    pub needs_another_pass: bool,
    /// Values inside a union are visited once for each branch that is tried.
    tried: Option<AHashMap<(u32, Ids), Rewrite<'a>>>,
    pub trial_depth: usize,
    pub trials_left: Cell<usize>,
}

impl<'p, 'a> Pass<'p, 'a> {
    pub fn new(
        schema: &'p Schema,
        plan: &'p Plan,
        settings: &'p Settings,
        mode: Mode,
        root: Node<'a>,
    ) -> Self {
        Self {
            schema,
            graph: schema.graph(),
            plan,
            settings,
            mode,
            root,
            is_valid: OnceCell::new(),
            needs_another_pass: mode == Mode::KeepValid,
            tried: None,
            trial_depth: 0,
            trials_left: Cell::new(TRIALS_AT_LEAST + TRIALS_PER_VALUE * root.descendants().len()),
        }
    }

    pub fn whole(&mut self) -> Rewrite<'a> {
        if (self.settings.keeps_values && !self.settings.orders_keys)
            || self.is_idle(self.root, self.graph.root)
        {
            return Rewrite::default();
        }
        let rewrite = self.value(self.root, &[self.graph.root]);
        if self.trials_left.get() > 0 {
            return rewrite;
        }
        let message = "finding the rules for this document takes more steps than the limit";
        Rewrite::failed(
            self.root,
            Finding::new(Code::Limit, self.root.span(), message)
                .help("give the schema's unions tags"),
        )
    }

    /// Whether it is plain that a subschema can change nothing in a value.
    pub fn is_idle(&self, node: Node<'_>, id: Id) -> bool {
        let may_change = |node: Node<'_>| {
            node.items().nth(1).is_some() || node.as_str().is_some_and(may_be_literal)
        };
        !(self.plan.leads_to_rules(id) || self.settings.fills_defaults || self.settings.orders_keys)
            && (!node.descendants().any(may_change)
                || *self.is_valid.get_or_init(|| self.accepts(self.graph.root, self.root)))
    }

    /// A validation that runs out of steps ends all trials.
    pub fn accepts(&self, id: Id, node: Node<'_>) -> bool {
        let is_worth_asking =
            self.trials_left.get() > 0 && self.merged(&[id]).types.meets(Types::of_node(node));
        is_worth_asking
            && self.schema.try_part_accepts(id, node).unwrap_or_else(|| {
                self.trials_left.set(0);
                false
            })
    }

    #[inline]
    pub fn merged(&self, ids: &[Id]) -> Cow<'p, Arc<MergedSchema>> {
        self.plan.merged(self.graph, ids)
    }

    /// Whether it is plain at a glance that a value stays. Most do, and are spared a [`Rewrite`].
    #[inline]
    pub fn stays(&self, node: Node<'_>, ids: &[Id]) -> bool {
        let kind = node.kind();
        ids.is_empty()
            || kind < Kind::Number
            || (kind < Kind::Array && {
                let merged = self.merged(ids);
                merged.cases.is_empty()
                    && match &merged.options.value {
                        Some(rules) => {
                            kind == Kind::String
                                && merged.types.meets(Types::STRING)
                                && rules.is_canonical(node.text())
                        }
                        None => kind == Kind::Number || merged.types.meets(Types::STRING),
                    }
            })
    }

    /// Rewrites a value that must meet all of `ids`.
    pub fn value(&mut self, node: Node<'a>, ids: &[Id]) -> Rewrite<'a> {
        if ids.is_empty() || node.is_opaque() {
            return Rewrite::default();
        }
        if self.trial_depth == 0 && self.mode == Mode::Unchecked {
            return self.rewrite_with_cases(node, ids, &[]);
        }
        let key = (self.trial_depth > 0 && node.len() > 0).then(|| (node.id(), Ids::from(ids)));
        if let Some(known) = key.as_ref().and_then(|key| self.tried.as_ref()?.get(key)) {
            return known.clone();
        }
        let mut rewrite = self.rewrite_with_cases(node, ids, &[]);
        if self.mode == Mode::KeepValid && rewrite.document.is_some() {
            let holds = |node| ids.iter().all(|&id| self.accepts(id, node));
            if !holds(rewrite.or(node)) && holds(node) {
                rewrite = Rewrite::default();
            }
        }
        if let Some(key) = key {
            self.tried.get_or_insert_default().insert(key, rewrite.clone());
        }
        rewrite
    }

    /// `decided` are the cases whose chosen branches are already among `ids`.
    pub fn rewrite_with_cases(
        &mut self,
        node: Node<'a>,
        ids: &[Id],
        decided: &[Case],
    ) -> Rewrite<'a> {
        let merged = self.merged(ids);
        if merged.cases.is_empty() {
            self.apply(node, &merged)
        } else {
            self.choose(node, ids, decided)
        }
    }

    /// Rewrites a value by what always holds for it.
    pub fn apply(&mut self, node: Node<'a>, merged: &MergedSchema) -> Rewrite<'a> {
        match node.kind() {
            Kind::Object => self.object(node, merged),
            Kind::Array => self.array(node, merged),
            _ if self.settings.keeps_values => Rewrite::default(),
            Kind::String | Kind::Number => self.scalar(node, merged),
            Kind::Null | Kind::Boolean => Rewrite::default(),
        }
    }
}
