//! Puts a violation into words: what is wrong, the way out, and what the schema says there.

use serde_json::Value;

use super::{
    explainer::Explainer,
    violation::{Origin, Violation, ViolationKind},
};
use crate::{
    diagnostic::{Code, Finding, Level, wording},
    document::{Kind, Node, Place, Types},
    schema::Id,
};

/// The most reasons that are given for a value that fits no alternative.
const REASONS: usize = 6;

impl<'a> Explainer<'a> {
    /// The level that the user has set for a violation's code.
    pub fn level_of(&self, violation: &Violation<'a>) -> Level {
        if self.levels.are_default() {
            return Level::Error;
        }
        self.levels.of(self.state(violation, "").code)
    }

    pub fn describe(&self, violation: &Violation<'a>) -> Finding {
        let mut finding = self.state(violation, &self.name_of(violation.node));
        if finding.pointer.is_empty() {
            finding.pointer = self.paths.pointer_to(violation.node);
        }
        if finding.code == Code::WrongType {
            finding.help = self.list_help(violation).or(finding.help);
        }
        if let Some(name) = &violation.taken_for {
            finding.notes.push(format!("of the alternatives, {} fits best", wording::name(name)));
        }
        finding.notes.extend(violation.origin.and_then(|rule| self.condition(rule.schema)));
        finding.notes.extend(self.description(violation).map(|text| format!("about: {text}")));
        let place = violation.origin.and_then(|rule| self.place_of(rule, &violation.kind));
        finding.notes.extend(place.map(|place| format!("rule: {place}")));
        finding
    }

    /// For a missing key, that is its own entry in `required`, which in a model is its field.
    fn place_of(&self, rule: Origin<'_>, kind: &ViolationKind<'_>) -> Option<Place> {
        let entry = match (kind, rule.keyword) {
            (ViolationKind::MissingKey(key), Some("required"))
                if self.may_compare(self.graph[rule.schema].required.len()) =>
            {
                self.graph[rule.schema].required.iter().position(|required| required == key)
            }
            _ => None,
        };
        let entry = entry.map(|index| index.to_string());
        self.graph.place(
            rule.schema,
            &rule.keyword.into_iter().chain(entry.as_deref()).collect::<Vec<_>>(),
        )
    }

    /// When a subschema under `then` or `else` applies, if its `if` is simple enough to say.
    fn condition(&self, schema: Id) -> Option<String> {
        let (condition, holds) = self.graph.condition_of(schema)?;
        let parts = || self.graph.conjunction(condition).into_iter().map(|id| &self.graph[id]);
        let is_required = |key: &String| parts().any(|part| part.required.contains(key));
        let mut clauses = Vec::new();
        for part in parts() {
            if part.cases().next().is_some() || part.not.is_some() {
                return None;
            }
            for (key, &id) in &part.properties {
                let absent = if is_required(key) { "" } else { " or absent" };
                clauses.push(format!("{} is {}{absent}", wording::name(key), self.summary(id)?));
            }
            let others = part.required.iter().filter(|key| !part.properties.contains_key(*key));
            clauses.extend(others.map(|key| format!("{} is there", wording::name(key))));
        }
        let word = if holds { "when" } else { "unless" };
        (!clauses.is_empty()).then(|| format!("this holds {word} {}", wording::all_of(clauses)))
    }

    /// The schema's own words on the value, or on the key that is missing.
    fn description(&self, violation: &Violation<'_>) -> Option<String> {
        let rule = violation.origin.filter(|origin| origin.is_about_the_value)?;
        let mut schemas: Vec<Id> =
            violation.described_by.into_iter().chain([rule.schema]).collect();
        match violation.kind {
            ViolationKind::MissingKey(key) => schemas = self.declarations(&schemas, key),
            ViolationKind::UnknownKey { .. }
            | ViolationKind::UnevaluatedKey { .. }
            | ViolationKind::MisspeltKey { .. } => return None,
            _ => {}
        }
        let text =
            schemas.iter().find_map(|&id| self.graph.annotation(id, "description")?.as_str())?;
        wording::first_paragraph(text)
    }

    /// The violation's message and help, with `noun` for the value.
    pub(super) fn state(&self, violation: &Violation<'a>, noun: &str) -> Finding {
        let node = violation.node;
        let finding = |code, message: String| Finding::new(code, node.span(), message);
        match &violation.kind {
            ViolationKind::NotAmong { types, values, others } => {
                not_among(violation, noun, *types, values, *others)
            }
            ViolationKind::MissingKey(key) => self.missing_key(violation, key),
            ViolationKind::MissingKeys(sets) => self.missing_keys(violation, sets),
            ViolationKind::UnknownKey { object } | ViolationKind::UnevaluatedKey { object } => {
                self.unknown_key(violation, *object)
            }
            ViolationKind::MisspeltKey { meant, is_sure } => {
                super::keys::misspelt(node, meant, *is_sure)
            }
            ViolationKind::BadKey(reasons) => self.bad_key(violation, reasons),
            ViolationKind::RepeatedItem { first } => {
                let what = if node.len() == 0 { node.shown() } else { "this item".to_owned() };
                finding(Code::DuplicateItem, format!("{what} is in the list twice"))
                    .related(first.span(), "it already stands here")
                    .help("remove it; the items must differ")
            }
            ViolationKind::Forbidden => self.forbidden(node, noun),
            ViolationKind::NoMatch(reasons) => {
                let mut finding =
                    finding(Code::NoMatch, format!("{noun} fits none of its alternatives"))
                        .help("change it to fit one of them");
                for reason in reasons.iter().take(REASONS) {
                    let inner = if reason.is_at(node) {
                        "it".to_owned()
                    } else {
                        self.name_of(reason.node)
                    };
                    let lead =
                        reason.taken_for.as_deref().map_or("as one of them".to_owned(), |n| {
                            format!("as {}", wording::name(n))
                        });
                    finding.notes.push(format!("{lead}: {}", self.state(reason, &inner).message));
                }
                finding.notes.dedup();
                finding
            }
            ViolationKind::SeveralMatches(branches) => {
                self.several_matches(violation, noun, branches)
            }
            ViolationKind::Keyword(error) => self.keyword(violation, noun, error),
        }
    }

    pub(super) fn forbidden(&self, node: Node<'a>, noun: &str) -> Finding {
        match self.paths.key_of(node) {
            Some(key) => {
                Finding::new(Code::Forbidden, key.span(), format!("{noun} is not allowed here"))
                    .help("remove it")
            }
            None if node.id() == 0 => {
                Finding::new(Code::Forbidden, node.span(), "the schema allows no document")
            }
            None => {
                Finding::new(Code::ExtraItem, node.span(), format!("{noun} is one item too many"))
                    .help("remove it")
            }
        }
    }

    fn several_matches(&self, violation: &Violation<'a>, noun: &str, holding: &[usize]) -> Finding {
        let branches: Vec<Id> =
            holding.iter().filter_map(|&n| self.branches_of(violation).get(n).copied()).collect();
        let finding =
            |message: String| Finding::new(Code::SeveralMatches, violation.node.span(), message);
        let required = |id: Id| {
            self.graph.conjunction(id).into_iter().flat_map(|part| &self.graph[part].required)
        };
        let own_key = |&id: &Id| {
            required(id).find(|key| {
                branches.iter().all(|&other| other == id || !required(other).any(|k| k == *key))
            })
        };
        if let Some(keys @ [_, _, ..]) =
            branches.iter().map(own_key).collect::<Option<Vec<_>>>().as_deref()
        {
            let keys = wording::all_of(keys.iter().map(|key| wording::name(key)));
            return finding(format!("{keys} exclude each other")).help("keep only one of them");
        }
        let name = |(&id, n): (&Id, &usize)| {
            self.graph.name_of(id).map_or(format!("number {}", n + 1), |n| wording::name(&n))
        };
        let names = wording::all_of(branches.iter().zip(holding).map(name));
        finding(format!("{noun} must fit exactly one alternative, but fits {names}"))
            .help("add what tells them apart; if both may hold, the schema needs `anyOf`, not `oneOf`")
            .maybe_help(self.keys_to_add(violation.node, branches).filter(|_| violation.node.len() == 0))
    }

    /// The way out for an array of records whose model is that of one record.
    fn list_help(&self, violation: &Violation<'_>) -> Option<String> {
        let (node, graph) = (violation.node, self.graph);
        let file = graph.file_of(graph.root)?;
        let (model, source) = (file.model.as_ref()?, file.source.as_ref()?);
        let is_meant = node.items().next()?.kind() == Kind::Object
            && self.paths.steps_to(node).is_empty()
            && graph.in_place([graph.root]).contains(&violation.origin?.schema)
            && graph.possible_types(graph.root, &mut Default::default()).meets(Types::OBJECT);
        let schema = format!("{}#list<{}>", source.name, model.root);
        is_meant.then(|| {
            wording::printable(format!("for an array of records, use the schema `{schema}`"))
        })
    }

    /// A subschema in a few words, if it is that simple.
    pub(super) fn summary(&self, id: Id) -> Option<String> {
        let parts = self.graph.conjunction(id);
        let values = parts.iter().find_map(|&part| self.graph[part].values.as_ref());
        let values = values.map(|values| wording::any_of(values.iter().map(wording::value)));
        values.or_else(|| self.graph.name_of(id).map(|name| wording::name(&name)))
    }
}

fn not_among(
    violation: &Violation<'_>,
    noun: &str,
    types: Types,
    values: &[&Value],
    others: usize,
) -> Finding {
    let node = violation.node;
    let mut seen = ahash::AHashSet::new();
    let listed = values.iter().filter(|value| !types.includes(Types::of_value(value)));
    let listed =
        listed.map(|value| wording::value(value)).filter(|shown| seen.insert(shown.clone()));
    let listed: Vec<String> = listed.collect();
    let declares_other_type =
        values.is_empty() || (types != Types::NONE && violation.is_wrong_type());
    let code = if declares_other_type || violation.breaks_type {
        Code::WrongType
    } else {
        Code::WrongValue
    };
    let found = if violation.is_wrong_type() { node.described() } else { node.shown() };

    let strings = || values.iter().filter_map(|value| value.as_str());
    let completed = |text: &str| {
        let mut longer = strings().filter(|name| text.len() >= 3 && name.starts_with(text));
        longer.next().filter(|first| longer.all(|other| other == *first))
    };
    let nearest = node
        .as_str()
        .and_then(|text| wording::nearest(text, strings()).or_else(|| completed(text)));
    let unquoted = node.as_str().and_then(|text| serde_json::from_str::<Value>(text).ok());
    let fits = |value: &Value| types.includes(Types::of_value(value)) || values.contains(&value);
    let help = match node.kind() {
        _ if nearest.is_some() && seen.len() > 1 => {
            nearest.map(|meant| format!("did you mean {}?", wording::string(meant)))
        }
        Kind::String if unquoted.is_some_and(|value| !value.is_string() && fits(&value)) => {
            Some("remove the quotes".to_owned())
        }
        Kind::Number | Kind::Boolean if fits(&node.as_typed().into()) => {
            Some(format!("put it in quotes: {}", wording::string(node.as_typed())))
        }
        Kind::String | Kind::Object if types == Types::ARRAY && values.is_empty() => {
            Some("put `[` and `]` around it".to_owned())
        }
        _ => None,
    };
    // The one that was meant says more than the start of a long list.
    let others = if listed.len() > wording::LISTED { others } else { 0 };
    let (listed, others) = match nearest {
        Some(_) if listed.len() > wording::LISTED => {
            (vec![format!("one of {} choices", listed.len() + others)], 0)
        }
        _ => (listed, others),
    };
    let unnamed = std::iter::repeat_n(String::new(), others);
    let allowed =
        wording::any_of(listed.into_iter().chain(unnamed).chain(types.nouns().map(str::to_owned)));
    let meant = node.as_str().and_then(|text| wording::only_nearest(text, strings()));
    let finding = Finding::new(code, node.span(), format!("{noun} must be {allowed}, not {found}"));
    Finding { meant: meant.map(str::to_owned), ..finding.maybe_help(help) }
}
