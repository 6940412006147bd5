//! The one answer to "which subschemas apply to this value?"
//!
//! References and `allOf` always apply. What depends on the value is a [`Case`], and there are
//! three strengths of evidence for its branches: those that *hold*, which takes the validator; the
//! *candidates* that neither type nor tags rule out; and the *intended* ones, if none holds.

use std::cmp::Reverse;

use serde_json::Value;

use super::{Graph, Id, Ids, Schema};
use crate::{
    document::{Kind, Member, Node, Types},
    values::may_be_literal,
};

/// A choice between branches that one subschema leaves to the value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Case {
    AnyOf(Id),
    OneOf(Id),
    Condition(Id),
    Dependencies(Id),
}

impl Case {
    pub fn owner(self) -> Id {
        let (Self::AnyOf(id) | Self::OneOf(id) | Self::Condition(id) | Self::Dependencies(id)) =
            self;
        id
    }

    pub fn is_union(self) -> bool {
        matches!(self, Self::AnyOf(_) | Self::OneOf(_))
    }
}

/// What tells a branch from its rivals at a glance.
pub(super) struct Outline {
    types: Types,
    tags: Vec<Tag>,
}

/// A key whose `const` or `enum` may tell branches apart.
struct Tag {
    key: String,
    /// The subschema with the shortest list of values.
    listed_in: Id,
    /// Whether `fmt` might respell its value.
    has_canonical_form: bool,
}

impl Graph {
    pub fn cases_of(&self, id: Id) -> impl Iterator<Item = Case> + use<> {
        let part = &self[id];
        let all = [
            (Case::AnyOf(id), !part.any_of.is_empty()),
            (Case::OneOf(id), !part.one_of.is_empty()),
            (Case::Condition(id), part.then.or(part.otherwise).is_some()),
            (Case::Dependencies(id), !part.dependent_schemas.is_empty()),
        ];
        all.into_iter().filter(|(_, is_there)| *is_there).map(|(case, _)| case)
    }

    pub fn branches(&self, case: Case) -> Ids {
        let part = &self[case.owner()];
        match case {
            Case::AnyOf(_) => Ids::from_slice(&part.any_of),
            Case::OneOf(_) => Ids::from_slice(&part.one_of),
            Case::Condition(_) => part.then.into_iter().chain(part.otherwise).collect(),
            Case::Dependencies(_) => part.dependent_schemas.iter().map(|(_, id)| *id).collect(),
        }
    }

    /// These subschemas, all that they imply, and the branches that `choose` picks for each case.
    /// It is shown the subschemas so far.
    pub fn resolve(&self, ids: &[Id], mut choose: impl FnMut(Case, &[Id]) -> Ids) -> Vec<Id> {
        let mut parts = self.conjunction_of(ids);
        let mut position = 0;
        while let Some(&part) = parts.get(position) {
            for case in self.cases_of(part) {
                for implied in self.conjunction_of(&choose(case, &parts)) {
                    if !parts.contains(&implied) {
                        parts.push(implied);
                    }
                }
            }
            position += 1;
        }
        parts
    }

    /// All that may apply to a value, as far as can be told without the validator.
    pub fn possible(&self, ids: &[Id], node: Node<'_>) -> Vec<Id> {
        self.resolve(ids, |case, _| {
            let candidates = self.candidates(case, node);
            if candidates.is_empty() && case.is_union() { self.branches(case) } else { candidates }
        })
    }

    /// The branches that are not ruled out, however the value's parts are respelt.
    pub fn candidates(&self, case: Case, node: Node<'_>) -> Ids {
        if let Case::Dependencies(owner) = case {
            let present =
                self[owner].dependent_schemas.iter().filter(|(key, _)| node.get(key).is_some());
            return present.map(|(_, id)| *id).collect();
        }
        let mut branches = self.branches(case);
        if case.is_union() {
            branches.retain(|branch| self.may_fit(node, *branch));
        }
        branches
    }

    /// The branches that the value has to meet, or in a union does. `accepts` asks the validator.
    pub fn holding(&self, case: Case, node: Node<'_>, mut accepts: impl FnMut(Id) -> bool) -> Ids {
        let part = &self[case.owner()];
        if let Case::Condition(_) = case {
            let branch =
                if part.condition.is_some_and(accepts) { part.then } else { part.otherwise };
            return branch.into_iter().collect();
        }
        let mut branches = self.candidates(case, node);
        if case.is_union() {
            branches.retain(|branch| accepts(*branch));
        }
        branches
    }

    /// Of the branches of a union that all fail, those that the author most likely meant.
    pub fn intended(&self, case: Case, node: Node<'_>) -> Ids {
        let mut branches = self.branches(case);
        keep_best(&mut branches, |branch| self.outline(branch).types.meets(Types::of_node(node)));
        self.follow_tags(node, &mut branches);
        keep_best(&mut branches, |branch| self.declared_members(node, branch).count());
        branches
    }

    /// Drops the branches that a tag rules out. A tag that rules out all is given back as wrong.
    pub fn follow_tags<'n>(&self, node: Node<'n>, branches: &mut Ids) -> Option<Member<'n>> {
        let mut tags: Vec<(usize, Member<'n>)> = node
            .members()
            .filter_map(|member| Some((self.tag_strength(member.name(), branches)?, member)))
            .collect();
        tags.sort_by_key(|(strength, _)| Reverse(*strength));
        for (_, tag) in tags {
            let heeds_tag = |branch: Id| self.tag_values(branch, tag.name()).is_some();
            let is_ruled_out = |branch: Id| {
                self.tag_values(branch, tag.name())
                    .is_some_and(|values| !is_among(tag.value, values))
            };
            if !branches.iter().any(|&branch| heeds_tag(branch) && !is_ruled_out(branch)) {
                // A branch that knows nothing of the tag wins only by knowing the other keys better.
                let best = |heeding: bool| {
                    let group = branches.iter().filter(|&&branch| heeds_tag(branch) == heeding);
                    group.map(|&branch| self.declared_members(node, branch).count()).max()
                };
                if best(true) > best(false) {
                    branches.retain(|branch| heeds_tag(*branch));
                    return Some(tag);
                }
            }
            branches.retain(|branch| !is_ruled_out(*branch));
            keep_best(branches, heeds_tag);
        }
        None
    }

    /// The members of `node` that a branch names.
    pub fn declared_members<'n>(
        &self,
        node: Node<'n>,
        branch: Id,
    ) -> impl Iterator<Item = Member<'n>> {
        let parts = self.in_place([branch]);
        node.members().filter(move |member| {
            parts.iter().map(|&id| &self[id]).any(|part| {
                part.declarations(member.name()).next().is_some()
                    || part.required.iter().any(|key| key == member.name())
            })
        })
    }

    fn may_fit(&self, node: Node<'_>, branch: Id) -> bool {
        let outline = self.outline(branch);
        if matches!(node.kind(), Kind::String | Kind::Number) {
            return outline.types.meets(Types::STRING | Types::NUMBER | Types::BOOLEAN);
        }
        let rules_out = |tag: &Tag| {
            let Some(value) = node.get(&tag.key) else { return false };
            let is_final =
                !tag.has_canonical_form && value.as_str().is_some_and(|text| !may_be_literal(text));
            is_final && !is_among(value, self.listed(tag))
        };
        outline.types.meets(Types::of_node(node)) && !outline.tags.iter().any(rules_out)
    }

    /// How many different lists of values the branches have for a key, if that makes it a tag.
    fn tag_strength(&self, key: &str, branches: &[Id]) -> Option<usize> {
        let mut lists: Vec<&[Value]> = Vec::new();
        for list in branches.iter().filter_map(|&branch| self.tag_values(branch, key)) {
            if !lists.contains(&list) {
                lists.push(list);
            }
        }
        let is_tag = lists.len() > 1 || lists.iter().any(|list| list.len() == 1);
        is_tag.then_some(lists.len())
    }

    /// The values that a branch allows for a key, if it lists them.
    pub fn tag_values(&self, branch: Id, key: &str) -> Option<&[Value]> {
        let tags = self.outline(branch).tags.iter().filter(|tag| tag.key == key);
        tags.map(|tag| self.listed(tag)).min_by_key(|list| list.len())
    }

    fn listed(&self, tag: &Tag) -> &[Value] {
        self[tag.listed_in].values.as_deref().unwrap_or_default()
    }

    fn outline(&self, branch: Id) -> &Outline {
        self.outlines[branch.index()].get_or_init(|| {
            let mut outline = Outline { types: Types::ALL, tags: Vec::new() };
            for part in self.conjunction(branch) {
                outline.types = outline.types & self[part].possible_types();
                outline.tags.extend(
                    self[part].properties.iter().filter_map(|(key, &id)| self.tag(key, id)),
                );
            }
            outline
        })
    }

    fn tag(&self, key: &str, member: Id) -> Option<Tag> {
        let lists = self
            .conjunction(member)
            .into_iter()
            .filter_map(|id| Some((self[id].values.as_ref()?.len(), id)));
        let (_, listed_in) = lists.min()?;
        let has_canonical_form =
            self.in_place([member]).into_iter().any(|id| self[id].has_canonical_form());
        Some(Tag { key: key.to_owned(), listed_in, has_canonical_form })
    }
}

impl Schema {
    /// The subschemas that apply to a value: the branches that hold, or else the intended ones.
    pub fn applicable(&self, ids: &[Id], node: Node<'_>) -> Vec<Id> {
        let graph = self.graph();
        graph.resolve(ids, |case, _| {
            let holding = graph.holding(case, node, |id| self.part_accepts(id, node));
            if holding.is_empty() && case.is_union() { graph.intended(case, node) } else { holding }
        })
    }
}

fn is_among(node: Node<'_>, values: &[Value]) -> bool {
    values.iter().any(|value| node.equals_value(value))
}

fn keep_best<Score: Ord>(branches: &mut Ids, score: impl Fn(Id) -> Score) {
    let best = branches.iter().map(|&branch| score(branch)).max();
    branches.retain(|branch| Some(score(*branch)) == best);
}

#[cfg(test)]
mod tests {
    use crate::{
        document::{Format, read},
        schema::Schema,
    };

    /// The titles of the subschemas that apply.
    fn titles(schema: &str, document: &str) -> String {
        let schema = Schema::built_in(schema).unwrap();
        let graph = schema.graph();
        let parts = schema.applicable(&[graph.root], read(document, Format::Json).unwrap().root());
        parts.iter().filter_map(|&id| graph[id].text("title")).collect()
    }

    #[test]
    fn a_union_gives_the_branches_that_hold_or_else_the_intended_one() {
        let schema = r#"{"anyOf": [
            {"title": "a", "properties": {"kind": {"const": "a"}, "n": {"type": "integer"}}},
            {"title": "b", "properties": {"kind": {"const": "b"}, "m": {"type": "integer"}}}]}"#;
        assert_eq!(titles(schema, "{}"), "ab");
        assert_eq!(titles(schema, r#"{"kind": "b", "n": "x"}"#), "b");
        assert_eq!(titles(schema, r#"{"kind": "a", "n": "x"}"#), "a");
        assert_eq!(titles(schema, r#"{"kind": "typo", "m": 1}"#), "b");
    }

    #[test]
    fn a_condition_decides_even_where_both_branches_would_hold() {
        let schema = r#"{"if": {"required": ["a"]}, "then": {"title": "then"}, "else": {"title": "else"},
            "dependentSchemas": {"b": {"title": "+b"}}}"#;
        assert_eq!(titles(schema, r#"{"a": 1}"#), "then");
        assert_eq!(titles(schema, r#"{"b": 1}"#), "else+b");
    }
}
