//! One step on one document. What it leaves keeps its spans, and what it makes has empty ones.

use ahash::{AHashMap, AHashSet};
use indexmap::IndexMap;
use serde_json::Value;

use super::step::{Action, Pattern, Step, StepKind, is_wildcard, selector};
use crate::{
    analysis::Chunk,
    diagnostic::{Finding, Span, wording},
    document::{
        Builder, Document, Format, Kind, MAX_DEPTH, Member, Node,
        pointer::{self, Paths},
    },
    expression::Viewer,
    rules::FileRules,
    workspace::config::{Formula, Selected},
};

/// A document after a step.
pub struct Stepped<'t> {
    pub document: Document<'t>,
    /// The keys that were there before, and whose members the step has moved or set.
    pub keys: Vec<Span>,
}

/// The members that an object gains, in order.
type Additions<'a> = IndexMap<String, Addition<'a>>;

/// The value of a member that is new at its place.
enum Addition<'a> {
    Moved(Member<'a>),
    Value(Value),
    Parent(Additions<'a>),
}

/// A segment of a destination.
struct Segment {
    name: String,
    /// Whether it is the position that a `*` matched.
    is_position: bool,
}

/// What a step changes in a document, by the ids of its nodes.
struct Plan<'s, 'a> {
    step: &'s Step,
    root: Node<'a>,
    paths: Paths<'a>,
    removed: AHashSet<u32>,
    renamed: AHashMap<u32, String>,
    replaced: AHashMap<u32, Value>,
    added: AHashMap<u32, Additions<'a>>,
    keys: Vec<Span>,
    errors: Vec<Finding>,
}

/// Absent if the step changes nothing. `root` points into the text of `chunk`.
pub fn apply<'t>(
    step: &Step,
    root: Node<'_>,
    chunk: &Chunk<'t>,
    rules: &FileRules<'_, '_>,
) -> Result<Option<Stepped<'t>>, Vec<Finding>> {
    let mut plan = Plan {
        step,
        root,
        paths: Paths::new(root),
        removed: AHashSet::new(),
        renamed: AHashMap::new(),
        replaced: AHashMap::new(),
        added: AHashMap::new(),
        keys: Vec::new(),
        errors: Vec::new(),
    };
    match &step.action {
        Action::MoveTo(to) => plan.move_to(to),
        Action::Write(formula) => plan.write(formula, rules, chunk.format),
        Action::Drop => {
            plan.removed = plan.matches().iter().map(|found| found.member.key.id()).collect()
        }
    }
    if !plan.errors.is_empty() {
        return Err(plan.errors);
    }
    if plan.removed.is_empty() && plan.keys.is_empty() && plan.added.is_empty() {
        return Ok(None);
    }
    let mut builder = Builder::new(chunk.text);
    plan.copy(root, &mut builder);
    Ok(Some(Stepped { document: builder.finish(), keys: plan.keys }))
}

/// A member that a pattern leads to.
struct Match<'a> {
    holder: Node<'a>,
    member: Member<'a>,
    /// From the root to the member.
    way: Vec<pointer::Step<'a>>,
}

impl<'a> Plan<'_, 'a> {
    fn fail(&mut self, node: Node<'_>, reason: String, help: &str) {
        let failure = self.step.failure(node.span(), reason).help(help);
        self.errors.push(failure.pointer(self.paths.pointer_to(node)));
    }

    fn matches(&mut self) -> Vec<Match<'a>> {
        let (pattern, mut matches) = (&self.step.members, Vec::new());
        selector(&pattern.holder).select(self.root, |at| {
            self.refuse_items(at.node);
            for member in at.node.members() {
                if pattern.takes_key(member.name()) {
                    let way = [at.steps, &[pointer::Step::Key(member.key)]].concat();
                    matches.push(Match { holder: at.node, member, way });
                }
            }
        });
        if !matches.is_empty() {
            self.step.note_match();
        }
        matches
    }

    /// A pattern that ends at the items of a list would otherwise pass them by in silence.
    fn refuse_items(&mut self, holder: Node<'_>) {
        let pattern = &self.step.members;
        let is_for_items = pattern.key == "*" || pattern.key.parse::<usize>().is_ok();
        if holder.kind() == Kind::Array
            && is_for_items
            && !pattern.segments().any(|own| own == "**")
        {
            let help =
                "set the whole list, as in `--set '/tags=self.tags.filter(t, t != \"old\")'`";
            self.fail(holder, "this is a list, and steps work on members".to_owned(), help);
        }
    }

    fn move_to(&mut self, to: &Pattern) {
        let (from, matches) = (&self.step.members, self.matches());
        let is_rename = from.holder == to.holder;
        if !is_rename {
            self.removed = matches.iter().map(|found| found.member.key.id()).collect();
        }
        let mut taken = AHashSet::new();
        for Match { holder, member, way } in matches {
            if !is_rename {
                self.add(self.root, &destination(from, to, &way), Addition::Moved(member));
            } else if to.takes_key(member.name()) {
                continue;
            } else if self.paths.key(holder, &to.key).is_some() || !taken.insert(holder.id()) {
                self.occupied(
                    holder.member(&to.key).map_or(member.key, |other| other.key),
                    &to.key,
                );
            } else {
                self.renamed.insert(member.key.id(), to.key.clone());
            }
            self.keys.push(member.key.span());
        }
    }

    fn occupied(&mut self, key: Node<'_>, name: &str) {
        self.errors.push(self.step.occupied(key.span(), name).pointer(self.paths.pointer_to(key)));
    }

    fn write(&mut self, formula: &Formula, rules: &FileRules<'_, '_>, format: Format) {
        let (step, viewer) = (self.step, Viewer::default());
        let pattern = &step.members;
        // The parents after the last wildcard may have to be made.
        let wild = pattern.holder.iter().rposition(|segment| is_wildcard(segment));
        let (found, named) = pattern.holder.split_at(wild.map_or(0, |last| last + 1));
        let makes_parents =
            step.kind == StepKind::Set && pattern.key != "*" && !found.contains(&"**".to_owned());
        let mut holders = Vec::new();
        selector(found).select(self.root, |at| holders.push(at.node));
        let named: Vec<Segment> = named.iter().map(|name| Segment::named(name)).collect();
        for start in holders {
            let (holder, missing) = self.descend(start, &named);
            self.refuse_items(holder);
            let is_there = missing.is_empty() && holder.kind() == Kind::Object;
            // Among the values that a wildcard gives, only objects are meant.
            if !is_there && (!makes_parents || (wild.is_some() && start.kind() != Kind::Object)) {
                continue;
            }
            step.note_match();
            let present: Vec<Member<'a>> = (holder.members().filter(|_| is_there))
                .filter(|member| pattern.takes_key(member.name()))
                .collect();
            if (step.kind == StepKind::Default && !present.is_empty())
                || (pattern.key == "*" && present.is_empty())
            {
                continue;
            }
            let empty = Document::of_value(&serde_json::json!({}), "", holder.span());
            let steps = self.paths.steps_to(holder);
            let at = Selected { node: if is_there { holder } else { empty.root() }, steps: &steps };
            match step.evaluate(formula, &rules.context(self.root, &viewer), at, format) {
                Ok(Some(value)) if present.is_empty() => {
                    let way = missing.iter().map(|own| own.name.as_str()).chain([&*pattern.key]);
                    let way: Vec<Segment> = way.map(Segment::named).collect();
                    self.add(holder, &way, Addition::Value(value));
                }
                Ok(Some(value)) => {
                    for member in present {
                        self.replaced.insert(member.value.id(), value.clone());
                        self.keys.push(member.key.span());
                    }
                }
                Ok(None) => {}
                Err(error) => self.errors.push(*error),
            }
        }
    }

    /// The last value on a way, and the segments that are left. What is being moved is not there.
    fn descend<'w>(&self, mut node: Node<'a>, mut way: &'w [Segment]) -> (Node<'a>, &'w [Segment]) {
        while let [segment, rest @ ..] = way
            && let Some(child) = self.paths.child(node, &segment.name)
            && !self
                .paths
                .key(node, &segment.name)
                .is_some_and(|key| self.removed.contains(&key.id()))
        {
            (node, way) = (child, rest);
        }
        (node, way)
    }

    fn add(&mut self, start: Node<'a>, way: &[Segment], addition: Addition<'a>) {
        let (holder, missing) = self.descend(start, way);
        let Some((last, parents)) = missing.split_last() else {
            let name = way.last().map_or("", |segment| &segment.name);
            return self.occupied(self.paths.key_of(holder).unwrap_or(holder), name);
        };
        if holder.kind() != Kind::Object {
            let key = wording::name(&missing[0].name);
            let reason = format!("{} cannot hold {key}", holder.described());
            let help = "only an object has members; `/*/key` is the key of each item of a list";
            return self.fail(holder, reason, help);
        }
        if missing.iter().any(|segment| segment.is_position) || way.len() > MAX_DEPTH {
            let reason = "the list that it leads to is not there".to_owned();
            return self.fail(holder, reason, "a move makes objects; make the list with `--set`");
        }
        let mut additions = self.added.entry(holder.id()).or_default();
        for parent in parents {
            let new = || Addition::Parent(Additions::new());
            match additions.entry(parent.name.clone()).or_insert_with(new) {
                Addition::Parent(inner) => additions = inner,
                _ => return self.occupied(holder, &parent.name),
            }
        }
        if let Some(Addition::Moved(earlier)) = additions.insert(last.name.clone(), addition) {
            let reason = format!("another member becomes {} too", wording::name(&last.name));
            self.fail(earlier.key, reason, "keep each `*` in the destination");
        }
    }

    fn copy(&self, node: Node<'_>, builder: &mut Builder<'_>) {
        let place = Span { end: node.span().start, ..node.span() };
        if let Some(value) = self.replaced.get(&node.id()) {
            return builder.value(value, place);
        }
        if node.kind() < Kind::Array {
            return builder.copy(node);
        }
        let open = builder.open(node.kind(), node.span());
        for child in node.children() {
            match child.key {
                Some(key) if self.removed.contains(&key.id()) => continue,
                Some(key) if let Some(name) = self.renamed.get(&key.id()) => {
                    builder.key(name, key.span())
                }
                Some(key) => builder.copy(key),
                None => {}
            }
            self.copy(child.value, builder);
        }
        if let Some(additions) = self.added.get(&node.id()) {
            self.copy_additions(additions, place, builder);
        }
        builder.close(open);
    }

    fn copy_additions(&self, additions: &Additions<'_>, place: Span, builder: &mut Builder<'_>) {
        for (name, addition) in additions {
            match addition {
                Addition::Moved(member) => {
                    builder.key(name, member.key.span());
                    self.copy(member.value, builder);
                }
                Addition::Value(value) => {
                    builder.key(name, place);
                    builder.value(value, place);
                }
                Addition::Parent(inner) => {
                    builder.key(name, place);
                    let open = builder.open(Kind::Object, place);
                    self.copy_additions(inner, place, builder);
                    builder.close(open);
                }
            }
        }
    }
}

impl Segment {
    fn named(name: &str) -> Self {
        Self { name: name.to_owned(), is_position: false }
    }
}

/// `to`, with each `*` filled with what that of `from` matched on the way.
fn destination(from: &Pattern, to: &Pattern, way: &[pointer::Step<'_>]) -> Vec<Segment> {
    let mut matched = from.segments().zip(way).filter(|(segment, _)| *segment == "*");
    let segment = |name| match (name == "*").then(|| matched.next()).flatten() {
        Some((_, pointer::Step::Key(key))) => Segment::named(key.text()),
        Some((_, pointer::Step::Index(index))) => {
            Segment { name: index.to_string(), is_position: true }
        }
        None => Segment::named(name),
    };
    to.segments().map(segment).collect()
}
