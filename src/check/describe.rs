//! Puts a fault into words: what is wrong, the way out, and what the schema says there.

use jsonschema::error::ValidationErrorKind as Error;
use serde_json::Value;

use super::{
    Scene,
    fault::{Fault, Problem, Rule},
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Kind, Node, Place, Types},
    schema::{Id, Objection, formats},
};

/// The most reasons that are given for a value that fits no alternative.
const REASONS: usize = 6;

impl<'a> Scene<'a> {
    pub fn describe(&self, fault: &Fault<'a>) -> Finding {
        let mut finding = self.state(fault, &self.paths.subject(fault.node));
        if finding.pointer.is_empty() {
            finding.pointer = self.paths.pointer_to(fault.node);
        }
        if let Some(name) = &fault.taken_for {
            finding.notes.push(format!("of the alternatives, {} fits best", wording::name(name)));
        }
        finding.notes.extend(fault.rule.and_then(|rule| self.condition(rule.schema)));
        finding.notes.extend(self.description(fault).map(|text| format!("about: {text}")));
        let place = fault.rule.and_then(|rule| self.place_of(rule, &fault.problem));
        finding.notes.extend(place.map(|place| format!("rule: {place}")));
        finding
    }

    /// For a missing key, that is its own entry in `required`, which in a model is its field.
    fn place_of(&self, rule: Rule<'_>, problem: &Problem<'_>) -> Option<Place> {
        let entry = match (problem, rule.keyword) {
            (Problem::MissingKey(key), Some("required")) => {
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
    fn description(&self, fault: &Fault<'_>) -> Option<String> {
        let rule = fault.rule.filter(|rule| rule.is_about_the_value)?;
        let mut schemas: Vec<Id> = fault.described_by.into_iter().chain([rule.schema]).collect();
        match fault.problem {
            Problem::MissingKey(key) => schemas = self.declarations(&schemas, key),
            Problem::UnknownKey { .. }
            | Problem::UnevaluatedKey { .. }
            | Problem::MisspeltKey { .. } => return None,
            _ => {}
        }
        let text =
            schemas.iter().find_map(|&id| self.graph.annotation(id, "description")?.as_str())?;
        let first_paragraph = text.trim().split("\n\n").next()?.split_whitespace();
        Some(wording::shorten(&first_paragraph.collect::<Vec<_>>().join(" "), 200))
            .filter(|t| !t.is_empty())
    }

    /// The fault's message and help, with `subject` for the value.
    pub(super) fn state(&self, fault: &Fault<'a>, subject: &str) -> Finding {
        let node = fault.node;
        let finding = |code, message: String| Finding::new(code, node.span(), message);
        match &fault.problem {
            Problem::NotAmong { types, values } => not_among(fault, subject, *types, values),
            Problem::MissingKey(key) => self.missing_key(fault, key),
            Problem::MissingKeys(sets) => self.missing_keys(fault, sets),
            Problem::UnknownKey { object } | Problem::UnevaluatedKey { object } => {
                self.unknown_key(fault, *object)
            }
            Problem::MisspeltKey { meant } => super::keys::misspelt(node, meant),
            Problem::BadKey(reasons) => self.bad_key(fault, reasons),
            Problem::RepeatedItem { first } => {
                let what = if node.len() == 0 { node.shown() } else { "this item".to_owned() };
                finding(Code::DuplicateItem, format!("{what} is in the list twice"))
                    .related(first.span(), "it already stands here")
                    .help("remove it; the items must differ")
            }
            Problem::Forbidden => self.forbidden(node, subject),
            Problem::NoMatch(reasons) => {
                let mut finding =
                    finding(Code::NoMatch, format!("{subject} fits none of its alternatives"))
                        .help("mend it to fit one of them");
                for reason in reasons.iter().take(REASONS) {
                    let inner = if reason.is_at(node) {
                        "it".to_owned()
                    } else {
                        self.paths.subject(reason.node)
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
            Problem::SeveralMatches(branches) => self.several_matches(fault, subject, branches),
            Problem::Keyword(error) => self.keyword(fault, subject, error),
        }
    }

    fn forbidden(&self, node: Node<'a>, subject: &str) -> Finding {
        match self.paths.key_of(node) {
            Some(key) => {
                Finding::new(Code::Forbidden, key.span(), format!("{subject} is not allowed here"))
                    .help("remove it")
            }
            None if node.id() == 0 => {
                Finding::new(Code::Forbidden, node.span(), "the schema allows no document")
            }
            None => Finding::new(
                Code::ExtraItem,
                node.span(),
                format!("{subject} is one item too many"),
            )
            .help("remove it"),
        }
    }

    fn several_matches(&self, fault: &Fault<'a>, subject: &str, holding: &[usize]) -> Finding {
        let branches: Vec<Id> =
            holding.iter().filter_map(|&n| self.branches_of(fault).get(n).copied()).collect();
        let finding =
            |message: String| Finding::new(Code::SeveralMatches, fault.node.span(), message);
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
        finding(format!("{subject} must fit exactly one alternative, but fits {names}")).help(
            "add what tells them apart; if both may hold, the schema needs `anyOf`, not `oneOf`",
        )
    }

    fn keyword(&self, fault: &Fault<'a>, subject: &str, error: &Error) -> Finding {
        let node = fault.node;
        let must = |code, demand: String| {
            Finding::new(code, node.span(), format!("{subject} must {demand}"))
        };
        let bound = |code, words: &str, limit: &Value| {
            must(code, format!("be {words} {}, not {}", wording::value(limit), node.shown()))
        };
        let size = |code, words: &str, limit: u64, noun: &str| {
            let actual = node.as_str().map_or(node.len(), |text| text.chars().count());
            match (words, limit) {
                ("at least", 1) => must(code, "not be empty".to_owned()),
                _ => must(
                    code,
                    format!("have {words} {}, not {actual}", wording::count(limit as usize, noun)),
                ),
            }
        };
        let matching = |code, words: &str, limit: u64| {
            let wanted = fault.rule.and_then(|rule| self.graph[rule.schema].contains);
            let kind = wanted
                .and_then(|id| self.summary(id))
                .map_or("of the kind that `contains` describes".to_owned(), |what| {
                    format!("that is {what}")
                });
            must(code, format!("have {words} {} {kind}", wording::count(limit as usize, "item")))
        };
        match error {
            Error::Minimum { limit } => bound(Code::TooSmall, "at least", limit),
            Error::ExclusiveMinimum { limit } => bound(Code::TooSmall, "more than", limit),
            Error::Maximum { limit } => bound(Code::TooLarge, "at most", limit),
            Error::ExclusiveMaximum { limit } => bound(Code::TooLarge, "less than", limit),
            Error::MultipleOf { multiple_of } => {
                bound(Code::NotMultiple, "a multiple of", multiple_of)
            }
            Error::MinLength { limit } => size(Code::TooShort, "at least", *limit, "character"),
            Error::MaxLength { limit } => size(Code::TooLong, "at most", *limit, "character"),
            Error::MinItems { limit } => size(Code::TooFewItems, "at least", *limit, "item"),
            Error::MaxItems { limit } => size(Code::TooManyItems, "at most", *limit, "item"),
            Error::AdditionalItems { limit } => {
                size(Code::TooManyItems, "at most", *limit as u64, "item")
            }
            Error::MinProperties { limit } => size(Code::TooFewKeys, "at least", *limit, "key"),
            Error::MaxProperties { limit } => size(Code::TooManyKeys, "at most", *limit, "key"),
            Error::Contains => matching(Code::MissingItem, "at least", 1),
            Error::MinContains { limit } => matching(Code::MissingItem, "at least", *limit),
            Error::MaxContains { limit } => matching(Code::ExtraItem, "at most", *limit),
            Error::UnevaluatedItems { unexpected } => {
                let extra = wording::count(unexpected.len(), "item");
                Finding::new(
                    Code::ExtraItem,
                    node.span(),
                    format!("{subject} has {extra} that the schema does not allow"),
                )
            }
            Error::Pattern { pattern } => {
                let pattern = wording::shorten(pattern, 160);
                must(
                    Code::PatternMismatch,
                    format!("match `{pattern}`, and {} does not", node.shown()),
                )
                .maybe_help(self.example(fault))
            }
            Error::Format { format } => {
                let (noun, example) = formats::noun_and_example(format);
                must(Code::BadFormat, format!("be {noun}, not {}", node.shown())).maybe_help(
                    example.map(|example| format!("write it like {}", wording::string(example))),
                )
            }
            Error::ContentEncoding { content_encoding: kind }
            | Error::ContentMediaType { content_media_type: kind } => {
                must(Code::BadContent, format!("hold valid {kind}"))
            }
            Error::FromUtf8 { .. } => must(Code::BadContent, "hold encoded UTF-8 text".to_owned()),
            Error::BacktrackLimitExceeded { .. } => {
                let message = format!(
                    "matching {subject} against its pattern takes more than the limit of 1,000,000 steps"
                );
                Finding::new(Code::Limit, node.span(), message)
                    .help("simplify the pattern: look for a repetition inside a repetition")
            }
            Error::Custom { .. } if let Some(objection) = Objection::of(error) => match objection
                .is_of_a_rule()
            {
                true => Finding::new(objection.code, node.span(), objection.words)
                    .maybe_help(objection.help.map(str::to_owned)),
                false => must(objection.code, format!("{}, not {}", objection.words, node.shown())),
            },
            Error::Not { .. } => self.negation(fault, subject),
            other => must(Code::Forbidden, format!("meet the schema's `{}`", other.keyword())),
        }
    }

    fn example(&self, fault: &Fault<'_>) -> Option<String> {
        let schema = fault.rule?.schema;
        let example =
            self.graph.annotation(schema, "examples").and_then(|examples| examples.get(0));
        let example = example.or_else(|| self.graph.annotation(schema, "default"))?;
        Some(format!(
            "write it like {}",
            wording::string(example.as_str().filter(|text| !text.is_empty())?)
        ))
    }

    /// A subschema in a few words, if it is that simple.
    fn summary(&self, id: Id) -> Option<String> {
        let parts = self.graph.conjunction(id);
        let values = parts.iter().find_map(|&part| self.graph[part].values.as_ref());
        let values = values.map(|values| wording::any_of(values.iter().map(wording::value)));
        values.or_else(|| self.graph.name_of(id).map(|name| wording::name(&name)))
    }

    fn negation(&self, fault: &Fault<'a>, subject: &str) -> Finding {
        let node = fault.node;
        let finding = |message: String| Finding::new(Code::Forbidden, node.span(), message);
        let negated = fault.rule.and_then(|rule| self.graph[rule.schema].not);
        let parts = self.graph.in_place(negated);
        let present = |id: &Id| {
            self.graph[*id].required.iter().map(|key| node.member(key)).collect::<Option<Vec<_>>>()
        };
        let is_bare = |id: &&Id| self.graph[**id].properties.is_empty();
        match parts
            .iter()
            .filter(is_bare)
            .filter_map(present)
            .find(|keys| !keys.is_empty())
            .as_deref()
        {
            Some([only]) => self
                .forbidden(only.value, &wording::name(only.name()))
                .pointer(self.paths.pointer_to(only.key)),
            Some(keys) => {
                let keys = wording::all_of(keys.iter().map(|member| wording::name(member.name())));
                finding(format!("{keys} are not allowed together")).help("remove one of them")
            }
            None if node.kind() < Kind::Array => {
                finding(format!("{subject} must not be {}", node.shown()))
            }
            None => finding(format!("{subject} has a form that the schema forbids"))
                .help("change it so that it does not fit the schema under `not`"),
        }
    }
}

fn not_among(fault: &Fault<'_>, subject: &str, types: Types, values: &[&Value]) -> Finding {
    let node = fault.node;
    let mut seen = ahash::AHashSet::new();
    let listed = values.iter().filter(|value| !types.includes(Types::of_value(value)));
    let listed =
        listed.map(|value| wording::value(value)).filter(|shown| seen.insert(shown.clone()));
    let allowed = wording::any_of(listed.chain(types.nouns().map(str::to_owned)));
    let declares_other_type = values.is_empty() || (types != Types::NONE && fault.is_wrong_type());
    let code =
        if declares_other_type || fault.breaks_type { Code::WrongType } else { Code::WrongValue };
    let found = if fault.is_wrong_type() { node.described() } else { node.shown() };

    let strings = || values.iter().filter_map(|value| value.as_str());
    let nearest = node.as_str().and_then(|text| wording::nearest(text, strings()));
    let unquoted = node.as_str().and_then(|text| serde_json::from_str::<Value>(text).ok());
    let fits = |value: &Value| types.includes(Types::of_value(value)) || values.contains(&value);
    let help = match node.kind() {
        _ if nearest.is_some() && seen.len() > 1 => {
            nearest.map(|meant| format!("did you mean {}?", wording::string(meant)))
        }
        Kind::String if unquoted.is_some_and(|value| !value.is_string() && fits(&value)) => {
            Some("remove the quotes".to_owned())
        }
        Kind::Number | Kind::Boolean if fits(&node.text().into()) => {
            Some(format!("put it in quotes: \"{}\"", node.shown()))
        }
        Kind::String | Kind::Object if types == Types::ARRAY => {
            Some("put `[` and `]` around it".to_owned())
        }
        _ => None,
    };
    Finding::new(code, node.span(), format!("{subject} must be {allowed}, not {found}"))
        .maybe_help(help)
}
