//! Teaches the validator `x-jsonmodel`, and the formats that it lacks in some draft or in all.

use std::sync::{Arc, OnceLock};

use jsonschema::{
    Keyword, Retrieve, ValidationError, ValidationOptions, error::ValidationErrorKind,
};
use serde_json::{Map, Value};

use super::{Graph, rule_value::SchemaTyping};
use crate::{
    diagnostic::{Code, Finding, Recurrence, Span, wording},
    document::{Kind, Node, Tree, pointer, steps},
    expression::{Limiter, Typing, Verdict},
    extension::{KEYWORD, Options, objects},
    values::{ValueFormat, pattern},
};

pub type Building<'r> = ValidationOptions<'r, Arc<dyn Retrieve>, Tree>;

const ADDED_FORMATS: [ValueFormat; 5] = [
    ValueFormat::Decimal,
    ValueFormat::TimeLocal,
    ValueFormat::DateTimeLocal,
    ValueFormat::Time,
    ValueFormat::Uuid,
];

/// `graph` must be filled before a rule is evaluated.
pub fn extend(
    mut building: Building<'_>,
    graph: Arc<OnceLock<Graph>>,
    gives_up: bool,
) -> Building<'_> {
    for format in ADDED_FORMATS {
        building = building.with_format(format.name(), move |text: &str| format.accepts(text));
    }
    building = building.with_format("regex", pattern::is_ecma);
    building.with_keyword(KEYWORD, move |schema, _, _| {
        let options = options_of(schema);
        let written = if options.rules.is_empty() { Map::new() } else { schema.clone() };
        let limiters =
            options.rules.iter().filter(|_| gives_up).map(|_| Limiter::default()).collect();
        Ok(Box::new(Demands {
            options,
            written,
            graph: graph.clone(),
            typing: OnceLock::new(),
            limiters,
        }))
    })
}

/// The options that one schema object has of its own.
pub fn options_of(schema: &Map<String, Value>) -> Options {
    let format = schema.get("format").and_then(Value::as_str);
    Options::read(schema.get(KEYWORD).and_then(Value::as_object).unwrap_or(&Map::new()), format).0
}

/// Readies a file for the validator, and gives the errors in its options, each with its pointer.
pub fn prepare(file: &mut Value) -> Vec<Finding> {
    let mut errors = Vec::new();
    objects::each(file, "", &mut |schema, at| {
        let format = schema.get("format").and_then(Value::as_str).map(str::to_owned);
        let at = pointer::join(at, KEYWORD);
        let error = |message| Finding::new(Code::BadSchema, Span::default(), message);
        match schema.get_mut(KEYWORD) {
            Some(Value::Object(options)) => {
                for found in Options::read(options, format.as_deref()).1 {
                    errors.push(
                        error(found.message)
                            .maybe_help(found.help)
                            .pointer(pointer::join(&at, found.option) + &found.below),
                    );
                }
                // With `storedAs`, the format says what the value means, not how it is written.
                if let Some(format) = format.filter(|name| {
                    options.contains_key("storedAs") && ValueFormat::named(name).is_some()
                }) {
                    options.insert("format".to_owned(), format.into());
                    schema.shift_remove("format");
                }
            }
            Some(other) => {
                errors.push(
                    error(format!(
                        "`{KEYWORD}` must be an object of options, not {}",
                        wording::value(other)
                    ))
                    .pointer(at),
                );
            }
            None => {}
        }
    });
    errors
}

struct Demands {
    options: Options,
    /// The validator does not tell which subschema this is, so it is found by its keywords.
    written: Map<String, Value>,
    graph: Arc<OnceLock<Graph>>,
    typing: OnceLock<Option<Box<SchemaTyping>>>,
    /// One for each rule, or none.
    limiters: Vec<Limiter>,
}

impl Demands {
    fn typing(&self) -> Option<&dyn Typing> {
        let graph = self.graph.get()?;
        let find = || SchemaTyping::of(&graph.written_as(&self.written), &self.graph);
        self.typing.get_or_init(find).as_deref().map(|typing| typing as &dyn Typing)
    }

    /// The verdict of each rule that does not hold, with the rule's position.
    fn broken_rules(&self, node: Node<'_>) -> impl Iterator<Item = (usize, Verdict)> {
        let applies = self.graph.get().is_some() && node.kind() != Kind::Null;
        let verdict = move |index: usize| {
            let verdict = self.options.rules[index].0.evaluate_within(
                node,
                self.typing(),
                self.limiters.get(index),
            );
            if matches!(verdict, Verdict::OverBudget | Verdict::GivenUp) {
                steps::note_doubt();
            }
            (index, verdict)
        };
        (0..if applies { self.options.rules.len() } else { 0 })
            .map(verdict)
            .filter(|(_, verdict)| *verdict != Verdict::Holds)
    }

    /// Each as the text of an [`ExtensionViolation`].
    fn violations(&self, node: Node<'_>) -> Vec<String> {
        if let Some((code, demand)) =
            self.options.violation(node).map(|violation| violation.explain())
        {
            return vec![format!("{}\n\n{demand}\n", code.name())];
        }
        self.broken_rules(node)
            .map(|(index, verdict)| self.violation(index, verdict, node))
            .collect()
    }

    fn violation(&self, index: usize, verdict: Verdict, node: Node<'_>) -> String {
        let (rule, own_words) = &self.options.rules[index];
        let source = wording::printable(format!("`{}`", wording::shorten(&rule.source, 200)));
        let mut detail = String::new();
        let (code, message, help) = match verdict {
            Verdict::CannotBeEvaluated(reason) => {
                (Code::FailedRule, format!("the rule {source} cannot be evaluated"), reason)
            }
            Verdict::OverBudget | Verdict::GivenUp => {
                detail.push_str(if verdict == Verdict::GivenUp { GIVEN_UP } else { "" });
                (
                    Code::Limit,
                    format!("the rule {source} takes more than the limit of 10,000,000 steps"),
                    "avoid loops inside loops".to_owned(),
                )
            }
            Verdict::Holds | Verdict::Fails => {
                detail.extend(rule.culprit(node, self.typing()).map(|id| id.to_string()));
                match own_words {
                    Some(words) => (
                        Code::FailedRule,
                        wording::printable(words.clone()),
                        format!("the rule is {source}"),
                    ),
                    None => (
                        Code::FailedRule,
                        format!("the rule {source} does not hold"),
                        String::new(),
                    ),
                }
            }
        };
        format!("{}\n{detail}\n{message}\n{help}", code.name())
    }
}

/// In the place of a culprit, for a rule that was past its limit on another value.
const GIVEN_UP: &str = "given-up";

/// What `x-jsonmodel` objects to. It travels through the validator as an error's message, with a
/// line for each field.
pub struct ExtensionViolation<'a> {
    pub code: Code,
    /// The id of the item that a rule fails for.
    pub culprit: Option<u32>,
    pub recurrence: Recurrence,
    /// A whole message for a rule, else the words that follow "must".
    pub words: &'a str,
    pub help: Option<&'a str>,
}

impl<'a> ExtensionViolation<'a> {
    pub fn of(error: &'a ValidationErrorKind) -> Option<Self> {
        let ValidationErrorKind::Custom { message, .. } = error else { return None };
        let mut lines = message.splitn(4, '\n');
        let (code, detail) = (lines.next()?.parse().ok()?, lines.next()?);
        Some(Self {
            code,
            culprit: detail.parse().ok(),
            recurrence: match code {
                Code::Limit if detail == GIVEN_UP => Recurrence::Consequence,
                Code::Limit => Recurrence::Cause,
                _ => Recurrence::Each,
            },
            words: lines.next()?,
            help: lines.next().filter(|help| !help.is_empty()),
        })
    }

    pub fn is_of_a_rule(&self) -> bool {
        matches!(self.code, Code::FailedRule | Code::Limit)
    }
}

impl<'i> Keyword<'i, Tree> for Demands {
    fn validate(&self, node: Node<'i>) -> Result<(), ValidationError<'i>> {
        self.iter_errors(node).next().map_or(Ok(()), Err)
    }

    fn is_valid(&self, node: Node<'i>) -> bool {
        self.options.violation(node).is_none() && self.broken_rules(node).next().is_none()
    }

    fn iter_errors(&self, node: Node<'i>) -> Box<dyn Iterator<Item = ValidationError<'i>> + 'i> {
        Box::new(self.violations(node).into_iter().map(|text| ValidationError::custom(text)))
    }
}
