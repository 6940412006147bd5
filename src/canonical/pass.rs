//! One walk over a document and its schema.

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell},
    sync::Arc,
};

use ahash::AHashMap;

use super::{
    Settings,
    plan::{Case, Plan, Site},
};
use crate::{
    diagnostic::{Code, Finding, Span},
    document::{Document, Kind, Node, Types},
    schema::{Graph, Id, Ids, Schema},
};

/// The most branches that are tried for each value of a document, on average.
const TRIALS_PER_VALUE: usize = 200;
const TRIALS_AT_LEAST: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Care {
    None,
    /// Undo each change that makes a valid value invalid.
    KeepValid,
}

/// What became of one value.
#[derive(Clone, Default)]
pub struct Done<'a> {
    /// Absent if nothing changed.
    pub document: Option<Document<'a>>,
    pub fixes: Vec<(Span, String)>,
    pub refusals: Vec<(Node<'a>, Finding)>,
    pub has_lost: bool,
}

impl<'a> Done<'a> {
    pub fn refused(node: Node<'a>, finding: Finding) -> Self {
        Self { refusals: vec![(node, finding)], ..Self::default() }
    }

    /// The value as it now is.
    pub fn or<'s>(&'s self, original: Node<'s>) -> Node<'s> {
        self.document.as_ref().map_or(original, Document::root)
    }

    /// Takes over what is known of a child, and gives its new value.
    pub fn adopt(&mut self, mut child: Self) -> Option<Document<'a>> {
        self.fixes.append(&mut child.fixes);
        self.refusals.append(&mut child.refusals);
        self.has_lost |= child.has_lost;
        child.document
    }
}

pub struct Pass<'p, 'a> {
    pub schema: &'p Schema,
    pub graph: &'p Graph,
    pub plan: &'p Plan,
    pub settings: &'p Settings,
    care: Care,
    root: Node<'a>,
    is_valid: OnceCell<bool>,
    /// Whether a second pass might find more to do.
    pub may_unsettle: bool,
    /// Values inside a union are visited once for each branch that is tried.
    tried: Option<AHashMap<(u32, Ids), Done<'a>>>,
    pub trial_depth: usize,
    pub trials_left: Cell<usize>,
}

impl<'p, 'a> Pass<'p, 'a> {
    pub fn new(
        schema: &'p Schema,
        plan: &'p Plan,
        settings: &'p Settings,
        care: Care,
        root: Node<'a>,
    ) -> Self {
        Self {
            schema,
            graph: schema.graph(),
            plan,
            settings,
            care,
            root,
            is_valid: OnceCell::new(),
            may_unsettle: care == Care::KeepValid,
            tried: None,
            trial_depth: 0,
            trials_left: Cell::new(TRIALS_AT_LEAST + TRIALS_PER_VALUE * root.descendants().len()),
        }
    }

    pub fn whole(&mut self) -> Done<'a> {
        if self.is_idle(self.root, self.graph.root) {
            return Done::default();
        }
        let done = self.value(self.root, &[self.graph.root]);
        if self.trials_left.get() > 0 {
            return done;
        }
        let message = "finding the rules for this document takes more steps than the limit";
        Done::refused(
            self.root,
            Finding::new(Code::Limit, self.root.span(), message)
                .help("give the schema's unions tags"),
        )
    }

    /// Whether it is plain that a subschema can change nothing in a value.
    pub fn is_idle(&self, node: Node<'_>, id: Id) -> bool {
        let may_be_slip = |node: Node<'_>| {
            node.items().nth(1).is_some()
                || node.as_str().is_some_and(super::scalars::may_be_literal)
        };
        !(self.plan.leads_to_rules(id) || self.settings.fills_defaults || self.settings.orders_keys)
            && (!node.descendants().any(may_be_slip)
                || *self.is_valid.get_or_init(|| self.accepts(self.graph.root, self.root)))
    }

    /// A validation that runs out of steps ends all trials.
    pub fn accepts(&self, id: Id, node: Node<'_>) -> bool {
        let is_worth_asking =
            self.trials_left.get() > 0 && self.site(&[id]).types.meets(Types::of_node(node));
        is_worth_asking
            && self.schema.judge_part(id, node).unwrap_or_else(|| {
                self.trials_left.set(0);
                false
            })
    }

    #[inline]
    pub fn site(&self, ids: &[Id]) -> Cow<'p, Arc<Site>> {
        self.plan.site(self.graph, ids)
    }

    /// Whether it is plain at a glance that a value stays. Most do, and are spared a [`Done`].
    #[inline]
    pub fn stays(&self, node: Node<'_>, ids: &[Id]) -> bool {
        let kind = node.kind();
        ids.is_empty()
            || kind < Kind::Number
            || (kind < Kind::Array && {
                let site = self.site(ids);
                site.cases.is_empty()
                    && match &site.options.value {
                        Some(rules) => {
                            kind == Kind::String
                                && site.types.meets(Types::STRING)
                                && rules.is_settled(node.text())
                        }
                        None => kind == Kind::Number || site.types.meets(Types::STRING),
                    }
            })
    }

    /// Rewrites a value that must meet all of `ids`.
    pub fn value(&mut self, node: Node<'a>, ids: &[Id]) -> Done<'a> {
        if ids.is_empty() {
            return Done::default();
        }
        if self.trial_depth == 0 && self.care == Care::None {
            return self.settle_cases(node, ids, &[]);
        }
        let key = (self.trial_depth > 0 && node.len() > 0).then(|| (node.id(), Ids::from(ids)));
        if let Some(known) = key.as_ref().and_then(|key| self.tried.as_ref()?.get(key)) {
            return known.clone();
        }
        let mut done = self.settle_cases(node, ids, &[]);
        if self.care == Care::KeepValid && done.document.is_some() {
            let holds = |node| ids.iter().all(|&id| self.accepts(id, node));
            if !holds(done.or(node)) && holds(node) {
                done = Done::default();
            }
        }
        if let Some(key) = key {
            self.tried.get_or_insert_default().insert(key, done.clone());
        }
        done
    }

    /// `settled` are the cases whose chosen branches are already among `ids`.
    pub fn settle_cases(&mut self, node: Node<'a>, ids: &[Id], settled: &[Case]) -> Done<'a> {
        let site = self.site(ids);
        if site.cases.is_empty() {
            self.apply(node, &site)
        } else {
            self.choose(node, ids, settled)
        }
    }

    /// Rewrites a value by what always holds for it.
    pub fn apply(&mut self, node: Node<'a>, site: &Site) -> Done<'a> {
        match node.kind() {
            Kind::Object => self.object(node, site),
            Kind::Array => self.array(node, site),
            Kind::String | Kind::Number => self.scalar(node, site),
            Kind::Null | Kind::Boolean => Done::default(),
        }
    }
}
