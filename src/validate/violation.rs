//! The validator's errors, each tied to one node of the document and one rule of the schema.

use jsonschema::{
    ValidationError,
    error::{TypeKind, ValidationErrorKind as Error},
};
use serde_json::Value;

use super::explainer::Explainer;
use crate::{
    document::{Node, Types, repeats},
    schema::Id,
};

/// One way in which a value breaks a schema.
#[derive(Clone)]
pub struct Violation<'a> {
    /// What is marked: a value, or a key that should not be there.
    pub node: Node<'a>,
    pub kind: ViolationKind<'a>,
    pub origin: Option<Origin<'a>>,
    /// The subschema that describes `node`, where `origin` is only one of several alternatives.
    pub described_by: Option<Id>,
    /// The name of the alternative that the value was taken for.
    pub taken_for: Option<String>,
    /// Whether this violation also stands for a failed `type`.
    pub breaks_type: bool,
    /// Each `if` whose `then` or `else` it lies under, the outermost first.
    pub conditions: Vec<Condition<'a>>,
}

/// An `if`, and the value that it tested.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    pub schema: Id,
    pub value: Node<'a>,
}

/// The keyword of the schema that a violation comes from.
#[derive(Clone, Copy, PartialEq)]
pub struct Origin<'a> {
    pub schema: Id,
    /// Absent when the schema is `false`.
    pub keyword: Option<&'a str>,
    /// False when the keyword is a union, and the violation lies in a member of its value.
    pub is_about_the_value: bool,
}

impl<'a> Origin<'a> {
    fn new(schema: Id, keyword: Option<&'a str>) -> Self {
        Self { schema, keyword, is_about_the_value: true }
    }

    pub fn about_a_child(self) -> Self {
        Self { is_about_the_value: false, ..self }
    }
}

/// What is wrong, with what it takes to say so.
#[derive(Clone)]
pub enum ViolationKind<'a> {
    /// The value has none of these types, and is none of these values.
    NotAmong {
        types: Types,
        values: Vec<&'a Value>,
        /// How many more values a long list has, none of which is like this one.
        others: usize,
    },
    MissingKey(&'a str),
    /// The object has none of these sets of keys.
    MissingKeys(Vec<Vec<&'a str>>),
    UnknownKey {
        object: Node<'a>,
    },
    /// An unknown key that stands for a missing one.
    MisspeltKey {
        meant: &'a str,
        /// Whether no other missing key is as near.
        is_sure: bool,
    },
    /// A key that `unevaluatedProperties` rejects.
    UnevaluatedKey {
        object: Node<'a>,
    },
    BadKey(Vec<Violation<'a>>),
    RepeatedItem {
        first: Node<'a>,
    },
    /// The schema here is `false`.
    Forbidden,
    /// Every alternative fails, and none stands out. Holds the first violation of each.
    NoMatch(Vec<Violation<'a>>),
    /// These alternatives of a `oneOf` all hold.
    SeveralMatches(Vec<usize>),
    /// Any other keyword.
    Keyword(&'a Error),
}

impl<'a> Explainer<'a> {
    /// One violation for each cause behind the validator's errors.
    pub fn violations(&self, errors: &'a [ValidationError<'a>]) -> Vec<Violation<'a>> {
        let mut violations = Vec::new();
        for error in errors {
            self.add(error, self.paths.nearest(error.instance_path().as_str()), &mut violations);
        }
        self.prune(violations)
    }

    fn add(
        &self,
        error: &'a ValidationError<'a>,
        node: Node<'a>,
        violations: &mut Vec<Violation<'a>>,
    ) {
        let origin = self.origin_of(error);
        let conditions = self.conditions_of(error, node);
        let violation = |node, kind| Violation {
            origin,
            conditions: conditions.clone(),
            ..Violation::new(node, kind)
        };
        let not_among =
            |types, values| violation(node, ViolationKind::NotAmong { types, values, others: 0 });
        let keys = |names: &'a [String]| names.iter().filter_map(|name| self.paths.key(node, name));
        match error.kind() {
            Error::Type { kind } => violations.push(not_among(types_of(kind), Vec::new())),
            Error::Constant { expected_value } => {
                violations.push(not_among(Types::NONE, vec![expected_value]))
            }
            Error::Enum { options } => {
                let (values, others) = self.schema.long_lists.bearing_on(options, node.as_typed());
                violations.push(violation(
                    node,
                    ViolationKind::NotAmong { types: Types::NONE, values, others },
                ));
            }
            Error::Required { property } => {
                violations.push(violation(
                    node,
                    ViolationKind::MissingKey(property.as_str().unwrap_or_default()),
                ));
            }
            Error::AdditionalProperties { unexpected } => {
                violations.extend(
                    keys(unexpected)
                        .map(|key| violation(key, ViolationKind::UnknownKey { object: node })),
                );
            }
            Error::FalseSchema if origin.is_some_and(|origin| origin.keyword.is_some()) => {
                violations.extend(
                    node.members()
                        .map(|m| violation(m.key, ViolationKind::UnknownKey { object: node })),
                );
            }
            Error::FalseSchema => violations.push(violation(node, ViolationKind::Forbidden)),
            Error::UnevaluatedProperties { unexpected } => {
                let kind = ViolationKind::UnevaluatedKey { object: node };
                violations.extend(keys(unexpected).map(|key| violation(key, kind.clone())));
            }
            Error::PropertyNames { error: inner } => {
                let name = inner.instance().as_str().unwrap_or_default();
                let key = self.paths.key(node, name).unwrap_or(node);
                let mut reasons = Vec::new();
                self.add(inner, key, &mut reasons);
                violations.push(violation(key, ViolationKind::BadKey(reasons)));
            }
            Error::UniqueItems => {
                violations.extend(
                    repeats(node).map(|(first, item)| {
                        violation(item, ViolationKind::RepeatedItem { first })
                    }),
                );
            }
            Error::AnyOf { context } | Error::OneOfNotValid { context } => {
                let explain = |errors: &'a Vec<ValidationError<'static>>| {
                    let mut violations = Vec::new();
                    for inner in errors {
                        let below =
                            &inner.instance_path().as_str()[error.instance_path().as_str().len()..];
                        self.add(inner, self.paths.nearest_from(node, below), &mut violations);
                    }
                    self.prune(violations)
                };
                let union = violation(node, ViolationKind::NoMatch(Vec::new()));
                let branches: Vec<_> = context.iter().map(explain).collect();
                match self.opaque_around(node).or_else(|| self.opaque_in(node)) {
                    // Only that value keeps a branch from holding, so it is the cause.
                    Some(node) if branches.iter().any(Vec::is_empty) => {
                        violations.push(Violation { node, ..union })
                    }
                    _ => violations.extend(self.choose_branch(union, branches)),
                }
            }
            Error::OneOfMultipleValid { context } => {
                let holding = (0..context.len()).filter(|&branch| context[branch].is_empty());
                let mut several =
                    violation(node, ViolationKind::SeveralMatches(holding.clone().collect()));
                let all = self.branches_of(&several);
                let branches: Vec<Id> = holding.filter_map(|n| all.get(n).copied()).collect();
                let level = self.level_of(&several);
                if let Some(key) = self.missing_tag(node, &branches) {
                    let missing = violation(node, ViolationKind::MissingKey(key));
                    if self.level_of(&missing) == level {
                        several = missing;
                    }
                }
                violations.push(several);
            }
            other => violations.push(violation(node, ViolationKind::Keyword(other))),
        }
    }

    fn origin_of(&self, error: &'a ValidationError<'a>) -> Option<Origin<'a>> {
        let location = error.absolute_keyword_location()?.as_str();
        let in_parent = || {
            let (parent, keyword) = location.rsplit_once('/')?;
            Some(Origin::new(self.graph.at(parent)?, Some(keyword)))
        };
        match error.kind() {
            Error::FalseSchema => {
                let closes_object = |rule: &Origin<'_>| {
                    matches!(rule.keyword, Some("additionalProperties" | "propertyNames"))
                };
                let own = || Some(Origin::new(self.graph.at(location)?, None));
                in_parent().filter(closes_object).or_else(own)
            }
            _ => in_parent(),
        }
    }
}

fn types_of(kind: &TypeKind) -> Types {
    match kind {
        TypeKind::Single(one) => Types::named(&one.to_string()),
        TypeKind::Multiple(set) => set.iter().map(|one| Types::named(&one.to_string())).collect(),
    }
}

impl<'a> Violation<'a> {
    pub fn new(node: Node<'a>, kind: ViolationKind<'a>) -> Self {
        Self {
            node,
            kind,
            origin: None,
            described_by: None,
            taken_for: None,
            breaks_type: false,
            conditions: Vec::new(),
        }
    }

    /// Whether no change to the value short of another type would fix it.
    pub fn is_wrong_type(&self) -> bool {
        let own = Types::of_node(self.node);
        let kind = if own.meets(Types::NUMBER) { Types::NUMBER } else { own };
        match &self.kind {
            ViolationKind::NotAmong { values, .. } => {
                !values.iter().any(|v| Types::of_value(v).meets(kind))
            }
            ViolationKind::Forbidden => true,
            _ => false,
        }
    }

    pub fn is_at(&self, node: Node<'_>) -> bool {
        self.node.id() == node.id()
    }
}
