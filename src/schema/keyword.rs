//! Teaches the validator `x-jsonmodel`, and the formats that it lacks in some draft or in all.

use std::sync::{Arc, OnceLock};

use jsonschema::{
    Keyword, Retrieve, ValidationError, ValidationOptions, error::ValidationErrorKind,
};
use serde_json::{Map, Value};

use super::{Graph, rule_value::SchemaTyping};
use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Kind, Node, Tree, pointer},
    expression::{Rule, Typing, Verdict},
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
pub fn extend(mut building: Building<'_>, graph: Arc<OnceLock<Graph>>) -> Building<'_> {
    for format in ADDED_FORMATS {
        building = building.with_format(format.name(), move |text: &str| format.accepts(text));
    }
    building = building.with_format("regex", pattern::is_ecma);
    building.with_keyword(KEYWORD, move |schema, _, _| {
        let options = options_of(schema);
        let written = if options.rules.is_empty() { Map::new() } else { schema.clone() };
        Ok(Box::new(Demands { options, written, graph: graph.clone(), typing: OnceLock::new() }))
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
}

impl Demands {
    /// Each as the text of an [`ExtensionViolation`].
    fn violations(&self, node: Node<'_>) -> Vec<String> {
        if let Some((code, demand)) =
            self.options.violation(node).map(|violation| violation.explain())
        {
            return vec![format!("{}\n{demand}\n", code.name())];
        }
        let Some(graph) = self
            .graph
            .get()
            .filter(|_| !self.options.rules.is_empty() && node.kind() != Kind::Null)
        else {
            return Vec::new();
        };
        let find = || SchemaTyping::of(&graph.written_as(&self.written), &self.graph);
        let typing = self.typing.get_or_init(find).as_deref().map(|typing| typing as &dyn Typing);
        let violation = |(rule, message): &(Arc<Rule>, Option<String>)| {
            let source =
                || wording::printable(format!("`{}`", wording::shorten(&rule.source, 200)));
            let (code, message, help) = match (rule.evaluate(node, typing), message) {
                (Verdict::Holds, _) => return None,
                (Verdict::Fails, Some(message)) => (
                    Code::FailedRule,
                    wording::printable(message.clone()),
                    format!("the rule is {}", source()),
                ),
                (Verdict::Fails, None) => (
                    Code::FailedRule,
                    format!("the rule {} does not hold", source()),
                    String::new(),
                ),
                (Verdict::CannotBeEvaluated(reason), _) => {
                    (Code::FailedRule, format!("the rule {} cannot be evaluated", source()), reason)
                }
                (Verdict::OverBudget, _) => (
                    Code::Limit,
                    format!("the rule {} takes more than the limit of 10,000,000 steps", source()),
                    "avoid loops inside loops".to_owned(),
                ),
            };
            Some(format!("{}\n{message}\n{help}", code.name()))
        };
        self.options.rules.iter().filter_map(violation).collect()
    }
}

/// What `x-jsonmodel` objects to. It travels through the validator as an error's message.
pub struct ExtensionViolation<'a> {
    pub code: Code,
    /// A whole message for a rule, else the words that follow "must".
    pub words: &'a str,
    pub help: Option<&'a str>,
}

impl<'a> ExtensionViolation<'a> {
    pub fn of(error: &'a ValidationErrorKind) -> Option<Self> {
        let ValidationErrorKind::Custom { message, .. } = error else { return None };
        let mut lines = message.splitn(3, '\n');
        Some(Self {
            code: lines.next()?.parse().ok()?,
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
        self.violations(node).is_empty()
    }

    fn iter_errors(&self, node: Node<'i>) -> Box<dyn Iterator<Item = ValidationError<'i>> + 'i> {
        Box::new(
            self.violations(node).into_iter().map(|violation| ValidationError::custom(violation)),
        )
    }
}
