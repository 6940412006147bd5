//! A tag that is missing or wrong sends a value into branches that were never meant. What those
//! object to is no mistake of its own.

use ahash::{AHashMap, AHashSet};
use jsonschema::ValidationError;

use super::{
    explainer::Explainer,
    violation::{Condition, Violation, ViolationKind},
};
use crate::{
    diagnostic::Level,
    document::{
        Kind, Node,
        pointer::{self, Step},
    },
    schema::Id,
};

impl<'a> Explainer<'a> {
    /// Each `if` on the validator's way to an error at `node`, the outermost first.
    pub fn conditions_of(&self, error: &ValidationError<'_>, node: Node<'a>) -> Vec<Condition<'a>> {
        let way = error.evaluation_path().as_str();
        let mut conditions = Vec::new();
        if way.contains("/then") || way.contains("/else") {
            self.follow(way, node, &mut conditions);
        }
        conditions
    }

    /// Goes as far as the way leads through subschemas.
    fn follow(&self, way: &str, node: Node<'a>, found: &mut Vec<Condition<'a>>) -> Option<()> {
        let skipped = usize::from(self.schema.is_entered_by_reference(self.start));
        let mut segments = pointer::segments(way).skip(skipped).peekable();
        let mut steps = self.paths.steps_to(node).into_iter();
        let (mut id, mut value) = (self.start, self.paths.nearest(""));
        loop {
            let (keyword, part) = (segments.next()?, &self.graph[id]);
            let index = segments.peek().and_then(|next| next.parse::<usize>().ok());
            let (next, goes_down) = match keyword.as_ref() {
                "then" | "else" => {
                    found.push(Condition { schema: part.condition?, value });
                    (if keyword == "then" { part.then? } else { part.otherwise? }, false)
                }
                "$ref" => (part.reference?, false),
                "$dynamicRef" | "$recursiveRef" => (part.dynamic_reference?, false),
                "allOf" => (*part.all_of.get(index?)?, false),
                "anyOf" => (*part.any_of.get(index?)?, false),
                "oneOf" => (*part.one_of.get(index?)?, false),
                "prefixItems" | "items" if index.is_some() => {
                    (*part.prefix_items.get(index?)?, true)
                }
                "items" | "additionalItems" => (part.items?, true),
                "additionalProperties" => (part.additional_properties?, true),
                "properties" => (*part.properties.get(segments.next()?.as_ref())?, true),
                "patternProperties" => {
                    let source = segments.next()?;
                    (part.pattern_properties.iter().find(|(p, _)| p.source == source)?.1, true)
                }
                "dependencies" | "dependentSchemas" => {
                    let key = segments.next()?;
                    (part.dependent_schemas.iter().find(|(by, _)| *by == key)?.1, false)
                }
                _ => return None,
            };
            if matches!(keyword.as_ref(), "allOf" | "anyOf" | "oneOf" | "prefixItems" | "items") {
                segments.next_if(|_| index.is_some());
            }
            if goes_down {
                let step = match steps.next()? {
                    Step::Key(key) => pointer::join("", key.text()),
                    Step::Index(index) => pointer::join("", index),
                };
                value = self.paths.nearest_from(value, &step);
            }
            id = next;
        }
    }

    /// The keys that an `if` looks at.
    fn keys_tested_by(&self, condition: Id) -> Vec<&'a str> {
        let graph = self.graph;
        let parts =
            graph.reach([condition], |part| part.conjuncts().chain(part.cases()).chain(part.not));
        parts.into_iter().flat_map(|part| graph[part].named_keys()).collect()
    }

    /// An `if` holds for an object that lacks the key it tests. Where that sets off branches for
    /// different values of one key, the key is missing, although nothing requires it.
    pub fn add_missing_tags(&self, violations: &mut Vec<Violation<'a>>, level: Level) {
        let mut firsts = AHashMap::new();
        let mut missing: AHashSet<(u32, &str)> = AHashSet::new();
        for violation in violations.iter() {
            if let ViolationKind::MissingKey(key) = violation.kind {
                missing.insert((violation.node.id(), key));
            }
        }
        let mut added = Vec::new();
        for violation in violations.iter() {
            for (depth, condition) in violation.conditions.iter().enumerate() {
                let object = condition.value;
                for key in self.keys_tested_by(condition.schema) {
                    let Some(values) = self.graph.tag_values(condition.schema, key) else {
                        continue;
                    };
                    if self.paths.key(object, key).is_some()
                        || !self.schema.part_accepts(condition.schema, object)
                    {
                        continue;
                    }
                    let (first, first_values) =
                        *firsts.entry((object.id(), key)).or_insert((violation, values));
                    // What the rivals agree on is a mistake whichever was meant.
                    let agree = violation.is_at(first.node) && !violation.is_at(object);
                    if !agree
                        && !values.iter().any(|value| first_values.contains(value))
                        && missing.insert((object.id(), key))
                    {
                        let mut tag = Violation::new(object, ViolationKind::MissingKey(key));
                        tag.conditions = violation.conditions[..depth].to_vec();
                        added.push(tag);
                    }
                }
            }
        }
        violations.extend(added.into_iter().filter(|tag| self.level_of(tag) == level));
    }

    /// Drops what follows from an `if` that tested a key which is itself missing or wrong.
    pub fn drop_branches_of_bad_tags(&self, violations: &mut Vec<Violation<'a>>) {
        if violations.iter().all(|violation| violation.conditions.is_empty()) {
            return;
        }
        // A cause must lie under fewer conditions than what it explains, so one is always left.
        let mut depths: AHashMap<(u32, Option<&str>), usize> = AHashMap::new();
        for violation in violations.iter() {
            let key = match violation.kind {
                ViolationKind::MissingKey(key) => Some(key),
                ViolationKind::NotAmong { .. } => None,
                _ => continue,
            };
            let depth = depths.entry((violation.node.id(), key)).or_insert(usize::MAX);
            *depth = violation.conditions.len().min(*depth);
        }
        let is_misled = |(depth, condition): (usize, &Condition<'a>)| {
            self.keys_tested_by(condition.schema).into_iter().any(|key| {
                let cause = match condition.value.get(key) {
                    Some(tag) => (tag.id(), None),
                    None => (condition.value.id(), Some(key)),
                };
                depths.get(&cause).is_some_and(|&own| own <= depth)
            })
        };
        violations.retain(|violation| !violation.conditions.iter().enumerate().any(is_misled));
    }

    /// The absent key that would tell these branches of a `oneOf` apart.
    pub fn missing_tag(&self, object: Node<'a>, branches: &[Id]) -> Option<&'a str> {
        let graph = self.graph;
        let parts = graph.conjunction(*branches.first()?);
        let mut keys = parts.into_iter().flat_map(|part| graph[part].named_keys());
        keys.find(|key| {
            let lists: Option<Vec<_>> =
                branches.iter().map(|&branch| graph.tag_values(branch, key)).collect();
            object.kind() == Kind::Object
                && object.get(key).is_none()
                && lists.is_some_and(|lists| lists.iter().any(|list| *list != lists[0]))
        })
    }
}
